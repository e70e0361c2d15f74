//! The settings of the search for regimes.

use serde::{Deserialize, Serialize};

use crate::data::Panel;
use crate::error::require_within;
use crate::setting::Setting::{Alpha, Shuffles};
use crate::setting::{WIDEN_DATES, naming};
use crate::stats::random::{DEFAULT_SEED, derive};
use crate::{Error, Result};

/// With fewer rows, hardly any change could beat chance, and “nothing found” would mislead.
const FEWEST_ROWS: usize = 60;

/// The settings of [`run`](super::run).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The chance of finding any change where there is none, from 0.0001 to 0.5.
    pub alpha: f64,
    /// The number of shuffles behind a chance p-value, from 19 to 99,999.
    pub shuffles: usize,
    /// The fewest rows in a regime, from 10 to 100,000.
    pub shortest: usize,
    /// The seed of the shuffles and the resamples.
    #[serde(skip)]
    pub seed: u64,
}

/// The separate random parts of the search.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Shuffles,
    Dates,
}

impl Default for Options {
    fn default() -> Self {
        Self { alpha: 0.05, shuffles: 499, shortest: 20, seed: DEFAULT_SEED }
    }
}

impl Options {
    /// Refuses options out of range, and a panel that is too short for two regimes.
    pub(crate) fn validate(&self, panel: &Panel) -> Result<()> {
        require_within(naming!("The level α " Alpha ""), self.alpha, 0.0001..=0.5)?;
        require_within(naming!("The number of shuffles " Shuffles ""), self.shuffles, 19..=99_999)?;
        require_within(naming!("The shortest regime " Shortest ""), self.shortest, 10..=100_000)?;
        if 1.0 / (self.shuffles + 1) as f64 > self.alpha {
            return Err(Error::InvalidOption(format!(
                "With {} shuffles, no change can beat chance at the level {}. Take more shuffles {Shuffles}, or raise the level {Alpha}.",
                self.shuffles, self.alpha
            )));
        }
        let (rows, advice) = match 2 * self.shortest {
            ..=FEWEST_ROWS => (FEWEST_ROWS, WIDEN_DATES),
            rows => (rows, naming!("Allow shorter regimes " Shortest ", or widen the dates " Dates ".")),
        };
        panel.require("The search for regimes", rows, advice)
    }

    pub(super) fn seed_of(&self, part: Part) -> u64 {
        derive(self.seed, part as u64)
    }
}
