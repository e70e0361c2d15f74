//! The chance of a joint fall against its depth.

use super::Inputs;
use super::comparison::{GAUSSIAN_NAME, T_NAME, compared};
use crate::Result;
use crate::analysis::Estimate;
use crate::analysis::stress::falls::{self, Fall, Observed};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Gesture, Ink, Layer, Link, Record, Scale, Shape, Table, format};
use crate::data::{Panel, Step};
use crate::pages::charts::padded;
use crate::pages::{Context, Figure, Prominence};
use crate::session::Page;
use crate::stats::pair_count;

/// Smaller chances are left off the chart, and called negligible.
const LEAST_CHANCE: f64 = 1e-12;

const DRAG: Gesture = Gesture::Drag { hint: "Drag to set the fall" };

pub fn drag(settings: &mut crate::session::Settings, fall: f64) {
    settings.stress.fall = ((10.0 * fall).round() / 10.0).clamp(0.0, 10.0);
}

/// The rows of the table: its thresholds, and the chosen fall among them.
pub struct Falls {
    pub inputs: Inputs,
    pub chances: Vec<Fall>,
    /// Absent without data in which to count.
    pub observed: Option<Vec<Observed>>,
}

impl Falls {
    pub fn new(context: &Context) -> Result<Self> {
        let (settings, mut inputs) = (&context.settings.stress, Inputs::new(context, 2)?);
        let mut options = settings.falls.clone();
        options.thresholds.push(settings.fall);
        options.thresholds.sort_by(f64::total_cmp);
        options.thresholds.dedup();
        let chances = falls::run(inputs.dependence, &options)?;
        let count = |panel: &Panel| falls::count(panel, &options, context.progress);
        let observed = context.panel().ok().map(count).transpose().or_else(|error| {
            inputs.notes.push(format!("Nothing was counted in the data. {error}"));
            context.progress.check().map(|()| None)
        })?;
        Ok(Self { inputs, chances, observed })
    }
}

pub fn joint_falls(context: &Context) -> Result<Figure> {
    let (falls, depth) = (Falls::new(context)?, context.settings.stress.fall);
    let chosen = falls::run(falls.inputs.dependence, &at([depth]))?[0];
    let step = context.panel().map_or(Step::Day, Panel::step);
    let [t, gaussian, alone] = [chosen.t, chosen.gaussian, chosen.t_normal_margins].map(|chance| odds(chance, step));
    let claim = format!(
        "both fall over {} standard deviations on {alone} under the t copula, {gaussian} under the Gaussian, and {t} with t margins too",
        format::fixed(depth, 1)
    );
    let headline = compared(Estimate::exact(chosen.gaussian), Estimate::exact(chosen.t_normal_margins)).map_or_else(
        || "By correlation alone, two series would hardly ever fall this far together".to_owned(),
        |compared| format!("With joint extremes, the chance of a shared fall is {compared}"),
    );
    let width = context.panel().map_or(0, |panel| panel.width());
    let averaged = (falls.observed.is_some() && width > 2).then(|| {
        format!(
            "The observed figures are means over {} pairs, whose correlations differ; the models give all pairs one.",
            format::count(pair_count(width))
        )
    });
    Ok(falls
        .inputs
        .figure(headline, &claim)
        .notes(averaged)
        .row(Prominence::Main, charts(&falls, depth)?.map(Into::into))
        .row(Prominence::Detail, [table(&falls, depth).into()])
        .lead("See it in an option book", Link::to(Page::OptionBook)))
}

fn at(thresholds: impl IntoIterator<Item = f64>) -> falls::Options {
    falls::Options { thresholds: thresholds.into_iter().collect() }
}

fn odds(chance: f64, step: Step) -> String {
    if chance < LEAST_CHANCE {
        return format!("practically no {}", step.noun());
    }
    // Three digits are all that the inputs can bear.
    let unit = 10_f64.powf(((1.0 / chance).log10().floor() - 2.0).max(0.0));
    format!("{} in {}", step.counted(1), format::fixed((1.0 / chance / unit).round() * unit, 0))
}

fn charts(falls: &Falls, depth: f64) -> Result<[Chart; 2]> {
    let depths = falls.chances.iter().map(|fall| fall.threshold);
    let (low, high) = (depths.clone().fold(1.0, f64::min), depths.fold(4.0, f64::max));
    let curve = falls::run(
        falls.inputs.dependence,
        &at((0..=60).map(|step| (low + (high - low) * f64::from(step) / 60.0).min(high))),
    )?;
    let visible = |point: &[f64; 2]| point[1] >= LEAST_CHANCE;
    let chart = |title: &str, name: &str, t: fn(&Fall) -> f64, share: fn(&Observed) -> f64| {
        let line =
            |chance: fn(&Fall) -> f64| curve.iter().map(move |fall| [fall.threshold, chance(fall)]).filter(visible);
        let counted = falls.observed.iter().flat_map(|all| all.iter()).map(|one| [one.threshold, share(one)]);
        let x = padded(Axis::linear("Fall, in standard deviations"), [low, high]);
        Chart::new(title, x, Axis::new("Chance that both fall", Scale::Log))
            .layer(Layer::verticals("Chosen fall", Ink::Strong, Dash::Dotted, [depth]).unlisted())
            .layer(Layer::line(GAUSSIAN_NAME, Ink::Muted, Dash::Dashed, line(|fall| fall.gaussian)))
            .layer(Layer::line(name, Ink::Primary, Dash::Solid, line(t)))
            .layer(Layer::dots("Observed", Ink::Secondary, Shape::Circle, 3.5, counted.filter(visible)))
            .gesture(DRAG)
    };
    Ok([
        chart("With t margins", "t model", |fall| fall.t, |observed| observed.share),
        chart("The copula alone", T_NAME, |fall| fall.t_normal_margins, |observed| observed.share_normal_margins),
    ])
}

fn table(falls: &Falls, depth: f64) -> Table {
    let mut columns = vec![
        Column::new("Fall", "In standard deviations below the mean, for both series"),
        Column::new(GAUSSIAN_NAME, "The chance under the Gaussian copula with normal margins"),
        Column::new("t model", "The chance under the t copula with t margins of unit variance"),
        Column::new("t copula alone", "The chance under the t copula with normal margins"),
    ];
    if falls.observed.is_some() {
        columns.extend([
            Column::new("Observed", "The share of rows on which both fell that far; compare with the t model"),
            Column::new("Rows", "The number of those rows, on average over the pairs"),
            Column::new(
                "By ranks",
                "The observed share once ranks give each series normal margins; compare with the copula alone",
            ),
        ]);
    }
    // Three significant digits, however small the chance.
    let percent = |chance: f64| {
        Cell::Percent(chance, if chance > 0.0 { (-chance.log10().floor()).min(10.0) as usize } else { 0 })
    };
    let record = |(row, fall): (usize, &Fall)| {
        let mut cells = vec![Cell::Number(fall.threshold, 2)];
        cells.extend([fall.gaussian, fall.t, fall.t_normal_margins].map(percent));
        if let Some(observed) = falls.observed.as_ref().map(|all| all[row]) {
            cells.extend([
                percent(observed.share),
                Cell::Number(observed.count, 1),
                percent(observed.share_normal_margins),
            ]);
        }
        Record { cells, link: None, stands_out: fall.threshold == depth }
    };
    Table::new("Chance of a joint fall", columns, falls.chances.iter().enumerate().map(record))
}
