//! The zoom of one chart, among those that the window remembers.

use eframe::egui::{self, Id, Ui};

use crate::chart::draw::Bounds;
use crate::chart::{Chart, Zooms};

pub struct Zoom<'a> {
    chart: &'a Chart,
    whole: Bounds,
}

/// Runs `work` on the zooms of all charts.
pub fn with_zooms<T>(window: &egui::Context, work: impl FnOnce(&mut Zooms) -> T) -> T {
    window.data_mut(|data| work(data.get_temp_mut_or_default(Id::unique("zooms"))))
}

impl<'a> Zoom<'a> {
    pub fn of(chart: &'a Chart, whole: Bounds) -> Self {
        Self { chart, whole }
    }

    pub fn bounds(&self, ui: &Ui) -> Bounds {
        with_zooms(ui.ctx(), |zooms| zooms.bounds(self.chart, self.whole))
    }

    pub fn is_zoomed(&self, ui: &Ui) -> bool {
        self.bounds(ui) != self.whole
    }

    pub fn set(&self, ui: &Ui, bounds: Bounds) {
        with_zooms(ui.ctx(), |zooms| zooms.set(self.chart, self.whole, bounds));
        ui.request_repaint();
    }

    pub fn reset(&self, ui: &Ui) {
        self.set(ui, self.whole);
    }
}
