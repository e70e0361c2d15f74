//! Charts, and parts of charts, that several views share.

use crate::chart::{Axis, Bar, Chart, Grid, Ink, Layer, Link, Mark, Ramp, format};
use crate::data::{Dependence, Panel};
use crate::pages::Context;
use crate::session::Page;

/// How the values of a matrix are coloured and written. The fields are those of [`Grid`].
pub struct Shading {
    pub ink: Ink,
    pub ramp: Ramp,
    pub ends: [f64; 2],
    pub label: fn(f64) -> String,
}

/// One bar of [`starred_bars`].
pub struct NamedBar {
    pub name: String,
    pub value: f64,
    pub link: Option<Link>,
    pub stands_out: bool,
}

/// A matrix with a cell for each pair of places that has a value. A click on it opens that pair on the page `opens`.
pub fn pair_matrix(
    title: &str,
    panel: &Panel,
    pairs: impl Iterator<Item = ([usize; 2], Option<f64>)>,
    Shading { ink, ramp, ends, label }: Shading,
    opens: Page,
) -> Chart {
    let width = panel.width();
    let mut values = vec![f64::NAN; width * width];
    for ([a, b], value) in pairs {
        let value = value.unwrap_or(f64::NAN);
        (values[a * width + b], values[b * width + a]) = (value, value);
    }
    let pairs = Some(((0..width).map(|series| panel.id(series)).collect(), opens));
    let axis = Axis::categories("Series", panel.names().map(|name| format::shortened(name, 16)));
    let grid =
        Grid { columns: width, values, ramp, ends, label, pairs: pairs.map(|(series, page)| (series, Link::to(page))) };
    Chart::new(title, axis.clone(), axis).square().layer(Layer::new(title, ink, Mark::Grid(grid)))
}

/// Flat bars, of which those that stand out have a star after their name, so that colour is not the only sign.
/// The legend calls them `starred`, and the rest `others`.
pub fn starred_bars(title: &str, x: Axis, y_label: &str, bars: &[NamedBar], starred: &str, others: &str) -> Chart {
    let mark = |stands_out: bool| {
        let kept = (0_u32..).zip(bars).filter(|(_, bar)| bar.stands_out == stands_out);
        let bars = kept.map(|(at, bar)| Bar { at: at.into(), value: bar.value, link: bar.link.clone() });
        Mark::Bars { bars: bars.collect(), width: 0.7 }
    };
    let names = bars.iter().map(|bar| format!("{}{}", bar.name, if bar.stands_out { " *" } else { "" }));
    Chart::new(title, x, Axis::categories(y_label, names))
        .layer(Layer::new(format!("{starred} *"), Ink::Primary, mark(true)))
        .layer(Layer::new(others, Ink::Muted, mark(false)))
}

/// For each category, the muted bar of a reference and then the bar that is compared with it.
pub fn paired_bars([reference, own]: [&str; 2], [references, owns]: [Vec<f64>; 2]) -> [Layer; 2] {
    let bars = |values: Vec<f64>, shift: f64| {
        let bar = |(value, place): (f64, u32)| Bar { at: f64::from(place) + shift, value, link: None };
        Mark::Bars { bars: values.into_iter().zip(0..).map(bar).collect(), width: 0.36 }
    };
    [Layer::new(reference, Ink::Muted, bars(references, -0.2)), Layer::new(own, Ink::Primary, bars(owns, 0.2))]
}

/// The axis over this range and a little more, so that a marker at either end is drawn whole.
pub fn padded(axis: Axis, [low, high]: [f64; 2]) -> Axis {
    let [low, high] = [low, high].map(|end| axis.scale.to_plane(end));
    let room = 0.04 * (high - low);
    let [low, high] = [low - room, high + room].map(|end| axis.scale.to_value(end));
    axis.range(low, high)
}

/// A figure of the true law of simulated data, if it is one and the same for all pairs and rows.
pub fn steady_truth(context: &Context, panel: &Panel, figure: impl Fn(&Dependence) -> Option<f64>) -> Option<f64> {
    let path = context.truth()?.shared(panel, figure);
    let [_, first] = *path.first()?;
    path.iter().all(|point| point[1] == first).then_some(first)
}
