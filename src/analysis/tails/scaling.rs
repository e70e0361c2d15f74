//! The factor 1 + γ in the law of Λ.

use super::options::CAUTIOUS_GAMMA;
use crate::Result;
use crate::analysis::Estimate;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::normal;

/// The γ in use, which turns Λ into a p-value.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Scaling {
    /// γ, never negative.
    pub gamma: f64,
    /// The estimate of 1 + γ, if it was simulated. Noise can put it below 1.
    pub simulated: Option<Estimate>,
}

impl Default for Scaling {
    fn default() -> Self {
        Self { gamma: CAUTIOUS_GAMMA, simulated: None }
    }
}

impl Scaling {
    pub(crate) fn fixed(gamma: f64) -> Result<Self> {
        require_within(naming!("The scaling γ " Gamma ""), gamma, 0.0..=100.0)?;
        Ok(Self { gamma, simulated: None })
    }

    /// P(χ²₁ ≥ Λ/(1+γ)), from the tail so that small values keep their digits.
    pub fn p_value(&self, statistic: f64) -> f64 {
        normal::two_sided_p((statistic.max(0.0) / (1.0 + self.gamma)).sqrt())
    }

    /// The Λ whose p-value is `alpha`.
    pub(crate) fn critical(&self, alpha: f64) -> f64 {
        (1.0 + self.gamma) * normal::quantile(alpha / 2.0).powi(2)
    }
}
