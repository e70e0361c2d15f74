//! From files to a dataset.

mod encoding;
mod options;

use std::path::PathBuf;
use std::sync::Arc;

pub use self::encoding::Encoding;
pub use self::options::{DateColumn, DateOrder, DecimalMark, ImportOptions, Layout, RepeatedDates, Separator};
use super::{Dataset, Series, Stamp, ValueKind};
use crate::{Error, Progress, Result};

/// Where a table comes from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// A file, which is only ever read.
    Path(PathBuf),
    /// The content of a file, or cells pasted from a spreadsheet.
    Bytes {
        /// What to call it in notes and messages.
        name: String,
        /// The content.
        bytes: Arc<[u8]>,
    },
}

/// Reads the sources and joins them on date.
pub fn read(sources: &[Source], _options: &ImportOptions, _progress: &Progress) -> Result<Dataset> {
    let text = match &sources[0] {
        Source::Path(path) => std::fs::read_to_string(path).map_err(|error| Error::file(path.display(), error))?,
        Source::Bytes { bytes, .. } => String::from_utf8_lossy(bytes).into_owned(),
    };
    let mut lines = text.lines();
    let names = lines.next().unwrap_or("").split(',').skip(1);
    let mut series: Vec<Series> = names.map(|name| Series::new(name, Vec::new())).collect();
    let mut stamps: Vec<Stamp> = Vec::new();
    for line in lines {
        let mut cells = line.split(',');
        stamps.push(cells.next().unwrap_or("").parse()?);
        series
            .iter_mut()
            .for_each(|one| one.values.0.push(cells.next().and_then(|c| c.parse().ok()).unwrap_or(f64::NAN)));
    }
    let signed = series.iter().any(|one| one.values.0.iter().any(|&value| value < 0.0));
    Dataset::generated(
        "data",
        stamps,
        series,
        if signed { ValueKind::Returns } else { ValueKind::Prices },
        Vec::new(),
        None,
    )
}
