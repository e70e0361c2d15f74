//! When a row happened.

use std::fmt;
use std::str::FromStr;

#[cfg(any(feature = "cli", test))]
use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Error;

const EPOCH: DateTime = date(1970, 1, 1).at(0, 0, 0, 0);
const SECONDS_A_DAY: f64 = 86_400.0;

/// The date of a row, or its number in data without dates.
///
/// It prints and parses as `2020-03-10`, `2020-03-10T09:30:00` or `17`, and earlier stamps compare as smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Stamp(When);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum When {
    Row(u32),
    Calendar(DateTime),
}

impl Stamp {
    /// The stamp of a row in data without dates. Rows count from 1.
    pub fn row(number: u32) -> Self {
        Self(When::Row(number))
    }

    pub(crate) fn day(date: Date) -> Self {
        Self::moment(date.at(0, 0, 0, 0))
    }

    pub(crate) fn moment(time: DateTime) -> Self {
        Self(When::Calendar(time))
    }

    /// The date and time, unless this is a row number.
    pub fn calendar(self) -> Option<DateTime> {
        match self.0 {
            When::Row(_) => None,
            When::Calendar(time) => Some(time),
        }
    }

    /// The place on a time axis: days since 1970, or the row number.
    pub(crate) fn position(self) -> f64 {
        match self.0 {
            When::Row(number) => f64::from(number),
            When::Calendar(time) => time.duration_since(EPOCH).as_secs_f64() / SECONDS_A_DAY,
        }
    }

    /// The calendar stamp at a [`position`](Self::position), to the second; `None` beyond the year ±9999.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn at_position(days: f64) -> Option<Self> {
        let seconds = SignedDuration::try_from_secs_f64((days * SECONDS_A_DAY).round()).ok()?;
        EPOCH.checked_add(seconds).ok().map(Self::moment)
    }

    /// The one of these rising stamps that is nearest to a [`position`](Self::position).
    #[cfg(feature = "gui")]
    pub(crate) fn nearest(stamps: &[Self], position: f64) -> Option<Self> {
        let after = stamps.partition_point(|stamp| stamp.position() < position);
        let distance = |stamp: &Self| (stamp.position() - position).abs();
        stamps.iter().skip(after.saturating_sub(1)).take(2).copied().min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// For sentences: `10 Mar 2020`, `10 Mar 2020 09:30` or `row 17`.
    pub(crate) fn readable(self) -> String {
        match self.0 {
            When::Row(number) => format!("row {number}"),
            When::Calendar(time) if is_midnight(time) => time.strftime("%-d %b %Y").to_string(),
            When::Calendar(time) => time.strftime("%-d %b %Y %H:%M").to_string(),
        }
    }
}

impl From<Date> for Stamp {
    fn from(date: Date) -> Self {
        Self::day(date)
    }
}

impl From<DateTime> for Stamp {
    fn from(time: DateTime) -> Self {
        Self::moment(time)
    }
}

fn is_midnight(time: DateTime) -> bool {
    time.time() == jiff::civil::Time::midnight()
}

impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            When::Row(number) => number.fmt(f),
            When::Calendar(time) if is_midnight(time) => time.date().fmt(f),
            When::Calendar(time) => time.fmt(f),
        }
    }
}

impl FromStr for Stamp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        text.parse()
            .map(Self::row)
            .or_else(|_| text.parse().map(Self::moment))
            .map_err(|_| Error::InvalidOption(format!("“{text}” is neither a date like 2020-03-10 nor a row number.")))
    }
}

impl Serialize for Stamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Stamp {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stamp_survives_text_and_the_time_axis() {
        for text in ["2020-03-10", "1871-01-01", "2020-03-10T09:30:00"] {
            let stamp: Stamp = text.parse().unwrap();
            assert_eq!(stamp.to_string(), text);
            assert_eq!(Stamp::at_position(stamp.position()), Some(stamp));
        }
        assert_eq!("17".parse(), Ok(Stamp::row(17)));
        assert!("10/03/2020".parse::<Stamp>().is_err());
    }
}
