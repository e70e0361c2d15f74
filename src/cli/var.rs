//! `comove var`.

use super::{Analysis, Output};
use crate::figure::{Context, Settings};
use crate::{Error, Result};

#[derive(clap::Args)]
pub struct Args {}

impl Analysis for Args {
    fn configure(&self, _settings: &mut Settings) -> Result<()> {
        Ok(())
    }

    fn run(&self, _context: &Context, _output: &mut Output) -> Result<()> {
        Err(Error::Internal("not built yet".into()))
    }
}
