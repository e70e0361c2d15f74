//! The monitor against its steps written out plainly.

use rand::seq::SliceRandom;

use super::options::Part;
use super::wide::{Wide, largest_change};
use super::*;
use crate::Error;
use crate::analysis::Estimator;
use crate::analysis::rho::bootstrap::Resamples;
use crate::analysis::rho::tests::{awkward_panels, on_threads, plain_rho, rows_of, shifting, written_out};
use crate::analysis::rho::{Formula, Precision, Ranked};
use crate::copula::Copula;
use crate::stats::random::stream;
use crate::stats::summary::{mean, variance};

fn small() -> Options {
    Options { window: 40, presample: 30, shuffles: 39, ..Options::default() }
}

fn monitor(panel: &Panel, options: &Options) -> Monitoring {
    run(panel, options, &Progress::default()).unwrap()
}

#[test]
fn alarms_signals_and_restarts_follow_the_steps_written_out() {
    let panel = shifting(700, 3, 3, 350, 5);
    for (lag, fixed_limits, measure) in
        [(1, false, Measure::Multivariate), (3, false, Measure::Pairwise), (2, true, Measure::Pairwise)]
    {
        let options = Options { lag, fixed_limits, measure, alpha: 0.2, ..small() };
        let (n, m) = (40, 40 - lag);
        let ending = |last: usize, rows: usize| rows_of(&panel, last + 1 - rows..last + 1);
        let rho = |columns: &[Vec<f64>]| plain_rho(columns, measure, Estimator::Corrected);
        let spread = |columns: &[Vec<f64>], part| {
            let resamples = written_out(columns, &Resamples::new(m, 500, options.seed_of(part)));
            variance(&resamples.iter().map(|sample| rho(sample)).collect::<Vec<_>>())
        };
        let found = monitor(&panel, &options);
        let times: Vec<usize> = (n - 1 + lag..700).step_by(lag).collect();
        for (&t, y) in times.iter().zip(&found.chart.values) {
            assert!((y - n as f64 * (rho(&ending(t, n)) - rho(&ending(t - lag, n)))).abs() < 1e-10);
        }
        let (values, mut alarms, mut signals) = (&found.chart.values, Vec::new(), Vec::new());
        let (mut limits, mut place) = (Limits::empirical(&values[..30], 0.2), 30);
        while let Some(&t) = times.get(place) {
            let y = values[place];
            place += 1;
            if limits.lower <= y && y <= limits.upper {
                continue;
            }
            alarms.push((t, t + m >= 700));
            if t + m >= 700 {
                continue;
            }
            let (before, after) = (ending(t - lag, m), ending(t + m, m));
            let statistic =
                (rho(&after) - rho(&before)) / (spread(&before, Part::Before) + spread(&after, Part::After)).sqrt();
            if statistic * y.signum() > 1.281_551_565_5 {
                signals.push((t, statistic));
                if fixed_limits {
                    place = times.partition_point(|&later| later < t + m);
                } else {
                    place += 29;
                    limits = Limits::empirical(&values[place - 30..place.min(values.len())], 0.2);
                }
            }
        }
        assert_eq!(
            found.chart.alarms.iter().map(|alarm| (alarm.row, alarm.outcome == Outcome::Pending)).collect::<Vec<_>>(),
            alarms
        );
        assert!(signals.len() >= 2 && signals.len() == found.signals.len());
        for (signal, (t, statistic)) in found.signals.iter().zip(signals) {
            assert_eq!([signal.date, signal.confirmed], [panel.stamps()[t], panel.stamps()[t + m]]);
            assert!((signal.statistic - statistic).abs() < 1e-9);
            let size = |tau: &usize| statistic.signum() * (rho(&ending(tau + m - 1, m)) - rho(&ending(tau - 1, m)));
            let largest = (t..=(t + m).min(700 - m)).map(|tau| size(&tau)).fold(f64::MIN, f64::max);
            assert!((size(&panel.row_from(signal.break_date)) - largest).abs() < 1e-12);
        }
    }
}

#[test]
fn breaks_are_the_local_peaks_of_the_scan() {
    let panel = shifting(500, 4, 3, 250, 2);
    let found = monitor(&panel, &small());
    for measure in Measure::BOTH {
        let rho = |first: usize| plain_rho(&rows_of(&panel, first..first + 39), measure, Estimator::Corrected);
        let sizes: Vec<(usize, f64)> = (39..=461).map(|tau| (tau, rho(tau) - rho(tau - 39))).collect();
        let is_peak = |(tau, size): &&(usize, f64)| {
            sizes.iter().all(|(other, rival)| other.abs_diff(*tau) > 39 || rival * size.signum() <= size.abs())
        };
        let mut peaks: Vec<_> = sizes.iter().filter(is_peak).collect();
        peaks.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        let ours: Vec<_> = found.breaks.iter().filter(|found| found.measure == measure).collect();
        assert!(ours.iter().map(|found| panel.row_from(found.date)).eq(peaks.iter().map(|peak| peak.0)));
        assert!((ours[0].after - rho(peaks[0].0)).abs() < 1e-12);
    }
}

#[test]
fn the_headline_is_the_true_break() {
    let panel = shifting(1435, 11, 7, 700, 1);
    let found = monitor(&panel, &Options::default());
    let headline = found.largest_break(Measure::Pairwise).unwrap();
    assert!(panel.row_from(headline.date).abs_diff(700) <= 40);
    assert!(headline.beats_chance && headline.chance_p == 1.0 / 500.0);
}

