//! Studies of rho: how it depends on the number of series, and how often the monitor errs.

use rand::RngExt;

use super::{Options, Size};
use crate::analysis::monitor::{self, Alarm, ControlChart, Monitoring, Outcome};
use crate::analysis::rho::{ByMeasure, Measure, Ranked};
use crate::analysis::{Estimate, Estimator, simulated_quantile};
use crate::copula::Copula;
use crate::data::{Panel, Stamp};
use crate::stats::normal;
use crate::stats::quadrature::over_unit;
use crate::stats::random::{Generator, derive, replicate};
use crate::stats::summary::{quantile, sorted};
use crate::{Error, Progress, Result};

const WIDTHS: [usize; 10] = [2, 3, 4, 5, 6, 8, 10, 12, 15, 20];
/// The sample size and the correlation of the paper's figure 1.
pub const SAMPLE_ROWS: usize = 500;
pub const CORRELATION: f64 = 0.3;

/// The size of the paper's panel of banks.
pub const PANEL_ROWS: usize = 1435;
pub const BOOKS: usize = 11;
/// So many of the books go from the first correlation to the second, halfway through.
pub const GROUP: usize = 7;
pub const CORRELATIONS: [f64; 2] = [0.15, 0.7];
const CHANGE_ROW: usize = PANEL_ROWS / 2;
/// A break this near the true one counts as found.
pub const NEAR: usize = 40;

/// The estimates of one measure for one number of series.
pub struct Spread {
    pub width: usize,
    pub mean: Estimate,
    /// The range that holds 95% of them.
    pub range: [f64; 2],
    /// What they tend to as the rows grow.
    pub limit: f64,
}

pub struct MonitorErrors {
    /// Of each kind: with no change, and with one.
    pub panels: usize,
    pub shuffles: usize,
    /// The shares of panels with no change that have a signal, a signal that beats chance, and a break that does.
    pub false_signal: Estimate,
    pub false_sound_signal: Estimate,
    pub false_break: ByMeasure<Estimate>,
    /// For each changed panel, the rows from the true break to the nearest that beats chance, if any does.
    pub break_errors: ByMeasure<Vec<f64>>,
    /// The same for the first alarm that became a rising signal with the true break within a side of it.
    pub signal_errors: Vec<f64>,
    /// The same, when only the series that change are watched.
    pub group_signal_errors: Vec<f64>,
}

/// Both measures on equicorrelated normal samples of growing width.
pub fn dimension(options: Options, progress: &Progress) -> Result<ByMeasure<Vec<Spread>>> {
    let samples = match options.size {
        Size::Quick => 1000,
        Size::Paper => 10_000,
    };
    let copula = Copula::gaussian(WIDTHS[WIDTHS.len() - 1], CORRELATION)?;
    progress.begin("Drawing samples", samples)?;
    let estimates = replicate(samples, options.seed, progress, |generator| {
        let (panel, inner) = (Panel::from_columns(copula.draw(SAMPLE_ROWS, generator))?, progress.for_replicates());
        let both = |width: usize| {
            let ranked = Ranked::new(&panel.select(&(0..width).collect::<Vec<_>>())?, &inner)?;
            ranked.curves(SAMPLE_ROWS, Estimator::Corrected, &inner)
        };
        WIDTHS.into_iter().map(both).collect::<Result<Vec<_>>>()
    })?;
    Ok(ByMeasure::from_fn(|measure| {
        let spread = |(place, width): (usize, usize)| {
            let values = sorted(&estimates.iter().map(|sample| sample[place][measure][0]).collect::<Vec<_>>());
            let limit = gaussian_rho(if measure == Measure::Pairwise { 2 } else { width }, CORRELATION);
            Spread {
                width,
                mean: Estimate::mean_of(&values),
                range: [0.025, 0.975].map(|p| quantile(&values, p)),
                limit,
            }
        };
        WIDTHS.into_iter().enumerate().map(spread).collect()
    }))
}

/// The true multivariate rho of an equicorrelated normal law.
fn gaussian_rho(width: usize, correlation: f64) -> f64 {
    // Given their common factor z the series are independent, and each U has mean Φ(slope · z).
    let slope = (correlation / (2.0 - correlation)).sqrt();
    let mean_product = over_unit(|u| (2.0 * normal::cdf(slope * normal::quantile(u))).powi(width as i32));
    (mean_product - 1.0) / (2.0_f64.powi(width as i32) / (width as f64 + 1.0) - 1.0)
}

