use nalgebra::{DMatrix, DVector};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::Error;
use crate::copula::Copula;
use crate::data::{Standardizing, standardize};
use crate::stats::ranks::pseudo_observations;
use crate::stats::student::Student;

fn columns(width: usize, correlation: f64, nu: f64, rows: usize) -> Vec<Vec<f64>> {
    Copula::student(width, correlation, nu).unwrap().sample(rows, 3)
}

fn fit(columns: Vec<Vec<f64>>) -> Result<Fit> {
    run(&Panel::from_columns(columns)?, &Options::default(), &Progress::default())
}

fn baskets_of(columns: Vec<Vec<f64>>, size: usize) -> Result<Baskets> {
    run_baskets(&Panel::from_columns(columns)?, size, &Options::default(), &Progress::default())
}

/// The density as the paper writes it, with one quantile and one logarithm for every value.
fn plain_loglik(columns: &[Vec<f64>], correlations: &[Vec<f64>], nu: f64) -> f64 {
    let (student, size) = (Student::new(nu), columns.len() as f64);
    let uniforms: Vec<Vec<f64>> = columns.iter().map(|column| pseudo_observations(column)).collect();
    let matrix = DMatrix::from_fn(columns.len(), columns.len(), |i, j| correlations[i][j]);
    let constant = libm::lgamma((nu + size) / 2.0)
        - libm::lgamma(nu / 2.0)
        - 0.5 * (size * (nu * std::f64::consts::PI).ln() + matrix.determinant().ln());
    let inverse = matrix.try_inverse().unwrap();
    let row = |row: usize| {
        let x = DVector::from_fn(columns.len(), |series, _| student.quantile(uniforms[series][row]));
        let margins: f64 = x.iter().map(|&x| student.ln_density(x)).sum();
        constant - (nu + size) / 2.0 * (x.dot(&(&inverse * &x)) / nu).ln_1p() - margins
    };
    (0..columns[0].len()).map(row).sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn the_interpolated_curve_agrees_with_the_plain_density(
        width in 2..9_usize,
        rows in 30..700_usize,
        correlation in -0.1..0.98,
        nu in 2.0..30.0,
        grain in prop::sample::select(vec![12.0, 200.0, 1e9]),
    ) {
        let mut data = columns(width, correlation, nu, rows);
        data.iter_mut().flatten().for_each(|u| *u = (*u * grain).floor());
        let fit = fit(data.clone()).unwrap();
        let plain = |nu: f64| plain_loglik(&data, &fit.correlations(), nu);
        prop_assert!((Fit::rough_statistic(&data, &Progress::default()).unwrap() - fit.gaussian.statistic).abs() < 0.02);
        prop_assert!((fit.loglik - plain(fit.nu)).abs() < 1e-4);
        for nu in [2.0, 2.7, 7.0, 33.0, 900.0, 1e5] {
            prop_assert!((fit.test(nu).unwrap().loglik - plain(nu)).abs() < 1e-4, "{nu}");
            prop_assert!(plain(nu) < fit.loglik + 1e-4);
        }
    }
}

#[test]
fn the_table_of_quantiles_holds_for_a_long_sample() {
    let rows = 200_000;
    let scores = scores::Scores::of_ranks(&[(1..=rows).map(|rank| 2 * rank).collect()]);
    for nu in [2.0, 5.5, 80.0, 1e5] {
        let table = scores.quantiles(nu);
        for rank in [1, 2, 17, 5000, 99_000, 150_000, rows] {
            let exact = Student::new(nu).quantile(f64::from(rank) / f64::from(rows + 1));
            assert!((table[rank as usize] * nu.sqrt() / exact - 1.0).abs() < 1e-9, "{nu} {rank}");
        }
    }
}

#[test]
fn p_values_are_those_of_the_papers_table_7() {
    for (gamma, p) in [(0.0, 3.405e-7), (0.1, 1.161e-6), (1.0, 3.111e-4)] {
        let scaling = Scaling::fixed(gamma).unwrap();
        assert!((scaling.p_value(26.005) / p - 1.0).abs() < 5e-4, "{gamma}");
        assert!((scaling.critical(p) - 26.005).abs() < 2e-3);
    }
}

