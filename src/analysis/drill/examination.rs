//! What to compare, and whether the result is a finding.
//!
//! The largest change of any long panel looks significant once it is picked out. So where the drill-down picks the
//! change itself, the shuffles of the method that found it have the last word.

use serde::Serialize;

use super::drilldown::Drilldown;
use super::options::{Options, longest_period};
use crate::analysis::monitor::{self, Chance, Scan};
use crate::analysis::regimes;
use crate::analysis::rho::Measure;
use crate::data::{Panel, Period, Stamp};
#[cfg(feature = "cli")]
use crate::stats::summary::mean;
use crate::{Error, Progress, Result};

/// What the drill-down compares.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Subject {
    /// The windows around this date, or around the nearest that has a whole window on each side.
    Date(Stamp),
    /// Two periods that do not overlap, of any lengths from 10 rows. Beyond 10,000 rows, or 300,000 values, only the
    /// rows nearest to the other period count.
    Periods([Period; 2]),
    /// The windows around the largest break of the monitor's pairwise scan, which takes the drill-down's window.
    LargestBreak(monitor::Options),
    /// The two regimes of the leading change, or the two halves of the rows if there is no change.
    LeadingChange(regimes::Options),
}

/// A drill-down with its verdict.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Examination {
    /// The tests, which take the two sides as given.
    #[serde(flatten)]
    pub tests: Drilldown,
    /// What they amount to.
    pub verdict: Verdict,
    /// For a change that was picked here, how often shuffled rows have one as large anywhere.
    pub chance_p: Option<f64>,
    /// The most rows that a side could keep, if a period had more.
    pub shortened_to: Option<usize>,
    /// Why the change is [unchecked](Verdict::Unchecked).
    #[serde(skip)]
    pub refusal: Option<Error>,
}

/// What a drill-down amounts to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// A series or a sub-portfolio changed by more than chance explains.
    Changed,
    /// None did.
    NothingSignificant,
    /// The change was picked here, and shuffled rows often have one as large. Any significance comes from the picking.
    WithinChance,
    /// The change was picked here, and the shuffles were beyond the budget.
    Unchecked,
}

/// The series that drive a change in the direction of the clearest one.
#[cfg(feature = "cli")]
pub(crate) struct Drivers {
    /// From the clearest down.
    pub places: Vec<usize>,
    /// Their mean rho with all other series.
    pub before: f64,
    pub after: f64,
    /// The number of series that drive it the other way.
    pub against: usize,
}

/// Tests every series and every sub-portfolio that is large enough, and says whether that found a change.
///
/// # Errors
/// As for [`run`](super::run), or if a period has under 10 rows or overlaps the other.
pub fn examine(panel: &Panel, subject: &Subject, options: &Options, progress: &Progress) -> Result<Examination> {
    let around = |row: usize| options.around(row.clamp(options.window, panel.rows() - options.window));
    let test = |sides| Drilldown::of(panel, sides, options, progress);
    let between = |periods: [Period; 2]| {
        let (sides, most) = (options.sides_of(panel, periods)?, longest_period(panel));
        let is_long = periods.iter().any(|period| period.rows(panel.stamps()).len() > most);
        Ok(Examination { shortened_to: is_long.then_some(most), ..Examination::of(test(sides)?) })
    };
    match subject {
        Subject::Date(date) => {
            options.validate(panel)?;
            Ok(Examination::of(test(around(panel.row_from(*date)))?))
        }
        Subject::Periods(periods) => between(*periods),
        Subject::LargestBreak(monitor) => {
            options.validate(panel)?;
            let (window, lag) = (options.window, monitor.lag.min(options.window / 2));
            let monitor = monitor::Options { window, lag, ..monitor.clone() };
            let scan = Scan::of(panel, &monitor, progress)?;
            let row = scan.breaks(Measure::Pairwise).first().copied().unwrap_or(panel.rows() / 2);
            let (examination, size) = (Examination::of(test(around(row))?), scan.change(Measure::Pairwise, row).abs());
            match Chance::of(panel, &monitor, progress) {
                Ok(chance) => Ok(examination.picked(chance.p_value(Measure::Pairwise, size), monitor.alpha)),
                Err(refusal) if refusal.is_heavy_work() => {
                    Ok(Examination { verdict: Verdict::Unchecked, refusal: Some(refusal), ..examination })
                }
                Err(error) => Err(error),
            }
        }
        Subject::LeadingChange(search) => {
            let (found, middle) = (regimes::run(panel, search, progress)?, panel.rows() / 2);
            let halves = [0..middle, middle..panel.rows()].map(|rows| Period::of_rows(panel.stamps(), rows));
            let (periods, chance_p) =
                found.leading().map_or((halves, found.chance_p), |change| (change.periods, change.chance_p));
            Ok(between(periods)?.picked(chance_p, search.alpha))
        }
    }
}

impl Examination {
    fn of(tests: Drilldown) -> Self {
        let changed = tests.significant > 0 || tests.series.iter().any(|series| series.drives);
        let verdict = if changed { Verdict::Changed } else { Verdict::NothingSignificant };
        Self { tests, verdict, chance_p: None, shortened_to: None, refusal: None }
    }

    fn picked(self, chance_p: f64, alpha: f64) -> Self {
        let verdict = if chance_p > alpha { Verdict::WithinChance } else { self.verdict };
        Self { verdict, chance_p: Some(chance_p), ..self }
    }

    /// Whether something changed by more than chance explains.
    pub fn found(&self) -> bool {
        self.verdict == Verdict::Changed
    }

    /// Whether the series at this place in the panel drives a change that was [found](Self::found).
    pub fn drives(&self, series: usize) -> bool {
        self.found() && self.tests.series.get(series).is_some_and(|change| change.drives)
    }
}

#[cfg(feature = "cli")]
impl Examination {
    /// The places of the series, from the clearest change down.
    pub(crate) fn clearest_first(&self) -> Vec<usize> {
        let series = &self.tests.series;
        let mut places: Vec<usize> = (0..series.len()).collect();
        places.sort_by(|&a, &b| series[b].statistic.abs().total_cmp(&series[a].statistic.abs()));
        places
    }

    pub(crate) fn drivers(&self) -> Option<Drivers> {
        let series = &self.tests.series;
        let all: Vec<usize> = self.clearest_first().into_iter().filter(|&place| self.drives(place)).collect();
        let direction = series[*all.first()?].statistic;
        let places: Vec<usize> =
            all.iter().copied().filter(|&place| series[place].statistic * direction > 0.0).collect();
        let (before, after): (Vec<f64>, Vec<f64>) =
            places.iter().map(|&at| (series[at].before, series[at].after)).unzip();
        Some(Drivers { against: all.len() - places.len(), before: mean(&before), after: mean(&after), places })
    }
}
