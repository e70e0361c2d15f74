//! The regimes of a panel, and the changes between them.

use serde::Serialize;

use crate::data::{Period, Stamp};

/// What the search found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Regimes {
    /// The changes that beat chance, oldest first. Change i lies between regimes i and i + 1.
    pub changes: Vec<Change>,
    /// The stretches between the changes, oldest first. Together they hold every row.
    pub regimes: Vec<Regime>,
    /// How often shuffled rows show, anywhere, as much as the strongest sign of a change in the data.
    pub chance_p: f64,
}

/// A date from which the series move together differently.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The first row of the later regime.
    pub date: Stamp,
    /// The start of the range that holds the date in 90% of resamples.
    pub earliest: Stamp,
    /// The end of that range.
    pub latest: Stamp,
    /// How often shuffled rows show as much anywhere.
    pub chance_p: f64,
    /// What happened to the average rho.
    pub kind: Kind,
    /// The rho of the earlier regime.
    pub before: f64,
    /// The rho of the later regime.
    pub after: f64,
    /// How large and how lasting it is: the root mean square move of the pairs' correlations between its two regimes,
    /// in units that grow with the root of their lengths.
    pub weight: f64,
    /// The earlier and the later regime.
    #[serde(skip)]
    pub periods: [Period; 2],
}

/// What a change does to the average rho.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// It rises by more than chance explains.
    Rise,
    /// It falls by more than chance explains.
    Fall,
    /// It stays within chance of where it was, while single pairs move.
    Regrouping,
}

/// A stretch of rows with no change in it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Regime {
    /// Its first and last date.
    #[serde(flatten)]
    pub period: Period,
    /// The number of its rows.
    pub rows: usize,
    /// Spearman's rho of its rows, averaged over all pairs. A series that stands still counts as uncorrelated.
    pub rho: f64,
    /// The standard error of that average.
    pub error: f64,
}

impl Regimes {
    /// Whether any change beats chance.
    pub fn found(&self) -> bool {
        !self.changes.is_empty()
    }

    /// The place of a regime among all, from 1 for the highest rho.
    #[cfg(feature = "cli")]
    pub(crate) fn rank(&self, regime: usize) -> usize {
        1 + self.regimes.iter().filter(|other| other.rho > self.regimes[regime].rho).count()
    }

    /// The change that matters most: the one of the greatest [weight](Change::weight).
    pub fn leading(&self) -> Option<&Change> {
        self.changes.iter().max_by(|a, b| a.weight.total_cmp(&b.weight))
    }
}
