//! The backtest over many random portfolios at once.

use std::sync::Arc;

use rand::RngExt;
use rand_distr::Exp1;
use serde::Serialize;

use super::coverage::Record;
use super::history::{History, pnl};
use super::lanes::narrowed;
use super::method::Method;
use super::model::Model;
use super::options::Options;
use super::tally::{Exceedance, Open, Rule};
use super::{draws, historical};
use crate::data::Panel;
use crate::stats::normal::quantile;
use crate::stats::random::{derive, stream};
use crate::stats::summary::mean;
use crate::{Progress, Result};

/// The part of the value that every random portfolio spreads evenly.
const EVEN_PART: f64 = 0.6;
/// The part of the seed that the weights use.
const RANDOM_WEIGHTS: u64 = u64::MAX - 2;

/// How the methods fare over the equal portfolio and the random ones.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Portfolios {
    /// The number of forecast days.
    pub days: usize,
    /// The weights of each portfolio, the equal one first.
    pub weights: Vec<Vec<f64>>,
    /// One for each level and simulated method, and then [`Method::Historical`] at each level.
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
    /// The verdict: whether the mean error lies within that margin.
    pub record: Record,
}

/// Backtests the equal portfolio and random ones, on the same draws as [`run`](super::run). It ignores what is held.
///
/// # Errors
/// As for [`run`](super::run).
pub fn portfolios(returns: &Panel, options: &Options, progress: &Progress) -> Result<Portfolios> {
    options.require(returns)?;
    let (weights, days) = (random_weights(returns.width(), options), returns.rows() - options.window);
    let key = Options { weights: None, hold: Default::default(), prices: None, methods: Vec::new(), ..options.clone() };
    let bytes = |found: &Vec<Exceedance>| size_of_val(found.as_slice());
    let errors = |found: &Arc<Vec<Exceedance>>, method: Method, level: usize| {
        let mut counts = vec![0; weights.len()];
        found
            .iter()
            .filter(|one| one.method == method && one.level == level)
            .for_each(|one| counts[one.portfolio] += 1);
        Errors::of(method, options.levels[level], &counts, days)
    };
    let (levels, mut results) = (0..options.levels.len(), Vec::new());
    if options.simulated().next().is_some() {
        let found = progress.kept(returns, key.clone(), bytes, by_simulation)?;
        let each = levels.clone().flat_map(|level| options.simulated().map(move |method| (method, level)));
        results.extend(each.map(|(method, level)| errors(&found, method, level)));
    }
    if options.methods.contains(&Method::Historical) {
        let found = progress.kept(returns, key, bytes, by_history)?;
        results.extend(levels.map(|level| errors(&found, Method::Historical, level)));
    }
    Ok(Portfolios { days, weights, results })
}

impl Errors {
    /// From each portfolio's count of exceedances.
    fn of(method: Method, alpha: f64, counts: &[usize], days: usize) -> Self {
        let errors: Vec<f64> = counts.iter().map(|&count| (count as f64 / days as f64 - alpha) / alpha).collect();
        let average = mean(&errors);
        let squares: Vec<f64> = errors.iter().map(|error| (error - average).powi(2)).collect();
        let chance_margin = quantile(0.975) * ((1.0 - alpha) / (alpha * days as f64)).sqrt();
        let record = Record::of(alpha, days, average, average.abs() > chance_margin);
        Self {
            method,
            alpha,
            average,
            deviation: mean(&squares).sqrt(),
            relative_errors: errors,
            chance_margin,
            record,
        }
    }
}

fn by_simulation(returns: &Panel, options: &Options, progress: &Progress) -> Result<Vec<Exceedance>> {
    options.afford_draws(returns, options.portfolios, progress)?;
    let (model, weights) = (Model::of(returns, options, progress)?, random_weights(returns.width(), options));
    let all = Open::new(&weights.iter().map(|weights| narrowed(weights)).collect::<Vec<_>>());
    let (rule, days) = (Rule::new(options.draws, &options.tail_sizes()), model.history.past_days());
    progress.begin("Simulating random portfolios", days.len())?;
    let by_day = draws::each_day(&model, days, options.seed, progress, |day, draws| {
        let gains = model.history.gains(day);
        let realised: Vec<f32> = weights.iter().map(|weights| rounded_down(pnl(weights, &gains))).collect();
        rule.exceedances(draws, &all, &realised)
    })?;
    Ok(by_day.into_iter().flatten().collect())
}

fn by_history(returns: &Panel, options: &Options, progress: &Progress) -> Result<Vec<Exceedance>> {
    let (history, weights) =
        (History::of(returns, options.window, options.is_pnl, progress)?, random_weights(returns.width(), options));
    let by_day = historical::each_day(&history, history.past_days(), weights.len(), progress, |day, scenarios| {
        let gains = history.gains(day);
        let exceedances = |(portfolio, shares): (usize, &Vec<f64>)| {
            let levels = scenarios.exceeded(shares, pnl(shares, &gains), &options.levels);
            levels.into_iter().map(move |level| Exceedance { method: Method::Historical, portfolio, level })
        };
        weights.iter().enumerate().flat_map(exceedances).collect::<Vec<_>>()
    })?;
    Ok(by_day.into_iter().flatten().collect())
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
