//! Estimators of how financial series move together, and of when that breaks down.
//!
//! [`data::read`] turns files into a [`data::Dataset`], and [`data::prepare`] turns that into a [`data::Panel`] of
//! residuals. Each module of [`analysis`] runs one method on a panel. [`copula`] simulates panels.
//!
//! ```
//! use comove::analysis::{monitor, rho::Measure};
//! use comove::data::{Preparation, prepare};
//! use comove::{Progress, Sample};
//!
//! let progress = Progress::default();
//! let panel = prepare(&Sample::Books.load()?, &Preparation::default(), &progress)?.residuals;
//! let found = monitor::run(&panel, &monitor::Options::default(), &progress)?;
//! assert!(found.largest_break(Measure::Pairwise).is_some_and(|largest| largest.beats_chance));
//! # Ok::<(), comove::Error>(())
//! ```
//!
//! The default feature `gui` adds the window, and `cli` only the subcommands. The library needs neither. What they add
//! to this interface, the traits of `clap` on options and the hidden entry point, serves the program alone and may change.

mod error;
mod memory;
mod progress;
mod sample;
mod setting;
mod stats;
mod words;
mod work;

pub mod analysis;
pub mod copula;
pub mod data;

#[cfg(feature = "gui")]
mod app;
#[cfg(feature = "cli")]
mod chart;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod pages;
#[cfg(feature = "cli")]
mod program;
#[cfg(feature = "cli")]
mod session;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub use app::{time_window, with_cache};
pub use error::{Error, Result};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use program::run_program;
pub use progress::{Progress, Status};
pub use sample::Sample;
