//! What a click on a mark, a row or a button does.

use crate::data::{Period, SeriesId, Stamp};

/// It changes the parts of the selection that it names, and may open a page.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub date: Option<Stamp>,
    /// None, one or two, the earlier first.
    pub periods: Option<Vec<Period>>,
    pub series: Option<Vec<SeriesId>>,
    pub page: Option<Destination>,
}

/// A page, by a number that only the list of pages can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Destination(pub usize);

impl Link {
    pub fn to(page: impl Into<Destination>) -> Self {
        Self { page: Some(page.into()), ..Self::default() }
    }

    pub fn at(self, date: Stamp) -> Self {
        Self { date: Some(date), ..self }
    }

    pub fn over(self, periods: impl IntoIterator<Item = Period>) -> Self {
        Self { periods: Some(periods.into_iter().collect()), ..self }
    }

    pub fn of(self, series: impl IntoIterator<Item = SeriesId>) -> Self {
        Self { series: Some(series.into_iter().collect()), ..self }
    }
}
