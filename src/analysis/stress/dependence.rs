//! The two numbers that all three calculators start from.

use std::ops::RangeInclusive;

use crate::analysis::tails::GAUSSIAN_NU;
use crate::copula::Correlations;
use crate::error::require_within;
use crate::setting::Setting::Correlation;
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

    /// That of a fitted t copula, with the mean correlation of its pairs, moved into those ranges.
    #[cfg(feature = "cli")]
    pub(crate) fn of_fit(fit: &crate::analysis::tails::Fit) -> Self {
        let (least, most) = Self::CORRELATION.into_inner();
        Self { nu: fit.nu.max(*Self::NU.start()), correlation: fit.mean_correlation().clamp(least, most) }
    }

    /// The correlation that `series` series must stay above if they all share it.
    pub(crate) fn correlation_floor(series: usize) -> f64 {
        Correlations::floor(series)
    }

    pub(super) fn require(self, series: usize) -> Result<()> {
        require_within(naming!("The degrees of freedom ν " Nu ""), self.nu, Self::NU)?;
        require_within(naming!("The correlation " Correlation ""), self.correlation, Self::CORRELATION)?;
        let floor = Self::correlation_floor(series);
        if self.correlation > floor {
            return Ok(());
        }
        Err(Error::InvalidOption(format!(
            "{series} series cannot all have a correlation of {} with each other. Raise the correlation {Correlation} above {floor:.4}.",
            self.correlation
        )))
    }
}
