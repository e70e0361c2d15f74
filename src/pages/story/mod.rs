//! The story: its view, and its slides as a PowerPoint file.

mod deck;
#[cfg(test)]
mod tests;

pub use self::deck::deck;
use super::view::{Description, Tab};
use crate::session::Page;

pub const VIEW: Description = Description {
    title: "Story",
    purpose: "The views that you pinned, as the slides of a talk",
    manual: include_str!("../../../docs/story.md"),
    tabs: &[Tab::of_window(Page::Story, "Slides")],
};
