//! `comove simulate`.

use crate::{Error, Result};

#[derive(clap::Args)]
pub struct Args {}

impl Args {
    pub fn run(&self) -> Result<()> {
        Err(Error::Internal("not built yet".into()))
    }
}
