//! The ways to forecast, and the ways to hold a portfolio.

use serde::{Deserialize, Serialize};

/// A way to forecast tomorrow's joint returns. All use the same EWMA volatilities.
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
    /// Each row of the window's residuals, at today's volatilities, is one scenario.
    Historical,
}

impl Method {
    /// Those that need random draws. Each stands at the place of its number.
    pub(crate) const SIMULATED: [Self; 3] = [Self::Lcp, Self::Window, Self::RiskMetrics];
    /// In the order of trust: the first follows hedges and has no noise of its own.
    pub(crate) const ALL: [Self; 4] = [Self::Historical, Self::Lcp, Self::Window, Self::RiskMetrics];
}

/// What the weights stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Hold {
    /// Parts of the value, restored every day.
    #[default]
    Value,
    /// Numbers of shares, whose parts of the value drift with their prices.
    Shares,
}
