//! The stress pages.

use crate::figure::{Context, Figure};
use crate::{Error, Result};

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Settings {}

pub fn joint_falls(_context: &Context) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}

pub fn option_book(_context: &Context) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}

pub fn defaults(_context: &Context) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}
