use rand::RngExt;
use rand_distr::{StandardNormal, StudentT};

use super::kurtosis::weighted_kurtosis;
use super::*;
use crate::Progress;
use crate::data::Panel;
use crate::stats::moments::Scores;
use crate::stats::random::stream;

fn normal(rows: usize, seed: u64) -> Vec<f64> {
    stream(seed, 0).sample_iter(StandardNormal).take(rows).collect()
}

fn heavy(rows: usize, nu: f64) -> Vec<f64> {
    stream(1, 1).sample_iter(StudentT::new(nu).unwrap()).take(rows).collect()
}

fn diagnosed(columns: Vec<Vec<f64>>) -> Vec<Diagnostics> {
    run(&Panel::from_columns(columns).unwrap(), &Options::default(), &Progress::default()).unwrap()
}

#[test]
fn the_figures_agree_with_numpy_and_scipy() {
    let values = (0..40).map(|i| f64::from(((7 * i * i + 3 * i) % 23 - 11) * (1 + i % 5))).collect();
    let one = &diagnosed(vec![values])[0];
    let figures = [Some(one.mean), Some(one.standard_deviation), one.skewness, one.kurtosis];
    let tests = [Some(one.autocorrelation[0]), one.ljung_box_p, one.arch_p, one.jarque_bera_p];
    let expected = [
        -3.6,
        20.8828232692,
        0.0878312117083,
        3.30205314001,
        0.0454643806298,
        0.275998974318,
        0.294099166565,
        0.903260315442,
    ];
    for (figure, expected) in figures.into_iter().chain(tests).zip(expected) {
        assert!((figure.unwrap() / expected - 1.0).abs() < 1e-8, "{figure:?} against {expected}");
    }
    assert_eq!(diagnosed(vec![vec![0.0, 1.0, 0.0, 2.0, 0.0]])[0].tied_share, 0.6);
}

#[test]
fn memory_and_clusters_are_found_in_the_series_that_have_them() {
    let echo = normal(2001, 2).windows(2).map(|pair| pair[1] + 0.2 * pair[0]).collect();
    let stormy = normal(2000, 3).iter().enumerate().map(|(row, value)| value * (1 + row / 100 % 2) as f64).collect();
    let found = Independence::of(&diagnosed(vec![normal(2000, 1), echo, stormy]));
    assert_eq!((found.tests, found.autocorrelated, found.clustered), (6, vec![1], vec![2]));
}

#[test]
fn independent_panels_fail_about_one_time_in_twenty() {
    let fails = |&panel: &u64| {
        let found = Independence::of(&diagnosed((0..3).map(|series| normal(1000, 3 * panel + series)).collect()));
        !(found.autocorrelated.is_empty() && found.clustered.is_empty())
    };
    let failures = (0..1000).filter(fails).count();
    assert!((30..=75).contains(&failures), "{failures}");
}

#[test]
fn degenerate_series_have_absent_figures_and_never_nan() {
    let mut huge = normal(50, 1);
    (huge[7], huge[8]) = (1e308, -1e308);
    let alternating = (0..50).map(|row| f64::from(row % 2)).collect();
    let series = diagnosed(vec![vec![2.0; 50], huge, alternating]);
    assert_eq!((series[0].mean, series[0].kurtosis, series[0].arch_p), (2.0, None, None));
    assert_eq!(series[2].arch_p, Some(1.0));
    let short = diagnosed(vec![vec![1.0, 3.0, 2.0]]);
    assert_eq!((short[0].ljung_box_p, short[0].arch_p), (None, None));
    let text = format!("{series:?} {short:?}");
    assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
}

#[test]
fn options_out_of_range_are_refused() {
    let (panel, progress) = (Panel::from_columns(vec![normal(50, 1), normal(50, 2)]).unwrap(), Progress::default());
    assert!(run(&panel, &Options { arch_lags: 0, ..Options::default() }, &progress).is_err());
    assert!(kurtosis_differences(&panel, &Options { confidence: f64::NAN, ..Options::default() }, &progress).is_err());
}

#[test]
fn the_fitted_t_recovers_its_degrees_of_freedom_and_follows_the_data() {
    let panel = Panel::from_columns(vec![heavy(30_000, 4.0).iter().map(|value| 5.0 + 0.01 * value).collect()]).unwrap();
    let plot = quantile_plot(&panel, 0, &Progress::default()).unwrap();
    assert!((plot.nu.unwrap() - 4.0).abs() < 0.3, "{:?}", plot.nu);
    let inner = plot.points.iter().filter(|point| point.score.abs() < 2.0);
    assert!(inner.map(|point| (point.student.unwrap() - point.value).abs()).fold(0.0, f64::max) < 0.001);
}

#[test]
fn weighted_kurtosis_is_that_of_the_resample_itself() {
    for seed in 0..200 {
        let mut random = stream(seed, 9);
        let rows = random.random_range(20..70);
        let tied: Vec<f64> = normal(rows, seed).iter().map(|value| (3.0 * value).round()).collect();
        let picks: Vec<usize> = (0..rows).map(|_| random.random_range(0..rows)).collect();
        let counts: Vec<f64> = (0..rows).map(|row| picks.iter().filter(|&&pick| pick == row).count() as f64).collect();
        let plain = Scores::of(&picks.iter().map(|&row| tied[row]).collect::<Vec<_>>()).unwrap().kurtosis();
        assert!((weighted_kurtosis(&tied, &counts).unwrap() - plain).abs() < 1e-10);
    }
}

#[test]
fn a_heavy_tail_differs_in_kurtosis_and_a_copy_does_not() {
    let panel = Panel::from_columns(vec![heavy(3000, 5.0), normal(3000, 1), normal(3000, 1)]).unwrap();
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| kurtosis_differences(&panel, &Options::default(), &Progress::default()).unwrap())
    };
    let pairs = on_threads(1);
    assert_eq!(pairs.iter().map(KurtosisDifference::is_clear).collect::<Vec<_>>(), [true, true, false]);
    assert!(pairs[0].low < pairs[0].difference && pairs[0].difference < pairs[0].high);
    assert_eq!(pairs, on_threads(3));
}
