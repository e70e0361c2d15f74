//! The parts of charts that the user has zoomed to.

use serde::{Deserialize, Serialize};

use super::draw::Bounds;
use super::{Chart, Scale};

/// The smallest share of an axis that can fill the chart.
const DEEPEST: f64 = 1e-5;

/// Kept by axis, so that charts with the same time axis zoom together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Zooms(Vec<Zoomed>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Zoomed {
    axis: AxisName,
    shown: [f64; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum AxisName {
    Time {
        range: [f64; 2],
    },
    /// The rows or columns of matrices that start with one series and are of one size.
    Matrix {
        first: String,
        size: usize,
        upright: bool,
    },
    Own {
        chart: String,
        label: String,
        upright: bool,
        range: Option<[f64; 2]>,
    },
}

fn axis_names(chart: &Chart) -> [AxisName; 2] {
    [(&chart.x, false), (&chart.y, true)].map(|(axis, upright)| match (&axis.scale, axis.range) {
        (scale, Some(range)) if scale.is_time() => AxisName::Time { range },
        (Scale::Categories(names), _) if chart.square => {
            AxisName::Matrix { first: names.first().cloned().unwrap_or_default(), size: names.len(), upright }
        }
        (_, range) => AxisName::Own { chart: chart.title.clone(), label: axis.label.clone(), upright, range },
    })
}

impl Zooms {
    /// What is shown of `chart`, all of which lies within `whole`.
    pub fn bounds(&self, chart: &Chart, whole: Bounds) -> Bounds {
        let shown = |axis: &AxisName, whole| {
            let zoomed = self.0.iter().find(|zoomed| zoomed.axis == *axis);
            zoomed.and_then(|zoomed| inside(zoomed.shown, whole)).unwrap_or(whole)
        };
        let [x, y] = axis_names(chart);
        Bounds { x: shown(&x, whole.x), y: shown(&y, whole.y) }
    }

    #[cfg(any(feature = "gui", test))]
    pub fn set(&mut self, chart: &Chart, whole: Bounds, shown: Bounds) {
        for (axis, range) in axis_names(chart).into_iter().zip([inside(shown.x, whole.x), inside(shown.y, whole.y)]) {
            self.0.retain(|zoomed| zoomed.axis != axis);
            self.0.extend(range.map(|shown| Zoomed { axis, shown }));
        }
    }

    /// Only the zooms of these charts.
    #[cfg(feature = "gui")]
    pub fn of<'a>(&self, charts: impl Iterator<Item = &'a Chart>) -> Self {
        let names: Vec<AxisName> = charts.flat_map(axis_names).collect();
        Self(self.0.iter().filter(|zoomed| names.contains(&zoomed.axis)).cloned().collect())
    }
}

/// `range` moved into `whole`; `None` if it covers all of it.
fn inside([low, high]: [f64; 2], whole: [f64; 2]) -> Option<[f64; 2]> {
    let full = whole[1] - whole[0];
    let width = (high - low).max(DEEPEST * full);
    let low = low.min(whole[1] - width).max(whole[0]);
    (width < full * (1.0 - 1e-9)).then_some([low, low + width])
}
