//! The drill pages.

use crate::figure::{Context, Figure};
use crate::{Error, Result};

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Settings {}

pub fn tree(_context: &Context) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}

pub fn ranking(_context: &Context) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}
