//! The scatter of a pair beside its Gaussian and t twins, and the families that fit it best.

mod charts;
mod clouds;
mod corners;
mod families;
mod periods;
#[cfg(test)]
mod tests;

pub use self::clouds::{Comparison, clouds};
pub use self::families::{families, fits};
pub use self::periods::Period;
pub use crate::analysis::scatter::Scale;
use crate::chart::{Link, format};
use crate::data::Panel;
use crate::pages::view::{Description, Tab};
use crate::session::Page;
pub use crate::session::settings::scatter::Settings;

pub const VIEW: Description = Description {
    title: "Scatter",
    purpose: "What a pair looks like, beside what two models would give",
    manual: include_str!("../../../docs/scatter.md"),
    tabs: &[
        Tab::new(Page::Scatter, "Pair", clouds).drags(charts::drag_threshold),
        Tab::new(Page::Families, "Families", families),
    ],
};

/// The two names, short enough for a sentence.
fn names(pair: &Panel) -> [String; 2] {
    [0, 1].map(|series| format::shortened(pair.name(series), 24))
}

/// Opens another page on this pair.
fn link(page: Page, pair: &Panel) -> Link {
    Link::to(page).of([pair.id(0), pair.id(1)])
}
