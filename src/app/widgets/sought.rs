//! Bringing the user to a control: it scrolls into sight, and lights up for a moment.

use eframe::egui::{self, Align, Id, Rect, Stroke, StrokeKind, Ui};

use crate::app::style;
use crate::chart::theme::size;

/// In seconds.
const GLOW_LASTS: f64 = 2.5;

#[derive(Clone, Copy)]
struct Sought {
    label: &'static str,
    since: f64,
    is_found: bool,
}

fn id() -> Id {
    Id::unique("sought control")
}

/// With how much of its glow is left, from 1 to 0.
fn current(window: &egui::Context) -> Option<(Sought, f32)> {
    let sought: Sought = window.data(|data| data.get_temp(id()))?;
    let left = 1.0 - (window.input(|input| input.time) - sought.since) / GLOW_LASTS;
    (left > 0.0).then_some((sought, left as f32))
}

pub fn seek(window: &egui::Context, label: &'static str) {
    let sought = Sought { label, since: window.input(|input| input.time), is_found: false };
    window.data_mut(|data| data.insert_temp(id(), sought));
}

/// Whether a control is sought that has not been shown so far.
pub fn is_missing(window: &egui::Context) -> bool {
    current(window).is_some_and(|(sought, _)| !sought.is_found)
}

/// Call it for each control that is shown.
pub fn light_up(ui: &Ui, label: &str, rect: Rect) {
    let Some((sought, left)) = current(ui.ctx()).filter(|(sought, _)| sought.label == label) else { return };
    ui.data_mut(|data| data.insert_temp(id(), Sought { is_found: true, ..sought }));
    // A fold that opens for it takes a moment to reach its height.
    if left > 0.75 {
        ui.scroll_to_rect(rect, Some(Align::Center));
    }
    let glow = Stroke::new(2.0, style::colour(style::palette(ui).accent.faded((3.0 * left).min(1.0))));
    ui.painter().rect_stroke(rect.expand(3.0), size::CORNER, glow, StrokeKind::Outside);
    ui.request_repaint();
}
