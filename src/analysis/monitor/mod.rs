//! When rho changed: the control chart of Gaisser, Memmel, Schmidt and Wehn (sections 3.2 and 4.3), and a scan of
//! every date that is judged against shuffled data.

mod chance;
mod chart;
pub(crate) mod limits;
mod options;
mod scan;
#[cfg(test)]
mod tests;
mod wide;

use std::sync::Arc;

use serde::Serialize;

pub(crate) use self::chance::Chance;
pub use self::chart::{Alarm, ControlChart, Outcome, Stretch};
pub use self::limits::Limits;
pub(crate) use self::options::LONGEST_WINDOW;
pub use self::options::{LimitSource, Options};
pub(crate) use self::scan::Scan;
use super::rho::Measure;
use crate::data::{Panel, Stamp};
use crate::stats::normal::two_sided_p;
use crate::{Progress, Result};

/// What the monitor found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Monitoring {
    /// The control chart, with every alarm.
    pub chart: ControlChart,
    /// The confirmed alarms, oldest first.
    pub signals: Vec<Signal>,
    /// The breaks of the pairwise measure and then those of the multivariate one, each from the largest down.
    pub breaks: Vec<Break>,
}

/// An alarm that the rows after it confirmed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Signal {
    /// The row of the alarm.
    pub date: Stamp,
    /// The last row that the confirmation used. Nobody could have known of the signal earlier.
    pub confirmed: Stamp,
    /// The row between those two on which the scan is largest in the signal's direction.
    #[serde(rename = "break")]
    pub break_date: Stamp,
    /// T, the change of rho in bootstrap standard errors.
    pub statistic: f64,
    /// The two-sided p-value of T, which ignores how many alarms were tried.
    pub p_value: f64,
    /// How often shuffled data has, anywhere, a change as large as that on the break date.
    pub chance_p: f64,
}

/// A date on which rho rises more, or falls more, than on any other nearby.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Break {
    /// The measure that changes.
    pub measure: Measure,
    /// The first row of the new level.
    pub date: Stamp,
    /// Rho of the rows before it.
    pub before: f64,
    /// Rho of the rows from it on.
    pub after: f64,
    /// How often shuffled data has a change this large anywhere.
    pub chance_p: f64,
    /// Whether that is at most α.
    pub beats_chance: bool,
}

/// Runs the control chart and the scan, and judges what each finds against shuffles of the rows.
///
/// # Errors
/// If an option is out of range, the work is beyond the budget, or the panel has fewer than 2(n − s) rows, a
/// constant series, or not from 2 to 1,000 series.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Monitoring> {
    let chance = Chance::of(panel, options, progress)?;
    let chart = ControlChart::of(panel, options, progress)?;
    Ok(Monitoring::judge(panel, chart, &Scan::of(panel, options, progress)?, &chance, options))
}

impl Monitoring {
    fn judge(panel: &Panel, chart: Arc<ControlChart>, scan: &Scan, chance: &Chance, options: &Options) -> Self {
        let (stamps, side) = (panel.stamps(), options.side());
        let signal = |alarm: &Alarm| {
            let Outcome::Confirmed { statistic } = alarm.outcome else { return None };
            let row = scan.peak(options.measure, alarm.row..=alarm.row + side, statistic.signum());
            Some(Signal {
                date: alarm.date,
                confirmed: stamps[alarm.row + side],
                break_date: stamps[row],
                statistic,
                p_value: two_sided_p(statistic),
                chance_p: chance.p_value(options.measure, statistic.signum() * scan.change(options.measure, row)),
            })
        };
        let judged = |measure, row| {
            let chance_p = chance.p_value(measure, scan.change(measure, row).abs());
            let (before, after) = (scan.before(measure, row), scan.after(measure, row));
            Break { measure, date: stamps[row], before, after, chance_p, beats_chance: chance_p <= options.alpha }
        };
        let breaks_of = |measure| scan.breaks(measure).into_iter().map(move |row| judged(measure, row));
        let signals = chart.alarms.iter().filter_map(signal).collect();
        Self {
            chart: Arc::unwrap_or_clone(chart),
            signals,
            breaks: Measure::BOTH.into_iter().flat_map(breaks_of).collect(),
        }
    }

    /// Whether a break of the pairwise measure beats chance. Signals do not count, since most panels have some.
    pub fn found(&self) -> bool {
        self.largest_break(Measure::Pairwise).is_some_and(|largest| largest.beats_chance)
    }

    /// The largest break of a measure; `None` if it never changes. The pairwise one is the headline.
    pub fn largest_break(&self, measure: Measure) -> Option<&Break> {
        self.breaks.iter().find(|found| found.measure == measure)
    }
}
