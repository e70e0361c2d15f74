//! The data pages.

mod diagnostics;
mod series;
#[cfg(test)]
mod tests;

pub use self::diagnostics::{diagnosed, diagnostics, diagnostics_of_series, kurtosis_pairs};
pub use self::series::series;
use crate::Result;
use crate::analysis::diagnostics::Options;
use crate::data::{Prepared, Standardizing, ValueKind};
use crate::figure::Context;

/// The longest name of a series in a title or a legend.
const NAME_LENGTH: usize = 18;

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Settings {
    pub diagnostics: Options,
}

/// The place of the series that charts of one series show: the first selected, or else the first.
fn featured(context: &Context) -> Result<usize> {
    Ok(context.selected()?.first().copied().unwrap_or(0))
}

/// What one of the values that the methods use is called, and what several are.
fn value_words(data: &Prepared) -> [&'static str; 2] {
    match (data.standardizing, data.kind) {
        (Standardizing::None, ValueKind::Pnl) => ["P&L", "P&L values"],
        (Standardizing::None, _) => ["Return", "returns"],
        _ => ["Residual", "residuals"],
    }
}
