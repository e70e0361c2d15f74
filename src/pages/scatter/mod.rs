//! The scatter of a pair beside its Gaussian and t twins, and the families that fit it best.

mod charts;
mod clouds;
mod corners;
mod families;
mod inputs;
mod scene;
#[cfg(test)]
mod tests;

pub use self::clouds::clouds;
pub use self::families::families;
#[cfg(feature = "gui")]
pub use self::inputs::options;
pub use self::scene::Scene;
use crate::pages::view::{Description, Tab};
use crate::session::Page;

pub const VIEW: Description = Description {
    title: "Scatter",
    purpose: "What a pair looks like, beside what two models would give",
    manual: include_str!("../../../docs/scatter.md"),
    tabs: &[
        Tab::new(Page::Scatter, "Pair", clouds).drags(charts::drag_threshold),
        Tab::new(Page::Families, "Families", families),
    ],
};
