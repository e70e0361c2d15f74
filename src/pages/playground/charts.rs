//! The playground's charts. Each exhibit keeps one colour through all of them.

use std::f64::consts::PI;

use crate::analysis::playground::{CELLS, Margins, Specimen};
use crate::chart::{Axis, Chart, Dash, Grid, Ink, Layer, Mark, Ramp, Scale, Shape, format};
use crate::copula::Family;
use crate::pages::Block;
use crate::stats::summary::{mean, quantile, sorted};

const INKS: [Ink; 3] = [Ink::Primary, Ink::Secondary, Ink::Tertiary];
const DASHES: [Dash; 3] = [Dash::Solid, Dash::Dashed, Dash::Dotted];

/// A specimen and what to call it.
pub struct Exhibit {
    pub name: &'static str,
    pub family: Family,
    pub specimen: Specimen,
}

fn square(title: String, margins: Margins, layer: Layer) -> Block {
    let [low, high] = margins.range();
    let [x, y] = ["X", "Y"].map(|name| Axis::linear(format!("{name}, {}", margins.label().to_lowercase())));
    Chart::new(title, x.range(low, high), y.range(low, high)).square().layer(layer.unlisted()).into()
}

pub fn samples(exhibits: &[Exhibit], margins: Margins) -> impl Iterator<Item = Block> {
    exhibits.iter().zip(INKS).map(move |(exhibit, ink)| {
        let dots = Layer::dots("Sample", ink, Shape::Circle, 1.5, exhibit.specimen.points.iter().copied());
        square(exhibit.name.to_owned(), margins, dots)
    })
}

pub fn densities(exhibits: &[Exhibit], margins: Margins) -> impl Iterator<Item = Block> {
    // One ramp for all. It ends below the highest cells, or a spike in one corner would wash out the rest.
    let pooled: Vec<f64> = exhibits.iter().flat_map(|exhibit| &exhibit.specimen.density).copied().collect();
    let ends = [0.0, quantile(&sorted(&pooled), 0.98).max(2.0 * mean(&pooled))];
    exhibits.iter().zip(INKS).map(move |(exhibit, ink)| {
        let (values, label) = (exhibit.specimen.density.clone(), |value| format::significant(value, 2));
        let grid = Grid { columns: CELLS, values, ramp: Ramp::Sequential, ends, label, pairs: None };
        square(format!("{} density", exhibit.name), margins, Layer::new("Density", ink, Mark::Grid(grid)))
    })
}

pub fn tail_curves(exhibits: &[Exhibit]) -> Block {
    const STEPS: u8 = 60;
    // The levels crowd at both ends, where the curves turn towards λ.
    let levels = || (0..=STEPS).map(|step| (1.0 - (PI * f64::from(step) / f64::from(STEPS)).cos()) / 2.0);
    let curves = exhibits.iter().zip(INKS).zip(DASHES).map(|((exhibit, ink), dash)| {
        Layer::line(exhibit.name, ink, dash, levels().map(|level| [level, exhibit.specimen.follows(level)]))
    });
    let x = Axis::new("Level: falls to rises", Scale::Percent).range(0.0, 1.0);
    Chart::new("Does Y follow X?", x, Axis::new("Chance", Scale::Percent).range(0.0, 1.0)).layers(curves).into()
}
