//! How the results of file work change the app, and how a write begins.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{self};

use super::App;
use super::command::{Command, Purpose};
use super::dialog::Answer;
use super::document::Document;
use super::files::{Clipping, Event};
use super::import::{FailedImport, Import};
use super::opening::Opened;
use super::overlays::Message;
use super::path_prompt::PathPrompt;
use super::saving::{Export, Material};
use super::widgets::with_zooms;
use super::worker::Worker;
use crate::session::Page;
use crate::session::workspace::atomic;

impl App {
    pub(super) fn take_file_events(&mut self, window: &egui::Context) {
        if let Some(error) = self.keeper.failure() {
            self.overlays.message =
                Some(Message::failed(format!("Your unsaved work could not be kept, so save it yourself. {error}")));
        }
        match self.dialog.poll() {
            Some(Answer::Chosen(purpose, paths)) => self.take_chosen(window, purpose, paths),
            Some(Answer::Silence(purpose)) => self.apply(window, Command::TypePath(purpose)),
            None => {}
        }
        for event in self.files.poll(window) {
            match event {
                Event::Opened(Ok(Opened::Document(document))) => self.replace_document(window, *document),
                Event::Opened(Ok(Opened::Failed(failed))) if failed.import.has_preview() => {
                    (self.document.page, self.overlays.message) = (Page::Import, None);
                    self.failed_import = Some(failed);
                }
                Event::Opened(Ok(Opened::Failed(FailedImport { error, .. })) | Err(error)) => {
                    self.overlays.message = Some(Message::failed(format!("{error} The open data is as it was.")));
                }
                Event::Saved(path, Ok(saved)) => {
                    self.keeper.add_recent(vec![path.clone()]);
                    self.overlays.message = Some(Message::done(format!("Saved {}", path.display())));
                    if Arc::ptr_eq(&saved.dataset, &self.document.dataset) {
                        self.document.mark_saved(path, *saved);
                    }
                    self.keep();
                }
                Event::Exported(path, Ok(())) => {
                    self.overlays.message = Some(Message::done(format!("Exported {}", path.display())))
                }
                Event::Copied(Ok(Clipping::Text(text))) => self.apply(window, Command::CopyText(text)),
                Event::Copied(Ok(Clipping::Picture(image))) => {
                    window.copy_image(image);
                    self.overlays.message = Some(Message::done("Copied the chart to the clipboard."));
                }
                Event::Saved(_, Err(error)) | Event::Exported(_, Err(error)) | Event::Copied(Err(error)) => {
                    // A window that was to close stays, so that this can be read.
                    self.is_closing = false;
                    self.overlays.message = Some(Message::failed(error.to_string()));
                }
            }
        }
    }

    fn take_chosen(&mut self, window: &egui::Context, purpose: Purpose, paths: Vec<PathBuf>) {
        // The dialog has asked about replacing the name that was typed, but not about that name with its extension.
        if let (Purpose::Write(export), [typed]) = (&purpose, paths.as_slice())
            && let path = export.with_extension(typed.clone())
            && path != *typed
            && path.exists()
        {
            self.overlays.prompt = Some(PathPrompt::replacing(&path, purpose));
            return;
        }
        self.apply(window, Command::Carry(purpose, paths));
    }

    fn replace_document(&mut self, window: &egui::Context, mut document: Document) {
        self.leave_presenting(window);
        let old = &mut self.document;
        self.overlays.message = None;
        // Slides know their series by place, so with other series they stay behind in the unsaved work.
        let keeps_story = old.story.is_empty() || old.dataset.names().eq(document.dataset.names());
        if old.import.as_ref().zip(document.import.as_ref()).is_some_and(|(old, new)| old.sources == new.sources)
            && old.page == Page::Import
            && keeps_story
        {
            // The same tables read another way go on as the same piece of work.
            document.continue_from(old);
        } else if !self.is_starting && old.origin().is_none() {
            self.overlays.message =
                Some(Message::done(format!("Your work on “{}” is kept under File › Unsaved work.", old.title())));
            self.keeper.keep(old);
        }
        if document.page != Page::Import {
            window.data_mut(|data| data.remove_by_type::<egui::scroll_area::State>());
        }
        let files = document.import.as_ref().map(Import::paths).or_else(|| Some(vec![document.home.clone()?]));
        if let Some(files) = files.filter(|files| !files.is_empty()) {
            self.keeper.add_recent(files);
        }
        self.worker = Worker::new(Arc::clone(&document.dataset));
        (self.document, self.failed_import, self.is_starting) = (document, None, false);
        (self.overlays.is_playing, self.overlays.edited_slide) = (false, None);
        with_zooms(window, |zooms| *zooms = Default::default());
        self.keep();
    }

    pub(super) fn write(&mut self, export: Export, path: PathBuf) {
        let path = export.with_extension(path);
        if let Err(error) = atomic::spare_inputs(&path, &self.document.sources) {
            self.overlays.message = Some(Message::failed(error.to_string()));
            return;
        }
        self.overlays.last_folder = path.parent().map(Path::to_owned);
        self.files.write(export, path, self.material());
    }

    pub(super) fn material(&self) -> Material {
        Material {
            title: self.document.title(),
            workspace: self.document.workspace(),
            cache: Arc::clone(self.worker.cache()),
            has_decimal_comma: self.keeper.preferences.has_decimal_comma,
        }
    }

    /// In the folder last written to, or else that of the open workspace, or else the current one.
    pub(super) fn suggested_path(&self, purpose: &Purpose) -> PathBuf {
        let beside_workspace = || Some(self.document.home.as_deref()?.parent()?.to_owned());
        let current = || std::env::current_dir().ok().filter(|folder| folder.parent().is_some());
        let folder = self
            .overlays
            .last_folder
            .clone()
            .or_else(beside_workspace)
            .or_else(current)
            .or_else(dirs::home_dir)
            .unwrap_or_default();
        match purpose {
            Purpose::Open => folder.join("data.csv"),
            Purpose::Write(export) => folder.join(export.suggested_name(&self.document.title())),
        }
    }
}
