//! The open data with its settings, where it came from, and whether it is saved.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::history::History;
use super::import::Import;
use crate::Sample;
use crate::data::Dataset;
use crate::session::workspace::Workspace;
use crate::session::{Page, Settings};

/// Something that can be opened again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    Sample(Sample),
    /// Data files, or one workspace.
    Files(Vec<PathBuf>),
    /// Work that comove kept because it was not saved, and the workspace that it was a change to.
    Draft {
        file: PathBuf,
        of: Option<PathBuf>,
    },
}

pub struct Document {
    pub dataset: Arc<Dataset>,
    pub settings: Settings,
    pub page: Page,
    pub history: History<Settings>,
    /// How the data was read, if it was read from tables since comove started.
    pub import: Option<Import>,
    /// The workspace file that Save writes to.
    pub home: Option<PathBuf>,
    /// Where its unsaved changes are kept.
    pub draft: Option<PathBuf>,
    /// What gives this data back, and with which settings; absent if nothing does, as for pasted cells.
    saved: Option<(Origin, Settings)>,
}

impl Document {
    /// A document that nothing but saving will bring back.
    pub fn unsaved(workspace: Workspace) -> Self {
        let Workspace { page, settings, dataset } = workspace;
        Self {
            dataset,
            history: History::new(settings.clone()),
            settings,
            page,
            import: None,
            home: None,
            draft: None,
            saved: None,
        }
    }

    /// A document that opening `origin` gives again.
    pub fn reopenable(workspace: Workspace, origin: Origin) -> Self {
        Self { saved: Some((origin, workspace.settings.clone())), ..Self::unsaved(workspace) }
    }

    pub fn workspace(&self) -> Workspace {
        Workspace { page: self.page, settings: self.settings.clone(), dataset: Arc::clone(&self.dataset) }
    }

    /// What brings the document back exactly as it is, unless it has unsaved changes.
    pub fn origin(&self) -> Option<&Origin> {
        self.saved.as_ref().filter(|(_, settings)| *settings == self.settings).map(|(origin, _)| origin)
    }

    /// Takes over the draft and the workspace file of `earlier`, and its settings if the series are the same.
    pub fn continue_from(&mut self, earlier: &mut Self) {
        (self.draft, self.home) = (earlier.draft.take(), earlier.home.take());
        if self.dataset.names().eq(earlier.dataset.names()) {
            self.settings.clone_from(&earlier.settings);
        }
    }

    pub fn mark_saved(&mut self, path: PathBuf, settings: Settings) {
        self.saved = Some((Origin::Files(vec![path.clone()]), settings));
        self.home = Some(path);
    }

    /// The files that the data was read from, which must never be written to.
    pub fn inputs(&self) -> Vec<PathBuf> {
        self.import.iter().flat_map(Import::paths).collect()
    }

    pub fn title(&self) -> String {
        let stem = self.home.as_deref().and_then(Path::file_stem);
        stem.map_or_else(|| self.dataset.name().to_owned(), |stem| stem.to_string_lossy().into_owned())
    }
}

/// A title as the name of a file that every system accepts.
pub fn file_name(title: &str, extension: &str) -> String {
    let words: Vec<&str> =
        title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").to_lowercase().chars().take(50).collect();
    format!("{}.{extension}", if stem.is_empty() { "comove" } else { stem.trim_end_matches('-') })
}
