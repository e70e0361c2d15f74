//! The settings of the diagnostics.

use serde::{Deserialize, Serialize};

use crate::stats::random::DEFAULT_SEED;

/// The settings of the diagnostics.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The lags of the Ljung-Box test, from 1 to 100.
    pub ljung_box_lags: usize,
    /// The lags of the ARCH-LM test, from 1 to 20.
    pub arch_lags: usize,
    /// The bootstrap samples behind the differences in kurtosis, from 100 to 20,000.
    pub resamples: usize,
    /// The confidence of their intervals, from 0.5 to 0.999.
    pub confidence: f64,
    /// The seed of the bootstrap.
    #[serde(skip)]
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { ljung_box_lags: 10, arch_lags: 5, resamples: 2_000, confidence: 0.9, seed: DEFAULT_SEED }
    }
}
