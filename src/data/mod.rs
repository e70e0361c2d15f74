//! From bytes to a table, to a dataset, to returns and residuals.

mod choice;
mod dataset;
mod import;
mod panel;
mod period;
mod preparation;
mod prepare;
mod stamp;
mod standardize;
mod step;
#[cfg(test)]
mod tests;
mod truth;

pub(crate) use dataset::Series;
pub use dataset::{Dataset, ValueKind};
pub use import::{
    DateColumn, DateOrder, DecimalMark, Encoding, ImportOptions, Layout, RepeatedDates, Separator, Source, read,
};
pub(crate) use import::{Import, Preview, READABLE_EXTENSIONS, import};
pub use panel::Panel;
pub(crate) use panel::SeriesId;
pub use period::Period;
pub use preparation::{BadPrices, Preparation, Standardizing};
pub use prepare::{Prepared, prepare};
pub use stamp::Stamp;
pub(crate) use standardize::standardize;
pub(crate) use step::Step;
pub(crate) use truth::{Dependence, TrueRow, Truth};
