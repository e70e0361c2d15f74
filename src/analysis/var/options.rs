//! The choices of the backtest, and the checks on them and on the data.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::method::{Hold, Method};
use crate::analysis::lcp;
use crate::data::Panel;
use crate::error::require_within;
use crate::setting::Setting::{Growth, Input, M0, Methods, Window};
use crate::setting::naming;
use crate::stats::ewma::START_ROWS;
use crate::stats::random::DEFAULT_SEED;
use crate::work::Work;
use crate::{Error, Progress, Result};

/// No log return is larger: it is a price multiplied by 22,000 in a day. Simulated returns are capped here too.
pub const LARGEST_RETURN: f64 = 10.0;

/// The portfolio, the levels and the size of the simulation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// What is held of each series, negative if short; equal if absent. They are scaled to a net value of one, or to a
    /// gross value of one if the net is under a tenth of that.
    pub weights: Option<Vec<f64>>,
    /// Whether the weights are values or numbers of shares.
    pub hold: Hold,
    /// For [`Hold::Shares`], each series' price before its first return; 1 if absent.
    pub prices: Option<Vec<f64>>,
    /// One or more. The simulated methods share their draws, so only [`Method::Historical`] alone saves time.
    pub methods: Vec<Method>,
    /// Up to 10 levels α, each from 0.001 to 0.25.
    pub levels: Vec<f64>,
    /// The draws of each day and method: 1,000 to 100,000.
    pub draws: usize,
    /// The rows before each day that give its ranks and margins: 30 to 2,000.
    pub window: usize,
    /// The random portfolios of [`portfolios`](super::portfolios): 1 to 1,000.
    pub portfolios: usize,
    /// The grid and critical values of the adaptive copula. Its own window and seed are not used.
    pub lcp: lcp::Options,
    /// The seed of the draws.
    #[serde(skip)]
    pub seed: u64,
    /// Whether the panel holds amounts gained and lost, which add up as they are, in place of log returns.
    #[serde(skip)]
    pub(crate) is_pnl: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            weights: None,
            hold: Hold::default(),
            prices: None,
            methods: Method::ALL.into(),
            levels: vec![0.05, 0.01],
            draws: 10_000,
            window: 250,
            portfolios: 100,
            lcp: lcp::Options::default(),
            seed: DEFAULT_SEED,
            is_pnl: false,
        }
    }
}

impl Options {
    /// A shorter window would let the first variance, which is that of the first 30 returns, look ahead.
    pub(crate) const WINDOWS: RangeInclusive<usize> = START_ROWS..=2_000;

    /// The defaults, with the window and the adaptive copula's longest interval at most half of `rows`.
    pub fn fitted(rows: usize) -> Self {
        let paper = Self::default();
        let window = (rows / 2).clamp(START_ROWS, paper.window);
        Self {
            window,
            lcp: if window < paper.window { lcp::Options::fitted(2 * window) } else { paper.lcp.clone() },
            ..paper
        }
    }

    pub(super) fn simulated(&self) -> impl Iterator<Item = Method> {
        Method::SIMULATED.into_iter().filter(|method| self.methods.contains(method))
    }

    /// Refuses options and returns that the backtest cannot use.
    pub(crate) fn require(&self, returns: &Panel) -> Result<()> {
        require_within(naming!("The number of levels " Level ""), self.levels.len(), 1..=10)?;
        self.levels
            .iter()
            .try_for_each(|&level| require_within(naming!("The level " Level ""), level, 0.001..=0.25))?;
        require_within(naming!("The number of draws " Draws ""), self.draws, 1_000..=100_000)?;
        require_within(naming!("The window " Window ""), self.window, Self::WINDOWS)?;
        require_within(naming!("The number of random portfolios " Portfolios ""), self.portfolios, 1..=1_000)?;
        if self.methods.is_empty() {
            return Err(Error::InvalidOption(format!("No method is chosen. Choose one or more {Methods}.")));
        }
        if self.is_pnl && self.simulated().next().is_some() {
            return Err(Error::UnsuitableData(format!(
                "This data is P&L, and the simulated methods need prices or returns. Choose historical simulation \
                 alone {Methods}."
            )));
        }
        let first_test = self.lcp.lengths()?[2];
        if first_test > self.window && self.simulated().next().is_some() {
            return Err(Error::InvalidOption(format!(
                "The adaptive copula's first test needs {first_test} rows, and the window holds {}. Lower its shortest \
                 interval {M0} or growth {Growth}, or lengthen the window {Window}.",
                self.window
            )));
        }
        let advice = naming!("Widen the dates " Dates ", or shorten the window " Window ".");
        returns.require(
            "The backtest",
            self.window + 1,
            if self.window > START_ROWS { advice } else { crate::setting::WIDEN_DATES },
        )?;
        for (name, values) in returns.names().zip(returns.columns()).filter(|_| !self.is_pnl) {
            if let Some(row) = values.iter().position(|value| value.abs() > LARGEST_RETURN) {
                return Err(Error::UnsuitableData(format!(
                    "“{name}” has {:.3e} at {}, which is too large for a log return. Correct the value, give percentages \
                     as fractions, or say that the values are prices {Input}.",
                    values[row],
                    returns.stamps()[row].readable()
                )));
            }
        }
        Ok(())
    }

    /// Refuses a simulation beyond the budget: that of the one portfolio, or of this many random ones.
    pub(super) fn afford_draws(&self, returns: &Panel, portfolios: usize, progress: &Progress) -> Result<()> {
        let (width, days) = (returns.width(), returns.rows() + 1 - self.window);
        let is_screened = self.weights.iter().flatten().all(|&weight| weight >= 0.0);
        // The share of all draws that gets valued.
        let valued = if portfolios > 0 {
            0.07
        } else if is_screened {
            0.2
        } else {
            1.0
        };
        let per_value = 4.0 + 0.015 * width.min(returns.rows()) as f64 + 0.15 * portfolios as f64;
        let work = Work::steps([days, self.draws, width + 2], valued * per_value)
            + Work::steps([days, self.window, width + 10], 25.0);
        let reduce = match portfolios {
            0 => naming!("Take fewer draws " Draws ", dates " Dates " or series " Columns ""),
            _ => {
                naming!("Take fewer draws " Draws ", random portfolios " Portfolios ", dates " Dates " or series " Columns "")
            }
        };
        progress.afford(work, "Simulating every day's P&L", reduce)
    }

    /// How many draws lie at or below the α-quantile, for each level.
    pub(super) fn tail_sizes(&self) -> Vec<usize> {
        // The nudge keeps a product that is whole on paper, such as 0.07 · 10,000, from being rounded up a draw.
        self.levels.iter().map(|level| (level * self.draws as f64 - 1e-9).ceil() as usize).collect()
    }
}