#[test]
fn finds_a_t_copula_and_leaves_a_gaussian_one_alone() {
    let heavy = fit(columns(6, 0.4, 7.0, 3000)).unwrap();
    let range = heavy.not_rejected(0.01).unwrap();
    assert!(range.contains(&7.0) && *range.end() < 10.0 && heavy.gaussian.p_value < 1e-20, "{range:?}");
    assert!((heavy.test(*range.start()).unwrap().p_value - 0.01).abs() < 1e-9);
    assert!((heavy.mean_correlation() - 0.4).abs() < 0.03);

    let calm = fit(Copula::gaussian(6, 0.4).unwrap().sample(3000, 3)).unwrap();
    assert!(calm.gaussian.p_value > 0.05 && *calm.not_rejected(0.01).unwrap().end() == GAUSSIAN_NU);
}

#[test]
fn a_maximum_at_either_end_is_flagged() {
    // On a diamond, one series is at an extreme only when the other is at its middle; on a cross, both are.
    let x: Vec<f64> = (0..400).map(|row| f64::from(row) - 199.5).collect();
    let shape = |size: fn(f64) -> f64| x.iter().zip([1.0, -1.0].iter().cycle()).map(|(x, s)| s * size(*x)).collect();
    let diamond = fit(vec![x.clone(), shape(|x| 200.0 - x.abs())]).unwrap();
    assert_eq!((diamond.boundary(), diamond.gaussian.p_value), (Some(Boundary::Upper), 1.0));
    assert_eq!(fit(vec![x.clone(), shape(f64::abs)]).unwrap().boundary(), Some(Boundary::Lower));
}

#[test]
fn neither_the_order_of_rows_nor_the_threads_change_a_bit() {
    let mut data = columns(5, 0.3, 6.0, 601);
    data.iter_mut().flatten().for_each(|u| *u = (*u * 40.0).floor());
    let shuffled = data.iter().map(|column| (0..601).map(|row| column[row * 37 % 601]).collect()).collect();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
    assert_eq!(fit(data).unwrap(), pool.install(|| fit(shuffled)).unwrap());
}

#[test]
fn a_basket_gets_the_fit_of_its_series_alone() {
    let data = columns(6, 0.3, 5.0, 500);
    for (size, count) in [(2, 15), (3, 20), (6, 1)] {
        let all = baskets_of(data.clone(), size).unwrap();
        assert_eq!(all.baskets.len(), count);
        for basket in all.baskets.iter() {
            let alone = fit(basket.series.iter().map(|&series| data[series].clone()).collect()).unwrap();
            assert!((basket.gaussian_statistic - alone.gaussian.statistic).abs() < 1e-6);
            assert!((basket.nu / alone.nu - 1.0).abs() < 1e-5);
        }
    }
}

#[test]
fn duplicates_are_named_and_change_nothing() {
    let mut data = columns(3, 0.3, 8.0, 400);
    let clean = fit(data.clone()).unwrap();
    data.push(data[1].iter().map(|u| -1e308 * u).collect());
    let copied = fit(data.clone()).unwrap();
    assert_eq!(copied.duplicates, [Duplicate { original: 1, copy: 3, opposite: true }]);
    assert_eq!(copied.nu, clean.nu);
    assert_eq!(baskets_of(data.clone(), 2).unwrap().baskets.len(), 3);
    assert!(baskets_of(data.clone(), 4).is_err());
    assert!(fit(vec![data[1].clone(), data[3].clone()]).unwrap_err().to_string().contains("duplicates"));
}

#[test]
fn an_indefinite_matrix_is_repaired() {
    let repaired = fit(columns(40, 0.5, 5.0, 45)).unwrap();
    assert!(repaired.repair.is_some_and(|change| change < 0.3) && repaired.loglik.is_finite(), "{:?}", repaired.repair);
}

#[test]
fn refuses_what_it_cannot_test() {
    assert!(matches!(fit(columns(2, 0.0, 5.0, 3)), Err(Error::TooFewRows { needed: 20, .. })));
    assert!(matches!(fit(columns(50, 0.0, 5.0, 30)), Err(Error::TooFewRows { needed: 51, .. })));
    assert!(matches!(fit(columns(501, 0.0, 5.0, 30)), Err(Error::Limit(_))));
    assert!(matches!(baskets_of(columns(30, 0.0, 5.0, 50), 15), Err(Error::Limit(_))));
    assert!(matches!(baskets_of(columns(3, 0.0, 5.0, 50), 1), Err(Error::InvalidOption(_))));
    assert!(Scaling::fixed(f64::NAN).is_err() && fit(columns(2, 0.0, 5.0, 50)).unwrap().test(1.0).is_err());

    let (panel, progress) = (Panel::from_columns(columns(2, 0.0, 5.0, 50)).unwrap(), Progress::default());
    progress.cancel();
    assert_eq!(run(&panel, &Options::default(), &progress), Err(Error::Cancelled));
}

