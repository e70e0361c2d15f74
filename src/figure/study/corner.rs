//! Figures of the corner studies.

use crate::analysis::study::Options;
use crate::figure::{Context, Figure};
use crate::{Error, Result};

pub fn by_family(_context: &Context, _options: Options) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}

pub fn power(_context: &Context, _options: Options) -> Result<Figure> {
    Err(Error::Internal("not built yet".into()))
}