/// Runs the monitor on panels with no change, and on panels in which a group starts moving together.
pub fn monitor_errors(options: Options, progress: &Progress) -> Result<MonitorErrors> {
    // With 39 shuffles, as with 499, 5% is a whole number of places, so the level is exact.
    match options.size {
        Size::Quick => count_errors(100, 39, options.seed, progress),
        Size::Paper => count_errors(500, 499, options.seed, progress),
    }
}

fn count_errors(panels: usize, shuffles: usize, seed: u64, progress: &Progress) -> Result<MonitorErrors> {
    let calm = Copula::gaussian(BOOKS, CORRELATIONS[0])?;
    let entry = |a: usize, b: usize| if a == b { 1.0 } else { CORRELATIONS[usize::from(a.max(b) < GROUP)] };
    let matrix: Vec<Vec<f64>> = (0..BOOKS).map(|a| (0..BOOKS).map(|b| entry(a, b)).collect()).collect();
    let joined = Copula::gaussian_with_matrix(&matrix)?;
    let defaults = monitor::Options { shuffles, ..Default::default() };
    let draw = |later: &Copula, series: usize, generator: &mut Generator| {
        let parts = calm.draw(CHANGE_ROW, generator).into_iter().zip(later.draw(PANEL_ROWS - CHANGE_ROW, generator));
        let panel = Panel::from_columns(parts.take(series).map(|(before, after)| [before, after].concat()).collect())?;
        Ok::<_, Error>((panel, monitor::Options { seed: generator.random(), ..defaults.clone() }))
    };
    progress.begin("Monitoring simulated panels", 3 * panels)?;
    let unchanged = replicate(panels, derive(seed, 0), progress, |generator| {
        let (panel, options) = draw(&calm, BOOKS, generator)?;
        monitor::run(&panel, &options, &progress.for_replicates())
    })?;
    let changed = replicate(panels, derive(seed, 1), progress, |generator| {
        let (panel, options) = draw(&joined, BOOKS, generator)?;
        // A pre-sample as long as the panel leaves the chart nothing to watch, so only the scan is paid for.
        let scanned =
            monitor::run(&panel, &monitor::Options { presample: PANEL_ROWS, ..options }, &progress.for_replicates())?;
        Ok((scanned, signal_error(&panel, &options, &progress.for_replicates())?))
    })?;
    let group = replicate(panels, derive(seed, 2), progress, |generator| {
        let (panel, options) = draw(&joined, GROUP, generator)?;
        signal_error(&panel, &options, &progress.for_replicates())
    })?;

    let share = |holds: &dyn Fn(&Monitoring) -> bool| {
        Estimate::share(unchanged.iter().filter(|found| holds(found)).count(), panels)
    };
    let break_error = |found: &Monitoring, measure| {
        let sound = found.breaks.iter().filter(|found| found.measure == measure && found.beats_chance);
        nearest(sound.map(|found| rows_after_change(found.date)))
    };
    Ok(MonitorErrors {
        panels,
        shuffles,
        false_signal: share(&|found| !found.signals.is_empty()),
        false_sound_signal: share(&|found| found.signals.iter().any(|signal| signal.chance_p <= defaults.alpha)),
        false_break: ByMeasure::from_fn(|measure| share(&|found| break_error(found, measure).is_some())),
        break_errors: ByMeasure::from_fn(|measure| {
            changed.iter().filter_map(|(found, _)| break_error(found, measure)).collect()
        }),
        signal_errors: changed.iter().filter_map(|&(_, error)| error).collect(),
        group_signal_errors: group.into_iter().flatten().collect(),
    })
}

/// The rows from the true break to the first alarm within a side of it that became a rising signal. One that follows
/// it after the restart only finds the same break again.
fn signal_error(panel: &Panel, options: &monitor::Options, progress: &Progress) -> Result<Option<f64>> {
    // The last alarm that counts is confirmed a side later, and no row after that changes it.
    let panel = panel.cut(0..CHANGE_ROW + 1 + 2 * options.side());
    let chart = ControlChart::of(&panel, options, progress)?;
    let is_rising = |alarm: &&Alarm| matches!(alarm.outcome, Outcome::Confirmed { statistic } if statistic > 0.0);
    let mut errors = chart.alarms.iter().filter(is_rising).map(|alarm| rows_after_change(alarm.date));
    Ok(errors.find(|rows| rows.abs() <= options.side() as f64))
}

