//! From bytes to a table, to a dataset, to returns and residuals.

mod panel;
mod prepare;
mod stamp;
mod truth;

pub use panel::Panel;
pub(crate) use panel::SeriesId;
pub use prepare::{Preparation, Prepared, ValueKind};
pub use stamp::Stamp;
pub(crate) use truth::{Dependence, TrueRow, Truth};
