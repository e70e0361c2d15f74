//! Everything that the window holds.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use eframe::egui;

use super::command::Commands;
use super::dialog::Dialog;
use super::document::Document;
use super::files::Files;
use super::import::FailedImport;
use super::keeper::Keeper;
use super::opening::{Inheritance, Request};
use super::overlays::Overlays;
use super::views::ViewState;
use super::worker::Worker;
use super::{hover, priority, style};
use crate::session::{Page, Settings, View};
use crate::{Result, Sample};

pub struct App {
    pub document: Document,
    pub worker: Worker,
    pub dialog: Dialog,
    pub files: Files,
    pub keeper: Keeper,
    pub failed_import: Option<FailedImport>,
    pub overlays: Overlays,
    pub last_tabs: HashMap<View, Page>,
    pub abandoned_drag: hover::AbandonedDrag,
    /// When the document last changed, if it has not been kept since.
    pub changed: Option<Instant>,
    /// The FX sample only stands in while the first data is opened, and is neither shown nor kept.
    pub is_starting: bool,
    /// The user has closed the window, and it waits for a file to be written.
    pub is_closing: bool,
    /// How many have been shown, as far as that matters.
    pub frames: u8,
}

impl App {
    /// Opens `paths`, or else what was open last, or else the FX sample. `home` is where comove keeps its own files.
    pub fn new(window: &egui::Context, paths: Vec<PathBuf>, home: PathBuf, dialog: Dialog) -> Result<Self> {
        priority::start_pool();
        style::install(window);
        let fresh = Inheritance { page: Page::Overview, settings: Settings::default() };
        let document = fresh.sample(Sample::Fx)?;
        let (keeper, mut files) = (Keeper::new(home), Files::default());
        window.set_theme(keeper.preferences.appearance);
        let last = keeper.preferences.last.clone().filter(|last| Some(last) != document.origin());
        if let Some(request) = if paths.is_empty() { last.map(Request::Reopen) } else { Some(Request::files(paths)) } {
            files.open(window, request, fresh);
        }
        Ok(Self {
            worker: Worker::new(Arc::clone(&document.dataset)),
            is_starting: files.is_opening(),
            document,
            dialog,
            files,
            keeper,
            failed_import: None,
            overlays: Overlays::default(),
            last_tabs: HashMap::new(),
            abandoned_drag: Default::default(),
            changed: None,
            is_closing: false,
            frames: 0,
        })
    }

    pub fn view_state<'a>(&'a mut self, commands: &'a mut Commands) -> ViewState<'a> {
        ViewState {
            page: self.document.page,
            settings: &mut self.document.settings,
            story: &mut self.document.story,
            dataset: &self.document.dataset,
            worker: &self.worker,
            import: self.failed_import.as_ref().map(|failed| &failed.import).or(self.document.import.as_ref()),
            import_error: self.failed_import.as_ref().map(|failed| &failed.error),
            is_playing: &mut self.overlays.is_playing,
            commands,
        }
    }

    pub fn keep(&mut self) {
        self.changed = None;
        // During a talk the settings are those of a slide.
        if !self.is_starting && self.overlays.talk().is_none() {
            self.keeper.keep(&mut self.document);
        }
    }
}
