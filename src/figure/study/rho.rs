//! Figures of the rho studies.

use crate::analysis::study::Options;
use crate::figure::{Context, Figure};
use crate::{Error, Result};

pub fn dimension(_context: &Context, _options: Options) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}

pub fn monitor_errors(_context: &Context, _options: Options) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}
