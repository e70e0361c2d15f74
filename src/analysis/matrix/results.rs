//! What the matrix reports.

use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::options::Correlation;
#[cfg(feature = "cli")]
use crate::data::Period;
use crate::data::Stamp;
use crate::stats::cluster::Dendrogram;

/// The correlations of one period, or of two and their difference.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Matrix {
    /// What the cells hold.
    pub correlation: Correlation,
    /// The names of the series, clustered on all rows.
    pub order: Vec<String>,
    /// One or two, in the order that they were given.
    pub periods: Vec<Summary>,
    /// With two periods.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volatility_change: Option<VolatilityChange>,
    /// With two periods, from [`run`](super::run).
    #[serde(flatten)]
    pub comparison: Option<Arc<Comparison>>,
    /// Caveats that hold for these periods.
    #[serde(skip)]
    pub notes: Vec<String>,
    #[serde(skip)]
    #[cfg_attr(not(any(feature = "cli", test)), expect(dead_code))]
    pub(crate) overall: Arc<Overall>,
}

/// What all rows give, and so stays put while a period moves.
#[derive(Debug)]
pub(crate) struct Overall {
    pub matrix: Cells,
    pub tree: Dendrogram,
}

/// One period.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Its first row.
    pub from: Stamp,
    /// Its last row.
    pub to: Stamp,
    /// How many rows it holds.
    pub rows: usize,
    /// In the order of the panel.
    pub matrix: Cells,
    /// The mean over the pairs that have a value.
    pub average: f64,
    /// d² / Σ ρ², over the d series that move: 1 if they move as one, and d if they are uncorrelated.
    pub effective_series: f64,
    /// The standard deviation of the equal portfolio's return on one row.
    pub volatility: f64,
}

/// The correlation of every two series. It serialises as one list a row, with `null` where there is none.
#[derive(Clone, Debug, PartialEq)]
pub struct Cells {
    pub(super) size: usize,
    /// The first series with each later one, then the second, and so on. A constant series has NaN.
    pub(super) pairs: Arc<[f64]>,
}

/// The change in the equal portfolio's volatility from the first period to the second, in two parts that sum to it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct VolatilityChange {
    /// What the second period's correlations would have done with the first period's volatilities.
    pub from_correlation: f64,
    /// The rest, which the series' own volatilities did.
    pub from_volatilities: f64,
}

/// The test of the difference between two periods.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// Each pair that has a value in both periods, in the order of the panel.
    pub pairs: Vec<Pair>,
    /// The mean change over those pairs, in bootstrap standard errors.
    pub average_statistic: f64,
    /// A statistic larger than this in size is significant.
    pub critical: f64,
    /// How often chance alone gives a statistic as large as the largest here.
    pub chance_p: f64,
    /// The one or two blocks of pairs that best describe the change; none unless it [was found](Self::found).
    pub moved: Vec<Move>,
}

/// One pair in both periods.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Pair {
    /// The names of the two series.
    pub columns: [Arc<str>; 2],
    /// Their places in the panel.
    #[serde(skip)]
    pub places: [usize; 2],
    /// In the first period.
    pub before: f64,
    /// In the second.
    pub after: f64,
    /// The change over its bootstrap standard error.
    pub statistic: f64,
    /// Whether it is larger than chance gives for the largest of all pairs.
    pub significant: bool,
}

/// A block of pairs that changed alike.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Move {
    /// The places in the panel of a group of series.
    pub group: Vec<usize>,
    /// Empty for the pairs within the group. Otherwise the pairs join the group to these, which are no fewer.
    pub against: Vec<usize>,
    /// The mean over those pairs in the first period.
    pub before: f64,
    /// In the second.
    pub after: f64,
}

impl Comparison {
    /// Whether a pair, or the average, changed by more than chance explains.
    pub fn found(&self) -> bool {
        self.average_statistic.abs() > self.critical || self.pairs.iter().any(|pair| pair.significant)
    }
}

impl Summary {
    #[cfg(feature = "cli")]
    pub(crate) fn period(&self) -> Period {
        Period { from: self.from, to: self.to }
    }
}

impl Cells {
    /// The number of series.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Of the series at two places; `None` if one is constant in the period, or past the last.
    pub fn get(&self, one: usize, other: usize) -> Option<f64> {
        let (low, high) = (one.min(other), one.max(other));
        match (high < self.size).then_some(high - low)? {
            0 => Some(1.0),
            apart => Some(self.pairs[low * (2 * self.size - low - 1) / 2 + apart - 1]).filter(|value| !value.is_nan()),
        }
    }

    /// Every pair that has a value, with that value.
    pub(crate) fn values(&self) -> impl Iterator<Item = ([usize; 2], f64)> {
        crate::analysis::common::pairs(self.size).zip(self.pairs.iter().copied()).filter(|(_, value)| !value.is_nan())
    }
}

impl Serialize for Cells {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let row = |one| (0..self.size).map(|other| self.get(one, other)).collect::<Vec<_>>();
        serializer.collect_seq((0..self.size).map(row))
    }
}
