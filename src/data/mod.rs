//! From bytes to a table, to a dataset, to returns and residuals.

mod choice;
mod choice_notes;
mod coarsen;
mod dataset;
mod import;
mod panel;
mod period;
mod preparation;
mod prepare;
mod screen;
mod stamp;
mod standardize;
mod step;
mod table;
#[cfg(test)]
mod tests;
mod truth;
mod warnings;

pub(crate) use dataset::Series;
pub use dataset::{Dataset, ValueKind};
pub use import::{
    DateColumn, DateOrder, DecimalMark, Encoding, ImportOptions, Layout, RepeatedDates, Separator, Source, read,
};
#[cfg(feature = "gui")]
pub(crate) use import::{Import, Preview, READABLE_EXTENSIONS, import};
pub use panel::Panel;
pub(crate) use panel::SeriesId;
pub use period::Period;
#[cfg(feature = "cli")]
pub(crate) use preparation::Split;
pub use preparation::{BadPrices, Frequency, Preparation, ReturnKind, Standardizing};
pub use prepare::{Prepared, prepare};
pub use stamp::Stamp;
pub(crate) use standardize::standardize;
pub(crate) use step::Step;
pub(crate) use truth::{Dependence, TrueRow, Truth};
#[cfg(feature = "gui")]
pub(crate) use warnings::Remedy;
pub use warnings::{Warning, WarningKind};
