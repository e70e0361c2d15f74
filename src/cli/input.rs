//! The options that say which data to read, and how.

use crate::data::Prepared;
use crate::figure::Settings;
use crate::{Error, Progress, Result};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {}

impl Args {
    pub fn load(&self, _settings: &mut Settings, _progress: &Progress) -> Result<Prepared> {
        Err(Error::Internal("not built yet".into()))
    }
}
