//! Tables, and how they were read.

use std::path::PathBuf;

use crate::Error;
use crate::data::{ImportOptions, Preview, Source};

pub struct Import {
    pub sources: Vec<Source>,
    pub options: Vec<ImportOptions>,
    pub previews: Vec<Preview>,
}

/// Tables that could not be made into data. Their preview shows how far the reading got.
pub struct FailedImport {
    pub import: Import,
    pub error: Error,
}

impl Import {
    /// Whether the reading got far enough for an override to help.
    pub fn has_preview(&self) -> bool {
        self.previews
            .iter()
            .any(|preview| !preview.rows.is_empty() || !preview.sheets.is_empty() || preview.guesses.encoding.is_some())
    }

    /// The sources that are files.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.sources
            .iter()
            .filter_map(|source| if let Source::Path(path) = source { Some(path.clone()) } else { None })
            .collect()
    }
}
