//! Figures of the lcp studies.

use crate::analysis::study::Options;
use crate::figure::{Context, Figure};
use crate::{Error, Result};

pub fn bands(_context: &Context, _options: Options) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}

pub fn delay(_context: &Context, _options: Options) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}

pub fn divergence(_context: &Context, _options: Options) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}
