//! A stretch of dates.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Stamp;
use crate::Error;

/// The rows from one date to another, both included. It prints and parses as `2020-01-01..2020-06-30`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Period {
    /// The first date.
    pub from: Stamp,
    /// The last date.
    pub to: Stamp,
}

impl Period {
    /// The period of one or more `rows` of these rising stamps.
    pub(crate) fn of_rows(stamps: &[Stamp], rows: Range<usize>) -> Self {
        Self { from: stamps[rows.start], to: stamps[rows.end - 1] }
    }

    /// Its rows among these rising stamps; none if it ends before it starts. A last date counts with all its hours.
    pub(crate) fn rows(self, stamps: &[Stamp]) -> Range<usize> {
        let on_last_day = |stamp: Stamp| stamp.calendar().is_some_and(|time| Stamp::day(time.date()) == self.to);
        let start = stamps.partition_point(|&stamp| stamp < self.from);
        start..stamps.partition_point(|&stamp| stamp <= self.to || on_last_day(stamp)).max(start)
    }

    /// For sentences: `10 Mar 2020 to 30 Jun 2020`.
    pub(crate) fn readable(self) -> String {
        format!("{} to {}", self.from.readable(), self.to.readable())
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.from, self.to)
    }
}

impl FromStr for Period {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (from, to) = text
            .split_once("..")
            .ok_or_else(|| Error::InvalidOption(format!("“{text}” is not a period like 2020-01-01..2020-06-30.")))?;
        Ok(Self { from: from.parse()?, to: to.parse()? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ends_count_with_all_their_hours() {
        let stamps = ["2020-01-01", "2020-01-02T09:00", "2020-01-03T09:00", "2020-01-04"].map(|s| s.parse().unwrap());
        let rows = |text: &str| text.parse::<Period>().unwrap().rows(&stamps);
        assert_eq!(rows("2020-01-02..2020-01-03"), 1..3);
        assert_eq!(rows("2019-01-01..2021-01-01"), 0..4);
        assert!(rows("2020-01-04..2020-01-01").is_empty());
        assert!("2020-01-02".parse::<Period>().is_err());
    }
}
