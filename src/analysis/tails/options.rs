//! The range of ν, the choices of the paper's test, and the verdicts.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::random::DEFAULT_SEED;

/// The paper's default γ.
pub const CAUTIOUS_GAMMA: f64 = 1.0;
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

/// How γ is chosen. Λ is compared with 1 + γ times a χ² variable with one degree of freedom.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Gamma {
    /// A given value: 0 for the classical test, 0.1 for the paper's simulated bound, 1 for its cautious default.
    Fixed(f64),
    /// Measured on 500 simulated samples of the data's size and correlation.
    Simulated,
}

impl Default for Gamma {
    fn default() -> Self {
        Self::Fixed(CAUTIOUS_GAMMA)
    }
}

/// The verdict on whether extremes come together more often than correlation explains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Extremes {
    /// They do, beyond chance.
    Found,
    /// Chance can explain what there is.
    NotShown,
    /// The data points that way, but the test cannot rule out noise.
    InDoubt,
}

pub(crate) fn require_level(alpha: f64) -> Result<()> {
    require_within(naming!("The level of the test " Alpha ""), alpha, 1e-12..=0.5)
}
