//! The open data with its settings, where it came from, and whether it is saved.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::history::History;
use super::import::Import;
use crate::Sample;
use crate::data::Dataset;
use crate::session::workspace::Workspace;
use crate::session::{Page, Settings, Slide};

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

/// All that the user can change and undo.
#[derive(Clone, PartialEq)]
pub struct Edits {
    settings: Settings,
    story: Vec<Slide>,
}

pub struct Document {
    pub dataset: Arc<Dataset>,
    pub settings: Settings,
    pub page: Page,
    pub story: Vec<Slide>,
    /// The files that the data was read from, which must never be written to.
    pub sources: Vec<PathBuf>,
    pub history: History<Edits>,
    /// How the data was read, if it was read from tables since comove started.
    pub import: Option<Import>,
    /// The workspace file that Save writes to.
    pub home: Option<PathBuf>,
    /// Where its unsaved changes are kept.
    pub draft: Option<PathBuf>,
    /// What gives this data back, and with which edits; absent if nothing does, as for pasted cells.
    saved: Option<(Origin, Edits)>,
}

impl Document {
    /// A document that nothing but saving will bring back.
    pub fn unsaved(workspace: Workspace) -> Self {
        let Workspace { page, settings, story, sources, dataset } = workspace;
        Self {
            dataset,
            history: History::new(Edits { settings: settings.clone(), story: story.clone() }),
            story,
            sources,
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
        let document = Self::unsaved(workspace);
        Self { saved: Some((origin, document.edits())), ..document }
    }

    pub fn edits(&self) -> Edits {
        Edits { settings: self.settings.clone(), story: self.story.clone() }
    }

    /// Moves through the history by `step`, which undoes or redoes.
    pub fn travel(&mut self, step: fn(&mut History<Edits>, &mut Edits)) {
        let mut edits = self.edits();
        step(&mut self.history, &mut edits);
        Edits { settings: self.settings, story: self.story } = edits;
    }

    pub fn is_sample(&self) -> bool {
        self.home.is_none() && Sample::ALL.iter().any(|sample| sample.title() == self.dataset.name())
    }

    pub fn workspace(&self) -> Workspace {
        let Edits { settings, story } = self.edits();
        Workspace {
            page: self.page,
            settings,
            story,
            sources: self.sources.clone(),
            dataset: Arc::clone(&self.dataset),
        }
    }

    /// What brings the document back exactly as it is, unless it has unsaved changes.
    pub fn origin(&self) -> Option<&Origin> {
        self.saved.as_ref().filter(|(_, edits)| *edits == self.edits()).map(|(origin, _)| origin)
    }

    /// Takes over the draft and the workspace file of `earlier`, and its settings if the series are the same.
    pub fn continue_from(&mut self, earlier: &mut Self) {
        (self.draft, self.home) = (earlier.draft.take(), earlier.home.take());
        if self.dataset.names().eq(earlier.dataset.names()) {
            self.settings.clone_from(&earlier.settings);
            self.story.clone_from(&earlier.story);
        }
        self.settings.events.clone_from(&earlier.settings.events);
    }

    pub fn mark_saved(&mut self, path: PathBuf, Workspace { settings, story, .. }: Workspace) {
        self.saved = Some((Origin::Files(vec![path.clone()]), Edits { settings, story }));
        self.home = Some(path);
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
