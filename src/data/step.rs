//! What one row stands for, so that sentences can say days, weeks or months.

use super::Stamp;
use crate::words;

/// The usual time from one row to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
        match gaps[(gaps.len() - 1) / 2] {
            0.9..=3.1 => Self::Day,
            6.0..=8.0 => Self::Week,
            27.0..=33.0 => Self::Month,
            88.0..=94.0 => Self::Quarter,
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
