//! What the Gaussian assumption costs (Mashal and Zeevi 2002, section 6): three calculators, each run with a t copula
//! and with the Gaussian copula of the same correlation.
//!
//! ```
//! use comove::Progress;
//! use comove::analysis::stress::{Dependence, defaults};
//!
//! let spreads = defaults::run(Dependence::new(9.0, 0.2), &defaults::Options::default(), &Progress::default())?;
//! let second = &spreads[1];
//! assert!(second.t.value > second.gaussian.value);
//! # Ok::<(), comove::Error>(())
//! ```

pub mod book;
mod contracts;
pub mod defaults;
mod dependence;
pub mod falls;
mod pricing;
#[cfg(test)]
mod tests;

pub use self::dependence::Dependence;
