//! The one place where commands, and the results of file work, change the app.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use eframe::egui::{self, ViewportCommand};

use super::App;
use super::command::{Command, Purpose};
use super::document::Document;
use super::files::{Dialogs, Event};
use super::import::{FailedImport, Import};
use super::opening::{Inheritance, Opened, Request};
use super::overlays::Message;
use super::path_prompt::PathPrompt;
use super::saving::{Export, Material};
use super::worker::Worker;
use crate::data::Stamp;
use crate::pages::Action;
use crate::session::Page;
use crate::session::workspace::atomic;

impl App {
    pub(super) fn apply(&mut self, window: &egui::Context, command: Command) {
        let document = &mut self.document;
        self.last_tabs.insert(document.page.view(), document.page);
        match command {
            Command::Show(page) => document.page = page,
            Command::Visit(view) => document.page = self.last_tabs.get(&view).copied().unwrap_or(view.pages()[0]),
            Command::Follow(link) | Command::Act(Action::Follow(link)) => {
                document.settings.selection.follow(&link);
                document.page = link.page.map_or(document.page, Page::from);
            }
            Command::Act(Action::Change(remedy)) => (remedy.0)(&mut document.settings),
            Command::Adjust(value) => document.page.drag(&mut document.settings, value),
            Command::NarrowDates(ends) => {
                let [one, other] = ends.map(|position| Stamp::nearest(document.dataset.stamps(), position));
                let preparation = &mut document.settings.preparation;
                (preparation.from, preparation.to) = (one.min(other), one.max(other));
            }
            Command::Open(request) => {
                // Kept first, so that opening the document's own draft or workspace finds it up to date.
                self.keep();
                let before = Inheritance { page: self.document.page, settings: self.document.settings.clone() };
                self.files.open(window, request, before);
            }
            Command::DropFailedImport => self.failed_import = None,
            Command::Choose(purpose) if self.files.dialogs == Dialogs::System => {
                let suggestion = self.suggested_path(&purpose);
                self.files.ask(window, purpose, &suggestion);
            }
            Command::Choose(purpose) | Command::TypePath(purpose) => {
                self.files.abandon_dialog();
                self.overlays.prompt = Some(PathPrompt::new(&self.suggested_path(&purpose), purpose));
            }
            Command::Carry(Purpose::Open, paths) => self.apply(window, Command::Open(Request::files(paths))),
            Command::Carry(Purpose::Write(export), paths) => {
                paths.into_iter().for_each(|path| self.write(export.clone(), path))
            }
            Command::Save => match document.home.clone() {
                Some(path) => self.write(Export::Workspace, path),
                None => self.apply(window, Command::Choose(Purpose::Write(Export::Workspace))),
            },
            Command::CopyText(text) => {
                window.copy_text(text);
                self.overlays.message = Some(Message::done("Copied to the clipboard."));
            }
            Command::CopyTable(table, order) => self.files.copy(window, table, order),
            Command::Undo => {
                document.history.undo(&mut document.settings);
                self.changed = Some(Instant::now());
            }
            Command::Redo => {
                document.history.redo(&mut document.settings);
                self.changed = Some(Instant::now());
            }
            Command::StopWork => self.worker.stop(),
            Command::ResumeWork => self.worker.resume(),
            Command::CancelFileWork => self.files.cancel(),
            Command::TogglePresent => self.overlays.toggle_present(window, &mut document.page),
            Command::ToggleExplain => self.overlays.toggle_explain(),
            Command::ShowHelp(help) => self.overlays.show_help(help),
            Command::SetAppearance(appearance) => {
                window.set_theme(appearance);
                self.keeper.preferences.appearance = appearance;
                self.keeper.store_preferences();
            }
            Command::Quit => window.send_viewport_cmd(ViewportCommand::Close),
        }
        // A write that was just queued starts at once.
        self.take_file_events(window);
    }

    pub(super) fn take_file_events(&mut self, window: &egui::Context) {
        if let Some(error) = self.keeper.failure() {
            self.overlays.message =
                Some(Message::failed(format!("Your unsaved work could not be kept, so save it yourself. {error}")));
        }
        for event in self.files.poll(window) {
            match event {
                Event::Chosen(purpose, paths) => self.apply(window, Command::Carry(purpose, paths)),
                Event::NoDialog(purpose) => {
                    self.files.dialogs = Dialogs::Missing;
                    self.apply(window, Command::TypePath(purpose));
                }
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
                        self.document.mark_saved(path, saved.settings);
                    }
                    self.keep();
                }
                Event::Exported(path, Ok(())) => {
                    self.overlays.message = Some(Message::done(format!("Exported {}", path.display())))
                }
                Event::Copied(Ok(text)) => self.apply(window, Command::CopyText(text)),
                Event::Saved(_, Err(error)) | Event::Exported(_, Err(error)) | Event::Copied(Err(error)) => {
                    // A window that was to close stays, so that this can be read.
                    self.is_closing = false;
                    self.overlays.message = Some(Message::failed(error.to_string()));
                }
            }
        }
    }

    fn replace_document(&mut self, window: &egui::Context, mut document: Document) {
        let old = &mut self.document;
        self.overlays.message = None;
        if old.import.as_ref().zip(document.import.as_ref()).is_some_and(|(old, new)| old.sources == new.sources)
            && old.page == Page::Import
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
        self.overlays.is_playing = false;
        self.keep();
    }

    fn write(&mut self, export: Export, path: PathBuf) {
        let path = export.with_extension(path);
        if let Err(error) = atomic::spare_inputs(&path, &self.document.inputs()) {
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
        }
    }

    /// In the folder last written to, or else that of the open workspace, or else the current one.
    fn suggested_path(&self, purpose: &Purpose) -> PathBuf {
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
