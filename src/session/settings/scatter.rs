//! The settings of the scatter.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::analysis::scatter::Scale;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub scale: Scale,
    /// The share of each series that counts as extreme at either end; on the scale of returns, that of a normal law.
    /// Absent until the user sets it.
    pub corner: Option<f64>,
    /// Whether the selected periods, or the rows on either side of the selected date, are drawn apart.
    pub split_at_date: bool,
    /// Whether the split at a date takes only `window` rows on each side.
    pub near_date_only: bool,
    /// Where the highlighted window stands, from 0 at the first rows to 1 at the last. It overrides the split.
    pub playhead: Option<f64>,
    /// In rows, and cut down to the rows there are. Absent until the user sets it.
    pub window: Option<usize>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            scale: Scale::default(),
            corner: None,
            split_at_date: true,
            near_date_only: false,
            playhead: None,
            window: None,
        }
    }
}

impl Settings {
    #[cfg(feature = "gui")]
    pub const CORNER: RangeInclusive<f64> = crate::analysis::scatter::Threshold::SHARES;
    pub const WINDOW: RangeInclusive<usize> = 10..=5000;
}
