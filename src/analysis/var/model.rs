//! What the three methods know on the eve of each day. Nothing here reads a row from that day on.

use std::ops::Range;

use rayon::prelude::*;

use crate::analysis::lcp::{Likelihood, Powers, Procedure, Sums};
use crate::analysis::pieces;
use crate::data::{Panel, Standardizing, standardize};
use crate::stats::ewma;
use crate::stats::ranks::doubled_ranks;
use crate::{Progress, Result};

/// The consecutive days that one task takes, so that it sorts once and then moves its window a row at a time.
const RUN_OF_DAYS: usize = 16;

/// The fitted part of the backtest, which no weight, level or draw changes.
pub struct Model {
    pub(super) returns: Panel,
    pub(super) residuals: Panel,
    /// Each series' forecast of its variance for each row.
    pub(super) variances: Vec<Vec<f64>>,
    pub(super) window: usize,
    /// For each row from `window` on.
    pub(super) thetas: Vec<Thetas>,
    pub(super) notes: Vec<String>,
}

/// The Clayton θ that each copula method forecasts with.
#[derive(Clone, Copy)]
pub(super) struct Thetas {
    pub adaptive: f64,
    pub window: f64,
}

impl Model {
    /// For returns and a window that met [`Options::require`](super::Options::require).
    pub fn fit(returns: &Panel, window: usize, procedure: &Procedure, progress: &Progress) -> Result<Self> {
        progress.begin("Fitting each day's copula", returns.rows() - window)?;
        let mut notes = Vec::new();
        let residuals = standardize(returns, Standardizing::Ewma, |_| None, &mut notes, progress)?;
        let (steps, procedure) = (procedure.critical().len(), procedure.within(window));
        if procedure.critical().len() < steps {
            notes.push(format!(
                "Only {} of the adaptive copula's {steps} steps fit in the window of {window} rows.",
                procedure.critical().len()
            ));
        }
        let likelihood = Likelihood::new(returns.width());
        let u = |doubled_rank: usize| doubled_rank as f64 / (2 * (window + 1)) as f64;
        let powers: Vec<Powers> = (0..=2 * window).map(|rank| likelihood.powers(u(rank))).collect();

        let fit_run = |days: Range<usize>| -> Result<Vec<Thetas>> {
            let rank =
                |values: &[f64]| progress.check().map(|()| doubled_ranks(&values[days.start - window..days.start]));
            let mut ranks: Vec<Vec<u32>> = residuals.columns().map(rank).collect::<Result<_>>()?;
            let mut sums = Sums::with_capacity(window);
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
                    sums.push(likelihood.of_powers(ranks.iter().map(|ranks| &powers[ranks[row] as usize])));
                }
                let theta = |length| likelihood.theta(sums.last(length, window).peak().place);
                Ok(Thetas { adaptive: theta(procedure.choose(&sums, window)), window: theta(window) })
            };
            days.clone().map(fit_day).collect()
        };
        let runs: Vec<Range<usize>> = runs(window..returns.rows()).collect();
        let thetas = runs.into_par_iter().map(fit_run).collect::<Result<Vec<_>>>()?.concat();
        let variances = returns.columns().map(ewma::variances).collect();
        Ok(Self { returns: returns.clone(), residuals, variances, window, thetas, notes })
    }

    /// The rows that get a forecast.
    pub(super) fn days(&self) -> Range<usize> {
        self.window..self.returns.rows()
    }

    /// What a unit of value in each series really gained on that row.
    pub(super) fn gains(&self, day: usize) -> Vec<f64> {
        self.returns.columns().map(|values| values[day].exp_m1()).collect()
    }
}

/// The P&L of a portfolio with these shares.
pub(super) fn pnl(shares: &[f64], gains: &[f64]) -> f64 {
    shares.iter().zip(gains).map(|(share, gain)| share * gain).sum()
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
