//! What happens in one frame, and at the end.

use std::time::{Duration, Instant};

use eframe::egui;

use super::command::Commands;
use super::document::Document;
use super::{App, shell};
use crate::session::Page;

/// How long the work must rest before it is written to its draft.
const DRAFT_DELAY: Duration = Duration::from_secs(2);

impl App {
    /// The part of a frame that goes on while the window is out of sight.
    pub fn tend(&mut self, window: &egui::Context) {
        self.worker.receive();
        self.take_file_events(window);
        self.is_starting &= self.files.is_opening();
        match self.changed.map(|changed| DRAFT_DELAY.saturating_sub(changed.elapsed())) {
            Some(Duration::ZERO) => self.keep(),
            Some(wait) => window.request_repaint_after(wait),
            None => {}
        }
        self.close_once_written(window, window.input(|input| input.viewport().close_requested()));
    }

    /// The rest of a frame.
    pub fn show(&mut self, ui: &mut egui::Ui) {
        let window = ui.ctx().clone();
        self.frames = self.frames.saturating_add(1);
        match self.frames {
            1 => self.keeper.preferences.geometry.restore(&window),
            // The first frames may still have the size and the zoom that were just replaced.
            4.. if self.overlays.presenting.is_none() => self.keeper.preferences.geometry.observe(&window),
            _ => {}
        }
        let mut commands = Commands::new();
        let shown_with = self.document.edits();
        shell::show(self, ui, &mut commands);
        if !commands.is_empty() || shown_with != self.document.edits() {
            window.request_repaint();
        }
        commands.into_iter().for_each(|command| self.apply(&window, command));
        self.record(&window, shown_with != self.document.edits());
        if !self.is_starting {
            // During a talk the other slides are computed ahead, so that each is there when its turn comes.
            let Document { page, settings, story, .. } = &self.document;
            let slides = if *page == Page::Story || self.overlays.talk().is_some() { story.as_slice() } else { &[] };
            self.worker.request(&window, *page, settings, slides);
        }
        shell::ask_for_progress_frames(self, &window);
    }

    /// Records an undo step once a drag has ended, or a text is typed.
    fn record(&mut self, window: &egui::Context, has_changed: bool) {
        if self.overlays.talk().is_some() {
            return;
        }
        let is_typing = self.document.page == Page::Story && window.text_edit_focused();
        let is_moving = window.input(|input| input.pointer.any_down()) || self.overlays.is_playing;
        if !is_moving && if is_typing { has_changed } else { self.document.history.record(&self.document.edits()) } {
            self.changed = Some(Instant::now());
            window.request_repaint_after(DRAFT_DELAY);
        }
    }

    /// Closing would end a save or an export half way, so it waits for them. Closing a second time gives up the exports.
    pub fn close_once_written(&mut self, window: &egui::Context, is_asked: bool) {
        if is_asked && self.is_closing {
            self.files.cancel();
        } else if is_asked && self.files.is_writing() {
            window.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.is_closing = true;
        } else if self.is_closing && !self.files.is_writing() {
            window.send_viewport_cmd(egui::ViewportCommand::Close);
        }
    }

    /// Waits for every file that is being written, and keeps the unsaved work.
    pub fn finish(&mut self) {
        let no_window = egui::Context::default();
        self.leave_presenting(&no_window);
        while self.files.is_writing() {
            self.take_file_events(&no_window);
            std::thread::sleep(Duration::from_millis(5));
        }
        self.keep();
        self.keeper.finish();
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.finish();
    }
}
