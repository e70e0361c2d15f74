//! File work in flight: a dialog, an opening, writes and a copy to the clipboard.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use eframe::egui;

use super::command::Purpose;
use super::opening::{Inheritance, Opened, Request};
use super::saving::{self, Export, Material};
use super::task::Task;
use crate::chart::Table;
use crate::session::workspace::{self, Workspace};
use crate::{Result, Status};

/// A missing dialog and a cancelled one give the same answer. Nobody cancels this quickly.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);

/// Whether paths are first asked for in the system's dialog.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialogs {
    System,
    /// None exists, so they are typed.
    Missing,
}

/// Something that has finished.
pub enum Event {
    Chosen(Purpose, Vec<PathBuf>),
    NoDialog(Purpose),
    Opened(Result<Opened>),
    Saved(PathBuf, Result<Box<Workspace>>),
    Exported(PathBuf, Result<()>),
    Copied(Result<String>),
}

struct Write {
    path: PathBuf,
    export: Export,
    material: Arc<Material>,
    /// Absent while an earlier write to the same path runs.
    task: Option<Task<Result<()>>>,
}

pub struct Files {
    pub dialogs: Dialogs,
    /// What the open dialog is for.
    pub asking: Option<Purpose>,
    dialog: Option<Task<Result<Vec<PathBuf>>>>,
    opening: Option<Task<Result<Opened>>>,
    writes: Vec<Write>,
    copying: Option<Task<Result<String>>>,
}

impl Files {
    pub fn new(dialogs: Dialogs) -> Self {
        Self { dialogs, asking: None, dialog: None, opening: None, writes: Vec::new(), copying: None }
    }

    /// Shows the system's dialog, off the interface thread because it blocks.
    pub fn ask(&mut self, window: &egui::Context, purpose: Purpose, suggestion: &Path) {
        let dialog = rfd::FileDialog::new().set_directory(suggestion.parent().unwrap_or(suggestion));
        self.dialog = Some(match &purpose {
            Purpose::Open => Task::once(window, |_| {
                let kinds = ["csv", "CSV", "tsv", "txt", "dat", "xlsx", workspace::EXTENSION];
                let dialog = dialog
                    .set_title("Open data")
                    .add_filter("Data and workspaces", &kinds)
                    .add_filter("All files", &["*"]);
                Ok(dialog.pick_files().unwrap_or_default())
            }),
            Purpose::Write(export) => {
                let dialog = dialog.set_title(export.action()).add_filter(export.extension(), &[export.extension()]);
                let dialog = dialog.set_file_name(suggestion.file_name().unwrap_or_default().to_string_lossy());
                Task::once(window, |_| Ok(dialog.save_file().into_iter().collect()))
            }
        });
        self.asking = Some(purpose);
    }

    /// Stops waiting for the dialog.
    pub fn abandon_dialog(&mut self) {
        (self.dialog, self.asking) = (None, None);
    }

    pub fn open(&mut self, window: &egui::Context, request: Request, before: Inheritance) {
        self.opening = Some(Task::once(window, move |progress| request.open(&before, progress)));
    }

    pub fn is_opening(&self) -> bool {
        self.opening.is_some()
    }

    pub fn write(&mut self, export: Export, path: PathBuf, material: Material) {
        self.writes.push(Write { path, export, material: Arc::new(material), task: None });
    }

    pub fn is_writing(&self) -> bool {
        !self.writes.is_empty()
    }

    pub fn copy(&mut self, window: &egui::Context, table: Table, order: Option<Arc<[usize]>>) {
        self.copying = Some(Task::once(window, move |progress| {
            saving::rows_as_text(&table, order.as_deref(), b'\t', progress)
                .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        }));
    }

    /// Cancels all but the saving of a workspace, which is over too soon to be worth stopping.
    pub fn cancel(&mut self) {
        (self.opening, self.copying) = (None, None);
        self.writes.retain(|write| matches!(write.export, Export::Workspace));
    }

    /// What is running, in words for when its stage has none.
    pub fn running(&self) -> Option<(&'static str, Status)> {
        let opening = self.opening.as_ref().map(|task| ("Opening", task.status()));
        let writing = || self.writes.iter().find_map(|write| Some(("Writing", write.task.as_ref()?.status())));
        opening.or_else(writing).or_else(|| self.copying.as_ref().map(|task| ("Copying", task.status())))
    }

    /// Starts the writes that may start, and returns what has finished.
    pub fn poll(&mut self, window: &egui::Context) -> Vec<Event> {
        let mut events: Vec<Event> = self.poll_dialog().into_iter().collect();
        events.extend(Task::finish(&mut self.opening).map(Event::Opened));
        events.extend(Task::finish(&mut self.copying).map(Event::Copied));
        self.writes.retain_mut(|write| {
            let Some(outcome) = Task::finish(&mut write.task) else { return true };
            events.push(match write.export {
                Export::Workspace => {
                    Event::Saved(write.path.clone(), outcome.map(|()| Box::new(write.material.workspace.clone())))
                }
                _ => Event::Exported(write.path.clone(), outcome),
            });
            false
        });
        for place in 0..self.writes.len() {
            let (earlier, [write, ..]) = self.writes.split_at_mut(place) else { break };
            if write.task.is_none() && earlier.iter().all(|other| other.path != write.path) {
                let (export, path, material) = (write.export.clone(), write.path.clone(), Arc::clone(&write.material));
                write.task = Some(Task::once(window, move |progress| export.write(&path, &material, progress)));
            }
        }
        events
    }

    fn poll_dialog(&mut self) -> Option<Event> {
        let waited = self.dialog.as_ref()?.age();
        let paths = Task::finish(&mut self.dialog)?;
        let purpose = self.asking.take()?;
        match paths {
            Ok(paths) if !paths.is_empty() => Some(Event::Chosen(purpose, paths)),
            Ok(_) if waited > QUICKEST_CANCEL => None,
            _ => Some(Event::NoDialog(purpose)),
        }
    }
}
