//! The whole analysis as one HTML file.

mod gather;
pub mod html;
#[cfg(test)]
mod tests;

pub use self::gather::{Report, Section};
