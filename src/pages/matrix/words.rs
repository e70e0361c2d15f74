//! What the view calls its measures and periods.

use crate::analysis::matrix::Correlation;
use crate::chart::format;
use crate::data::Period;

/// The periods of a comparison.
pub const ORDINALS: [&str; 2] = ["First period", "Second period"];

impl Correlation {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Spearman => "Spearman's rho",
            Self::Pearson => "Pearson's correlation",
            Self::Kendall => "Kendall's τ",
        }
    }
}

/// Within a sentence.
pub fn noun(correlation: Correlation) -> &'static str {
    match correlation {
        Correlation::Spearman => "rho",
        Correlation::Pearson => "correlation",
        Correlation::Kendall => "Kendall's τ",
    }
}

pub fn two_places(value: f64) -> String {
    format::fixed(value, 2)
}

/// Short enough to title a small chart: without the days if it runs into another year.
pub fn brief(period: Period) -> String {
    match period.from.calendar().zip(period.to.calendar()) {
        Some((from, to)) if from.year() != to.year() => {
            format!("{} to {}", from.strftime("%b %Y"), to.strftime("%b %Y"))
        }
        Some((from, to)) if from.date() != to.date() => {
            format!("{} to {}", from.strftime("%-d %b"), to.strftime("%-d %b %Y"))
        }
        _ => format!("{} to {}", period.from.readable(), period.to.readable()),
    }
}
