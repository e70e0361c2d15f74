//! The settings of the Value-at-Risk view.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::analysis::var::{Method, Options};
use crate::data::SeriesId;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The value held in each series, on any scale. A series that is not listed has 1.
    pub weights: BTreeMap<SeriesId, f64>,
    /// The level that is drawn and judged. 5% and 1% are always computed too.
    pub level: f64,
    /// The methods in the charts; the tables hold all.
    pub drawn: BTreeSet<Method>,
    pub draws: usize,
    pub window: usize,
    pub portfolios: usize,
}

impl Default for Settings {
    fn default() -> Self {
        let Options { levels, draws, window, portfolios, .. } = Options::default();
        Self { weights: BTreeMap::new(), level: levels[0], drawn: Method::ALL.into(), draws, window, portfolios }
    }
}

impl Settings {
    pub fn weight(&self, series: SeriesId) -> f64 {
        self.weights.get(&series).copied().unwrap_or(1.0)
    }
}
