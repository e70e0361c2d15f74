//! One module a view: its settings, the cached results it needs, and a function for each of its pages.

pub mod bearbull;
mod charts;
pub mod data;
pub mod drill;
pub mod lcp;
pub mod monitor;
pub mod playground;
pub mod scatter;
pub mod scenario;
pub mod stress;
pub mod tails;
#[cfg(test)]
mod tests;
pub mod var;
mod words;
