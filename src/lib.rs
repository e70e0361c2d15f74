//! Estimators of how financial series move together, and of when that breaks down.

mod error;
mod progress;
mod sample;
mod stats;

pub mod analysis;
pub mod copula;
pub mod data;

#[cfg(feature = "gui")]
mod app;
#[cfg(feature = "cli")]
mod cli;
// Links, gestures and tooltips are read only by the window.
#[cfg(feature = "cli")]
#[cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
mod figure;
#[cfg(feature = "cli")]
mod program;
#[cfg(feature = "cli")]
mod workspace;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub use app::time_window;
pub use error::{Error, Result};
#[cfg(feature = "cli")]
pub use program::run_program;
pub use progress::{Progress, Status};
pub use sample::Sample;
