//! File work in flight: an opening, writes and a copy to the clipboard.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui;

use super::opening::{Inheritance, Opened, Request};
use super::saving::{Export, Material};
use super::task::Task;
use crate::session::workspace::Workspace;
use crate::{Progress, Result, Status};

/// Something that has finished.
pub enum Event {
    Opened(Result<Opened>),
    Saved(PathBuf, Result<Box<Workspace>>),
    Exported(PathBuf, Result<()>),
    Copied(Result<Clipping>),
}

/// Something for the clipboard.
pub enum Clipping {
    Text(String),
    Picture(egui::ColorImage),
}

struct Write {
    path: PathBuf,
    export: Export,
    material: Arc<Material>,
    /// Absent while an earlier write to the same path runs.
    task: Option<Task<Result<()>>>,
}

#[derive(Default)]
pub struct Files {
    opening: Option<Task<Result<Opened>>>,
    writes: Vec<Write>,
    copying: Option<Task<Result<Clipping>>>,
}

impl Files {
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

    pub fn copy(&mut self, window: &egui::Context, make: impl FnOnce(&Progress) -> Result<Clipping> + Send + 'static) {
        self.copying = Some(Task::once(window, make));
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
        let mut events: Vec<Event> = Vec::new();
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
}
