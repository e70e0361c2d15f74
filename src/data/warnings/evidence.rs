//! What the search for faults looks at.

use std::ops::Range;

use rayon::prelude::*;

use super::remedy::Remedy;
use crate::data::table::Table;
use crate::data::{Dataset, Panel, Preparation};
use crate::{Progress, Result};

/// Narrowing the dates to fewer rows than this mends nothing.
const FEWEST_ROWS: usize = 10;

pub struct Evidence<'a> {
    pub dataset: &'a Dataset,
    pub preparation: &'a Preparation,
    /// The series on their own dates, where a split or a halt is as plain in monthly returns as in daily ones.
    pub as_read: &'a Table<'a>,
    /// The returns that the methods get. A fault that does not reach them is no fault.
    pub returns: &'a Panel,
    pub residuals: &'a Panel,
}

impl Evidence<'_> {
    /// What `search` finds in each series, given its place.
    pub fn in_each<T: Send>(&self, progress: &Progress, search: impl Fn(usize) -> Option<T> + Sync) -> Result<Vec<T>> {
        let found = (0..self.returns.width()).into_par_iter().map(|place| progress.check().map(|()| search(place)));
        Ok(found.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}

/// The remedy that keeps the longest stretch of the panel between these `faulty` rows, which are in order.
pub fn narrowing(panel: &Panel, faulty: &[Range<usize>]) -> Option<Remedy> {
    let starts = [0].into_iter().chain(faulty.iter().map(|rows| rows.end));
    let ends = faulty.iter().map(|rows| rows.start).chain([panel.rows()]);
    let rows = starts.zip(ends).map(|(start, end)| start..end).max_by_key(Range::len)?;
    (rows.len() >= FEWEST_ROWS).then(|| Remedy::Narrow {
        from: (rows.start > 0).then(|| panel.stamps()[rows.start]),
        to: (rows.end < panel.rows()).then(|| panel.stamps()[rows.end - 1]),
    })
}
