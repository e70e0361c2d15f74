//! One-day Value-at-Risk for the next day, and its backtest, by historical simulation, two Clayton copulas and RiskMetrics.
//!
//! After Giacomini, Härdle and Spokoiny (2007), sections 3 and 6. A forecast uses no row from its own day on.

mod clayton;
mod covariance;
mod coverage;
mod draws;
mod historical;
mod history;
mod holdings;
mod lanes;
mod method;
mod model;
mod noise;
mod options;
mod portfolios;
mod results;
mod screen;
mod simulated;
mod tally;
#[cfg(test)]
pub(crate) mod tests;

#[cfg(feature = "cli")]
pub(crate) use self::coverage::FEWEST_EXPECTED;
#[cfg(feature = "cli")]
pub(crate) use self::coverage::SIGNIFICANCE;
pub use self::coverage::{Coverage, Record, TrafficLight};
use self::history::History;
use self::holdings::Holdings;
pub use self::method::{Hold, Method};
pub use self::options::Options;
pub use self::portfolios::{Errors, Portfolios, portfolios};
use self::results::Tail;
pub use self::results::{Backtest, Forecast, Outlook};
use self::simulated::Simulated;
use crate::data::Panel;
use crate::{Progress, Result};

/// Forecasts and backtests one portfolio, on log returns that have not been standardised.
///
/// # Errors
/// If an option is out of range, the weights do not match the series or are all zero, the panel is no longer than the
/// window, a series is constant, a value is too large for a log return, or the work is beyond the budget.
pub fn run(returns: &Panel, options: &Options, progress: &Progress) -> Result<Backtest> {
    options.require(returns)?;
    let (holdings, history) =
        (Holdings::new(returns, options)?, History::of(returns, options.window, options.is_pnl, progress)?);
    let pnl = history.past_days().map(|day| history::pnl(&holdings.on(day).shares, &history.gains(day))).collect();
    let last = holdings.on(returns.rows());
    let mut backtest = Backtest {
        dates: returns.stamps()[history.past_days()].to_vec(),
        weights: last.shares,
        is_gross: last.is_gross,
        is_pnl: options.is_pnl,
        pnl,
        lcp_theta: Vec::new(),
        window_theta: Vec::new(),
        results: Vec::new(),
        next: Vec::new(),
        notes: history.notes.clone(),
    };
    let key = Options { methods: Vec::new(), portfolios: 0, ..options.clone() };
    let bytes_a_method = history.all_days().len() * (24 + size_of::<Tail>() * options.levels.len());
    if options.simulated().next().is_some() {
        let simulated = progress.kept(returns, key.clone(), |_: &Simulated| 3 * bytes_a_method, simulated::simulate)?;
        (backtest.lcp_theta, backtest.window_theta) =
            simulated.thetas[..backtest.dates.len()].iter().map(|&[lcp, window]| (lcp, window)).unzip();
        backtest.notes.extend_from_slice(&simulated.notes);
        for (level, &alpha) in options.levels.iter().enumerate() {
            for method in options.simulated() {
                add(
                    &mut backtest,
                    method,
                    alpha,
                    simulated.tails.iter().map(|day| day[method as usize][level]).collect(),
                );
            }
        }
    }
    if options.methods.contains(&Method::Historical) {
        let tails = progress.kept(
            returns,
            key,
            |_| bytes_a_method,
            |returns, options, progress| {
                let history = History::of(returns, options.window, options.is_pnl, progress)?;
                historical::tails(&history, &Holdings::new(returns, options)?, &options.levels, progress)
            },
        )?;
        for (level, &alpha) in options.levels.iter().enumerate() {
            add(&mut backtest, Method::Historical, alpha, tails.iter().map(|day| day[level]).collect());
        }
    }
    Ok(backtest)
}

/// `tails` holds each past day, and then the next.
fn add(backtest: &mut Backtest, method: Method, alpha: f64, tails: Vec<Tail>) {
    let (past, next) = (&tails[..backtest.pnl.len()], tails[backtest.pnl.len()]);
    let exceeded: Vec<bool> = past.iter().zip(&backtest.pnl).map(|(tail, &pnl)| pnl < tail.quantile).collect();
    let (var, shortfall) = past.iter().map(|tail| (tail.quantile, tail.mean)).unzip();
    backtest.results.push(Forecast {
        method,
        alpha,
        var,
        shortfall,
        coverage: Coverage::of(&exceeded, alpha),
        exceeded,
    });
    backtest.next.push(Outlook { method, alpha, var: next.quantile, shortfall: next.mean });
}
