//! The system's file dialog, and a stand-in's place in the tests.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use eframe::egui;

use super::command::Purpose;
use super::task::Task;
use crate::session::workspace;
use crate::{Result, data};

/// On Linux a missing dialog and a cancelled one give the same answer, and only the first gives it at once.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);

pub struct Question {
    pub title: &'static str,
    /// Of the files to show.
    pub extensions: Vec<String>,
    pub folder: PathBuf,
    /// The name to suggest for a file to write; absent when files are to be opened.
    pub name: Option<String>,
}

/// Blocks until the user has chosen, and gives no paths for Cancel.
pub type Show = Arc<dyn Fn(Question) -> Vec<PathBuf> + Send + Sync>;

pub enum Answer {
    Chosen(Purpose, Vec<PathBuf>),
    /// No dialog seems to have appeared.
    Silence(Purpose),
}

pub struct Dialog {
    /// Absent where paths can only be typed.
    show: Option<Show>,
    /// Until it is, an answer that comes at once may mean that there is no dialog.
    is_known_to_appear: bool,
    open: Option<Task<Result<Vec<PathBuf>>>>,
    /// What the open dialog is for, unless the user has given up on it.
    asking: Option<Purpose>,
}

impl Dialog {
    pub fn new(show: Option<Show>) -> Self {
        Self { show, is_known_to_appear: cfg!(any(windows, target_os = "macos")), open: None, asking: None }
    }

    /// The system's dialog, kept in front of the window by having it as its parent.
    pub fn of_system(creation: &eframe::CreationContext) -> Self {
        let parent = creation.winit_window().cloned();
        Self::new(Some(Arc::new(move |Question { title, extensions, folder, name }| {
            let mut dialog = rfd::FileDialog::new().set_title(title).set_directory(folder);
            if let Some(parent) = &parent {
                dialog = dialog.set_parent(parent);
            }
            if let Some(name) = name {
                return dialog
                    .add_filter(&extensions[0], &extensions)
                    .set_file_name(name)
                    .save_file()
                    .into_iter()
                    .collect();
            }
            // macOS merges all filters into one list, so any filter would hide files that can be read.
            if !cfg!(target_os = "macos") {
                dialog = dialog.add_filter("Data and workspaces", &extensions).add_filter("All files", &["*"]);
            }
            dialog.pick_files().unwrap_or_default()
        })))
    }

    /// Whether [`ask`](Self::ask) would show a dialog now.
    pub fn is_free(&self) -> bool {
        self.show.is_some() && self.open.is_none()
    }

    pub fn asking(&self) -> Option<&Purpose> {
        self.asking.as_ref()
    }

    /// Shows the dialog, off the interface thread because it blocks.
    pub fn ask(&mut self, window: &egui::Context, purpose: Purpose, suggestion: &Path) {
        let Some(show) = self.show.clone().filter(|_| self.open.is_none()) else { return };
        let folder = suggestion.parent().unwrap_or(suggestion).to_owned();
        let question = match &purpose {
            Purpose::Open => {
                let readable = data::READABLE_EXTENSIONS.iter().chain([&workspace::EXTENSION]);
                // Linux tells capitals apart.
                let extensions = readable.flat_map(|extension| [extension.to_string(), extension.to_uppercase()]);
                Question { title: "Open data", extensions: extensions.collect(), folder, name: None }
            }
            Purpose::Write(export) => {
                let name = Some(suggestion.file_name().unwrap_or_default().to_string_lossy().into_owned());
                Question { title: export.action(), extensions: vec![export.extension().to_owned()], folder, name }
            }
        };
        (self.open, self.asking) = (Some(Task::once(window, move |_| Ok(show(question)))), Some(purpose));
    }

    /// Stops waiting for the dialog, which only the user can close.
    pub fn abandon(&mut self) {
        self.asking = None;
    }

    pub fn poll(&mut self) -> Option<Answer> {
        let waited = self.open.as_ref()?.age();
        let paths = Task::finish(&mut self.open)?.unwrap_or_default();
        self.is_known_to_appear |= !paths.is_empty() || waited > QUICKEST_CANCEL;
        let purpose = self.asking.take()?;
        if paths.is_empty() {
            return (!self.is_known_to_appear).then_some(Answer::Silence(purpose));
        }
        Some(Answer::Chosen(purpose, paths))
    }
}
