//! The pages of the tail test.

mod basket_table;
mod baskets;
mod curve;
mod falls;
mod finding;
mod inputs;
mod notes;
mod pairs;
mod scales;
mod tables;
#[cfg(test)]
mod tests;

pub use self::baskets::{baskets, baskets_of_size, sizes};
pub use self::curve::curve;
pub use self::finding::{Outcome, verdict};
pub use self::inputs::{chance_options, fitted_panel, options};
pub use self::notes::{basket_notes, fit_notes, sizes_left_out};
pub use self::pairs::pairs;
pub use self::scales::nu_text;
pub use self::tables::tested_points;
use crate::pages::view::{Description, Tab};
use crate::session::Page;
pub use crate::session::settings::tails::{PairMeasure, Settings};

pub const VIEW: Description = Description {
    title: "Tail test",
    purpose: "Whether they crash together more than correlation says",
    manual: include_str!("../../../docs/tail-test.md"),
    tabs: &[
        Tab::new(Page::TailCurve, "Test", curve)
            .answers(3, "Do they crash together?")
            .card(falls::card)
            .drags(curve::drag),
        Tab::new(Page::TailPairs, "Pair matrix", pairs),
        Tab::new(Page::TailBaskets, "Baskets", baskets).drags(baskets::drag),
    ],
};
