//! Spearman's rho of many series at once, on a moving window (Gaisser, Memmel, Schmidt and Wehn, section 2.3).

mod autocorrelation;
pub(crate) mod bootstrap;
mod formula;
mod measure;
mod ranked;
mod sliding;
#[cfg(test)]
pub(crate) mod tests;
mod weighted;

use std::sync::Arc;

use serde::Serialize;

pub use self::autocorrelation::Autocorrelation;
pub(crate) use self::formula::Formula;
pub use self::measure::Measure;
pub(crate) use self::measure::{ByMeasure, Curves};
pub(crate) use self::ranked::{Ranked, require_width};
pub(crate) use self::sliding::{NANOSECONDS_AN_UPDATE, Precision};
use super::Estimator;
use crate::data::{Panel, Stamp};
use crate::error::require_within;
use crate::setting::naming;
use crate::work::Work;
use crate::{Progress, Result};

/// The paper's window.
pub(crate) const DEFAULT_WINDOW: usize = 150;
/// In a shorter window, too few orderings exist for a bootstrap or a shuffle to mean anything.
pub(crate) const SHORTEST_WINDOW: usize = 10;
/// Keeps a sum of ranks over all series within 32 bits.
const LONGEST_WINDOW: usize = 100_000;
pub(crate) const SHORTEN_OR_WIDEN: &str = naming!("Shorten the window " Window ", or widen the dates " Dates ".");
const DO_LESS: &str = naming!("Shorten the window " Window ", select fewer series " Columns " or dates " Dates "");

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

impl Options {
    /// The paper's options, with a window of a quarter of the rows where there are fewer than 600.
    pub fn fitted(rows: usize) -> Self {
        Self { window: (rows / 4).clamp(SHORTEST_WINDOW, DEFAULT_WINDOW), ..Self::default() }
    }
}

/// Rho on every window, oldest first.
#[derive(Clone, Debug, PartialEq, Serialize)]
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
    /// Of the multivariate rho and of its steps.
    pub autocorrelation: Autocorrelation,
}

/// The multivariate, pairwise and weighted rho of every window.
///
/// # Errors
/// If an option is out of range, the work is beyond the budget, or the panel has fewer rows than the window, a constant series, or not from 2 to
/// 1,000 series.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Rolling> {
    validate(panel, options.window)?;
    let ranked = Ranked::new(panel, progress)?;
    // The weighted rho has few, long parts, which end together only if nothing runs beside them. It alone reports progress.
    let weighted = Arc::unwrap_or_clone(weighted(panel, options.window, options.decay, progress)?);
    let (curves, overall) = rayon::join(
        || curves(panel, options.window, options.estimator, &progress.nested()),
        || ranked.overall(options.estimator),
    );
    let ByMeasure { multivariate, pairwise } = Arc::unwrap_or_clone(curves?);
    let dates = panel.stamps()[options.window - 1..].to_vec();
    Ok(Rolling {
        autocorrelation: Autocorrelation::of(&multivariate, 1),
        dates,
        multivariate,
        pairwise,
        weighted,
        overall,
    })
}

/// Both measures on every window of a panel that has room for one.
pub(crate) fn curves(panel: &Panel, window: usize, estimator: Estimator, progress: &Progress) -> Result<Arc<Curves>> {
    let bytes = |_: &Curves| 2 * panel.rows() * size_of::<f64>();
    progress.kept(panel, (window, estimator), bytes, |panel, &(window, estimator), progress| {
        progress.afford(
            Work::steps([2, panel.rows(), panel.width(), window], NANOSECONDS_AN_UPDATE),
            "Rolling rho",
            DO_LESS,
        )?;
        Ranked::new(panel, progress)?.curves(window, estimator, progress)
    })
}

/// The weighted rho of every window of a panel that has room for one.
pub(crate) fn weighted(panel: &Panel, window: usize, decay: f64, progress: &Progress) -> Result<Arc<Vec<Option<f64>>>> {
    let bytes = |values: &Vec<Option<f64>>| size_of_val(values.as_slice());
    progress.kept(panel, (window, decay), bytes, |panel, &(window, decay), progress| {
        // It takes about ten times as long as a plain update.
        let work = Work::steps([10, panel.rows(), panel.width(), window], NANOSECONDS_AN_UPDATE);
        progress.afford(work, "The weighted rho", DO_LESS)?;
        Ranked::new(panel, progress)?.weighted(window, decay, progress)
    })
}

/// Refuses a panel that does not suit windows of this length.
pub(crate) fn validate(panel: &Panel, window: usize) -> Result<()> {
    require_within(naming!("The window length " Window ""), window, SHORTEST_WINDOW..=LONGEST_WINDOW)?;
    panel.require("Rolling rho", window, SHORTEN_OR_WIDEN)
}