fn rows_after_change(date: Stamp) -> f64 {
    // Rows are numbered from 1.
    date.position() - (CHANGE_ROW + 1) as f64
}

impl MonitorErrors {
    /// The share of changed panels that have one of these errors, and no larger than `rows`.
    pub fn share_within(&self, errors: &[f64], rows: usize) -> Estimate {
        Estimate::share(errors.iter().filter(|error| error.abs() <= rows as f64).count(), self.panels)
    }

    /// The median distance of the pairwise break from the true one.
    pub fn median_break_error(&self) -> Option<Estimate> {
        median(self.break_errors.pairwise.iter().map(|error| error.abs()))
    }

    /// The median number of rows by which a signal's alarm comes before the true break.
    pub fn median_signal_lead(&self) -> Option<Estimate> {
        median(self.signal_errors.iter().map(|error| -error))
    }

    pub fn median_group_signal_lead(&self) -> Option<Estimate> {
        median(self.group_signal_errors.iter().map(|error| -error))
    }
}

fn nearest(errors: impl Iterator<Item = f64>) -> Option<f64> {
    errors.min_by(|a, b| a.abs().total_cmp(&b.abs()))
}

/// `None` for too few values to give it an error.
fn median(values: impl Iterator<Item = f64>) -> Option<Estimate> {
    let ascending = sorted(&values.collect::<Vec<_>>());
    (ascending.len() >= 4).then(|| simulated_quantile(&ascending, 0.5))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    fn agrees(ours: Estimate, reference: f64) -> bool {
        (ours.value - reference).abs() <= 3.5 * ours.error
    }

    #[test]
    fn the_pairwise_mean_stays_level_while_the_multivariate_one_falls_along_its_theory() {
        assert!((gaussian_rho(2, 0.3) - 6.0 / PI * 0.15_f64.asin()).abs() < 1e-9);
        let found = dimension(Options { size: Size::Quick, seed: 1 }, &Progress::default()).unwrap();
        for spread in found.pairwise.iter().chain(&found.multivariate) {
            // At 500 rows the estimators still lie up to 0.002 below their limit.
            assert!((spread.mean.value - spread.limit).abs() < 0.002 + 3.5 * spread.mean.error, "{}", spread.width);
        }
        assert!(found.multivariate[9].mean.value < 0.05);
    }

    #[test]
    fn the_shortened_panel_gives_the_signal_of_the_whole_monitor() {
        let (options, progress) = (monitor::Options { shuffles: 19, ..Default::default() }, Progress::default());
        let compare = |seed| {
            let panel = crate::analysis::rho::tests::shifting(PANEL_ROWS, 3, 3, CHANGE_ROW, seed);
            let signals = monitor::run(&panel, &options, &progress).unwrap().signals;
            let rising = signals.iter().filter(|signal| signal.statistic > 0.0);
            let whole = rising.map(|signal| rows_after_change(signal.date)).find(|rows| rows.abs() <= 149.0);
            assert_eq!(signal_error(&panel, &options, &progress), Ok(whole));
            whole
        };
        assert!((0..12).filter_map(compare).count() >= 6);
    }

    #[test]
    #[ignore = "long"]
    fn the_monitor_errs_as_often_as_a_separate_implementation_found() {
        let found = count_errors(400, 99, 1, &Progress::default()).unwrap();
        let within = ByMeasure::from_fn(|measure| found.share_within(&found.break_errors[measure], NEAR));
        let (error, lead) = (found.median_break_error().unwrap(), found.median_group_signal_lead().unwrap());
        assert!((0.53..=0.70).contains(&found.false_signal.value));
        assert!(agrees(found.false_sound_signal, 0.025));
        assert!(agrees(found.false_break.pairwise, 0.05) && agrees(found.false_break.multivariate, 0.05));
        assert!(agrees(within.pairwise, 0.95) && agrees(error, 6.0));
        assert!(agrees(lead, 84.0));
        assert!(agrees(within.multivariate, 0.25));
    }
}
