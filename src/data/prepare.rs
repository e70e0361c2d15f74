//! From a dataset to the panels that the methods use.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Panel, Truth};

/// What the numbers in a dataset are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ValueKind {
    /// Prices, of which log returns are taken.
    Prices,
    /// Returns.
    Returns,
    /// Profit and loss, in money.
    Pnl,
}

/// The choices that turn a dataset into panels.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Preparation {}

/// A dataset made ready for the methods.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Prepared {
    /// The standardised values, which every method but the backtest uses.
    pub residuals: Panel,
    /// The returns or P&L before standardising, on the same rows.
    pub returns: Panel,
    /// What the dataset's numbers were taken to be.
    pub kind: ValueKind,
    /// Every guess made, and everything left out.
    pub notes: Vec<String>,
    pub(crate) truth: Option<Arc<Truth>>,
}

#[cfg(test)]
impl Prepared {
    pub(crate) fn of_returns(panel: Panel) -> Self {
        Self { residuals: panel.clone(), returns: panel, kind: ValueKind::Returns, notes: Vec::new(), truth: None }
    }
}
