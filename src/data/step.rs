//! What one row stands for, so that sentences can say days, weeks or months.

use serde::{Deserialize, Serialize};

use super::Stamp;
use crate::words;

/// The usual time from one row to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Step {
    /// No dates, or a step that has no name.
    Row,
    Day,
    Week,
    Month,
    Quarter,
    Year,
}

impl Step {
    /// By the median gap, which weekends, holidays and missing rows do not move.
    pub fn of(stamps: &[Stamp]) -> Self {
        if stamps.len() < 2 || stamps[0].calendar().is_none() {
            return Self::Row;
        }
        let sampled = stamps.windows(2).step_by((stamps.len() / 1_000) | 1);
        let mut gaps: Vec<f64> = sampled.map(|pair| pair[1].position() - pair[0].position()).collect();
        gaps.sort_by(f64::total_cmp);
        Self::of_gap(gaps[(gaps.len() - 1) / 2])
    }

    /// The step of a series that has a value each week or less often, and keeps to that on most of its dates.
    pub fn if_slow(stamps: &[Stamp]) -> Option<Self> {
        let step = Some(Self::of(stamps)).filter(|&step| step >= Self::Week && stamps.len() > 2)?;
        let regular = stamps.windows(2).filter(|pair| Self::of_gap(pair[1].position() - pair[0].position()) == step);
        (3 * regular.count() >= 2 * (stamps.len() - 1)).then_some(step)
    }

    /// A number that the stamps of one day, week, month, quarter or year share. A week runs from Monday to Sunday.
    pub fn period_of(self, stamp: Stamp) -> i64 {
        let day = stamp.position().floor() as i64;
        let month = stamp.calendar().map_or(0, |time| 12 * i64::from(time.year()) + i64::from(time.month()) - 1);
        match self {
            Self::Row | Self::Day => day,
            // Day 0 was a Thursday.
            Self::Week => (day + 3).div_euclid(7),
            Self::Month => month,
            Self::Quarter => month.div_euclid(3),
            Self::Year => month.div_euclid(12),
        }
    }

    fn of_gap(days: f64) -> Self {
        match days {
            0.9..=3.1 => Self::Day,
            6.0..=8.0 => Self::Week,
            26.0..=35.0 => Self::Month,
            86.0..=96.0 => Self::Quarter,
            360.0..=370.0 => Self::Year,
            _ => Self::Row,
        }
    }

    /// In the singular; the plural takes an s.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Row => "row",
            Self::Day => "day",
            Self::Week => "week",
            Self::Month => "month",
            Self::Quarter => "quarter",
            Self::Year => "year",
        }
    }

    /// `1 day` or `1,200 weeks`.
    pub fn counted(self, rows: usize) -> String {
        words::counted(rows, self.noun())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_step_is_named_by_the_usual_gap() {
        let step = |days: &[f64]| Step::of(&days.iter().filter_map(|&day| Stamp::at_position(day)).collect::<Vec<_>>());
        assert_eq!(step(&[0.0, 1.0, 4.0, 5.0, 6.0]).counted(2), "2 days");
        assert_eq!(step(&[0.0, 31.0, 59.0, 120.0]), Step::Month);
        assert_eq!(step(&[0.0, 0.1, 0.2]), Step::Row);
        assert_eq!(Step::of(&[Stamp::row(1), Stamp::row(2)]), Step::Row);
    }
}
