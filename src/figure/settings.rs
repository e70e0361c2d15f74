//! Every choice a user can make. A workspace saves it, and undo steps through it.

use serde::{Deserialize, Serialize};

use super::{Page, pages, study};
use crate::analysis::Estimator;
use crate::data::{Preparation, SeriesId, Stamp};
use crate::stats::random::DEFAULT_SEED;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub preparation: Preparation,
    pub estimator: Estimator,
    pub seed: u64,
    pub selection: Selection,
    pub data: pages::data::Settings,
    pub monitor: pages::monitor::Settings,
    pub drill: pages::drill::Settings,
    pub lcp: pages::lcp::Settings,
    pub var: pages::var::Settings,
    pub tails: pages::tails::Settings,
    pub scatter: pages::scatter::Settings,
    pub bearbull: pages::bearbull::Settings,
    pub stress: pages::stress::Settings,
    pub playground: pages::playground::Settings,
    pub scenario: pages::scenario::Settings,
    pub study: study::Settings,
}

/// What all views point at.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Selection {
    pub date: Option<Stamp>,
    /// A pair or a sub-portfolio; empty for the whole panel. Views of a pair take the first two.
    pub series: Vec<SeriesId>,
}

/// What a click does: it changes the parts of the selection that it names, and may open a page.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub date: Option<Stamp>,
    pub series: Option<Vec<SeriesId>>,
    pub page: Option<Page>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            preparation: Preparation::default(),
            estimator: Estimator::default(),
            seed: DEFAULT_SEED,
            selection: Selection::default(),
            data: Default::default(),
            monitor: Default::default(),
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

impl Link {
    pub fn to(page: Page) -> Self {
        Self { page: Some(page), ..Self::default() }
    }

    pub fn at(self, date: Stamp) -> Self {
        Self { date: Some(date), ..self }
    }

    pub fn of(self, series: impl IntoIterator<Item = SeriesId>) -> Self {
        Self { series: Some(series.into_iter().collect()), ..self }
    }
}
