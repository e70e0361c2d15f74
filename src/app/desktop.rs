//! What differs from one desktop to the next: the room on the screen, and whether files can be dropped.

use eframe::egui::{self, Id, Vec2, ViewportBuilder, ViewportCommand};
use raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use serde::{Deserialize, Serialize};

/// Small enough for a laptop of 1366×768 pixels at 125%.
const SMALLEST: Vec2 = Vec2::new(880.0, 520.0);
/// What a task bar or a dock, a menu bar and the window's frame may take. No system tells winit how much they do.
const SYSTEM_BARS: Vec2 = Vec2::new(40.0, 120.0);

/// How the user left the window.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Geometry {
    /// When not maximised, in the system's points.
    size: [f32; 2],
    is_maximised: bool,
    zoom: f32,
}

impl Default for Geometry {
    fn default() -> Self {
        Self { size: [1360.0, 860.0], is_maximised: false, zoom: 1.0 }
    }
}

impl Geometry {
    pub fn viewport(self) -> ViewportBuilder {
        let size = Vec2::from(self.size).max(SMALLEST);
        ViewportBuilder::default().with_inner_size(size).with_min_inner_size(SMALLEST).with_maximized(self.is_maximised)
    }

    /// A window too large for this screen is maximised, since the system knows how much of the screen is free.
    pub fn restore(self, window: &egui::Context) {
        let screen = window.input(|input| input.viewport().monitor_size).map(|size| size * window.zoom_factor());
        if let Some(room) = screen.map(|screen| screen - SYSTEM_BARS).filter(|room| self.exceeds(*room)) {
            window.send_viewport_cmd(ViewportCommand::InnerSize(room.min(self.size.into()) / window.zoom_factor()));
            window.send_viewport_cmd(ViewportCommand::Maximized(true));
        }
        window.set_zoom_factor(self.zoom.clamp(0.2, 5.0));
    }

    fn exceeds(self, room: Vec2) -> bool {
        !self.is_maximised && (self.size[0] > room.x || self.size[1] > room.y)
    }

    /// Takes in the window as it is now, unless it is full screen or minimised.
    pub fn observe(&mut self, window: &egui::Context) {
        let viewport = window.input(|input| input.viewport().clone());
        if viewport.fullscreen == Some(true) || viewport.minimized == Some(true) {
            return;
        }
        (self.is_maximised, self.zoom) = (viewport.maximized == Some(true), window.zoom_factor());
        if !self.is_maximised {
            self.size = (window.content_rect().size() * self.zoom).round().into();
        }
    }
}

/// winit reports no dropped files on Wayland.
pub fn note_whether_dropping_works(creation: &eframe::CreationContext) {
    let is_wayland =
        creation.display_handle().is_ok_and(|display| matches!(display.as_raw(), RawDisplayHandle::Wayland(_)));
    creation.egui_ctx.data_mut(|data| data.insert_temp(Id::unique("no dropping"), is_wayland));
}

/// Part of a sentence, which invites dropping only where it works.
pub fn ways_to_bring_data(window: &egui::Context) -> &'static str {
    match window.data(|data| data.get_temp(Id::unique("no dropping"))) {
        Some(true) => "open a file or paste cells from a spreadsheet",
        _ => "drop a file on this window or paste cells",
    }
}
