//! Which methods held their level, in words.

use super::in_a_sentence;
use crate::analysis::var::{Backtest, Forecast, SIGNIFICANCE};
use crate::chart::format;
use crate::pages::{Figure, Verdict};

/// The forecasts of one level, sorted by Kupiec's test.
struct Record<'a> {
    level: String,
    held: Vec<&'a Forecast>,
    missed: Vec<&'a Forecast>,
}

impl<'a> Record<'a> {
    fn at(backtest: &'a Backtest, level: f64) -> Self {
        let forecasts = backtest.results.iter().filter(|forecast| forecast.alpha == level);
        let (held, missed) = forecasts.partition(|forecast| forecast.coverage.held());
        Self { level: format::level(level), held, missed }
    }

    fn in_full(&self) -> String {
        let Self { level, held, missed } = self;
        let differs_from = |others: &[&Forecast]| {
            held.iter().any(|one| others.iter().any(|other| one.difference_p(other) < SIGNIFICANCE))
        };
        if missed.is_empty() {
            return format!(
                "All three methods held the {level} level, with exceedances on {} of days{}.",
                ratios(held),
                if differs_from(held) { "" } else { ": the data cannot tell them apart" }
            );
        }
        if held.is_empty() {
            return format!(
                "No method held the {level} level: {} were exceeded on {} of days.",
                names(missed),
                ratios(missed)
            );
        }
        format!(
            "At {level}, {} held the level (exceeded on {} of days) and {} did not ({}){}.",
            names(held),
            ratios(held),
            names(missed),
            ratios(missed),
            if differs_from(missed) { "" } else { ", though day by day the data cannot tell them apart" }
        )
    }

    fn in_brief(&self) -> String {
        let Self { level, held, missed } = self;
        match (held.len(), missed.len()) {
            (_, 0) => format!("At {level}, all three held."),
            (0, _) => format!("At {level}, none held."),
            _ => format!("At {level}, {} missed the level ({}).", names(missed), ratios(missed)),
        }
    }
}

/// The verdict at `level`, and in brief that of the next level tested.
pub fn figure(backtest: &Backtest, level: f64) -> Figure {
    let record = Record::at(backtest, level);
    let other =
        backtest.results.iter().find(|forecast| forecast.alpha != level).map(|other| Record::at(backtest, other.alpha));
    let sentences: Vec<String> = std::iter::once(record.in_full()).chain(other.iter().map(Record::in_brief)).collect();
    Figure::new(Verdict::of_test(!record.missed.is_empty()), sentences.join(" "))
}

fn names(forecasts: &[&Forecast]) -> String {
    format::list(forecasts.iter().map(|forecast| in_a_sentence(forecast.method)), 3)
}

fn ratios(forecasts: &[&Forecast]) -> String {
    let ratio = |forecast: &&Forecast| {
        format::percent(forecast.coverage.exceedance_ratio, if forecast.alpha < 0.02 { 2 } else { 1 })
    };
    format::list(forecasts.iter().map(ratio), 3)
}
