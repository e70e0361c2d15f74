//! Where the bytes come from.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::fault::refusal;
use crate::{Error, Result};

/// The largest file, and the most that an archive or a workbook may unpack to.
pub const MOST_BYTES: u64 = 256 << 20;

/// The usual extensions of what can be read, for a dialog's filter. The reading itself goes by the content.
pub const READABLE_EXTENSIONS: &[&str] =
    &["csv", "tsv", "txt", "tab", "dat", "prn", "xlsx", "xlsm", "xls", "ods", "zip", "gz"];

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

impl Source {
    /// Text under a name, such as cells pasted from a spreadsheet.
    pub fn text(name: impl Into<String>, text: &str) -> Self {
        Self::Bytes { name: name.into(), bytes: text.as_bytes().into() }
    }

    /// The name of the file, without its folder.
    pub fn name(&self) -> String {
        match self {
            Self::Path(path) => path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned(),
            Self::Bytes { name, .. } => name.clone(),
        }
    }

    pub(super) fn bytes(&self) -> Result<Cow<'_, [u8]>> {
        let bytes = match self {
            Self::Path(path) => Cow::Owned(read_file(path)?),
            Self::Bytes { bytes, .. } => Cow::Borrowed(&**bytes),
        };
        require_bytes(bytes.len() as u64).map(|()| bytes)
    }
}

/// The name of a file without its extension, and without that of a gzip around it.
pub fn stem(name: &str) -> String {
    let name = name.strip_suffix(".gz").unwrap_or(name);
    Path::new(name).file_stem().map_or_else(|| name.to_owned(), |stem| stem.to_string_lossy().into_owned())
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let failed = |error: std::io::Error| refusal(format!("It cannot be read at {}: {error}.", path.display()));
    let file = File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    require_bytes(size)?;
    // A pipe reports no size, so the reading is bounded too.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

pub fn require_bytes(size: u64) -> Result<()> {
    if size <= MOST_BYTES {
        return Ok(());
    }
    Err(Error::Limit("Its content is over 256 MB, which is the limit. Keep fewer dates or columns.".into()))
}
