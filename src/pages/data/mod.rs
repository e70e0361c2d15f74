//! The data pages.

mod diagnostics;
mod series;
#[cfg(test)]
mod tests;

pub use self::diagnostics::{diagnosed, diagnostics, diagnostics_of_series, kurtosis_pairs};
pub use self::series::series;
use crate::Result;
use crate::chart::{Axis, Scale};
use crate::data::{Prepared, Standardizing, ValueKind};
use crate::pages::Context;
use crate::pages::view::{Description, Tab};
use crate::session::Page;

pub const VIEW: Description = Description {
    title: "Data",
    purpose: "What was read, and whether it suits the tests",
    manual: include_str!("../../../docs/data.md"),
    tabs: &[
        Tab::new(Page::Series, "Series", series),
        Tab::new(Page::Diagnostics, "Diagnostics", diagnostics),
        Tab::of_window(Page::Import, "Import").manual(include_str!("../../../docs/input.md")),
    ],
};

/// The longest name of a series in a title or a legend.
const NAME_LENGTH: usize = 18;

/// The place of the series that charts of one series show: the first selected, or else the first.
fn featured(context: &Context) -> Result<usize> {
    Ok(context.selected()?.first().copied().unwrap_or(0))
}

/// What the values that the methods use are called, and how they are drawn.
struct Values {
    /// For an axis.
    one: &'static str,
    /// For a sentence.
    several: &'static str,
    scale: Scale,
}

impl Values {
    fn of(data: &Prepared) -> Self {
        match (data.standardizing, data.kind) {
            (Standardizing::None, ValueKind::Pnl) => Self { one: "P&L", several: "P&L values", scale: Scale::Linear },
            (Standardizing::None, _) => Self { one: "Return", several: "returns", scale: Scale::Percent },
            _ => Self { one: "Residual", several: "residuals", scale: Scale::Linear },
        }
    }

    fn axis(self) -> Axis {
        Axis::new(self.one, self.scale)
    }
}
