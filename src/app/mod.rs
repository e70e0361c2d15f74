//! The window. Views edit the settings and queue commands; the worker turns settings into figures.

mod apply;
mod command;
mod document;
mod files;
mod history;
mod hover;
mod keeper;
mod launch;
mod opening;
mod priority;
mod saving;
mod shell;
mod style;
mod task;
#[cfg(test)]
mod tests;
#[cfg(feature = "bench")]
mod timing;
mod views;
mod widgets;
mod worker;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui;

use self::command::Commands;
use self::document::{Document, Origin};
use self::files::{Dialogs, Files};
use self::keeper::Keeper;
pub use self::launch::launch;
use self::opening::{FailedImport, Inheritance, Request};
use self::shell::Overlays;
#[cfg(feature = "bench")]
pub use self::timing::time_window;
use self::worker::Worker;
use crate::session::{Page, Settings, View};
use crate::{Result, Sample};

/// How long the settings must rest before unsaved work is written to its draft.
const DRAFT_DELAY: Duration = Duration::from_secs(2);

struct App {
    document: Document,
    worker: Worker,
    files: Files,
    keeper: Keeper,
    failed_import: Option<FailedImport>,
    overlays: Overlays,
    last_tabs: HashMap<View, Page>,
    abandoned_drag: hover::AbandonedDrag,
    /// When the document last changed, if it has not been kept since.
    changed: Option<Instant>,
    /// The FX sample only stands in while the first data is opened, and is neither shown nor kept.
    is_starting: bool,
    /// The user has closed the window, and it waits for a file to be written.
    is_closing: bool,
}

impl App {
    /// Opens `paths`, or else what was open last, or else the FX sample. `home` is where comove keeps its own files.
    fn new(window: &egui::Context, paths: Vec<PathBuf>, home: PathBuf, dialogs: Dialogs) -> Result<Self> {
        priority::start_pool();
        style::install(window);
        let fresh = Inheritance { page: Page::Overview, settings: Settings::default() };
        let document = Document::reopenable(fresh.workspace(Sample::Fx.load()?), Origin::Sample(Sample::Fx));
        let (keeper, mut files) = (Keeper::new(home), Files::new(dialogs));
        window.set_theme(keeper.preferences.appearance);
        let last = keeper.preferences.last.clone().filter(|last| Some(last) != document.origin());
        if let Some(request) = if paths.is_empty() { last.map(Request::Reopen) } else { Some(Request::files(paths)) } {
            files.open(window, request, fresh);
        }
        Ok(Self {
            worker: Worker::new(Arc::clone(&document.dataset)),
            is_starting: files.is_opening(),
            document,
            files,
            keeper,
            failed_import: None,
            overlays: Overlays::default(),
            last_tabs: HashMap::new(),
            abandoned_drag: Default::default(),
            changed: None,
            is_closing: false,
        })
    }

    /// One frame.
    fn show(&mut self, ui: &mut egui::Ui) {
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
    fn close_once_written(&mut self, window: &egui::Context, is_asked: bool) {
        if is_asked && self.files.is_writing() && !self.is_closing {
            window.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.is_closing = true;
        } else if self.is_closing && !self.files.is_writing() {
            window.send_viewport_cmd(egui::ViewportCommand::Close);
        }
    }

    fn keep(&mut self) {
        self.changed = None;
        if !self.is_starting {
            self.keeper.keep(&mut self.document);
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.keep();
    }
}
