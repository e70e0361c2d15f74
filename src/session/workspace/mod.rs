//! Workspaces: the data, the settings, the seed and the story in one versioned file.

pub mod atomic;
#[cfg(test)]
mod tests;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::data::Dataset;
use crate::session::{Page, Settings, Slide};
use crate::{Error, Result};

pub const EXTENSION: &str = "comove";
const FORMAT: &str = "comove workspace";
/// To change the format: raise this, migrate the older content in `from_bytes`, and add a sample to the tests.
/// Format 2 only adds fields, whose defaults give the numbers of format 1.
const VERSION: u64 = 2;
/// Numbers take more room here than in the largest CSV file that can be opened.
const MOST_BYTES: u64 = 2 << 30;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Workspace {
    /// The page that was in sight.
    pub page: Page,
    pub settings: Settings,
    #[serde(default)]
    pub story: Vec<Slide>,
    /// The files that the data was read from, so that no export is ever written over one.
    #[serde(default, serialize_with = "as_text")]
    pub sources: Vec<PathBuf>,
    pub dataset: Arc<Dataset>,
}

/// JSON cannot hold a name that is not Unicode, and that must not stop a save.
fn as_text<S: serde::Serializer>(paths: &[PathBuf], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(paths.iter().map(|path| path.to_string_lossy()))
}

/// The part of the file that every version keeps.
#[derive(Deserialize)]
struct Label {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct Envelope<'a> {
    format: &'a str,
    version: u64,
    /// CRC-32 of the content's text. A changed digit is still valid JSON, and would silently give other numbers.
    checksum: u32,
    #[serde(borrow)]
    content: &'a RawValue,
}

/// Whether the file is a workspace, by its name or else by how it starts.
pub fn is_workspace(path: &Path) -> bool {
    let starts_like_one = || {
        let mut start = [0; 32];
        // Reading from a pipe would take these bytes away from the importer.
        let read = path.is_file() && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
        read && start.starts_with(format!("{{\"format\":\"{FORMAT}\"").as_bytes())
    };
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION)) || starts_like_one()
}

/// The workspace among these files, if there is one. It must then be the only file.
pub fn among(paths: &[impl AsRef<Path>]) -> Result<Option<&Path>> {
    match paths.iter().map(AsRef::as_ref).find(|path| is_workspace(path)) {
        Some(path) if paths.len() > 1 => {
            Err(Error::file(path.display(), "a workspace holds its own data, so open it without other files."))
        }
        found => Ok(found),
    }
}

impl Workspace {
    /// On the overview, with no story.
    pub fn new(dataset: Dataset, settings: Settings) -> Self {
        Self { page: Page::Overview, settings, story: Vec::new(), sources: Vec::new(), dataset: Arc::new(dataset) }
    }

    pub fn open(path: &Path) -> Result<Self> {
        let refuse = |cause: &dyn ToString| Error::file(path.display(), cause.to_string());
        if std::fs::metadata(path).map_err(|error| refuse(&error))?.len() > MOST_BYTES {
            return Err(refuse(&"it is over 2 GB, the limit for a workspace."));
        }
        Self::from_bytes(&std::fs::read(path).map_err(|error| refuse(&error))?).map_err(|cause| refuse(&cause))
    }

    /// Replaces the file at once or not at all.
    #[cfg(any(feature = "gui", test))]
    pub fn save(&self, path: &Path) -> Result<()> {
        atomic::write(path, &self.to_bytes().map_err(|error| Error::file(path.display(), error))?)
    }

    #[cfg(any(feature = "gui", test))]
    fn to_bytes(&self) -> serde_json::Result<Vec<u8>> {
        // JSON has no NaN or infinity, so a setting that holds one could be written but never read.
        serde_json::from_value::<(Settings, Vec<Slide>)>(serde_json::to_value((&self.settings, &self.story))?)?;
        let content = serde_json::value::to_raw_value(self)?;
        let checksum = crc32fast::hash(content.get().as_bytes());
        serde_json::to_vec(&Envelope { format: FORMAT, version: VERSION, checksum, content: &content })
    }

    fn from_bytes(bytes: &[u8]) -> Result<Self, Unreadable> {
        let label: Label = serde_json::from_slice(bytes)?;
        if label.format != FORMAT || label.version == 0 {
            return Err(Unreadable::Damaged("it does not say that it is one".into()));
        }
        if label.version > VERSION {
            return Err(Unreadable::Newer(label.version));
        }
        let envelope: Envelope = serde_json::from_slice(bytes)?;
        if crc32fast::hash(envelope.content.get().as_bytes()) != envelope.checksum {
            return Err(Unreadable::Damaged("its content does not match its checksum".into()));
        }
        Ok(serde_json::from_str(envelope.content.get())?)
    }
}

#[derive(Debug, thiserror::Error)]
enum Unreadable {
    #[error("this workspace is damaged, or is not a workspace ({0}). Open another copy, or the original data.")]
    Damaged(String),
    #[error(
        "this workspace was saved by a newer comove, in format {0}; this one reads up to format {VERSION}. Update comove to open it."
    )]
    Newer(u64),
}

impl From<serde_json::Error> for Unreadable {
    fn from(error: serde_json::Error) -> Self {
        Self::Damaged(if error.is_eof() { "it ends too early".into() } else { error.to_string() })
    }
}
