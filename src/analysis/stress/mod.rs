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
pub mod defaults;
pub mod falls;
mod pricing;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use super::tails::GAUSSIAN_NU;
use crate::copula::Correlations;
use crate::error::require_within;
use crate::setting::naming;
use crate::{Error, Result};

/// A t copula in which every two series have the same correlation.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Dependence {
    /// The degrees of freedom, from 2.01 to 10⁵.
    pub nu: f64,
    /// The correlation of every pair, within ±0.999, and above −1/(d − 1) for d series.
    pub correlation: f64,
}

impl Dependence {
    /// The ν that the calculators take. At 2 the t distribution has no variance.
    pub(crate) const NU: RangeInclusive<f64> = 2.01..=GAUSSIAN_NU;
    /// The correlations that they take for a pair. More series cannot all be as opposed.
    pub(crate) const CORRELATION: RangeInclusive<f64> = -0.999..=0.999;

    /// Each calculator checks the two values against its own number of series.
    pub fn new(nu: f64, correlation: f64) -> Self {
        Self { nu, correlation }
    }

    /// The correlation that `series` series must stay above if they all share it.
    pub(crate) fn correlation_floor(series: usize) -> f64 {
        Correlations::floor(series)
    }

    fn require(self, series: usize) -> Result<()> {
        require_within(naming!("The degrees of freedom ν " Nu ""), self.nu, Self::NU)?;
        require_within(naming!("The correlation " Correlation ""), self.correlation, Self::CORRELATION)?;
        let floor = Self::correlation_floor(series);
        if self.correlation > floor {
            return Ok(());
        }
        Err(Error::InvalidOption(format!(
            "{series} series cannot all have a correlation of {} with each other. Raise the correlation (--correlation) above {floor:.4}.",
            self.correlation
        )))
    }
}
