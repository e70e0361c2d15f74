//! The Clayton copulas that are fitted on the eve of each day. Nothing here reads a row from that day on.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::history::History;
use super::options::Options;
use crate::analysis::common::pieces;
use crate::analysis::lcp::{self, Likelihood, Powers, Procedure, Sums};
use crate::data::Panel;
use crate::stats::ranks::doubled_ranks;
use crate::{Progress, Result};

/// The consecutive days that one task takes, so that it sorts once and then moves its window a row at a time.
const RUN_OF_DAYS: usize = 16;

/// The fitted part of the backtest, which no weight, level or draw changes.
pub struct Model {
    pub history: Arc<History>,
    /// For each day, the next included.
    pub thetas: Vec<Thetas>,
    pub notes: Vec<String>,
}

/// The θ of the adaptive copula and that of the moving window.
pub type Thetas = [f64; 2];

impl Model {
    /// For returns and options that met [`Options::require`].
    pub fn of(returns: &Panel, options: &Options, progress: &Progress) -> Result<Arc<Self>> {
        let procedure =
            Procedure::new(&lcp::Options { seed: options.seed, ..options.lcp.clone() }, returns.width(), progress)?;
        returns.kept((options.window, procedure), progress, |returns, (window, procedure), progress| {
            Self::fit(History::of(returns, *window, false, progress)?, procedure, progress)
        })
    }

    fn fit(history: Arc<History>, procedure: &Procedure, progress: &Progress) -> Result<Self> {
        progress.begin("Fitting each day's copula", history.all_days().len())?;
        let (residuals, window, mut notes) = (&history.residuals, history.window, Vec::new());
        let (steps, procedure) = (procedure.critical().len(), procedure.within(window));
        if procedure.critical().len() < steps {
            notes.push(format!(
                "Only {} of the adaptive copula's {steps} steps fit in the window of {}.",
                procedure.critical().len(),
                residuals.step().counted(window)
            ));
        }
        let likelihood = Likelihood::new(residuals.width());
        let u = |doubled_rank: usize| doubled_rank as f64 / (2 * (window + 1)) as f64;
        let powers: Vec<Powers> = (0..=2 * window).map(|rank| likelihood.powers(u(rank))).collect();

        let fit_run = |days: Range<usize>| -> Result<Vec<Thetas>> {
            let rank =
                |values: &[f64]| progress.check().map(|()| doubled_ranks(&values[days.start - window..days.start]));
            let mut ranks: Vec<Vec<u32>> = residuals.columns().map(rank).collect::<Result<_>>()?;
            let (mut sums, mut of_row) = (Sums::with_capacity(window), Vec::new());
            let fit_day = |day: usize| {
                progress.advance(1)?;
                if day > days.start {
                    for (ranks, values) in ranks.iter_mut().zip(residuals.columns()) {
                        slide_ranks(ranks, &values[day - 1 - window..day]);
                    }
                }
                sums.clear();
                for row in 0..window {
                    progress.check()?;
                    of_row.clear();
                    of_row.extend(ranks.iter().map(|ranks| &powers[ranks[row] as usize]));
                    likelihood.push(&of_row, &mut sums);
                }
                let theta = |length| likelihood.theta(sums.last(length, window).peak().place);
                Ok([theta(procedure.choose(&sums, window)), theta(window)])
            };
            days.clone().map(fit_day).collect()
        };
        let runs: Vec<Range<usize>> = runs(history.all_days()).collect();
        let thetas = runs.into_par_iter().map(fit_run).collect::<Result<Vec<_>>>()?.concat();
        Ok(Self { history, thetas, notes })
    }
}

pub(super) fn runs(days: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    pieces(days, RUN_OF_DAYS)
}

/// From the doubled mid-ranks of all `values` but the last, to those of all but the first.
pub(super) fn slide_ranks(ranks: &mut Vec<u32>, values: &[f64]) {
    let [oldest, kept @ .., newest] = values else { return };
    let above = |a: f64, b: f64| u32::from(a > b) + u32::from(a >= b);
    ranks.remove(0);
    for (rank, &value) in ranks.iter_mut().zip(kept) {
        *rank = *rank + above(value, *newest) - above(value, *oldest);
    }
    ranks.push(2 + kept.iter().map(|&value| above(*newest, value)).sum::<u32>());
}
