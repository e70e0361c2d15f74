//! What all views point at.

use serde::{Deserialize, Serialize};

#[cfg(any(feature = "gui", test))]
use crate::chart::Link;
use crate::data::{Period, SeriesId, Stamp};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Selection {
    pub date: Option<Stamp>,
    /// None, one to look at, or two to compare. Two take the place of the windows on either side of the date.
    pub periods: Vec<Period>,
    /// A pair or a sub-portfolio; empty for the whole panel. Views of a pair take the first two.
    pub series: Vec<SeriesId>,
}

impl Selection {
    /// A date of its own ends the comparison of periods.
    pub fn set_date(&mut self, date: Option<Stamp>) {
        (self.date, self.periods) = (date, Vec::new());
    }

    /// With two periods, the date moves to the start of the second, so that every time axis marks it.
    pub fn set_periods(&mut self, periods: Vec<Period>) {
        (self.date, self.periods) = (periods.get(1).map(|later| later.from), periods);
    }

    pub fn two_periods(&self) -> Option<[Period; 2]> {
        self.periods.as_slice().try_into().ok()
    }

    #[cfg(any(feature = "gui", test))]
    pub fn follow(&mut self, link: &Link) {
        match (&link.periods, link.date) {
            (Some(periods), _) => self.set_periods(periods.clone()),
            (None, Some(date)) => self.set_date(Some(date)),
            (None, None) => {}
        }
        if let Some(series) = &link.series {
            self.series.clone_from(series);
        }
    }

    /// Whether `link` names a part of the selection, and following it would change nothing.
    #[cfg(feature = "gui")]
    pub fn is_at(&self, link: &Link) -> bool {
        let mut followed = self.clone();
        followed.follow(link);
        (link.date.is_some() || link.periods.is_some() || link.series.is_some()) && followed == *self
    }
}
