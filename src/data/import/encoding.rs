//! From bytes to text.

use std::str::FromStr;

use crate::Error;

/// A text encoding. It parses from its usual names, such as `utf-8`, `latin1` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()).map(Self).ok_or_else(|| {
            Error::InvalidOption(format!("“{name}” is not a known encoding, such as utf-8 or windows-1252."))
        })
    }
}
