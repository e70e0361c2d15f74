//! A Clayton copula that follows the data through time, by local change point detection (LCP).
//!
//! Each day's θ comes from the longest recent interval in which tests find no change. After Giacomini, Härdle and
//! Spokoiny (2007), *Inhomogeneous Dependence Modelling with Time Varying Copulae*.

mod change;
mod critical;
mod curve;
mod day;
mod likelihood;
mod options;
mod procedure;
mod quintic;
mod ranked;
#[cfg(test)]
pub(crate) mod tests;

use std::ops::Range;

use rayon::prelude::*;

pub use self::change::{Change, test_change};
#[cfg(feature = "cli")]
pub(crate) use self::critical::simulate;
#[cfg(feature = "gui")]
pub(crate) use self::critical::{PRESET_RHOS, PRESET_THETAS};
pub(crate) use self::curve::Sums;
pub(crate) use self::day::{Day, Step, inspect};
pub(crate) use self::likelihood::{LARGEST_THETA, Likelihood, Powers};
pub use self::options::Options;
pub use self::procedure::Procedure;
use self::ranked::{Ranked, blocks};
use crate::data::{Panel, Stamp};
use crate::{Error, Progress, Result};

const METHOD: &str = "The adaptive copula";
/// The most rows times the longest interval, which take a minute or two.
const MOST_SPLITS: f64 = 2e9;

/// θ through time. The lists run parallel to `dates`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// Every day from the first that has the longest interval behind it.
    pub dates: Vec<Stamp>,
    /// θ on the chosen interval, from 0 to 50. Negative dependence gives 0.
    pub theta: Vec<f64>,
    /// The rows of the chosen interval, which ends on the day.
    pub length: Vec<usize>,
    /// θ on the moving window, once that is full.
    pub window_theta: Vec<Option<f64>>,
    /// θ on all rows.
    pub global_theta: f64,
    /// The intervals and critical values that were used.
    pub procedure: Procedure,
}

/// Follows θ through the panel, which is ranked once as a whole.
///
/// # Errors
/// If an option is out of range, or the panel has one series, a constant one, or fewer rows than the longest interval.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Path> {
    require(panel, &options.lengths()?)?;
    follow(panel, &Procedure::new(options, panel.width(), progress)?, options.window, progress)
}

/// Refuses a panel that does not suit this grid. It is cheap, so it goes before any calibration.
pub(crate) fn require(panel: &Panel, lengths: &[usize]) -> Result<()> {
    let reach = lengths[lengths.len() - 1];
    let advice =
        "Widen the dates, or lower the shortest interval (--m0), the growth (--growth) or the steps (--steps).";
    panel.require(METHOD, reach, advice)?;
    if panel.rows() as f64 * reach as f64 > MOST_SPLITS {
        return Err(Error::Limit(format!(
            "Testing intervals of {reach} rows on each of {} rows would take too long. Narrow the dates (--from, \
             --to) or lower the steps (--steps).",
            panel.rows()
        )));
    }
    Ok(())
}

/// [`run`] for a panel that met [`require`], with critical values that are already known.
pub(crate) fn follow(panel: &Panel, procedure: &Procedure, window: usize, progress: &Progress) -> Result<Path> {
    struct Fit {
        theta: f64,
        length: usize,
        window_theta: Option<f64>,
    }

    let (days, reach) = (procedure.reach() - 1..panel.rows(), procedure.reach().max(window));
    progress.begin("Choosing intervals", days.len())?;
    let ranked = Ranked::new(panel, progress)?;
    let fit_block = |block: Range<usize>| -> Result<Vec<Fit>> {
        let first = (block.start + 1).saturating_sub(reach);
        let sums = ranked.sums(first..block.end, progress)?;
        let fit = |day: usize| {
            progress.advance(1)?;
            let end = day + 1 - first;
            let theta = |length| ranked.likelihood.theta(sums.last(length, end).peak().place);
            let length = procedure.choose(&sums, end);
            Ok(Fit { theta: theta(length), length, window_theta: (window <= end).then(|| theta(window)) })
        };
        block.map(fit).collect()
    };
    let blocks: Vec<Range<usize>> = blocks(days.clone(), reach).collect();
    let fits: Vec<Vec<Fit>> = blocks.into_par_iter().map(fit_block).collect::<Result<_>>()?;
    let fits = || fits.iter().flatten();
    Ok(Path {
        dates: panel.stamps()[days].to_vec(),
        theta: fits().map(|fit| fit.theta).collect(),
        length: fits().map(|fit| fit.length).collect(),
        window_theta: fits().map(|fit| fit.window_theta).collect(),
        global_theta: ranked.theta(std::slice::from_ref(&(0..panel.rows())), progress)?,
        procedure: procedure.clone(),
    })
}

/// Kendall's τ of any two series under a Clayton copula: θ / (θ + 2).
pub(crate) fn kendall_tau(theta: f64) -> f64 {
    theta / (theta + 2.0)
}

/// The chance that all `width` series crash given that one does, in the limit: λ = d^(−1/θ).
pub(crate) fn lower_tail(theta: f64, width: usize) -> f64 {
    (width as f64).powf(-1.0 / theta)
}
