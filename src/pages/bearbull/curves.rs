//! The chart that all three pages share: rho at both ends against the share p.

use crate::analysis::bearbull::{Options, smallest_sound_share};
use crate::chart::{Axis, Chart, Dash, Gesture, Ink, Layer, Mark, Scale, Shape};
use crate::stats::normal;

/// A band needs its width only to a few percent, and it has fifty points.
const BAND_RESAMPLES: usize = 250;
pub const POINTS: usize = 50;

/// One end's rho at one share.
#[derive(Clone, Copy)]
pub struct Point {
    pub share: f64,
    pub rho: Option<f64>,
    pub error: Option<f64>,
}

/// Evenly spaced shares, of which `last` is the last.
pub fn shares(last: f64) -> Vec<f64> {
    (1..=POINTS).map(|step| step as f64 * last / POINTS as f64).collect()
}

/// The options of a curve with bands.
pub fn band_options(options: &Options) -> Options {
    Options { resamples: options.resamples.min(BAND_RESAMPLES), ..options.clone() }
}

/// The axes, the thin region and the chosen shares. Dragging sets p.
pub fn frame(title: impl Into<String>, measure: &str, rows: usize, last: f64, options: &Options) -> Chart {
    // There is room for a marker at the last share.
    let x = Axis::new("Share p in each tail", Scale::Percent).range(0.0, 1.03 * last);
    let thin = Mark::Spans(vec![[0.0, smallest_sound_share(rows).min(last)]]);
    let own_q = options.q.filter(|&q| q != options.p);
    Chart::new(title, x, Axis::linear(measure))
        .layer(Layer::new("Too thin", Ink::Muted, thin))
        .layer(Layer::verticals("Chosen p", Ink::Strong, Dash::Dotted, [options.p]).unlisted())
        .layer(Layer::verticals("Chosen q", Ink::Bull, Dash::Dotted, own_q).unlisted())
        .gesture(Gesture::Drag { hint: "Drag to set p" })
}

pub fn drag(settings: &mut crate::session::Settings, share: f64) {
    settings.bearbull.drag_p(share);
}

/// The bear and the bull curve, each with a band of cover 1 − α where it has errors, and a marker at its chosen point.
pub fn bear_and_bull(points: &[[Point; 2]], chosen: [Point; 2], alpha: Option<f64>) -> Vec<Layer> {
    let z = alpha.map(|alpha| normal::quantile(1.0 - alpha / 2.0));
    let band = |point: &Point| {
        let (rho, reach) = (point.rho?, z? * point.error?);
        // The paper's formula can pass 1, and the band must still hold its line.
        Some([point.share, (rho - reach).max(-1.0), (rho + reach).min(rho.max(1.0))])
    };
    let ends = [("Bear", Ink::Bear, Dash::Solid, Shape::Down), ("Bull", Ink::Bull, Dash::Dashed, Shape::Up)];
    let (mut bands, mut lines) = (Vec::new(), Vec::new());
    for (end, (name, ink, dash, shape)) in ends.into_iter().enumerate() {
        let curve = || points.iter().map(|both| &both[end]);
        let line = curve().map(|point| [point.share, point.rho.unwrap_or(f64::NAN)]);
        let marker = chosen[end].rho.map(|rho| [chosen[end].share, rho]);
        bands.push(Layer::new(format!("{name} band"), ink, Mark::Band(curve().filter_map(band).collect())).unlisted());
        lines.push(Layer::line(name, ink, dash, line));
        lines.push(Layer::dots(format!("{name}, chosen"), ink, shape, 4.0, marker).unlisted());
    }
    bands.into_iter().chain(lines).collect()
}
