//! Spearman's rho of many series at once, on a moving window (Gaisser, Memmel, Schmidt and Wehn, section 2.3).

pub(crate) mod bootstrap;
mod budget;
mod formula;
mod ranked;
mod sliding;
#[cfg(test)]
pub(crate) mod tests;
mod weighted;

use serde::{Deserialize, Serialize};

pub(crate) use self::budget::Budget;
pub(crate) use self::formula::Formula;
pub(crate) use self::ranked::{Ranked, require_width};
pub(crate) use self::sliding::Precision;
use super::Estimator;
use crate::data::{Panel, Stamp};
use crate::error::require_within;
use crate::setting::naming;
use crate::{Progress, Result};

/// The paper's window.
pub(crate) const DEFAULT_WINDOW: usize = 150;
/// In a shorter window, too few orderings exist for a bootstrap or a shuffle to mean anything.
pub(crate) const SHORTEST_WINDOW: usize = 10;
/// Keeps a sum of ranks over all series within 32 bits.
const LONGEST_WINDOW: usize = 100_000;

/// How the ranks of several series are summed up in one number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Measure {
    /// The rho of all series at once, which reacts to days on which everything falls.
    #[default]
    Multivariate,
    /// The mean of rho over all pairs.
    Pairwise,
}

/// The settings of [`run`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The rows in a window, from 10 to 100,000.
    pub window: usize,
    /// λ of the weighted rho, from 0.5 to 1: a row weighs λ times as much as the next.
    pub decay: f64,
    /// The version of the multivariate and the pairwise rho. The weighted rho has only one.
    pub estimator: Estimator,
}

impl Default for Options {
    fn default() -> Self {
        Self { window: DEFAULT_WINDOW, decay: 0.985, estimator: Estimator::default() }
    }
}

/// Rho on every window, oldest first.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rolling {
    /// The last row of each window.
    pub dates: Vec<Stamp>,
    /// The multivariate rho.
    pub multivariate: Vec<f64>,
    /// The mean of rho over all pairs.
    pub pairwise: Vec<f64>,
    /// The multivariate rho with recent rows weighing more; `None` where no series moves within the window.
    pub weighted: Vec<Option<f64>>,
    /// The multivariate rho of all rows as one sample.
    pub overall: f64,
}

/// One value for each measure.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ByMeasure<T> {
    pub multivariate: T,
    pub pairwise: T,
}

/// Rho on every window. The value at place i is that of the window which starts on row i.
pub(crate) type Curves = ByMeasure<Vec<f64>>;

impl Measure {
    /// The pairwise measure leads, because it dates a change far better.
    pub(crate) const BOTH: [Self; 2] = [Self::Pairwise, Self::Multivariate];
}

impl<T> ByMeasure<T> {
    pub fn from_fn(mut value: impl FnMut(Measure) -> T) -> Self {
        Self { multivariate: value(Measure::Multivariate), pairwise: value(Measure::Pairwise) }
    }
}

impl<T> std::ops::Index<Measure> for ByMeasure<T> {
    type Output = T;

    fn index(&self, measure: Measure) -> &T {
        match measure {
            Measure::Multivariate => &self.multivariate,
            Measure::Pairwise => &self.pairwise,
        }
    }
}

/// The multivariate, pairwise and weighted rho of every window.
///
/// # Errors
/// If an option is out of range, or the panel has fewer rows than the window, a constant series, or not from 2 to
/// 1,000 series.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Rolling> {
    validate(panel, options.window)?;
    let ranked = Ranked::new(panel, progress)?;
    // The weighted rho takes longest, so the rest fills the threads that it leaves idle, and it alone reports progress.
    let (weighted, (curves, overall)) = rayon::join(
        || ranked.weighted(options.window, options.decay, progress),
        || (ranked.curves(options.window, options.estimator, &progress.nested()), ranked.overall(options.estimator)),
    );
    let (weighted, ByMeasure { multivariate, pairwise }) = (weighted?, curves?);
    let dates = panel.stamps()[options.window - 1..].to_vec();
    Ok(Rolling { dates, multivariate, pairwise, weighted, overall })
}

/// Refuses a panel that does not suit windows of this length.
pub(crate) fn validate(panel: &Panel, window: usize) -> Result<()> {
    require_within(naming!("The window length " Window ""), window, SHORTEST_WINDOW..=LONGEST_WINDOW)?;
    panel.require("Rolling rho", window, "Shorten the window (--window), or widen the dates.")?;
    // The weighted rho takes about ten times as long as a plain update.
    let work = [10, panel.rows(), panel.width(), window];
    Budget::of(panel.width(), panel.rows()).require("Rolling rho", work, "Shorten the window (--window)")
}
