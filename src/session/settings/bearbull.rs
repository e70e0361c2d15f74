//! The settings of the bear and bull view.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::analysis::bearbull::Options;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The bear share; absent until the user sets it.
    pub p: Option<f64>,
    /// The bull share, where it has one of its own.
    pub q: Option<f64>,
    pub resamples: usize,
    /// The level of the tests. Bands cover 1 − α.
    pub alpha: f64,
    /// The values of p = q at which all pairs are compared, beside the chosen p and q.
    pub levels: Vec<f64>,
    /// What the matrix of pairs shows, and their table is ranked by.
    pub pair_value: PairValue,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum PairValue {
    /// The gap in standard errors
    #[default]
    Statistic,
    /// Bear rho less bull rho
    Gap,
    /// Bear rho
    Lower,
    /// Bull rho
    Upper,
}

impl Default for Settings {
    fn default() -> Self {
        let levels = vec![0.1, 0.2, 0.3, 0.4, 0.5];
        Self {
            p: None,
            q: None,
            resamples: Options::default().resamples,
            alpha: 0.05,
            levels,
            pair_value: PairValue::default(),
        }
    }
}

impl Settings {
    pub const ALPHAS: RangeInclusive<f64> = 0.0001..=0.5;
    pub const MOST_LEVELS: usize = 50;

    /// The values of p that a slider should offer: the corners must not overlap.
    pub fn p_range(&self) -> RangeInclusive<f64> {
        room_beside(self.q.unwrap_or(0.5))
    }

    /// The same for a q of its own beside this p.
    #[cfg(feature = "gui")]
    pub fn q_range(p: f64) -> RangeInclusive<f64> {
        room_beside(p)
    }

    /// Moves p to the whole percent nearest to `share` that q leaves room for.
    pub fn drag_p(&mut self, share: f64) {
        let range = self.p_range();
        self.p = Some(((100.0 * share).round() / 100.0).max(*range.start()).min(*range.end()));
    }
}

fn room_beside(other: f64) -> RangeInclusive<f64> {
    0.01..=((100.0 * (1.0 - other) + 1e-9).floor() / 100.0).max(0.01)
}
