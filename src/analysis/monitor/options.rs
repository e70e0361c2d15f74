//! The settings of the monitor.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::analysis::Estimator;
use crate::analysis::rho::{self, DEFAULT_WINDOW, Measure, SHORTEN_OR_WIDEN, SHORTEST_WINDOW};
use crate::data::Panel;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::random::{DEFAULT_SEED, derive};

/// The resamples of a longer window would take too much memory.
pub(crate) const LONGEST_WINDOW: usize = 5000;

/// The settings of [`run`](super::run).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// n, the rows in a window, from 10 to 5,000.
    pub window: usize,
    /// s, the rows between two values of the chart, up to half the window. Confirmation and scan use n − s rows.
    pub lag: usize,
    /// The level of the limits, of the confirmation and of beating chance, from 0.0001 to 0.5.
    pub alpha: f64,
    /// The measure of the chart. The scan always takes both.
    pub measure: Measure,
    /// Where the chart's limits come from.
    pub limits: LimitSource,
    /// Whether the first limits stay for good, rather than being set anew after each signal.
    pub fixed_limits: bool,
    /// The number of chart values that set the limits, from 10 to 5,000.
    pub presample: usize,
    /// The number of shuffles behind a chance p-value, from 19 to 99,999.
    pub shuffles: usize,
    /// The version of rho.
    #[serde(skip)]
    pub estimator: Estimator,
    /// The seed of the resamples and the shuffles.
    #[serde(skip)]
    pub seed: u64,
}

/// How a pre-sample gives control limits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LimitSource {
    /// The quantiles of its values.
    #[default]
    Empirical,
    /// The medians of each day's bootstrap quantiles: steadier, and slower.
    Bootstrap,
}

/// The separate random parts of the monitor.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Shuffles,
    Before,
    After,
    Limits,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            window: DEFAULT_WINDOW,
            lag: 1,
            alpha: 0.05,
            measure: Measure::default(),
            limits: LimitSource::default(),
            fixed_limits: false,
            presample: DEFAULT_WINDOW,
            shuffles: 499,
            estimator: Estimator::default(),
            seed: DEFAULT_SEED,
        }
    }
}

impl Options {
    /// The paper's options, with a window and a pre-sample of a quarter of the rows where there are fewer than 600.
    pub fn fitted(rows: usize) -> Self {
        let window = rho::Options::fitted(rows).window;
        Self { window, presample: window, ..Self::default() }
    }

    /// m, the rows on each side of a confirmation or of a scanned date.
    pub(crate) fn side(&self) -> usize {
        self.window - self.lag
    }

    /// Refuses options out of range, and a panel that is too short to compare two sides.
    pub(crate) fn validate(&self, panel: &Panel) -> Result<()> {
        require_within(naming!("The window length " Window ""), self.window, SHORTEST_WINDOW..=LONGEST_WINDOW)?;
        require_within(naming!("The lag " Lag ""), self.lag, 1..=self.window / 2)?;
        require_within(naming!("The level α " Alpha ""), self.alpha, 0.0001..=0.5)?;
        require_within(naming!("The pre-sample size " Presample ""), self.presample, 10..=5000)?;
        require_within(naming!("The number of shuffles " Shuffles ""), self.shuffles, 19..=99_999)?;
        panel.require("The monitor", 2 * self.side(), SHORTEN_OR_WIDEN)
    }

    pub(super) fn seed_of(&self, part: Part) -> u64 {
        derive(self.seed, part as u64)
    }
}
