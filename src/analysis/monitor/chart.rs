//! The control chart: alarms, their confirmation, and the restart after a signal.

use std::sync::Arc;

use serde::Serialize;

use super::limits::{Bootstrap, Limits, chart_values};
use super::options::{LimitSource, Options, Part};
use super::scan::Scan;
use crate::analysis::rho::bootstrap::{NANOSECONDS_A_VALUE, Resamples, VARIANCE_DRAWS, Window, joint_error};
use crate::data::{Panel, Stamp};
use crate::setting::naming;
use crate::stats::normal;
use crate::work::Work;
use crate::{Progress, Result};

/// The steps of rolling rho, watched against limits.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ControlChart {
    /// The last row behind each value.
    pub dates: Vec<Stamp>,
    /// Y, the window length times the step of rho over the lag.
    pub values: Vec<f64>,
    /// The runs of values that were watched. Between them the chart is blind.
    pub stretches: Vec<Stretch>,
    /// The watched values outside their limits, oldest first.
    pub alarms: Vec<Alarm>,
}

/// A run of chart values watched against one pair of limits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Stretch {
    /// The first date watched.
    pub from: Stamp,
    /// The last: that of a signal, or the end of the chart.
    pub to: Stamp,
    /// The limits in force.
    #[serde(flatten)]
    pub limits: Limits,
}

/// A chart value outside its limits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Alarm {
    /// Its date.
    pub date: Stamp,
    /// Y on that date.
    pub value: f64,
    /// What the rows after it showed.
    #[serde(flatten)]
    pub outcome: Outcome,
    #[serde(skip)]
    pub(super) row: usize,
}

/// What became of an alarm.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "outcome", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outcome {
    /// Rho moved significantly in the alarm's direction, which makes it a signal.
    #[non_exhaustive]
    Confirmed {
        /// T, the change of rho in bootstrap standard errors.
        statistic: f64,
    },
    /// Rho did not move enough, or moved the other way.
    Dismissed,
    /// Too few rows have followed to tell.
    Pending,
}

impl ControlChart {
    pub(crate) fn of(panel: &Panel, options: &Options, progress: &Progress) -> Result<Arc<Self>> {
        options.validate(panel)?;
        // The shuffles play no part in the chart, so another number of them keeps it.
        let inputs = Options { shuffles: Options::default().shuffles, ..options.clone() };
        progress.kept(panel, inputs, |_| 4 * panel.rows() * size_of::<f64>(), Self::watch)
    }

    fn watch(panel: &Panel, options: &Options, progress: &Progress) -> Result<Self> {
        let (values, scan) = (chart_values(panel, options, progress)?, Scan::of(panel, options, progress)?);
        let row_of = |place: usize| options.window - 1 + (place + 1) * options.lag;
        let dates: Vec<Stamp> = (0..values.len()).map(|place| panel.stamps()[row_of(place)]).collect();
        let confirmation = Confirmation::new(panel, &scan, options, values.len(), progress)?;
        let resampled = if options.fixed_limits { options.presample } else { values.len() };
        let bootstrap = (options.limits == LimitSource::Bootstrap)
            .then(|| Bootstrap::new(panel, options, resampled, progress))
            .transpose()?;

        progress.begin("Watching the chart", values.len())?;
        let (mut stretches, mut alarms) = (Vec::<Stretch>::new(), Vec::new());
        let mut start = options.presample;
        while start < values.len() {
            let presample = start - options.presample..start;
            let limits = match (stretches.first(), &bootstrap) {
                (Some(first), _) if options.fixed_limits => first.limits,
                (_, Some(bootstrap)) => bootstrap.limits(presample, progress)?,
                (_, None) => Limits::empirical(&values[presample], options.alpha),
            };
            let mut signal = None;
            for (place, &value) in values.iter().enumerate().skip(start) {
                progress.advance(1)?;
                if limits.contain(value) {
                    continue;
                }
                let outcome = confirmation.outcome(row_of(place), value, progress)?;
                alarms.push(Alarm { date: dates[place], value, outcome, row: row_of(place) });
                if matches!(outcome, Outcome::Confirmed { .. }) {
                    signal = Some(place);
                    break;
                }
            }
            stretches.push(Stretch { from: dates[start], to: dates[signal.unwrap_or(values.len() - 1)], limits });
            let blind = if options.fixed_limits { options.side().div_ceil(options.lag) } else { options.presample };
            start = signal.map_or(values.len(), |place| place + blind);
        }
        Ok(Self { dates, values, stretches, alarms })
    }
}

/// Compares the m rows after an alarm with the m rows that end s before it.
struct Confirmation<'a> {
    panel: &'a Panel,
    scan: &'a Scan,
    options: &'a Options,
    /// One set of counts serves every alarm: only the rows that they count differ.
    before: Resamples,
    after: Resamples,
}

impl<'a> Confirmation<'a> {
    fn new(panel: &'a Panel, scan: &'a Scan, options: &'a Options, values: usize, progress: &Progress) -> Result<Self> {
        // Limits rest on few values, so allow for twice the alarms that their level promises.
        let alarms = (2.0 * options.alpha * values as f64) as usize;
        let work = Work::steps([2 * VARIANCE_DRAWS, alarms, panel.width(), options.side()], NANOSECONDS_A_VALUE);
        progress.afford(
            work,
            "Confirming the alarms",
            naming!("Lengthen the lag " Lag ", select fewer series " Columns ""),
        )?;
        let draw = |part| Resamples::new(options.side(), VARIANCE_DRAWS, options.seed_of(part));
        Ok(Self { panel, scan, options, before: draw(Part::Before), after: draw(Part::After) })
    }

    fn outcome(&self, row: usize, value: f64, progress: &Progress) -> Result<Outcome> {
        let (side, measure, formula) = (self.options.side(), self.options.measure, self.scan.formula());
        if row + side >= self.panel.rows() {
            return Ok(Outcome::Pending);
        }
        let (earlier, later) = (row + 1 - self.options.window, row + 1);
        let change = formula.change(self.scan.after(measure, earlier), self.scan.after(measure, later));
        if change == 0.0 || value == 0.0 || change.signum() != value.signum() {
            return Ok(Outcome::Dismissed);
        }
        let resample = |first: usize, resamples| {
            Window::new(self.panel, first..first + side).resampled(resamples, formula, measure, progress)
        };
        let (before, after) = rayon::join(|| resample(earlier, &self.before), || resample(later, &self.after));
        let statistic = change / joint_error(&before?, &after?);
        let confirmed = statistic.is_finite() && statistic.abs() > normal::quantile(1.0 - self.options.alpha / 2.0);
        Ok(if confirmed { Outcome::Confirmed { statistic } } else { Outcome::Dismissed })
    }
}
