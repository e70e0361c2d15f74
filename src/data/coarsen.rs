//! From rows to weeks, months or longer: for series of different calendars, and at the user's wish.

use std::borrow::Cow;
use std::ops::Range;

use super::table::{Column, Meaning, Table};
use super::{Frequency, Step};
use crate::setting::Setting;
use crate::words::listed;
use crate::{Error, Result};

impl Table<'_> {
    /// Joins series that are weekly or slower by their week, month, quarter or year, whichever day stamps them, and
    /// brings faster series to the slowest. `None` if their dates already agree.
    pub fn on_one_calendar(&self, notes: &mut Vec<String>) -> Option<Self> {
        let step = self.columns.iter().filter_map(|column| column.step).max()?;
        let joined = self.by(step, |column| column.step.is_some());
        let (faster, slowest): (Vec<_>, Vec<_>) = self.columns.iter().partition(|column| column.step != Some(step));
        let noun = step.noun();
        if !faster.is_empty() {
            let [faster, slowest] = [faster, slowest].map(|columns| listed(columns.iter().map(|one| one.name), 5));
            notes.push(format!("Brought {faster} to one value a {noun}, like {slowest}."));
        } else if joined.shared_rows().len() > self.shared_rows().len() {
            notes.push(format!("Joined the series by {noun}, since they are dated on different days of it."));
        } else {
            return None;
        }
        Some(joined)
    }

    /// One row a week or a month, at the last date of each on which every series has a value.
    pub fn at_frequency(&self, frequency: Frequency, notes: &mut Vec<String>) -> Result<Self> {
        if self.stamps[0].calendar().is_none() {
            return Err(Error::InvalidOption(format!(
                "The rows have no dates, so they cannot be made {}. Use the rows as read {}.",
                frequency.label().to_lowercase(),
                Setting::Frequency
            )));
        }
        let (table, noun) = (self.by(frequency.step(), |_| false), frequency.step().noun());
        notes.push(if table.stamps.len() < self.stamps.len() {
            format!("Took one row a {noun} {}, at the last date of each that the series share.", Setting::Frequency)
        } else {
            format!("No {noun} has more than one row, so the frequency {} changes nothing.", Setting::Frequency)
        });
        Ok(table)
    }

    /// One row for each period of `step`. A series that `has_own_dates` gives what it has in the period. For the
    /// others the period ends on the last date that they all share, so that they span the same days.
    fn by(&self, step: Step, has_own_dates: impl Fn(&Column) -> bool) -> Self {
        let shared = self.complete(|column| !has_own_dates(column));
        let (mut periods, mut spans): (Vec<Range<usize>>, Vec<Range<usize>>) = (Vec::new(), Vec::new());
        for stamps in self.stamps.chunk_by(|&a, &b| step.period_of(a) == step.period_of(b)) {
            let start = periods.last().map_or(0, |period| period.end);
            let period = start..start + stamps.len();
            // What came after the last shared date of the period before belongs to this one.
            let from = spans.last().filter(|span| !span.is_empty()).map_or(start, |span| span.end);
            spans.push(period.clone().rfind(|&row| shared[row]).map_or(start..start, |last| from..last + 1));
            periods.push(period);
        }
        let spans_of = |column: &Column| if has_own_dates(column) { &periods } else { &spans };
        let stamp = |place: usize| {
            let last_row = |column: &Column| spans_of(column)[place].clone().rfind(|&row| !column.values[row].is_nan());
            self.stamps[self.columns.iter().filter_map(last_row).max().unwrap_or(periods[place].end - 1)]
        };
        let columns = self.columns.iter().map(|column| {
            let (spans, &Column { id, name, meaning, step, .. }) = (spans_of(column), column);
            let values = match meaning {
                Meaning::Price => combined(&column.values, spans, |_, later| later),
                Meaning::SimpleReturn => combined(&column.values, spans, |sum, later| sum + later + sum * later),
                Meaning::Additive => combined(&column.values, spans, |sum, later| sum + later),
            };
            // The variances of independent days add up, and so do the squares of their VaR.
            let var = column.var.as_ref().map(|var| combined(var, spans, f64::hypot));
            Column { id, name, values, var, meaning, step }
        });
        Self { stamps: (0..periods.len()).map(stamp).collect(), columns: columns.collect() }
    }
}

/// One value for each span of rows, or a gap where it holds none.
fn combined(values: &[f64], spans: &[Range<usize>], combine: impl Fn(f64, f64) -> f64) -> Cow<'static, [f64]> {
    let present = |span: &Range<usize>| values[span.clone()].iter().copied().filter(|value| !value.is_nan());
    spans.iter().map(|span| present(span).reduce(&combine).unwrap_or(f64::NAN)).collect()
}
