use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::day::inspect;
use super::likelihood::{LARGEST_THETA, kendall_tau, lower_tail};
use super::*;
use crate::copula::Copula;
use crate::data::{Panel, Stamp, Standardizing, standardize};
use crate::stats::normal;
use crate::stats::optimise::{Maximum, maximise};
use crate::stats::ranks::pseudo_observations;
use crate::{Error, Progress, Result};

/// Clayton rows in segments of `(rows, θ)`.
pub(crate) fn clayton_columns(width: usize, segments: &[(usize, f64)], seed: u64) -> Vec<Vec<f64>> {
    let mut columns = vec![Vec::new(); width];
    for (&(rows, theta), part) in segments.iter().zip(0..) {
        let sample = Copula::clayton(width, theta).unwrap().sample(rows, seed.wrapping_mul(16).wrapping_add(part));
        columns.iter_mut().zip(sample).for_each(|(column, values)| column.extend(values));
    }
    columns
}

pub(crate) fn clayton_panel(width: usize, segments: &[(usize, f64)], seed: u64) -> Panel {
    Panel::from_columns(clayton_columns(width, segments, seed)).unwrap()
}

fn run_quietly(panel: &Panel, options: &Options) -> Result<Path> {
    run(panel, options, &Progress::default())
}

fn plain_log_density(row: &[f64], theta: f64) -> f64 {
    if theta == 0.0 {
        return 0.0;
    }
    let constant: f64 = (0..row.len()).map(|j| (j as f64 * theta).ln_1p()).sum();
    let log_sum = row.iter().map(|u| (-theta * u.ln()).exp_m1()).sum::<f64>().ln_1p();
    constant - (1.0 + theta) * row.iter().map(|u| u.ln()).sum::<f64>() - (row.len() as f64 + 1.0 / theta) * log_sum
}

