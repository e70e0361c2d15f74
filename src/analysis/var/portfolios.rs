//! The backtest over many random portfolios at once.

use rand::RngExt;
use rand_distr::Exp1;
use serde::Serialize;

use super::draws::{Draws, each_day};
use super::lanes::{Block, LANES};
use super::model::{Model, pnl};
use super::{Method, Options, fit, narrowed};
use crate::data::Panel;
use crate::stats::normal::quantile;
use crate::stats::random::{derive, stream};
use crate::stats::summary::mean;
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// The part of the value that every random portfolio spreads evenly.
const EVEN_PART: f64 = 0.6;
/// The part of the seed that the weights use.
const RANDOM_WEIGHTS: u64 = u64::MAX - 2;

/// How the three methods fare over the equal portfolio and the random ones.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Portfolios {
    /// The number of forecast days.
    pub days: usize,
    /// The weights of each portfolio, the equal one first.
    pub weights: Vec<Vec<f64>>,
    /// One for each level and method.
    pub results: Vec<Errors>,
}

/// The relative exceedance errors of one method at one level.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Errors {
    /// How the Value-at-Risk was forecast.
    pub method: Method,
    /// The level α.
    pub alpha: f64,
    /// (exceedance ratio − α) / α, for each portfolio.
    pub relative_errors: Vec<f64>,
    /// A_W, their mean.
    pub average: f64,
    /// D_W, their standard deviation.
    pub deviation: f64,
    /// The error that a correct forecast stays within 95% of the time. The portfolios share their days and most of
    /// their weights, so averaging over them hardly narrows it.
    pub chance_margin: f64,
}

/// Backtests the equal portfolio and random ones, on the same draws as [`run`](super::run). It ignores the weights.
///
/// # Errors
/// As for [`run`](super::run).
pub fn portfolios(returns: &Panel, options: &Options, progress: &Progress) -> Result<Portfolios> {
    options.require(returns)?;
    options.require_affordable(returns, options.portfolios)?;
    fit(returns, options, progress)?.portfolios(options, progress)
}

impl Model {
    pub fn portfolios(&self, options: &Options, progress: &Progress) -> Result<Portfolios> {
        let weights = random_weights(self.returns.width(), options);
        let shares: Vec<Vec<f32>> = weights.iter().map(|weights| narrowed(weights)).collect();
        let (tail_sizes, days) = (options.tail_sizes(), self.days().len());
        let enough = tail_sizes.iter().copied().max().unwrap_or(0);
        progress.begin("Simulating random portfolios", days)?;
        // A P&L is below the k-th smallest draw exactly if fewer than k draws are at or below it.
        let short_counts = each_day(self, options.seed, progress, |day, draws| {
            let gains = self.gains(day);
            let realised: Vec<f32> = weights.iter().map(|weights| rounded_down(pnl(weights, &gains))).collect();
            count_draws_below(draws, options.draws, &shares, &realised, enough)
        })?;
        let errors = |method: Method, alpha: f64, tail_size: usize| {
            let mut exceedances = vec![0; weights.len()];
            for tally in short_counts.iter().flatten().filter(|tally| tally.method == method) {
                exceedances[tally.portfolio] += usize::from(tally.below < tail_size);
            }
            let errors: Vec<f64> =
                exceedances.iter().map(|&count| (count as f64 / days as f64 - alpha) / alpha).collect();
            let average = mean(&errors);
            let squares: Vec<f64> = errors.iter().map(|error| (error - average).powi(2)).collect();
            let chance_margin = quantile(0.975) * ((1.0 - alpha) / (alpha * days as f64)).sqrt();
            Errors { method, alpha, average, deviation: mean(&squares).sqrt(), relative_errors: errors, chance_margin }
        };
        let levels = options.levels.iter().zip(tail_sizes);
        let results = levels.flat_map(|(&alpha, size)| Method::ALL.map(|method| errors(method, alpha, size))).collect();
        Ok(Portfolios { days, weights, results })
    }
}

/// The draws at or below a portfolio's real P&L.
struct Tally {
    method: Method,
    portfolio: usize,
    below: usize,
}

/// The tallies that stay under `enough`. On most days all of them reach it early, and the other draws are never made.
fn count_draws_below(
    draws: &mut Draws,
    total: usize,
    shares: &[Vec<f32>],
    realised: &[f32],
    enough: usize,
) -> Result<Vec<Tally>> {
    let tallies = |method| (0..shares.len()).map(move |portfolio| Tally { method, portfolio, below: 0 });
    let mut open: Vec<Tally> = Method::ALL.into_iter().flat_map(tallies).collect();
    let mut left = total;
    while left > 0 && !open.is_empty() {
        let used = left.min(LANES);
        draws.advance()?;
        widest(
            #[inline(always)]
            || {
                for tally in &mut open {
                    let block = draws.pnl(tally.method, &shares[tally.portfolio]);
                    tally.below += at_or_below(&block, realised[tally.portfolio], used);
                }
            },
        );
        open.retain(|tally| tally.below < enough);
        left -= used;
    }
    open.shrink_to_fit();
    Ok(open)
}

/// Among the first `used` lanes.
#[inline(always)]
fn at_or_below(block: &Block, limit: f32, used: usize) -> usize {
    let count = |lanes: &[f32]| lanes.iter().map(|&pnl| u32::from(pnl <= limit)).sum::<u32>() as usize;
    // A length known to the compiler keeps the usual case in vector registers.
    if used == LANES { count(&block.0) } else { count(&block.0[..used]) }
}

fn rounded_down(value: f64) -> f32 {
    let nearest = value as f32;
    if f64::from(nearest) > value { nearest.next_down() } else { nearest }
}

/// The equal portfolio, then portfolios drawn uniformly among those whose every weight is at least 0.6/d.
fn random_weights(width: usize, options: &Options) -> Vec<Vec<f64>> {
    let even = 1.0 / width as f64;
    let random = |portfolio: usize| {
        let mut generator = stream(derive(options.seed, RANDOM_WEIGHTS), portfolio as u64);
        let parts: Vec<f64> = (0..width).map(|_| generator.sample(Exp1)).collect();
        let total: f64 = parts.iter().sum();
        parts.iter().map(|part| EVEN_PART * even + (1.0 - EVEN_PART) * part / total).collect()
    };
    std::iter::once(vec![even; width]).chain((0..options.portfolios).map(random)).collect()
}
