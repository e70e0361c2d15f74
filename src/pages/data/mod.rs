//! The data pages.

mod diagnostics;
mod series;
#[cfg(test)]
mod tests;
mod values;

pub use self::diagnostics::{diagnosed, diagnostics, diagnostics_of_series, independence, kurtosis_pairs};
pub use self::series::series;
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
