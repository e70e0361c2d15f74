//! Spearman's rho in falling and in rising markets.
//!
//! [`run`] compares, for every pair, the rho of the rows on which both series are low with that of the rows on which
//! both are high (Dobrić, Frahm and Schmid 2007). The verdict on the whole panel is that of their [`mean_gap`].
//! [`portfolio`] measures how closely any number of series share their lowest and their highest ranks (Schmid 2007).
//!
//! ```
//! use comove::analysis::bearbull::{self, Options};
//! use comove::{Progress, data::Panel};
//!
//! // The second series follows the first through its lower half, and reverses its upper half.
//! let first: Vec<f64> = (0..100).map(f64::from).collect();
//! let second = first.iter().map(|&x| if x < 50.0 { x } else { 149.0 - x }).collect();
//! let mut options = Options::default();
//! options.p = 0.5;
//! let found = bearbull::run(&Panel::from_columns(vec![first, second])?, &options, &Progress::default())?;
//! assert_eq!((found.pairs[0].lower.rho, found.pairs[0].upper.rho), (Some(1.0), Some(-1.0)));
//! # Ok::<(), comove::Error>(())
//! ```

mod bootstrap;
mod corner;
mod cost;
mod gap;
mod joint;
#[cfg(feature = "cli")]
mod means;
mod options;
mod pairs;
mod portfolio;
mod recut;
#[cfg(feature = "cli")]
pub(crate) mod reference;
mod results;
#[cfg(test)]
mod tests;

#[cfg(feature = "cli")]
pub(crate) use self::cost::require_runs;
pub use self::gap::{mean_gap, run};
#[cfg(feature = "cli")]
pub(crate) use self::means::{MeanCurve, mean_curve};
pub use self::options::Options;
#[cfg(feature = "cli")]
pub(crate) use self::options::{LEAST_SHARE, METHOD, require_resamples, smallest_sound_share};
pub use self::pairs::curve;
#[cfg(feature = "cli")]
pub(crate) use self::pairs::{clearest_pair, rows_in_corners};
pub use self::portfolio::{Portfolio, PortfolioRho, portfolio, portfolio_curve};
#[cfg(feature = "cli")]
pub(crate) use self::results::FEW_ROWS;
pub use self::results::{AllPairs, Alternative, Asymmetry, CornerRho, MeanGap, Means, Pair};
