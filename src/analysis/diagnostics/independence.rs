//! The verdict on independence over time, for all series together.

use super::Diagnostics;
#[cfg(feature = "cli")]
use crate::stats::normal;

/// Which series fail the two tests of independence over time, allowing for the number of tests.
#[derive(Clone, Debug, PartialEq)]
pub struct Independence {
    /// The number of tests that could be made.
    pub tests: usize,
    /// The p-value at or below which a test fails: [`LEVEL`](Self::LEVEL) shared among all of them.
    pub threshold: f64,
    /// The places of the series that fail the Ljung-Box test.
    pub autocorrelated: Vec<usize>,
    /// The places of the series that fail the ARCH-LM test.
    pub clustered: Vec<usize>,
}

impl Independence {
    /// The chance that any test fails on independent rows.
    pub const LEVEL: f64 = 0.05;

    /// Applies Bonferroni's rule to the results of [`run`](super::run).
    pub fn of(series: &[Diagnostics]) -> Self {
        let tests = series.iter().flat_map(|one| [one.ljung_box_p, one.arch_p]).flatten().count();
        let threshold = Self::LEVEL / tests.max(1) as f64;
        let failing = |p: fn(&Diagnostics) -> Option<f64>| {
            (0..series.len()).filter(|&place| p(&series[place]).is_some_and(|p| p <= threshold)).collect()
        };
        Self { tests, threshold, autocorrelated: failing(|one| one.ljung_box_p), clustered: failing(|one| one.arch_p) }
    }

    /// The size that one autocorrelation of this many independent rows stays within 95% of the time.
    #[cfg(feature = "cli")]
    pub fn chance_autocorrelation(rows: usize) -> f64 {
        normal::quantile(1.0 - Self::LEVEL / 2.0) / (rows as f64).sqrt()
    }
}
