//! One folder a view: its description, and for each of its pages a function that words and draws a result.

pub mod bearbull;
mod charts;
mod context;
pub mod data;
pub mod drill;
mod figure;
mod lab;
pub mod lcp;
mod list;
pub mod matrix;
pub mod monitor;
pub mod playground;
pub mod report;
pub mod scatter;
pub mod scenario;
mod stages;
pub mod story;
pub mod stress;
pub mod study;
pub mod tails;
#[cfg(test)]
mod tests;
pub mod var;
mod view;
mod words;

pub use context::Context;
#[cfg(test)]
pub use context::{computed, with_panel};
#[cfg(any(feature = "gui", test))]
pub use figure::Action;
#[cfg(feature = "gui")]
pub use figure::Finding;
pub use figure::{Block, Figure, Prominence, Row, Verdict};
#[cfg(feature = "gui")]
pub use list::Question;
pub use list::{OVERVIEW_TITLE, QUESTIONS};
