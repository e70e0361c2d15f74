//! Estimators of how financial series move together, and of when that breaks down.

mod error;
mod progress;
mod sample;
mod stats;

pub mod analysis;
pub mod copula;
pub mod data;

#[cfg(feature = "cli")]
mod cli;
// Links, gestures and tooltips are read only by the window.
#[cfg(feature = "cli")]
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
mod figure;

#[cfg(feature = "cli")]
pub use cli::run_program;
pub use error::{Error, Result};
pub use progress::{Progress, Status};
pub use sample::Sample;
