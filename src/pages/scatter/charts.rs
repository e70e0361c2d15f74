//! The clouds, on equal axes.

use std::ops::Range;

use super::scene::{Highlight, Scene, rho_text};
use crate::analysis::scatter::{Cloud, Comparison, Scale, Stretch, Threshold};
use crate::chart::{Axis, Chart, Dash, Dot, Gesture, Ink, Layer, Shape, format};
use crate::pages::Block;

/// Past this many rows a cloud is thinned: more dots would only slow the drawing of a solid blot.
pub const MOST_DOTS: usize = 12_000;
/// The values at each end of each series that are drawn whatever the thinning.
const KEPT_EXTREMES: usize = 500;
/// More rows than this get small dots.
const LARGE_CLOUD: usize = 1000;

pub struct Charts {
    pub observed: Block,
    /// The Gaussian sample and the t sample.
    pub models: [Block; 2],
    /// Before and after, each by itself, since a dense cloud hides one under the other.
    pub sides: Option<[Block; 2]>,
}

pub fn charts(scene: &Scene) -> Charts {
    let (pair, Comparison { models, clouds, threshold, .. }) = (&scene.pair.panel, &scene.comparison);
    let reach = 1.05
        * clouds
            .margins
            .iter()
            .flat_map(|sorted| [sorted[0], sorted[sorted.len() - 1]])
            .fold(threshold.high, |reach, end| reach.max(end.abs()));
    let (unit, [low, high]) = match scene.options.scale {
        Scale::NormalScores => ("score", [-reach, reach]),
        Scale::Ranks => ("rank", [0.0, 1.0]),
        Scale::Returns => ("st. dev.", [-reach, reach]),
    };
    let axis = |series| Axis::linear(format!("{}, {unit}", format::shortened(pair.name(series), 14))).range(low, high);
    let lines = [threshold.low, threshold.high];
    let nu = if models.nu > 100.0 { "> 100".to_owned() } else { format!("= {}", format::fixed(models.nu, 1)) };
    let chart = |title: String, layers: Vec<Layer>| -> Block {
        Chart::new(title, axis(0), axis(1))
            .square()
            .layers(layers)
            .layer(Layer::verticals("Corner threshold", Ink::Strong, Dash::Dotted, lines).unlisted())
            .layer(Layer::horizontals("Corner threshold", Ink::Strong, Dash::Dotted, lines).unlisted())
            .gesture(Gesture::Drag { hint: "Drag to set the corner threshold" })
            .into()
    };
    let observed = Painter { scene, cloud: &clouds.observed, is_observed: true };
    let model = |title: String, cloud| chart(title, Painter { scene, cloud, is_observed: false }.layers());
    let side = |name: &str, period: &Stretch, layer: Layer| {
        chart(format!("{name}: rho {}", rho_text(period)), vec![layer.unlisted()])
    };
    let sides = match &scene.highlight {
        Highlight::Split { before, after } => {
            Some([side("Before", before, observed.before(before)), side("After", after, observed.after(after))])
        }
        _ => None,
    };
    Charts {
        observed: chart("Observed".to_owned(), observed.layers()),
        models: [
            model("Gaussian sample".to_owned(), &clouds.gaussian),
            model(format!("t sample, ν {nu}"), &clouds.student),
        ],
        sides,
    }
}

pub fn drag_threshold(settings: &mut crate::session::Settings, place: f64) {
    settings.scatter.corner = Some(Threshold::share_at(place, settings.scatter.scale));
}

struct Painter<'a> {
    scene: &'a Scene,
    cloud: &'a Cloud,
    /// Only observed rows have dates.
    is_observed: bool,
}

impl Painter<'_> {
    fn layers(&self) -> Vec<Layer> {
        let all = 0..self.cloud[0].len();
        let rest = || {
            let shown = self.scene.highlight.stretches();
            let dots = self.dots(all.clone(), move |row| !shown.iter().any(|stretch| stretch.rows.contains(&row)));
            Layer::dots("Other rows", Ink::Muted, Shape::Circle, 1.0, dots).unlisted()
        };
        match &self.scene.highlight {
            Highlight::Split { before, after } if self.is_observed => {
                vec![rest(), self.before(before), self.after(after)]
            }
            Highlight::Split { .. } => vec![self.period("No change", Ink::Muted, Shape::Circle, &all)],
            Highlight::Window(window) => {
                let name = self.scene.pair.panel.step().counted(window.rows.len());
                vec![rest(), self.period(&name, Ink::Primary, Shape::Diamond, &window.rows)]
            }
            Highlight::Corners => {
                let is_in_corner = |row| self.scene.comparison.threshold.is_in_a_corner(self.point(row));
                let name =
                    format!("{} in the corners", format::count(all.clone().filter(|&row| is_in_corner(row)).count()));
                let ink = if self.is_observed { Ink::Primary } else { Ink::Muted };
                vec![
                    Layer::dots("Rows", ink, Shape::Circle, 1.5, self.dots(all.clone(), |row| !is_in_corner(row)))
                        .unlisted(),
                    Layer::dots(name, Ink::Alert, Shape::Diamond, 2.0, self.dots(all.clone(), is_in_corner)),
                ]
            }
        }
    }

    fn before(&self, period: &Stretch) -> Layer {
        // Rings as small as those of a large cloud cannot be told from dots, and are slow to draw.
        let shape = if period.rows.len() > LARGE_CLOUD { Shape::Circle } else { Shape::Ring };
        self.period("Before", Ink::Secondary, shape, &period.rows)
    }

    fn after(&self, period: &Stretch) -> Layer {
        self.period("After", Ink::Primary, Shape::Diamond, &period.rows)
    }

    fn period(&self, name: &str, ink: Ink, shape: Shape, rows: &Range<usize>) -> Layer {
        let radius = if rows.len() > LARGE_CLOUD { 1.5 } else { 2.5 };
        Layer::dots(name, ink, shape, radius, self.dots(rows.clone(), |_| true))
    }

    fn point(&self, row: usize) -> [f64; 2] {
        [self.cloud[0][row], self.cloud[1][row]]
    }

    fn dots(&self, rows: Range<usize>, belongs: impl Fn(usize) -> bool) -> impl Iterator<Item = Dot> {
        let stride = rows.len().div_ceil(MOST_DOTS);
        let is_extreme = |(value, sorted): (f64, &Vec<f64>)| {
            value < sorted[KEPT_EXTREMES] || value > sorted[sorted.len() - 1 - KEPT_EXTREMES]
        };
        let margins = &self.scene.comparison.clouds.margins;
        let is_kept =
            move |row: usize| row.is_multiple_of(stride) || self.point(row).into_iter().zip(margins).any(is_extreme);
        rows.filter(move |&row| is_kept(row) && belongs(row)).map(|row| Dot {
            at: self.point(row),
            stamp: self.is_observed.then(|| self.scene.pair.panel.stamps()[row]),
            link: None,
        })
    }
}
