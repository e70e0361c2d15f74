//! The choices of the backtest, and the checks on them and on the data.

use serde::{Deserialize, Serialize};

use crate::analysis::{is_wide, lcp};
use crate::data::Panel;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::random::DEFAULT_SEED;
use crate::{Error, Result};

/// No log return is larger: it is a price multiplied by 22,000 in a day. Simulated returns are capped here too.
pub const LARGEST_RETURN: f64 = 10.0;
/// The most work of one backtest, in simulated values. It takes a minute or two.
const MOST_WORK: f64 = 1e11;
/// The same on a [wide](is_wide) panel. It takes about two seconds, and a report runs two.
const MOST_WORK_IF_WIDE: f64 = 1.25e9;

/// The portfolio, the levels and the size of the simulation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The value held in each series, negative if short; equal if absent. They are scaled to a net value of one.
    pub weights: Option<Vec<f64>>,
    /// Up to 10 levels α, each from 0.001 to 0.25.
    pub levels: Vec<f64>,
    /// The draws of each day and method: 1,000 to 100,000.
    pub draws: usize,
    /// The rows before each day that give its ranks and margins: 50 to 2,000.
    pub window: usize,
    /// The random portfolios of [`portfolios`](super::portfolios): 1 to 1,000.
    pub portfolios: usize,
    /// The grid and critical values of the adaptive copula. Its own window and seed are not used.
    pub lcp: lcp::Options,
    /// The seed of the draws.
    #[serde(skip)]
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            weights: None,
            levels: vec![0.05, 0.01],
            draws: 10_000,
            window: 250,
            portfolios: 100,
            lcp: lcp::Options::default(),
            seed: DEFAULT_SEED,
        }
    }
}

impl Options {
    /// Refuses options and returns that the backtest cannot use.
    pub(crate) fn require(&self, returns: &Panel) -> Result<()> {
        require_within(naming!("The number of levels " Level ""), self.levels.len(), 1..=10)?;
        self.levels
            .iter()
            .try_for_each(|&level| require_within(naming!("The level " Level ""), level, 0.001..=0.25))?;
        require_within(naming!("The number of draws " Draws ""), self.draws, 1_000..=100_000)?;
        require_within(naming!("The window " Window ""), self.window, 50..=2_000)?;
        require_within(naming!("The number of random portfolios " Portfolios ""), self.portfolios, 1..=1_000)?;
        let first_test = self.lcp.lengths()?[2];
        if first_test > self.window {
            return Err(Error::InvalidOption(format!(
                "The adaptive copula's first test needs {first_test} rows, and the window holds {}. Lower its shortest \
                 interval (--m0) or growth (--growth), or lengthen the window (--window).",
                self.window
            )));
        }
        returns.require("The backtest", self.window + 1, "Widen the dates, or shorten the window (--window).")?;
        for (name, values) in returns.names().zip(returns.columns()) {
            if let Some(row) = values.iter().position(|value| value.abs() > LARGEST_RETURN) {
                return Err(Error::UnsuitableData(format!(
                    "“{name}” has {:.3e} at {}, which is too large for a log return. Correct the value, give percentages \
                     as fractions, or say that the values are prices (--input).",
                    values[row],
                    returns.stamps()[row].readable()
                )));
            }
        }
        self.require_affordable(returns, 0)
    }

    /// Refuses a simulation, with this many random portfolios, that would take too long.
    pub(crate) fn require_affordable(&self, returns: &Panel, portfolios: usize) -> Result<()> {
        let wide = is_wide(returns.width(), returns.rows());
        if self.work(returns, portfolios) <= if wide { MOST_WORK_IF_WIDE } else { MOST_WORK } {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "Simulating {} series on {} days would take {}. Lower the draws (--draws){}, narrow the dates \
             (--from, --to) or select fewer series (--columns).",
            returns.width(),
            returns.rows() - self.window,
            if wide { "longer than is allowed with more series than rows" } else { "many minutes" },
            if portfolios > 0 { " or the random portfolios (--portfolios)" } else { "" }
        )))
    }

    /// Roughly the cost of the backtest, with one simulated value of one series as the unit.
    pub(crate) fn work(&self, returns: &Panel, portfolios: usize) -> f64 {
        let width = returns.width() as f64;
        let rank = width.min(returns.rows() as f64);
        let per_draw = 5.0 + width * (1.0 + (rank + portfolios as f64) / 200.0);
        let fitting = 10.0 * self.window as f64 * (width + 10.0);
        returns.rows().saturating_sub(self.window) as f64 * (self.draws as f64 * per_draw + fitting)
    }

    /// The weights as shares of the net value, keeping their signs.
    pub(crate) fn shares(&self, width: usize) -> Result<Vec<f64>> {
        let refuse = |cause: String| Err(Error::InvalidOption(cause));
        let weights = self.weights.clone().unwrap_or_else(|| vec![1.0; width]);
        if weights.len() != width {
            return refuse(format!(
                "There are {width} series, so the weights (--weights) need {width} numbers, not {}. Give one for each \
                 series, in their order.",
                weights.len()
            ));
        }
        if weights.iter().any(|weight| !weight.is_finite()) {
            return refuse("Every weight (--weights) must be a finite number.".into());
        }
        let largest = weights.iter().fold(f64::MIN_POSITIVE, |largest, weight| weight.abs().max(largest));
        let net = weights.iter().map(|weight| weight / largest).sum::<f64>().abs();
        if net < 1e-9 {
            return refuse(
                "The weights (--weights) sum to zero, so the portfolio has no value to measure P&L against. Change one."
                    .into(),
            );
        }
        Ok(weights.iter().map(|weight| weight / largest / net).collect())
    }

    /// How many draws lie at or below the α-quantile, for each level.
    pub(super) fn tail_sizes(&self) -> Vec<usize> {
        // The nudge keeps a product that is whole on paper, such as 0.07 · 10,000, from being rounded up a draw.
        self.levels.iter().map(|level| (level * self.draws as f64 - 1e-9).ceil() as usize).collect()
    }
}
