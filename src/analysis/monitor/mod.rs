//! When rho changed: the control chart of Gaisser, Memmel, Schmidt and Wehn (sections 3.2 and 4.3), and a scan of
//! every date that is judged against shuffled data.

mod chart;
pub(crate) mod limits;
mod scan;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use self::chart::{Alarm, ControlChart, Outcome, Stretch};
pub use self::limits::Limits;
pub(crate) use self::scan::{Chance, Scan};
use super::Estimator;
use super::rho::{DEFAULT_WINDOW, Measure, Ranked, SHORTEST_WINDOW};
use crate::data::{Panel, Stamp};
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::normal::two_sided_p;
use crate::stats::random::DEFAULT_SEED;
use crate::{Progress, Result};

/// The resamples of a longer window would take too much memory.
pub(crate) const LONGEST_WINDOW: usize = 5000;

/// The settings of [`run`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// n, the rows in a window, from 10 to 5,000.
    pub window: usize,
    /// s, the rows between two values of the chart, up to half the window. Confirmation and scan use n − s rows.
    pub lag: usize,
    /// The level of the limits, of the confirmation and of beating chance, from 0.0001 to 0.5.
    pub alpha: f64,
    /// The measure of the chart. The scan always takes both.
    pub measure: Measure,
    /// Where the chart's limits come from.
    pub limits: LimitSource,
    /// Whether the first limits stay for good, rather than being set anew after each signal.
    pub fixed_limits: bool,
    /// The number of chart values that set the limits, from 10 to 5,000.
    pub presample: usize,
    /// The number of shuffles behind a chance p-value, from 19 to 99,999.
    pub shuffles: usize,
    /// The version of rho.
    #[serde(skip)]
    pub estimator: Estimator,
    /// The seed of the resamples and the shuffles.
    #[serde(skip)]
    pub seed: u64,
}

/// How a pre-sample gives control limits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LimitSource {
    /// The quantiles of its values.
    #[default]
    Empirical,
    /// The medians of each day's bootstrap quantiles: steadier, and slower.
    Bootstrap,
}

/// What the monitor found.
#[derive(Clone, Debug, PartialEq)]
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

/// A date on which rho changes more than on any other nearby.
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

/// The separate random parts of the monitor.
#[derive(Clone, Copy)]
enum Part {
    Shuffles,
    Before,
    After,
    Limits,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            window: DEFAULT_WINDOW,
            lag: 1,
            alpha: 0.05,
            measure: Measure::default(),
            limits: LimitSource::default(),
            fixed_limits: false,
            presample: 150,
            shuffles: 499,
            estimator: Estimator::default(),
            seed: DEFAULT_SEED,
        }
    }
}

impl Options {
    /// m, the rows on each side of a confirmation or of a scanned date.
    pub(crate) fn side(&self) -> usize {
        self.window - self.lag
    }

    /// Refuses options out of range, and a panel that is too short to compare two sides.
    pub(crate) fn validate(&self, panel: &Panel) -> Result<()> {
        require_within(naming!("The window length " Window ""), self.window, SHORTEST_WINDOW..=LONGEST_WINDOW)?;
        require_within(naming!("The lag " Lag ""), self.lag, 1..=self.window / 2)?;
        require_within(naming!("The level α " Alpha ""), self.alpha, 0.0001..=0.5)?;
        require_within(naming!("The pre-sample size " Presample ""), self.presample, 10..=5000)?;
        require_within(naming!("The number of shuffles " Shuffles ""), self.shuffles, 19..=99_999)?;
        panel.require("The monitor", 2 * self.side(), "Shorten the window (--window), or widen the dates.")
    }

    fn seed_of(&self, part: Part) -> u64 {
        crate::stats::random::derive(self.seed, part as u64)
    }
}

/// Runs the control chart and the scan, and judges what each finds against shuffles of the rows.
///
/// # Errors
/// If an option is out of range, the work would take many minutes, or the panel has fewer than 2(n − s) rows, a
/// constant series, or not from 2 to 1,000 series.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Monitoring> {
    options.validate(panel)?;
    let ranked = Ranked::new(panel, progress)?;
    let chance = Chance::new(&ranked, options, progress)?;
    let scan = Scan::new(&ranked, options, progress)?;
    let curves = ranked.curves(options.window, options.estimator, progress)?;
    let chart = ControlChart::new(panel, &curves, &scan, options, progress)?;
    Ok(Monitoring::judge(panel, Arc::new(chart), &scan, &chance, options))
}

impl Monitoring {
    /// Puts together parts that were computed for the same panel and options.
    pub(crate) fn judge(
        panel: &Panel,
        chart: Arc<ControlChart>,
        scan: &Scan,
        chance: &Chance,
        options: &Options,
    ) -> Self {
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

    /// The largest break of a measure; `None` if it never changes. The pairwise one is the headline.
    pub fn largest_break(&self, measure: Measure) -> Option<&Break> {
        self.breaks.iter().find(|found| found.measure == measure)
    }
}
