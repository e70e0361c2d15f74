//! The tail test of Mashal and Zeevi (2002): fit a t copula, and test its ν against any other, the Gaussian included.
//!
//! The paper's p-value takes shifts in correlation and errors of volatility for joint extremes. [`test_chance`] allows
//! for both, and gives the verdict.
//!
//! ```
//! use comove::{Progress, analysis::tails, copula::Copula, data::Panel};
//!
//! let panel = Panel::from_columns(Copula::student(4, 0.3, 5.0)?.sample(2000, 1))?;
//! let fit = tails::run(&panel, &tails::Options::default(), &Progress::default())?;
//! assert!(fit.gaussian.p_value < 0.01 && fit.not_rejected(0.01)?.contains(&5.0));
//! # Ok::<(), comove::Error>(())
//! ```

mod baskets;
mod chance;
#[cfg(feature = "cli")]
mod falls;
mod fit;
mod gamma;
mod likelihood;
mod options;
mod profile;
mod ranking;
mod scaling;
mod scores;
#[cfg(feature = "cli")]
mod sizes;
#[cfg(test)]
mod tests;
mod twin;

pub use self::baskets::{Basket, Baskets, run_baskets};
#[cfg(feature = "cli")]
pub(crate) use self::chance::tested_series;
pub use self::chance::{Chance, ChanceOptions, test_chance};
#[cfg(feature = "cli")]
pub(crate) use self::falls::{JointFall, joint_falls};
pub use self::fit::{Boundary, Fit, Test};
#[cfg(feature = "cli")]
pub(crate) use self::gamma::{NullLaw, SIMULATED_NU, equal_correlations};
#[cfg(feature = "cli")]
pub(crate) use self::likelihood::log_constant;
#[cfg(feature = "cli")]
pub(crate) use self::options::require_level;
pub use self::options::{Extremes, GAUSSIAN_NU, Gamma, LEAST_NU, Options};
pub use self::ranking::Duplicate;
pub use self::scaling::Scaling;
#[cfg(feature = "cli")]
pub(crate) use self::sizes::Sizes;
#[cfg(feature = "cli")]
pub(crate) use self::twin::Shifts;
use crate::data::Panel;
use crate::{Progress, Result};

/// Fits one t copula to all series of the panel.
///
/// # Errors
/// If the panel has fewer than 2 distinct series or more than 500, a constant one, fewer than 20 rows or no more
/// rows than series, or if γ is out of range.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Fit> {
    let fit = Fit::of_panel(panel, progress)?;
    let scaling = gamma::scaling(options, panel.rows(), || Ok(fit.correlations()), progress)?;
    Ok(Fit::clone(&fit).scaled(scaling))
}
