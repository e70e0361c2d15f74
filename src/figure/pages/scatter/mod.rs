//! The scatter pages.

use crate::figure::{Context, Figure};
use crate::{Error, Result};

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Settings {}

pub fn clouds(_context: &Context) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}

pub fn families(_context: &Context) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}
