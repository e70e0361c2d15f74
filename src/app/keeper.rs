//! What comove keeps for the user between runs: preferences, recent files and drafts of unsaved work.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

use eframe::egui::ThemePreference;
use serde::{Deserialize, Serialize};

use super::desktop::Geometry;
use super::document::{Document, Origin, file_name};
use crate::chart::format::counted;
use crate::session::workspace::{self, atomic};
use crate::{Error, Result};

const MOST_RECENT: usize = 10;
const PREFERENCES: &str = "preferences.json";
const DRAFTS: &str = "unsaved";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub appearance: Appearance,
    pub geometry: Geometry,
    /// In copied and exported tables.
    pub has_decimal_comma: bool,
    /// What to open at the next start.
    pub last: Option<Origin>,
    /// Newest first; each entry is the files that were opened together.
    pub recent: Vec<Vec<PathBuf>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Appearance {
    #[default]
    System,
    Light,
    Dark,
}

impl Preferences {
    /// Preferences are a convenience: if they are missing or damaged, the defaults serve.
    pub fn stored(folder: &Path) -> Self {
        let bytes = std::fs::read(folder.join(PREFERENCES)).unwrap_or_default();
        serde_json::from_slice(&bytes).unwrap_or_default()
    }
}

impl From<Appearance> for ThemePreference {
    fn from(appearance: Appearance) -> Self {
        match appearance {
            Appearance::System => Self::System,
            Appearance::Light => Self::Light,
            Appearance::Dark => Self::Dark,
        }
    }
}

type Chore = Box<dyn FnOnce() -> Result<()> + Send>;

/// Writes on one thread, in order, so that an older draft can never overwrite a newer. Dropping it waits for them.
pub struct Keeper {
    pub preferences: Preferences,
    folder: PathBuf,
    chores: Option<Sender<Chore>>,
    failures: Receiver<Error>,
    writer: Option<JoinHandle<()>>,
}

impl Keeper {
    pub fn new(folder: PathBuf) -> Self {
        let ((chores, queue), (report, failures)) = (mpsc::channel::<Chore>(), mpsc::channel());
        let writer = std::thread::spawn(move || {
            for error in queue.into_iter().filter_map(|chore| chore().err()) {
                eprintln!("comove: {error}");
                report.send(error).ok();
            }
        });
        Self { preferences: Preferences::stored(&folder), folder, chores: Some(chores), failures, writer: Some(writer) }
    }

    /// A write that failed since the last call.
    pub fn failure(&self) -> Option<Error> {
        self.failures.try_recv().ok()
    }

    pub fn add_recent(&mut self, files: Vec<PathBuf>) {
        let recent = &mut self.preferences.recent;
        recent.retain(|other| *other != files);
        recent.insert(0, files);
        recent.truncate(MOST_RECENT);
    }

    /// Makes sure that the document comes back as it is: at the next start, and from the File menu.
    pub fn keep(&mut self, document: &mut Document) {
        self.preferences.last = Some(if let Some(origin) = document.origin().cloned() {
            if let Some(draft) = document.draft.take() {
                // A draft that was never written, or is already gone, needs no removing.
                self.queue(move || std::fs::remove_file(draft).or(Ok(())));
            }
            origin
        } else {
            let file = document.draft.clone().unwrap_or_else(|| self.new_draft(&document.title()));
            let (workspace, target) = (document.workspace(), file.clone());
            self.queue(move || make_folder_for(&target).and_then(|()| workspace.save(&target)));
            document.draft = Some(file.clone());
            Origin::Draft { file, of: document.home.clone() }
        });
        self.store_preferences();
    }

    pub fn store_preferences(&self) {
        let (path, bytes) = (self.folder.join(PREFERENCES), serde_json::to_vec_pretty(&self.preferences));
        self.queue(move || {
            make_folder_for(&path)?;
            atomic::write(&path, &bytes.map_err(|error| Error::file(path.display(), error))?)
        });
    }

    /// Every draft, newest first.
    pub fn drafts(&self) -> Vec<Draft> {
        let entries = std::fs::read_dir(self.folder.join(DRAFTS)).into_iter().flatten().flatten();
        let draft = |entry: std::fs::DirEntry| {
            Some(Draft { changed: entry.metadata().ok()?.modified().ok()?, file: entry.path() })
        };
        let is_draft =
            |draft: &Draft| draft.file.extension().is_some_and(|extension| extension == workspace::EXTENSION);
        let mut drafts: Vec<Draft> = entries.filter_map(draft).filter(is_draft).collect();
        drafts.sort_by_key(|draft| std::cmp::Reverse(draft.changed));
        drafts
    }

    /// Waits for every write, and accepts no more.
    pub fn finish(&mut self) {
        self.chores = None;
        self.writer.take().map(JoinHandle::join);
    }

    fn new_draft(&self, title: &str) -> PathBuf {
        let unique = jiff::Timestamp::now().as_microsecond();
        self.folder.join(DRAFTS).join(file_name(title, &format!("{unique}.{}", workspace::EXTENSION)))
    }

    fn queue(&self, chore: impl FnOnce() -> Result<()> + Send + 'static) {
        if let Some(chores) = &self.chores {
            chores.send(Box::new(chore)).ok();
        }
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        self.finish();
    }
}

pub struct Draft {
    pub file: PathBuf,
    changed: std::time::SystemTime,
}

impl Draft {
    /// Its name and its age, as in `exchange-rates, 5 minutes ago`.
    pub fn label(&self) -> String {
        let age = match self.changed.elapsed().unwrap_or_default().as_secs() as usize / 60 {
            minutes @ ..120 => counted(minutes, "minute"),
            minutes @ ..2880 => counted(minutes / 60, "hour"),
            minutes => counted(minutes / 1440, "day"),
        };
        format!("{}, {age} ago", self.file.file_prefix().unwrap_or_default().to_string_lossy())
    }
}

fn make_folder_for(path: &Path) -> Result<()> {
    let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    made.map_err(|error| Error::file(path.display(), format!("its folder could not be made: {error}.")))
}
