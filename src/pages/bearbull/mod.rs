//! Bear and bull: one pair's corners, all pairs, and the portfolio.

mod corner_finding;
mod corners;
mod curves;
mod inputs;
mod pair_finding;
mod pair_tables;
mod pairs;
mod portfolio;
#[cfg(test)]
mod tests;
mod words;

pub use self::corners::corners;
#[cfg(feature = "gui")]
pub use self::inputs::bear_share;
pub use self::inputs::options;
pub use self::pairs::{pairs, verdict};
pub use self::portfolio::portfolio;
pub use self::words::share_notes;
use crate::pages::view::{Description, Tab};
use crate::session::Page;
pub use crate::session::settings::bearbull::{PairValue, Settings};

pub const VIEW: Description = Description {
    title: "Bear and bull",
    purpose: "Whether they move together more in falling markets",
    manual: include_str!("../../../docs/bear-and-bull.md"),
    tabs: &[
        Tab::new(Page::Corners, "Corners", corners).drags(curves::drag),
        Tab::new(Page::CornerPairs, "All pairs", pairs)
            .answers(4, "Is it worse in falling markets?")
            .card(pairs::card)
            .drags(curves::drag),
        Tab::new(Page::CornerPortfolio, "Portfolio", portfolio).drags(curves::drag),
    ],
};
