//! The part of a chart that the user has zoomed to.

use eframe::egui::{Id, Ui};

use crate::chart::draw::Bounds;
use crate::chart::{Axis, Chart};

/// The smallest share of an axis that can fill the chart.
const DEEPEST: f64 = 1e-5;

/// Kept in egui's memory by axis, so that charts with the same time axis zoom together.
pub struct Zoom {
    keys: [Id; 2],
    whole: Bounds,
}

impl Zoom {
    pub fn of(chart: &Chart, id: Id, whole: Bounds) -> Self {
        let key = |axis: &Axis, name: &str| {
            let range = axis.range.map(|range| range.map(f64::to_bits));
            let is_shared = axis.scale.is_time() && range.is_some();
            if is_shared { Id::unique(("time axis", range)) } else { id.with((name, &chart.title, &axis.label, range)) }
        };
        Self { keys: [key(&chart.x, "x"), key(&chart.y, "y")], whole }
    }

    pub fn bounds(&self, ui: &Ui) -> Bounds {
        let range =
            |key, whole| ui.data(|data| data.get_temp(key)).and_then(|range| inside(range, whole)).unwrap_or(whole);
        Bounds { x: range(self.keys[0], self.whole.x), y: range(self.keys[1], self.whole.y) }
    }

    pub fn is_zoomed(&self, ui: &Ui) -> bool {
        self.bounds(ui) != self.whole
    }

    pub fn set(&self, ui: &Ui, bounds: Bounds) {
        for (key, range, whole) in [(self.keys[0], bounds.x, self.whole.x), (self.keys[1], bounds.y, self.whole.y)] {
            ui.data_mut(|data| match inside(range, whole) {
                Some(range) => drop(data.insert_temp(key, range)),
                None => data.remove::<[f64; 2]>(key),
            });
        }
        ui.request_repaint();
    }

    pub fn reset(&self, ui: &Ui) {
        self.set(ui, self.whole);
    }
}

/// `range` moved into `whole`; `None` if it covers all of it.
fn inside([low, high]: [f64; 2], whole: [f64; 2]) -> Option<[f64; 2]> {
    let full = whole[1] - whole[0];
    let width = (high - low).max(DEEPEST * full);
    let low = low.min(whole[1] - width).max(whole[0]);
    (width < full * (1.0 - 1e-9)).then_some([low, low + width])
}
