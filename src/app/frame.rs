//! What happens in one frame.

use std::time::{Duration, Instant};

use eframe::egui;

use super::command::Commands;
use super::{App, shell};

/// How long the settings must rest before unsaved work is written to its draft.
const DRAFT_DELAY: Duration = Duration::from_secs(2);

impl App {
    /// One frame.
    pub fn show(&mut self, ui: &mut egui::Ui) {
        let window = ui.ctx().clone();
        self.worker.receive();
        self.take_file_events(&window);
        self.is_starting &= self.files.is_opening();

        let mut commands = Commands::new();
        let shown_with = self.document.settings.clone();
        shell::show(self, ui, &mut commands);
        if !commands.is_empty() || shown_with != self.document.settings {
            window.request_repaint();
        }
        commands.into_iter().for_each(|command| self.apply(&window, command));
        self.settle(&window);
        self.close_once_written(&window, window.input(|input| input.viewport().close_requested()));
        if !self.is_starting {
            self.worker.request(&window, self.document.page, &self.document.settings);
        }
        shell::ask_for_progress_frames(self, &window);
    }

    /// Records an undo step once a drag has ended, and keeps a draft once the settings rest.
    fn settle(&mut self, window: &egui::Context) {
        let is_moving = window.input(|input| input.pointer.any_down()) || self.overlays.is_playing;
        if !is_moving && self.document.history.record(&self.document.settings) {
            self.changed = Some(Instant::now());
        }
        match self.changed.map(|changed| DRAFT_DELAY.saturating_sub(changed.elapsed())) {
            Some(Duration::ZERO) => self.keep(),
            Some(wait) => window.request_repaint_after(wait),
            None => {}
        }
    }

    /// Closing would end a save or an export half way, so it waits for them. Closing a second time does not.
    pub fn close_once_written(&mut self, window: &egui::Context, is_asked: bool) {
        if is_asked && self.files.is_writing() && !self.is_closing {
            window.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.is_closing = true;
        } else if self.is_closing && !self.files.is_writing() {
            window.send_viewport_cmd(egui::ViewportCommand::Close);
        }
    }
}
