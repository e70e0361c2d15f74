//! Value-at-Risk: the next day's, the backtest of one portfolio, and the errors over random ones.

pub mod backtest;
mod charts;
mod finding;
mod inputs;
pub mod portfolios;
mod tables;
#[cfg(test)]
mod tests;
mod words;

pub use self::inputs::options;
#[cfg(any(feature = "gui", test))]
pub use self::inputs::sizes;
use crate::pages::view::{Description, Tab};
use crate::session::Page;

pub const VIEW: Description = Description {
    title: "Value-at-Risk",
    purpose: "How much the next day can lose, and which way of forecasting that held its level",
    manual: include_str!("../../../docs/value-at-risk.md"),
    tabs: &[
        Tab::new(Page::Backtest, "Forecast and backtest", backtest::page)
            .answers(6, "What does it mean for Value-at-Risk?")
            .card(backtest::card),
        Tab::new(Page::Portfolios, "Random portfolios", portfolios::page),
    ],
};