#[test]
fn one_calm_panel_in_twenty_has_a_break_that_beats_chance() {
    let options = |seed| Options { seed, presample: 5000, shuffles: 19, ..small() };
    let runs: Vec<_> = (0..600).map(|seed| monitor(&shifting(200, 3, 0, 100, seed), &options(seed))).collect();
    for measure in Measure::BOTH {
        let hits = runs.iter().filter(|found| found.largest_break(measure).unwrap().beats_chance).count();
        // 30 are expected, with a standard error of 5.3.
        assert!((14..=46).contains(&hits), "{hits}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_chance_line_is_where_the_p_value_reaches_alpha() {
    let chance =
        Chance::of(&shifting(200, 3, 0, 100, 1), &Options { shuffles: 99, ..small() }, &Progress::default()).unwrap();
    let line = chance.line(Measure::Pairwise, 0.05).unwrap();
    assert_eq!([line, line + 1e-8].map(|size| chance.p_value(Measure::Pairwise, size)), [0.06, 0.05]);
    assert_eq!(chance.line(Measure::Pairwise, 0.005), None);
}

#[test]
fn bootstrap_limits_hold_their_level() {
    let options = Options {
        limits: LimitSource::Bootstrap,
        fixed_limits: true,
        shuffles: 19,
        measure: Measure::Pairwise,
        ..Options::default()
    };
    let found = monitor(&shifting(6000, 4, 0, 3000, 1), &options);
    let limits = found.chart.stretches[0].limits;
    let outside = mean(&found.chart.values.iter().map(|&value| f64::from(!limits.contain(value))).collect::<Vec<_>>());
    assert!((0.03..0.08).contains(&outside), "{outside}");
}

#[test]
fn threads_change_no_bit() {
    let (panel, options) = (shifting(2500, 4, 3, 1200, 1), Options { limits: LimitSource::Bootstrap, ..small() });
    assert_eq!(on_threads(1, || monitor(&panel, &options)), on_threads(3, || monitor(&panel, &options)));
}

#[test]
fn awkward_panels_give_finite_results_and_copies_give_none() {
    for (place, panel) in awkward_panels().iter().enumerate() {
        for limits in [LimitSource::Empirical, LimitSource::Bootstrap] {
            let found = monitor(panel, &Options { limits, presample: 10, ..small() });
            let text = format!("{found:?}");
            assert!(!text.contains("NaN") && !text.contains("inf"), "{place}");
            assert!(place > 1 || found.breaks.is_empty() && found.chart.alarms.is_empty(), "{place}");
        }
    }
}

#[test]
fn a_refusal_names_its_setting_and_a_cancelled_run_stops() {
    let panel = shifting(5000, 30, 0, 100, 1);
    let refusal = |options| run(&panel, &options, &Progress::default()).unwrap_err().to_string();
    assert!(refusal(Options { lag: 0, ..small() }).contains("‹Lag›"));
    assert!(refusal(Options { lag: 40, ..small() }).contains("‹Lag›"));
    assert!(refusal(Options { alpha: f64::NAN, ..small() }).contains("‹Alpha›"));
    assert!(refusal(Options { window: 3000, ..small() }).contains("5998 rows"));
    assert!(refusal(Options { window: 2000, shuffles: 99_999, ..small() }).contains("‹Force›"));
    let progress = Progress::default();
    progress.cancel();
    assert_eq!(run(&panel, &small(), &progress), Err(Error::Cancelled));
}

#[test]
fn the_end_of_a_crisis_does_not_hide_its_start() {
    let panel = crate::analysis::regimes::tests::staged(6, &[(400, 0.3, 0.3), (140, 0.8, 0.8), (400, 0.0, 0.0)], 1);
    let breaks = monitor(&panel, &Options { shuffles: 39, ..Options::default() }).breaks;
    let sound = breaks.iter().filter(|found| found.measure == Measure::Pairwise && found.beats_chance);
    let rows: Vec<usize> = sound.map(|found| panel.row_from(found.date)).collect();
    assert!(matches!(rows[..], [fall, rise] if fall.abs_diff(540) < 20 && rise.abs_diff(400) < 20), "{rows:?}");
}

#[test]
fn the_kernel_for_wide_panels_agrees_with_following_every_rank() {
    let cases = [(0.5, 1e6, Estimator::Corrected), (0.3, 7.0, Estimator::Paper), (0.0, 50.0, Estimator::Corrected)];
    for (seed, (correlation, levels, estimator)) in (0..).zip(cases) {
        let mut columns = Copula::gaussian(150, correlation).unwrap().sample(200, seed);
        columns.iter_mut().flatten().for_each(|value| *value = (*value * levels).floor());
        let (progress, formula) = (Progress::default(), Formula::new(estimator, 29, 150));
        let ranked = Ranked::new(&Panel::from_columns(columns).unwrap(), &progress).unwrap();
        let mut order: Vec<u32> = (0..200).collect();
        order.shuffle(&mut stream(seed, 0));
        let fast = Wide::new(&ranked, &progress).unwrap().curves_of(&order, &formula, &progress).unwrap();
        let plain = ranked.curves_of(&order, &formula, Precision::Full, &progress).unwrap();
        assert_eq!(fast.pairwise, plain.pairwise);
        let [fast, plain] = [fast, plain].map(|curves| largest_change(&curves.multivariate, 29));
        assert!(plain > 0.0 && (fast - plain).abs() <= 1e-7 * plain, "{fast} against {plain}");
    }
}
