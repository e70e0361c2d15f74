//! Refusals, and when it is safe to advise passing over their cause.

use crate::Error;

/// Why a file cannot be read. Its name is added later.
pub fn refusal(cause: impl Into<String>) -> Error {
    Error::UnsuitableData(cause.into())
}

/// Whether `faults` among `all` rows look like slips. More than that mean that the file is being read the wrong way,
/// and skipping them would hide it.
pub fn are_slips(faults: usize, all: usize) -> bool {
    faults <= 1 + all / 50
}
