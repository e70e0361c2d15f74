//! The tail test of Mashal and Zeevi (2002): fit a t copula, and test its ν against any other, the Gaussian included.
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
mod fit;
mod likelihood;
mod profile;
mod ranking;
mod scaling;
mod scores;
#[cfg(test)]
mod tests;

pub use self::baskets::{Basket, Baskets};
#[cfg(feature = "cli")]
pub(crate) use self::baskets::{MOST_WORK, work};
pub use self::fit::{Boundary, Fit, Test};
#[cfg(feature = "cli")]
pub(crate) use self::likelihood::log_constant;
pub use self::ranking::Duplicate;
pub(crate) use self::ranking::Ranking;
pub use self::scaling::{Gamma, Scaling};
#[cfg(feature = "cli")]
pub(crate) use self::scaling::{NullLaw, SIMULATED_NU, equal_correlations};
use crate::data::Panel;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::random::DEFAULT_SEED;
use crate::{Progress, Result};

/// The ν that stands for the Gaussian copula, and the largest that is searched.
pub const GAUSSIAN_NU: f64 = 1e5;
/// The smallest ν that is searched.
pub const LEAST_NU: f64 = 2.0;

/// The choices of the tail test.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The allowance for testing on ranks instead of known margins; 1 by default.
    pub gamma: Gamma,
    /// The seed of a simulated γ.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { gamma: Gamma::default(), seed: DEFAULT_SEED }
    }
}

/// Fits one t copula to all series of the panel.
///
/// # Errors
/// If the panel has fewer than 2 distinct series or more than 500, a constant one, fewer than 20 rows or no more
/// rows than series, or if γ is out of range.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Fit> {
    Fit::require(panel)?;
    let fit = Fit::new(&Ranking::new(panel, progress)?, progress)?;
    let scaling = match options.gamma {
        Gamma::Fixed(gamma) => Scaling::fixed(gamma)?,
        Gamma::Simulated => Scaling::of_fit(&fit, panel.rows(), options.seed, progress)?,
    };
    Ok(fit.scaled(scaling))
}

/// Fits a t copula to every basket of `size` series, and tests the Gaussian copula on each.
///
/// # Errors
/// As [`run`] does for a basket, and if there are too many baskets to fit in about a minute.
pub fn run_baskets(panel: &Panel, size: usize, options: &Options, progress: &Progress) -> Result<Baskets> {
    Baskets::require(panel, size)?;
    let ranking = Ranking::new(panel, progress)?;
    let scaling = match options.gamma {
        Gamma::Fixed(gamma) => Scaling::fixed(gamma)?,
        Gamma::Simulated => Scaling::of_baskets(&ranking, size, options.seed, progress)?,
    };
    Ok(Baskets::new(&ranking, size, progress)?.scaled(scaling))
}

pub(crate) fn require_level(alpha: f64) -> Result<()> {
    require_within(naming!("The level of the test " Alpha ""), alpha, 1e-12..=0.5)
}
