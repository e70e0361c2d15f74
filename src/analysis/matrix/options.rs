//! The choices of the matrix, and the checks on them.

use std::ops::{Range, RangeInclusive};

use serde::{Deserialize, Serialize};

use crate::data::{Panel, Period};
use crate::error::require_within;
use crate::setting::{Setting, WIDEN_DATES, naming};
use crate::stats::random::DEFAULT_SEED;
use crate::{Error, Result};

/// The fewest rows of a period.
pub const SHORTEST_PERIOD: usize = 10;

/// A measure of how closely two series move together, from −1 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Correlation {
    /// Spearman's rho: the correlation of the ranks within the period.
    #[default]
    Spearman,
    /// The ordinary correlation of the values.
    Pearson,
    /// Kendall's τ_b.
    Kendall,
}

/// The settings of [`run`](super::run).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// None for all rows, one to look at, or two to compare. Each needs 10 rows, and they may overlap.
    pub periods: Vec<Period>,
    /// What the cells hold.
    pub correlation: Correlation,
    /// The chance that any pair is marked where nothing changed: 0.01 to 0.25.
    pub alpha: f64,
    /// The bootstrap's draws: 100 to 10,000.
    pub resamples: usize,
    /// The seed of the bootstrap.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            periods: Vec::new(),
            correlation: Correlation::default(),
            alpha: 0.05,
            resamples: 500,
            seed: DEFAULT_SEED,
        }
    }
}

impl Options {
    pub(crate) const ALPHA: RangeInclusive<f64> = 0.01..=0.25;
    pub(crate) const RESAMPLES: RangeInclusive<usize> = 100..=10_000;

    /// The rows of each period, once the options and the panel are found fit.
    pub(crate) fn rows(&self, panel: &Panel) -> Result<Vec<Range<usize>>> {
        require_within(naming!("The test level " Alpha ""), self.alpha, Self::ALPHA)?;
        require_within(naming!("The number of resamples " Resamples ""), self.resamples, Self::RESAMPLES)?;
        require_within(naming!("The number of periods " Period ""), self.periods.len(), 0..=2)?;
        panel.require("The matrix", SHORTEST_PERIOD, WIDEN_DATES)?;
        let all = 0..panel.rows();
        if self.periods.is_empty() {
            return Ok(vec![all]);
        }
        let rows_of = |period: &Period| {
            let rows = period.rows(panel.stamps());
            let fault = match rows.len() {
                SHORTEST_PERIOD.. => return Ok(rows),
                _ if period.to < period.from => "ends before it starts".to_owned(),
                0 => format!(
                    "holds none of the data, which runs from {}",
                    Period::of_rows(panel.stamps(), all.clone()).readable()
                ),
                count => format!("holds only {}, and a matrix needs {SHORTEST_PERIOD}", panel.step().counted(count)),
            };
            Err(Error::InvalidOption(format!(
                "The period {} {fault}. Choose another {}.",
                period.readable(),
                Setting::Period
            )))
        };
        self.periods.iter().map(rows_of).collect()
    }
}
