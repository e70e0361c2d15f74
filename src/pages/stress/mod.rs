//! The pages of the stress calculators.

mod book;
mod comparison;
mod defaults;
mod falls;
mod inputs;
#[cfg(test)]
mod tests;

pub use self::book::{book_risk, option_book};
pub use self::defaults::{default_spreads, defaults};
pub use self::falls::{Falls, joint_falls};
#[cfg(feature = "gui")]
pub use self::inputs::Fitted;
pub use self::inputs::Inputs;
#[cfg(any(feature = "gui", test))]
pub use self::inputs::fitted;
use crate::pages::view::{Description, Tab};
use crate::session::Page;
pub use crate::session::settings::stress::Settings;

pub const VIEW: Description = Description {
    title: "Stress",
    purpose: "What the Gaussian assumption costs, in falls, options and defaults",
    manual: include_str!("../../../docs/stress.md"),
    tabs: &[
        Tab::new(Page::JointFalls, "Joint falls", joint_falls).drags(falls::drag),
        Tab::new(Page::OptionBook, "Option book", option_book),
        Tab::new(Page::Defaults, "k-th to default", defaults),
    ],
};
