//! The adaptive copula: θ through time, and the tests behind one day.

mod charts;
mod day;
mod finding;
mod inputs;
mod path;
mod reading;
mod tables;
#[cfg(test)]
mod tests;

pub use self::day::day;
pub use self::inputs::options;
pub use self::path::path;
use crate::pages::view::{Description, Tab};
use crate::session::Page;
pub use crate::session::settings::lcp::Reading;

pub const VIEW: Description = Description {
    title: "Adaptive copula",
    purpose: "How the tendency to crash together has moved through time",
    manual: include_str!("../../../docs/adaptive-copula.md"),
    tabs: &[
        Tab::new(Page::LcpPath, "Path", path).answers(5, "How has crash risk moved?").card(path::card),
        Tab::new(Page::LcpDay, "One day", day),
    ],
};
