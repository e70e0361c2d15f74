//! Figures of the tails studies.

use crate::analysis::study::Options;
use crate::figure::{Context, Figure};
use crate::{Error, Result};

pub fn recovery(_context: &Context, _options: Options) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}

pub fn statistic_law(_context: &Context, _options: Options) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}

pub fn distance(_context: &Context, _options: Options) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}
