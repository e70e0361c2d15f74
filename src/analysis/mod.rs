//! The methods. Each module has `Options`, and a `run(panel, options, progress)` that returns its result.

mod common;

pub mod bearbull;
pub mod diagnostics;
pub mod drill;
pub mod families;
pub mod lcp;
pub mod matrix;
pub mod monitor;
pub mod regimes;
pub mod rho;
pub mod stress;
pub mod tails;
pub mod var;

#[cfg(feature = "cli")]
pub(crate) mod playground;
#[cfg(feature = "cli")]
pub(crate) mod scatter;
#[cfg(feature = "cli")]
pub(crate) mod study;

use self::common::{pairs, pieces, simulated_quantile};
pub use crate::stats::summary::Estimate;

/// Which version of a rank estimator to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Estimator {
    /// Free of the small-sample bias: 1 for identical series, and 0 on average for independent ones.
    #[default]
    Corrected,
    /// The formula as the paper prints it.
    Paper,
}

/// The most sub-portfolios or baskets that one run examines.
pub(crate) const MOST_SUBSETS: usize = 1 << 21;
