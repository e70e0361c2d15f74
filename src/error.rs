//! The one error type of the library.

use crate::setting::Setting::{Columns, Dates};

/// The result of anything in this library that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something could not be read or computed. Each message names the cause and what to change.
///
/// The setting to change follows its advice in angle quotes, as in `Shorten the window ‹Window›`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The work was stopped through [`Progress::cancel`](crate::Progress::cancel).
    #[error("Cancelled.")]
    Cancelled,
    /// The panel is too short for the method at these settings.
    #[error("{method} needs at least {needed} rows, and the data has {found}. {advice}")]
    #[non_exhaustive]
    TooFewRows {
        /// The method that refused.
        method: &'static str,
        /// The fewest rows that would do.
        needed: usize,
        /// The rows there are.
        found: usize,
        /// What to change.
        advice: &'static str,
    },
    /// The method compares series, and there are fewer than two.
    #[error(
        "{method} needs at least 2 series, and the data has {found}. Select more series {}, or open several files together.",
        Columns
    )]
    #[non_exhaustive]
    TooFewSeries {
        /// The method that refused.
        method: &'static str,
        /// The series there are.
        found: usize,
    },
    /// A series never changes, so it has no ranks.
    #[error(
        "“{name}” is constant over these dates, so it has no ranks. Leave it out of the series {}, or widen the dates {}.",
        Columns,
        Dates
    )]
    #[non_exhaustive]
    ConstantSeries {
        /// The name of the series.
        name: String,
    },
    /// An option lies outside its range, or contradicts another.
    #[error("{0}")]
    InvalidOption(String),
    /// The values rule the method out.
    #[error("{0}")]
    UnsuitableData(String),
    /// The request is past one of the documented limits.
    #[error("{0}")]
    Limit(String),
    /// A file could not be read or written, or its content is ambiguous.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    File {
        /// The name of the file.
        file: String,
        /// What is wrong, with the row if there is one.
        cause: String,
    },
    /// A defect in comove itself.
    #[error("comove met an internal fault: {0}")]
    Internal(String),
}

impl Error {
    pub(crate) fn file(file: impl ToString, cause: impl ToString) -> Self {
        Self::File { file: file.to_string(), cause: cause.to_string() }
    }
}

/// Refuses a value outside `range`, NaN included. `option` starts a sentence, and names its setting.
pub(crate) fn require_within<T>(option: &str, value: T, range: std::ops::RangeInclusive<T>) -> Result<()>
where
    T: PartialOrd + std::fmt::Display,
{
    if range.contains(&value) {
        return Ok(());
    }
    Err(Error::InvalidOption(format!("{option} must be from {} to {}, not {value}.", range.start(), range.end())))
}