#[test]
fn the_simulated_gamma_is_far_below_the_cautious_default() {
    let panel = Panel::from_columns(columns(2, 0.2, 8.0, 1500)).unwrap();
    let options = Options { gamma: Gamma::Simulated, ..Options::default() };
    let ratio = run(&panel, &options, &Progress::default()).unwrap().scaling.simulated.unwrap();
    assert!((ratio.value - 1.0).abs() < 0.2 && ratio.error < 0.05, "{ratio:?}");
}

/// Gaussian returns in segments of `(rows, correlation)`, standardised as the options say.
fn chance_of(segments: &[(usize, f64)], standardizing: Standardizing, change: fn(&mut Vec<Vec<f64>>)) -> (Fit, Chance) {
    let mut data = vec![Vec::new(); 6];
    for (&(rows, correlation), seed) in segments.iter().zip(1..) {
        let part = Copula::gaussian(6, correlation).unwrap().sample(rows, seed);
        data.iter_mut()
            .zip(part)
            .for_each(|(all, part)| all.extend(part.into_iter().map(crate::stats::normal::quantile)));
    }
    change(&mut data);
    let (returns, progress) = (Panel::from_columns(data).unwrap(), Progress::default());
    let applied = if standardizing == Standardizing::Var { Standardizing::None } else { standardizing };
    let panel = standardize(&returns, applied, |_| None, &mut Vec::new(), &progress).unwrap();
    let options = ChanceOptions { standardizing, ..ChanceOptions::default() };
    (run(&panel, &Options::default(), &progress).unwrap(), test_chance(&panel, &options, &progress).unwrap())
}

#[test]
fn a_shift_in_correlation_fools_the_papers_test_but_not_the_verdict() {
    let (fit, chance) = chance_of(&[(900, 0.1), (900, 0.8)], Standardizing::Var, |_| ());
    assert!(fit.gaussian.p_value < 1e-6 && chance.extremes(0.01) == Extremes::NotShown, "{chance:?}");
    assert!(chance.regimes == 2 && chance.shift_share() > 0.7, "{chance:?}");
    assert!(chance.reached == 10 && chance.chance_p == 11.0 / (chance.samples + 1) as f64, "{chance:?}");
}

#[test]
fn nor_do_shared_holidays_or_clustered_volatility() {
    let holidays =
        |data: &mut Vec<Vec<f64>>| data.iter_mut().flat_map(|all| all.iter_mut().step_by(6)).for_each(|x| *x = 0.0);
    let clusters = |data: &mut Vec<Vec<f64>>| {
        let model = crate::stats::garch::Garch { omega: 0.02, alpha: 0.18, beta: 0.8 };
        data.iter_mut().for_each(|column| model.drive(column, 1.0));
    };
    for (fit, chance) in [
        chance_of(&[(2000, 0.7)], Standardizing::Ewma, holidays),
        chance_of(&[(2000, 0.7)], Standardizing::None, clusters),
    ] {
        assert!(fit.gaussian.p_value < 0.001 && chance.extremes(0.01) == Extremes::NotShown, "{chance:?}");
    }
}

#[test]
fn the_verdict_finds_a_t_copula_on_any_number_of_threads_and_among_more_series_than_rows() {
    let chance = |width, rows, samples, threads| {
        let (panel, options) = (
            Panel::from_columns(columns(width, 0.4, 4.0, rows)).unwrap(),
            ChanceOptions { samples, ..Default::default() },
        );
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| test_chance(&panel, &options, &Progress::default())).unwrap()
    };
    let heavy = chance(5, 600, 199, 1);
    assert_eq!(
        (heavy.chance_p, heavy.extremes(0.01), heavy.extremes(0.001)),
        (0.005, Extremes::Found, Extremes::InDoubt)
    );
    assert_eq!(heavy, chance(5, 600, 199, 3));
    assert_eq!(chance(90, 60, 5, 2).series, (0..90).step_by(3).collect::<Vec<_>>());
}
