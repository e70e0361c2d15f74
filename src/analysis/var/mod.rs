//! A backtest of one-day Value-at-Risk, forecast by two Clayton copulas and by RiskMetrics.
//!
//! After Giacomini, Härdle and Spokoiny (2007), sections 3 and 6. A forecast uses no row from its own day on.

mod clayton;
mod covariance;
mod coverage;
mod draws;
mod lanes;
mod model;
mod noise;
mod options;
mod portfolios;
#[cfg(test)]
pub(crate) mod tests;

use serde::{Deserialize, Serialize};

pub(crate) use self::coverage::SIGNIFICANCE;
pub use self::coverage::{Coverage, TrafficLight};
use self::draws::{Draws, each_day};
use self::lanes::LANES;
pub(crate) use self::model::Model;
pub use self::options::Options;
pub use self::portfolios::{Errors, Portfolios, portfolios};
use super::lcp::{self, Procedure};
use crate::data::{Panel, Stamp};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// A way to forecast tomorrow's joint returns. All three use the same EWMA volatilities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum), value(rename_all = "lower"))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// The window's margins, joined by a Clayton copula fitted to an adaptive interval.
    Lcp,
    /// The window's margins, joined by a Clayton copula fitted to the whole window.
    Window,
    /// Normal returns with an EWMA covariance.
    RiskMetrics,
}

impl Method {
    pub(crate) const ALL: [Self; 3] = [Self::Lcp, Self::Window, Self::RiskMetrics];
}

/// One portfolio's forecasts and what came of them. The lists run parallel to `dates`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Backtest {
    /// The forecast days.
    pub dates: Vec<Stamp>,
    /// The share of the net value in each series.
    pub weights: Vec<f64>,
    /// The real P&L per unit of value.
    pub pnl: Vec<f64>,
    /// The θ that [`Method::Lcp`] forecast with.
    pub lcp_theta: Vec<f64>,
    /// The θ that [`Method::Window`] forecast with.
    pub window_theta: Vec<f64>,
    /// One for each level and method.
    pub results: Vec<Forecast>,
    /// Caveats that hold for these returns.
    #[serde(skip)]
    pub notes: Vec<String>,
}

/// One method's forecasts at one level.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Forecast {
    /// How they were made.
    pub method: Method,
    /// The level α.
    pub alpha: f64,
    /// The α-quantile of each day's P&L, negative for a loss.
    pub var: Vec<f64>,
    /// The expected shortfall: the mean P&L at or below that quantile.
    pub shortfall: Vec<f64>,
    /// Whether the real P&L fell below the quantile.
    #[serde(skip)]
    pub exceeded: Vec<bool>,
    /// The tests of those exceedances.
    #[serde(flatten)]
    pub coverage: Coverage,
}

impl Forecast {
    /// The p-value of McNemar's exact test that this forecast and another of the same days are exceeded equally often.
    pub fn difference_p(&self, other: &Self) -> f64 {
        coverage::difference_p(self.exceeded.iter().copied().zip(other.exceeded.iter().copied()))
    }
}

/// Backtests one portfolio on log returns that have not been standardised.
///
/// # Errors
/// If an option is out of range, the weights do not match the series or sum to zero, the panel is no longer than the
/// window, a series is constant, or a value is too large for a log return.
pub fn run(returns: &Panel, options: &Options, progress: &Progress) -> Result<Backtest> {
    options.require(returns)?;
    options.shares(returns.width())?;
    fit(returns, options, progress)?.backtest(options, progress)
}

fn fit(returns: &Panel, options: &Options, progress: &Progress) -> Result<Model> {
    let procedure =
        Procedure::new(&lcp::Options { seed: options.seed, ..options.lcp.clone() }, returns.width(), progress)?;
    Model::fit(returns, options.window, &procedure, progress)
}

impl Model {
    pub fn backtest(&self, options: &Options, progress: &Progress) -> Result<Backtest> {
        let weights = options.shares(self.returns.width())?;
        let (shares, tail_sizes) = (narrowed(&weights), options.tail_sizes());
        progress.begin("Simulating each day's P&L", self.days().len())?;
        let tails = each_day(self, options.seed, progress, |_, draws| {
            Ok(simulate_pnl(draws, options.draws, &shares)?.map(|pnl| lower_tails(&pnl, &tail_sizes)))
        })?;
        let pnl: Vec<f64> = self.days().map(|day| model::pnl(&weights, &self.gains(day))).collect();
        let forecast = |method: Method, level: usize| {
            let (alpha, tails) = (options.levels[level], || tails.iter().map(|day| &day[method as usize][level]));
            let exceeded: Vec<bool> = tails().zip(&pnl).map(|(tail, &pnl)| pnl < tail.quantile).collect();
            let (var, shortfall) = tails().map(|tail| (tail.quantile, tail.mean)).unzip();
            Forecast { method, alpha, var, shortfall, coverage: Coverage::of(&exceeded, alpha), exceeded }
        };
        Ok(Backtest {
            dates: self.returns.stamps()[self.days()].to_vec(),
            lcp_theta: self.thetas.iter().map(|thetas| thetas.adaptive).collect(),
            window_theta: self.thetas.iter().map(|thetas| thetas.window).collect(),
            results: (0..tail_sizes.len())
                .flat_map(|level| Method::ALL.map(|method| forecast(method, level)))
                .collect(),
            notes: self.notes.clone(),
            weights,
            pnl,
        })
    }
}

fn narrowed(weights: &[f64]) -> Vec<f32> {
    weights.iter().map(|&weight| weight as f32).collect()
}

/// `count` draws of a portfolio's P&L by each method.
fn simulate_pnl(draws: &mut Draws, count: usize, shares: &[f32]) -> Result<[Vec<f32>; 3]> {
    let mut pnl = Method::ALL.map(|_| Vec::with_capacity(count.next_multiple_of(LANES)));
    for _ in 0..count.div_ceil(LANES) {
        draws.advance()?;
        widest(
            #[inline(always)]
            || {
                for method in Method::ALL {
                    pnl[method as usize].extend_from_slice(&draws.pnl(method, shares).0);
                }
            },
        );
    }
    pnl.iter_mut().for_each(|pnl| pnl.truncate(count));
    Ok(pnl)
}

/// The smallest draws of a day.
#[derive(Debug, PartialEq)]
struct Tail {
    /// The largest of them.
    quantile: f64,
    mean: f64,
}

fn lower_tails(pnl: &[f32], sizes: &[usize]) -> Vec<Tail> {
    // Integers that order like the floats select faster. The map is its own inverse.
    let flip = |bits: i32| bits ^ (bits >> 31 & i32::MAX);
    let value = |key: i32| f64::from(f32::from_bits(flip(key).cast_unsigned()));
    let mut keys: Vec<i32> = pnl.iter().map(|pnl| flip(pnl.to_bits().cast_signed())).collect();
    let longest = sizes.iter().copied().max().unwrap_or(1);
    keys.select_nth_unstable(longest - 1);
    // Sorted, so that a level's sum does not depend on which other levels were asked for.
    keys[..longest].sort_unstable();
    let tail = |&size: &usize| Tail {
        quantile: value(keys[size - 1]),
        mean: keys[..size].iter().map(|&key| value(key)).sum::<f64>() / size as f64,
    };
    sizes.iter().map(tail).collect()
}
