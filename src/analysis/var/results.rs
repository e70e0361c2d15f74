//! What the backtest of one portfolio reports.

use serde::Serialize;

use super::coverage::{self, Coverage};
use super::method::Method;
use crate::data::Stamp;

/// One portfolio's forecasts and what came of them. The lists run parallel to `dates`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Backtest {
    /// The forecast days.
    pub dates: Vec<Stamp>,
    /// The share of the value in each series, after the last row.
    pub weights: Vec<f64>,
    /// Whether that value is the gross one, because long and short positions all but cancel. Otherwise it is the net.
    pub is_gross: bool,
    /// Whether the data was P&L. Every figure is then an amount, and the weights are not scaled.
    pub(crate) is_pnl: bool,
    /// The real P&L per unit of value.
    pub pnl: Vec<f64>,
    /// The θ that [`Method::Lcp`] forecast with; empty if no method was simulated.
    pub lcp_theta: Vec<f64>,
    /// The θ that [`Method::Window`] forecast with; empty likewise.
    pub window_theta: Vec<f64>,
    /// One for each level and simulated method, and then [`Method::Historical`] at each level.
    pub results: Vec<Forecast>,
    /// The forecasts for the day after the last row, parallel to `results`.
    pub next: Vec<Outlook>,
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

/// One method's forecast at one level, for the day after the last row.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Outlook {
    /// How it was made.
    pub method: Method,
    /// The level α.
    pub alpha: f64,
    /// The α-quantile of the P&L, negative for a loss.
    pub var: f64,
    /// The mean P&L at or below that quantile.
    pub shortfall: f64,
}

/// The worst scenarios of a day.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tail {
    pub quantile: f64,
    pub mean: f64,
}

impl Backtest {
    /// Whether any method is shown to have missed this level.
    pub fn found(&self, alpha: f64) -> bool {
        self.results.iter().any(|forecast| forecast.alpha == alpha && forecast.coverage.record.is_missed())
    }
}

impl Forecast {
    /// The p-value of McNemar's exact test that this forecast and another of the same days are exceeded equally often.
    pub fn difference_p(&self, other: &Self) -> f64 {
        coverage::difference_p(self.exceeded.iter().copied().zip(other.exceeded.iter().copied()))
    }
}
