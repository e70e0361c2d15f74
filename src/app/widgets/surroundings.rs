//! What the blocks of a figure need to know of the rest.

use crate::data::Stamp;
use crate::pages::Finding;
use crate::session::{Page, Settings};

pub struct Surroundings<'a> {
    pub page: Page,
    pub settings: &'a Settings,
    /// The dates that a click can select.
    pub stamps: &'a [Stamp],
    pub serial: u64,
    pub finding: &'a Finding,
    /// Whether the figure is complete and current, and so fit to export.
    pub is_final: bool,
}

impl Surroundings<'_> {
    pub fn stamp_near(&self, position: f64) -> Option<Stamp> {
        Stamp::nearest(self.stamps, position)
    }
}
