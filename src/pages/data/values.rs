//! What both data pages say of the values, and which series they feature.

use crate::Result;
use crate::chart::{Axis, Scale};
use crate::data::{Prepared, Standardizing, ValueKind};
use crate::pages::Context;

/// The longest name of a series in a title or a legend.
pub const NAME_LENGTH: usize = 18;

/// The place of the series that charts of one series show: the first selected, or else the first.
pub fn featured(context: &Context) -> Result<usize> {
    Ok(context.selected()?.first().copied().unwrap_or(0))
}

/// What the values that the methods use are called, and how they are drawn.
pub struct Values {
    /// For an axis.
    one: &'static str,
    /// For a sentence.
    pub several: &'static str,
    scale: Scale,
}

impl Values {
    pub fn of(data: &Prepared) -> Self {
        match (data.standardizing, data.kind) {
            (Standardizing::None, ValueKind::Pnl) => Self { one: "P&L", several: "P&L values", scale: Scale::Linear },
            (Standardizing::None, _) => Self { one: "Return", several: "returns", scale: Scale::Percent },
            _ => Self { one: "Residual", several: "residuals", scale: Scale::Linear },
        }
    }

    pub fn axis(self) -> Axis {
        Axis::new(self.one, self.scale)
    }
}
