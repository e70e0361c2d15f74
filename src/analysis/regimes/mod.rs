//! Every change in how the series move together, with no window to choose.
//!
//! Splits of many shapes, from 20 rows against 20 to the two parts of the whole sample, are scored on the level and on
//! the pattern of the correlations. Those that beat shuffles of the rows are the changes, and between them lie the regimes.

mod average;
mod chance;
mod dating;
mod options;
mod results;
mod scores;
mod shapes;
mod sums;
#[cfg(test)]
pub(crate) mod tests;

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

pub(crate) use self::average::average_rho;
#[cfg(feature = "cli")]
pub(crate) use self::average::rho_with_others;
use self::chance::{Candidate, Chance};
pub use self::options::Options;
pub use self::results::{Change, Kind, Regime, Regimes};
use self::scores::{MOST_SERIES, Scores};
use crate::data::{Panel, Period};
use crate::setting::naming;
use crate::stats::normal;
use crate::work::Work;
use crate::{Error, Progress, Result};

/// The changes before they are described.
struct Located {
    scores: Scores,
    /// Oldest first.
    changes: Vec<Candidate>,
    chance_p: f64,
}

/// Finds the changes, dates each within a range, and describes the regimes between them.
///
/// # Errors
/// If an option is out of range, the work is beyond the budget, or the panel has fewer than 60 rows, fewer than 2
/// series or a constant one.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Regimes> {
    panel.kept(options.clone(), progress, describe).map(Arc::unwrap_or_clone)
}

/// Only the rows of each regime, oldest first. A panel that is too short to search is one regime.
pub(crate) fn stretches(panel: &Panel, options: &Options, progress: &Progress) -> Result<Vec<Range<usize>>> {
    match locate(panel, options, progress) {
        Err(Error::TooFewRows { .. }) => Ok(std::iter::once(0..panel.rows()).collect()),
        located => Ok(located?.stretches()),
    }
}

fn locate(panel: &Panel, options: &Options, progress: &Progress) -> Result<Arc<Located>> {
    options.validate(panel)?;
    panel.kept(options.clone(), progress, |panel, options, progress| {
        progress.afford(
            work(panel, options),
            "The search for regimes",
            naming!("Take fewer shuffles " Shuffles " or dates " Dates ""),
        )?;
        let scores = Scores::new(panel, progress)?;
        let chance = Chance::new(&scores, options, progress)?;
        let candidates = chance.candidates(&scores, options, progress)?;
        let changes = dating::changes(&scores, &candidates, options.shortest, progress)?;
        Ok(Located { scores, changes, chance_p: chance.p_value(chance.strongest) })
    })
}

fn work(panel: &Panel, options: &Options) -> Work {
    let (rows, width) = (panel.rows(), panel.width());
    let searched = width.min(MOST_SERIES);
    let orders = options.shuffles + 2 * dating::RESAMPLES;
    let clustering = if width > MOST_SERIES { rows } else { 0 };
    Work::steps([orders, rows, searched * searched + 60], 0.5) + Work::steps([clustering, width, width], 0.1)
}

impl Located {
    fn stretches(&self) -> Vec<Range<usize>> {
        let dates = || self.changes.iter().map(|change| change.split.at);
        std::iter::once(0)
            .chain(dates())
            .zip(dates().chain([self.scores.rows()]))
            .map(|(start, end)| start..end)
            .collect()
    }
}

fn describe(panel: &Panel, options: &Options, progress: &Progress) -> Result<Regimes> {
    let located = locate(panel, options, progress)?;
    let (stamps, stretches) = (panel.stamps(), located.stretches());
    progress.begin("Dating the changes", located.changes.len())?;
    let regime = |rows: &Range<usize>| {
        progress.check()?;
        let rho = average_rho(panel, rows.clone());
        Ok(Regime { period: Period::of_rows(stamps, rows.clone()), rows: rows.len(), rho: rho.value, error: rho.error })
    };
    let regimes: Vec<Regime> = stretches.par_iter().map(regime).collect::<Result<_>>()?;
    let change = |(number, change): (usize, &Candidate)| {
        let (earlier, later) = (&regimes[number], &regimes[number + 1]);
        let both = stretches[number].start..stretches[number + 1].end;
        let range = dating::range(&located.scores, change, both.clone(), options, progress)?;
        progress.advance(1)?;
        Ok(Change {
            date: later.period.from,
            earliest: stamps[*range.start()],
            latest: stamps[*range.end()],
            chance_p: change.chance_p,
            kind: kind(earlier, later, panel.width(), options.alpha),
            before: earlier.rho,
            after: later.rho,
            weight: dating::weight_of(&located.scores, both, change.split.at),
            periods: [earlier.period, later.period],
        })
    };
    let changes = located.changes.par_iter().enumerate().map(change).collect::<Result<_>>()?;
    Ok(Regimes { changes, regimes, chance_p: located.chance_p })
}

fn kind(earlier: &Regime, later: &Regime, width: usize, alpha: f64) -> Kind {
    let step = later.rho - earlier.rho;
    // Two series have only one correlation, so they cannot regroup.
    if width > 2 && step.abs() <= normal::quantile(1.0 - alpha / 2.0) * earlier.error.hypot(later.error) {
        Kind::Regrouping
    } else if step > 0.0 {
        Kind::Rise
    } else {
        Kind::Fall
    }
}
