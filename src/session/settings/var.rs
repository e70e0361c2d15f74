//! The settings of the Value-at-Risk view.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::analysis::var::{Hold, Method, Options};
use crate::data::SeriesId;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// What is held of each series, on any scale. A series that is not listed has 1.
    pub weights: BTreeMap<SeriesId, f64>,
    pub hold: Hold,
    /// The level that is drawn and judged. 5% and 1% are always computed too.
    pub level: f64,
    /// The methods whose VaR is drawn over the P&L.
    pub drawn: BTreeSet<Method>,
    pub draws: usize,
    /// Absent until the user sets it.
    pub window: Option<usize>,
    pub portfolios: usize,
}

impl Default for Settings {
    fn default() -> Self {
        let Options { levels, draws, hold, portfolios, .. } = Options::default();
        Self {
            weights: BTreeMap::new(),
            level: levels[0],
            drawn: [Method::Historical].into(),
            hold,
            draws,
            window: None,
            portfolios,
        }
    }
}

impl Settings {
    pub fn weight(&self, series: SeriesId) -> f64 {
        self.weights.get(&series).copied().unwrap_or(1.0)
    }
}