/// The best of a scan over the whole range, refined by Brent's method.
fn plain_fit(rows: &[Vec<f64>]) -> Maximum {
    let likelihood = |theta: f64| rows.iter().map(|row| plain_log_density(row, theta)).sum::<f64>();
    let scan: Vec<f64> = (0..=24).map(|step| LARGEST_THETA * (f64::from(step) / 24.0).powi(4)).collect();
    let values: Vec<f64> = scan.iter().map(|&theta| likelihood(theta)).collect();
    let best = (0..scan.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap();
    maximise(likelihood, scan[best.saturating_sub(1)], scan[(best + 1).min(24)], 1e-8)
}

fn ranked_rows(panel: &Panel) -> Vec<Vec<f64>> {
    let columns: Vec<Vec<f64>> = panel.columns().map(pseudo_observations).collect();
    (0..panel.rows()).map(|row| columns.iter().map(|column| column[row]).collect()).collect()
}

fn assert_same_theta(fast: f64, plain: f64) {
    assert!((fast - plain).abs() < 1e-5 * (1.0 + plain), "θ {fast} against {plain}");
}

/// The last day's θ and T_k on a short grid, against their definitions.
fn assert_matches_the_plain_twin(panel: &Panel, allowed: f64) {
    let procedure = Procedure::new(&Options::default(), panel.width(), &Progress::default()).unwrap().within(48);
    let day = inspect(panel, &procedure, None, &Progress::default()).unwrap();
    let (rows, lengths) = (ranked_rows(panel), procedure.lengths());
    let fit = |oldest: usize, newest: usize| plain_fit(&rows[rows.len() - oldest..rows.len() - newest]);
    for (k, step) in (1..).zip(&day.steps) {
        let split = |j: usize| fit(j, 0).value + fit(lengths[k + 1], j).value;
        let statistic =
            (lengths[k - 1] + 1..=lengths[k]).map(split).fold(f64::MIN, f64::max) - fit(lengths[k + 1], 0).value;
        assert!((step.statistic - statistic).abs() < allowed, "T_{k} {} against {statistic}", step.statistic);
        assert_same_theta(step.theta, fit(lengths[k], 0).at);
    }
    assert_same_theta(day.theta, fit(day.length, 0).at);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn theta_and_the_statistics_match_the_plain_twin(
        width in 2..10_usize,
        log_thetas in [-5.0..3.9_f64, -5.0..3.9],
        levels in prop::sample::select(vec![4.0, 30.0, 1e9]),
        flipped in prop::bool::weighted(0.2),
        seed: u64,
    ) {
        let mut columns = clayton_columns(width, &[(300, log_thetas[0].exp()), (28, log_thetas[1].exp())], seed);
        columns.iter_mut().flatten().for_each(|u| *u = (*u * levels).round());
        if flipped {
            columns[0].iter_mut().for_each(|u| *u = -*u);
        }
        assert_matches_the_plain_twin(&Panel::from_columns(columns).unwrap(), 1e-5);
    }
}

#[test]
fn wide_panels_match_the_plain_twin() {
    for (width, theta) in [(100, 0.002), (100, 0.5), (100, 30.0), (1_000, 1.0)] {
        assert_matches_the_plain_twin(&clayton_panel(width, &[(60, theta)], 3), 1e-5 * width as f64);
    }
}

#[test]
fn the_density_is_that_of_the_copula() {
    let likelihood = Likelihood::new(2);
    for theta in [1e-4, 0.3, 4.0, 50.0] {
        for [u, v] in [[0.3, 0.4], [1e-6, 2e-6], [0.99, 0.7]] {
            let fast = likelihood.of_row([u, v].into_iter()).whole().value(likelihood.place(theta));
            assert!((fast - Copula::clayton(2, theta).unwrap().density(u, v).ln()).abs() < 1e-6, "{theta} {u} {v}");
        }
    }
    assert_eq!([kendall_tau(2.0), lower_tail(0.5, 4), lower_tail(0.0, 4)], [0.5, 0.0625, 0.0]);
}

#[test]
fn the_path_agrees_with_each_day_inspected_alone() {
    let panel = clayton_panel(3, &[(500, 0.2), (300, 2.0)], 1);
    let (path, rows) = (run_quietly(&panel, &Options::default()).unwrap(), ranked_rows(&panel));
    assert_eq!(path.procedure.lengths(), [20, 25, 31, 39, 48, 61, 76, 95, 119, 149, 186, 232]);
    assert_eq!(path.procedure.critical(), [3.29, 2.91, 2.76, 2.57, 2.22, 2.17, 1.82, 1.39, 0.81, 0.0]);
    assert_eq!((path.dates[0], path.dates.len()), (Stamp::row(232), 569));
    assert_eq!(path.window_theta.iter().position(Option::is_some), Some(18));
    assert_same_theta(path.global_theta, plain_fit(&rows).at);
    for place in [18, 255, 256, 290, 511, 512, 568] {
        let day = inspect(&panel, &path.procedure, Some(path.dates[place]), &Progress::default()).unwrap();
        let first_rejection = day.steps.iter().position(|step| step.statistic > step.critical);
        assert_eq!(day.stopped_at, first_rejection.map(|place| place + 1));
        assert_eq!(path.length[place], path.procedure.lengths()[first_rejection.unwrap_or(10)]);
        assert_same_theta(path.theta[place], plain_fit(&rows[place + 232 - day.length..place + 232]).at);
        assert_same_theta(path.window_theta[place].unwrap(), plain_fit(&rows[place - 18..place + 232]).at);
    }
}

#[test]
fn the_scores_are_the_plain_log_densities_of_each_next_day() {
    let panel = clayton_panel(3, &[(400, 0.2), (200, 2.0)], 1);
    let (path, rows) = (run_quietly(&panel, &Options::default()).unwrap(), ranked_rows(&panel));
    let plain = |theta: &dyn Fn(usize) -> f64| {
        (18..368).map(|place| plain_log_density(&rows[place + 232], theta(place))).sum::<f64>() / 350.0
    };
    let scores = path.scores.unwrap();
    assert_eq!(scores.days, 350);
    assert!((scores.steady - plain(&|place| path.steady_theta[place])).abs() < 1e-6);
    assert!((scores.paper - plain(&|place| path.theta[place])).abs() < 1e-6);
    assert!((scores.window - plain(&|place| path.window_theta[place].unwrap())).abs() < 1e-6);
    // Both adaptive paths catch the jump long before the window does.
    assert!(scores.steady.min(scores.paper) > scores.window + 0.05, "{scores:?}");
}

#[test]
fn on_rows_that_are_not_clayton_the_steady_path_rests_on_more_and_forecasts_better() {
    let panel = Panel::from_columns(Copula::student(8, 0.5, 4.0).unwrap().sample(3000, 1)).unwrap();
    let path = run_quietly(&panel, &Options::default()).unwrap();
    let share_at = |lengths: &[usize], rows| lengths.iter().filter(|&&length| length == rows).count() as f64 / 2769.0;
    let (steady, paper, scores) = (&path.steady_length, &path.length, path.scores.unwrap());
    assert!(
        (0.005..0.04).contains(&share_at(steady, 20)) && share_at(steady, 186) > 0.75 && share_at(paper, 186) < 0.1
    );
    assert!(scores.steady > scores.paper, "{scores:?}");
}

#[test]
fn fitted_options_suit_every_length_from_sixty_rows() {
    for rows in 60..600 {
        let options = Options::fitted(rows);
        assert!(options.lengths().is_ok() && options.steps >= 3 && options.reach() <= rows / 2, "{rows}");
        assert_eq!(options.window, rows / 4);
    }
    assert_eq!(Options::fitted(600), Options::default());
}

#[test]
fn identical_and_opposite_series_reach_the_ends_of_the_range_on_the_longest_interval() {
    let column = clayton_columns(2, &[(400, 1.0)], 1).remove(0);
    for (sign, theta) in [(1.0, LARGEST_THETA), (-1.0, 0.0)] {
        let panel =
            Panel::from_columns(vec![column.clone(), column.iter().map(|u| sign * u * 1e308).collect()]).unwrap();
        let path = run_quietly(&panel, &Options::default()).unwrap();
        assert_eq!(path.global_theta, theta);
        assert!(path.theta.iter().all(|&found| found == theta) && path.length.iter().all(|&length| length == 186));
    }
}

#[test]
#[ignore = "long"]
fn calibration_gives_the_known_critical_values() {
    // The known values are one run of 5,000 paths, whose own error takes up most of the margin.
    let options = Options { calibrate: true, paths: 20_000, ..Options::default() };
    let procedure = Procedure::new(&options, 6, &Progress::default()).unwrap();
    let known = [4.1, 4.0, 3.9, 3.6, 3.9, 3.7, 3.8, 3.4, 3.4, 2.2];
    assert!(procedure.critical().iter().zip(known).all(|(ours, known)| (ours - known).abs() < 0.4), "{procedure:?}");
}

#[test]
fn the_risk_of_a_fixed_interval_is_that_of_wilks_theorem() {
    // Twice the log-likelihood ratio is χ² with one degree of freedom, so R is E|Z|/√2, with an error of 0.006 here.
    let procedure = Procedure::new(&Options { steps: 2, ..Options::default() }, 6, &Progress::default()).unwrap();
    assert!((procedure.calibration_risk().unwrap() - 1.0 / std::f64::consts::PI.sqrt()).abs() < 0.02, "{procedure:?}");
}

#[test]
fn only_the_papers_grid_takes_its_table() {
    let procedure =
        |options: Options| Procedure::new(&Options { paths: 300, ..options }, 3, &Progress::default()).unwrap();
    assert_eq!(procedure(Options { rho: 0.2, calibration_theta: 1.5, ..Options::default() }).critical()[0], 3.95);
    let other_grid = |rho| procedure(Options { shortest: 10, growth: 1.5, steps: 3, rho, ..Options::default() });
    let (cautious, eager) = (other_grid(0.2), other_grid(1.0));
    assert_eq!(cautious.lengths(), [10, 15, 22, 33, 50]);
    assert!(cautious.calibration_risk().is_some() && cautious.critical()[0] > eager.critical()[0]);
}

#[test]
fn a_change_is_found_where_it_is() {
    let change =
        |segments: &[(usize, f64)]| test_change(&clayton_panel(4, segments, 2), 1, &Progress::default()).unwrap();
    let near = |stamp: Stamp, row: f64| (stamp.position() - row).abs() < 25.0;
    let jump = change(&[(400, 0.2), (300, 1.2)]);
    assert!(jump.chance_p == 0.002 && near(jump.from, 400.0) && jump.to == Stamp::row(700), "{jump:?}");
    let spell = change(&[(300, 1.2), (200, 0.2), (300, 1.2)]);
    assert!(near(spell.from, 300.0) && near(spell.to, 500.0) && spell.inside < 0.4 && spell.outside > 1.0, "{spell:?}");
}

#[test]
fn a_calm_panel_beats_chance_at_most_one_time_in_twenty_even_when_standardised() {
    let p = |seed| {
        let mut columns = clayton_columns(20, &[(400, 0.3)], seed);
        columns.iter_mut().flatten().for_each(|u| *u = normal::quantile(*u));
        let (returns, progress) = (Panel::from_columns(columns).unwrap(), Progress::default());
        let residuals = standardize(&returns, Standardizing::Ewma, |_| None, &mut Vec::new(), &progress).unwrap();
        test_change(&residuals, seed, &progress).unwrap().chance_p
    };
    let found = (0..150).filter(|&seed| p(seed) <= 0.05).count();
    // Two standard errors above 7.5.
    assert!(found <= 13, "{found}");
}

#[test]
fn refusals_name_the_setting() {
    let panel = clayton_panel(2, &[(300, 1.0)], 1);
    let cases = [
        (Options { growth: f64::NAN, ..Options::default() }, "‹Growth›"),
        (Options { rho: 0.0, ..Options::default() }, "‹Rho›"),
        (Options { steps: usize::MAX, ..Options::default() }, "‹Steps›"),
        (Options { shortest: 5, growth: 1.05, ..Options::default() }, "both hold 5 rows"),
        (Options { growth: 3.0, steps: 30, ..Options::default() }, "the limit is 5000"),
        (Options { shortest: 40, ..Options::default() }, "at least 465 rows"),
    ];
    for (options, cause) in cases {
        let message = run_quietly(&panel, &options).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(matches!(run_quietly(&panel.select(&[0]).unwrap(), &Options::default()), Err(Error::TooFewSeries { .. })));
    let cancelled = Progress::default();
    cancelled.cancel();
    assert_eq!(run(&panel, &Options::default(), &cancelled), Err(Error::Cancelled));
}

#[test]
fn a_simulated_path_stops_on_the_row_after_a_cancellation() {
    let (progress, mut drawn) = (Progress::default(), 0);
    let thetas = std::iter::repeat_n(1.0, 100).inspect(|_| {
        drawn += 1;
        progress.cancel();
    });
    let mut generator = crate::stats::random::stream(1, 0);
    let found = critical::simulate(&Likelihood::new(2), 2, thetas, &mut generator, &progress);
    assert_eq!((found.err(), drawn), (Some(Error::Cancelled), 1));
}
