//! Every choice a user can make. A workspace saves it, and undo steps through it.

pub mod bearbull;
pub mod data;
pub mod drill;
pub mod lcp;
pub mod matrix;
pub mod monitor;
pub mod playground;
pub mod scatter;
pub mod stress;
pub mod study;
pub mod tails;
pub mod var;

use serde::{Deserialize, Serialize};

use super::Selection;
use crate::analysis::Estimator;
use crate::chart::Event;
use crate::copula::scenario::Scenario;
use crate::data::Preparation;
use crate::stats::random::DEFAULT_SEED;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub preparation: Preparation,
    pub estimator: Estimator,
    pub seed: u64,
    /// Workspaces of format 1 lack this, and keep their numbers.
    #[serde(default = "Defaults::paper")]
    pub defaults: Defaults,
    pub selection: Selection,
    /// In order of date.
    pub events: Vec<Event>,
    pub data: data::Settings,
    pub monitor: monitor::Settings,
    pub matrix: matrix::Settings,
    pub drill: drill::Settings,
    pub lcp: lcp::Settings,
    pub var: var::Settings,
    pub tails: tails::Settings,
    pub scatter: scatter::Settings,
    pub bearbull: bearbull::Settings,
    pub stress: stress::Settings,
    pub playground: playground::Settings,
    pub scenario: Scenario,
    pub study: study::Settings,
}

/// Where a setting that the user has not touched gets its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Defaults {
    /// From the number of rows.
    Fitted,
    /// From the paper, unless the data is too short for that.
    Paper,
}

impl Defaults {
    fn paper() -> Self {
        Self::Paper
    }

    /// The `paper`'s options or the `fitted` ones; `runs` says whether the data allows the former.
    pub fn choose<T>(self, paper: T, fitted: T, runs: impl FnOnce(&T) -> bool) -> T {
        if self == Self::Paper && runs(&paper) { paper } else { fitted }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            preparation: Preparation::default(),
            estimator: Estimator::default(),
            seed: DEFAULT_SEED,
            defaults: Defaults::Fitted,
            selection: Selection::default(),
            events: Vec::new(),
            data: Default::default(),
            monitor: Default::default(),
            matrix: Default::default(),
            drill: Default::default(),
            lcp: Default::default(),
            var: Default::default(),
            tails: Default::default(),
            scatter: Default::default(),
            bearbull: Default::default(),
            stress: Default::default(),
            playground: Default::default(),
            scenario: Default::default(),
            study: Default::default(),
        }
    }
}
