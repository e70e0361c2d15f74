//! The choices of the adaptive copula, and the grid of intervals that they give.

use serde::{Deserialize, Serialize};

use crate::data::Panel;
use crate::error::require_within;
use crate::setting::Setting::{Growth, M0};
use crate::setting::naming;
use crate::stats::random::DEFAULT_SEED;
use crate::{Error, Result};

pub const METHOD: &str = "The adaptive copula";
/// From this many rows on, the paper's defaults stay as they are.
const ENOUGH_ROWS: usize = 600;
/// The most rows that an interval or the moving window may hold.
const LONGEST_INTERVAL: usize = 5_000;

/// The grid of intervals, its critical values, and the moving window beside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// m₀, the rows of the shortest interval: 5 to 1,000.
    pub shortest: usize,
    /// c, the ratio of each interval's length to the one before: 1.05 to 3.
    pub growth: f64,
    /// K, the number of tests: 1 to 30.
    pub steps: usize,
    /// ρ, the risk allowed for false alarms: 0.05 to 2. A larger one gives shorter intervals.
    pub rho: f64,
    /// θ*, the constant θ under which the critical values hold: 0.05 to 20.
    pub calibration_theta: f64,
    /// Simulates the critical values even where the paper's table has them.
    pub calibrate: bool,
    /// The paths of that simulation: 200 to 20,000.
    pub paths: usize,
    /// The rows of the moving window: 10 to 5,000.
    pub window: usize,
    /// The seed of the simulation.
    #[serde(skip)]
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            shortest: 20,
            growth: 1.25,
            steps: 10,
            rho: 0.5,
            calibration_theta: 1.0,
            calibrate: false,
            paths: 5_000,
            window: 250,
            seed: DEFAULT_SEED,
        }
    }
}

impl Options {
    /// The defaults, fitted to a panel of under 600 rows: the longest interval holds at most half of them, and the
    /// moving window a quarter.
    pub fn fitted(rows: usize) -> Self {
        let paper = Self::default();
        if rows >= ENOUGH_ROWS {
            return paper;
        }
        Self { shortest: (rows / 6).clamp(10, paper.shortest), window: (rows / 4).max(10), ..paper }.shortened_for(rows)
    }

    /// With only the steps whose intervals fit in half of `rows`, but at least one.
    pub(crate) fn shortened_for(self, rows: usize) -> Self {
        let steps = (1..=self.steps).take_while(|&steps| self.length(steps + 1) <= rows / 2).last();
        Self { steps: steps.unwrap_or(1), ..self }
    }

    /// The rows that one day's tests look at.
    pub(crate) fn reach(&self) -> usize {
        self.length(self.steps.saturating_add(1))
    }

    /// Refuses a panel that does not suit this grid. It is cheap, so it goes before any calibration.
    pub(super) fn require(&self, panel: &Panel) -> Result<()> {
        self.lengths()?;
        let advice = naming!(
            "Widen the dates " Dates ", or lower the shortest interval " M0 ", the growth " Growth " or the steps " Steps "."
        );
        panel.require(METHOD, self.reach(), advice)
    }

    fn length(&self, k: usize) -> usize {
        // The nudge keeps a product that is whole on paper, such as 100 · 1.15, from being rounded down a row.
        (self.shortest as f64 * self.growth.powi(k as i32) + 1e-9) as usize
    }

    /// m₀ to m_{K+1}, once every option is found in range.
    pub(crate) fn lengths(&self) -> Result<Vec<usize>> {
        require_within(naming!("The shortest interval " M0 ""), self.shortest, 5..=1_000)?;
        require_within(naming!("The growth of the intervals " Growth ""), self.growth, 1.05..=3.0)?;
        require_within(naming!("The number of steps " Steps ""), self.steps, 1..=30)?;
        require_within(naming!("The sensitivity ρ " Rho ""), self.rho, 0.05..=2.0)?;
        require_within(naming!("The θ* of the critical values " Theta ""), self.calibration_theta, 0.05..=20.0)?;
        require_within(naming!("The number of simulated paths " Paths ""), self.paths, 200..=20_000)?;
        require_within(naming!("The moving window " Window ""), self.window, 10..=LONGEST_INTERVAL)?;
        let lengths: Vec<usize> = (0..self.steps + 2).map(|k| self.length(k)).collect();
        if lengths[self.steps + 1] > LONGEST_INTERVAL {
            return Err(Error::Limit(format!(
                "The longest interval would hold {} rows, and the limit is {LONGEST_INTERVAL}. {SHORTEN_THE_GRID}",
                lengths[self.steps + 1]
            )));
        }
        if let Some(pair) = lengths.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Error::InvalidOption(format!(
                "Two intervals would both hold {} rows. Raise the growth {Growth} or the shortest interval {M0}.",
                pair[0]
            )));
        }
        Ok(lengths)
    }
}

const SHORTEN_THE_GRID: &str =
    naming!("Lower the shortest interval " M0 ", the growth " Growth " or the steps " Steps ".");
