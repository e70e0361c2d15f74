//! Rho against the formulas written out plainly, and the panels that the monitor's and drill-down's tests share.

use std::ops::Range;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::bootstrap::{Resamples, Window, joint_error};
use super::*;
use crate::copula::Copula;
use crate::stats::lanes::LANES;
use crate::stats::ranks::mid_ranks;
use crate::stats::summary::mean;

/// The estimator as it is defined, on one sample.
pub fn plain_rho(columns: &[Vec<f64>], measure: Measure, estimator: Estimator) -> f64 {
    let (n, d) = (columns[0].len(), columns.len());
    if measure == Measure::Pairwise {
        let pair =
            |a: usize, b: usize| plain_rho(&[columns[a].clone(), columns[b].clone()], Measure::Multivariate, estimator);
        return mean(&(0..d).flat_map(|a| (0..a).map(move |b| pair(a, b))).collect::<Vec<_>>());
    }
    let slots = if estimator == Estimator::Paper { n } else { n + 1 } as f64;
    let ranks: Vec<_> = columns.iter().map(|column| mid_ranks(column)).collect();
    let moment =
        mean(&(0..n).map(|row| ranks.iter().map(|rank| 1.0 - rank[row] / slots).product()).collect::<Vec<_>>());
    let most = match estimator {
        Estimator::Paper => 1.0 / (d + 1) as f64,
        Estimator::Corrected => mean(&(1..=n).map(|rank| (rank as f64 / slots).powi(d as i32)).collect::<Vec<_>>()),
    };
    (moment - 0.5_f64.powi(d as i32)) / (most - 0.5_f64.powi(d as i32))
}

fn plain_weighted(columns: &[Vec<f64>], decay: f64) -> f64 {
    let (n, d) = (columns[0].len(), columns.len() as i32);
    let total: f64 = (0..n).map(|age| decay.powi(age as i32)).sum();
    let weight = |row: usize| decay.powi((n - 1 - row) as i32) / total;
    let above = |column: &[f64], row: usize| -> f64 {
        let share = |other: f64| f64::from(other > column[row]) + f64::from(other == column[row]) / 2.0;
        (0..n).map(|other| weight(other) * share(column[other])).sum()
    };
    let moment: f64 =
        (0..n).map(|row| weight(row) * columns.iter().map(|column| above(column, row)).product::<f64>()).sum();
    let own = |column: &Vec<f64>| (0..n).map(|row| weight(row) * above(column, row).powi(d)).sum();
    (moment - 0.5_f64.powi(d)) / (mean(&columns.iter().map(own).collect::<Vec<_>>()) - 0.5_f64.powi(d))
}

pub fn rows_of(panel: &Panel, rows: Range<usize>) -> Vec<Vec<f64>> {
    panel.columns().map(|column| column[rows.clone()].to_vec()).collect()
}

/// Each resample of these columns, written out row by row.
pub fn written_out(columns: &[Vec<f64>], resamples: &Resamples) -> Vec<Vec<Vec<f64>>> {
    let resample = |draw: usize| {
        let counts = resamples.blocks[draw / LANES].iter().map(move |counts| counts.0[draw % LANES] as usize);
        let repeat = |column: &Vec<f64>| {
            column.iter().zip(counts.clone()).flat_map(|(&value, count)| vec![value; count]).collect()
        };
        columns.iter().map(repeat).collect()
    };
    (0..resamples.count).map(resample).collect()
}

/// Normal series with correlation 0.15, of which the first `group` go to 0.7 on row `change`.
pub fn shifting(rows: usize, width: usize, group: usize, change: usize, seed: u64) -> Panel {
    let entry = |a: usize, b: usize| match (a == b, a.max(b) < group) {
        (true, _) => 1.0,
        (_, true) => 0.7,
        _ => 0.15,
    };
    let matrix: Vec<Vec<f64>> = (0..width).map(|a| (0..width).map(|b| entry(a, b)).collect()).collect();
    let before = Copula::gaussian(width, 0.15).unwrap().sample(change, seed);
    let after = Copula::gaussian_with_matrix(&matrix).unwrap().sample(rows - change, !seed);
    Panel::from_columns(before.into_iter().zip(after).map(|(before, after)| [before, after].concat()).collect())
        .unwrap()
}

/// Panels whose values take from three levels, and so are mostly tied, to a thousand.
pub fn tied_panels(rows: Range<usize>, widths: Range<usize>) -> impl Strategy<Value = Panel> {
    (rows, widths, prop::sample::select(vec![3.0, 20.0, 1000.0]), any::<u64>()).prop_map(
        |(rows, width, levels, seed)| {
            let columns = Copula::gaussian(width, 0.4).unwrap().sample(rows, seed);
            let round = |column: Vec<f64>| column.into_iter().map(|value| f64::floor(value * levels)).collect();
            Panel::from_columns(columns.into_iter().map(round).collect()).unwrap()
        },
    )
}

/// Panels of 120 rows that invite a NaN: copies, opposites, pegs, huge values, and more series than rows.
pub fn awkward_panels() -> Vec<Panel> {
    let base = shifting(120, 2, 0, 60, 3);
    let (x, y) = (base.column(0).to_vec(), base.column(1).to_vec());
    let scaled = |factor: f64| x.iter().map(|value| value * factor).collect::<Vec<_>>();
    let pegged = |column: &[f64]| [&[0.0; 100], &column[100..]].concat();
    let columns = [
        vec![x.clone(), x.clone(), x.clone()],
        vec![x.clone(), scaled(-1.0)],
        vec![pegged(&x), y.clone()],
        vec![pegged(&x), pegged(&y)],
        vec![scaled(1e308), y],
        Copula::gaussian(130, 0.0).unwrap().sample(120, 4),
    ];
    columns.into_iter().map(|columns| Panel::from_columns(columns).unwrap()).collect()
}

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() }
}

pub fn estimators() -> impl Strategy<Value = Estimator> {
    prop::sample::select(vec![Estimator::Corrected, Estimator::Paper])
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

fn rolling(panel: &Panel, window: usize, estimator: Estimator) -> Rolling {
    run(panel, &Options { window, estimator, ..Options::default() }, &Progress::default()).unwrap()
}

fn assert_plain_at(panel: &Panel, window: usize, estimator: Estimator, starts: impl IntoIterator<Item = usize>) {
    let found = rolling(panel, window, estimator);
    assert_eq!((found.dates.len(), found.dates[0]), (panel.rows() + 1 - window, panel.stamps()[window - 1]));
    for start in starts {
        let columns = rows_of(panel, start..start + window);
        assert!((found.multivariate[start] - plain_rho(&columns, Measure::Multivariate, estimator)).abs() < 1e-12);
        assert!((found.pairwise[start] - plain_rho(&columns, Measure::Pairwise, estimator)).abs() < 1e-12);
        assert!((found.weighted[start].unwrap() - plain_weighted(&columns, 0.985)).abs() < 1e-10);
    }
    assert!(
        (found.overall - plain_rho(&rows_of(panel, 0..panel.rows()), Measure::Multivariate, estimator)).abs() < 1e-12
    );
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn every_window_agrees_with_ranking_it_afresh(panel in tied_panels(45..130, 2..8), window in 10..46_usize, estimator in estimators()) {
        assert_plain_at(&panel, window, estimator, 0..=panel.rows() - window);
    }

    #[test]
    fn the_shuffles_kernel_keeps_six_digits(panel in tied_panels(60..90, 2..40), estimator in estimators()) {
        let (progress, formula) = (Progress::default(), Formula::new(estimator, 30, panel.width()));
        let rows: Vec<u32> = (0..panel.rows() as u32).rev().collect();
        let ranked = Ranked::new(&panel, &progress).unwrap();
        let quick = ranked.curves_of(&rows, &formula, Precision::Single, &progress).unwrap();
        let full = ranked.curves(30, estimator, &progress).unwrap();
        prop_assert!(quick.pairwise.iter().rev().eq(&full.pairwise));
        for (quick, full) in quick.multivariate.iter().rev().zip(&full.multivariate) {
            prop_assert!((quick - full).abs() < 1e-6 * (full.abs() + 1.0));
        }
    }

    #[test]
    fn counts_give_the_rho_of_the_written_out_resample(panel in tied_panels(15..40, 2..6), estimator in estimators()) {
        let rows = panel.rows() - 2;
        let resamples = Resamples::part(rows, 3..rows, 20, 5);
        let formula = Formula::new(estimator, rows - 3, panel.width());
        for measure in Measure::BOTH {
            let fast = Window::new(&panel, 2..rows + 2).resampled(&resamples, &formula, measure, &Progress::default()).unwrap();
            prop_assert_eq!(fast.len(), 20);
            for (fast, sample) in fast.iter().zip(written_out(&rows_of(&panel, 2..rows + 2), &resamples)) {
                prop_assert!((fast - plain_rho(&sample, measure, estimator)).abs() < 1e-12);
            }
        }
    }
}

#[test]
fn the_longest_narrow_keys_and_the_wide_ones_agree_with_the_plain_formula() {
    for (rows, window) in [(65_000, 20), (70_000, 20), (1300, 1000), (1300, 1100)] {
        let last = rows - window;
        assert_plain_at(
            &shifting(rows, 3, 3, 600, 2),
            window,
            Estimator::Corrected,
            [0, last / 2 - 1, last / 2, last / 2 + 1, last],
        );
    }
}

#[test]
fn the_printed_estimator_is_biased_and_the_corrected_one_is_not() {
    let rising: Vec<f64> = (0..150).map(f64::from).collect();
    let overall = |other: Vec<f64>, estimator| {
        rolling(&Panel::from_columns(vec![rising.clone(), other]).unwrap(), 150, estimator).overall
    };
    let falling: Vec<f64> = rising.iter().map(|value| -value).collect();
    assert!((overall(rising.clone(), Estimator::Paper) - 0.960).abs() < 5e-4);
    assert!((overall(falling.clone(), Estimator::Paper) + 1.04).abs() < 5e-4);
    assert!((overall(rising.clone(), Estimator::Corrected) - 1.0).abs() < 1e-13);
    assert!((overall(falling, Estimator::Corrected) + 1.0).abs() < 1e-13);
    let independent = Panel::from_columns(Copula::gaussian(30, 0.0).unwrap().sample(3000, 1)).unwrap();
    assert!((mean(&rolling(&independent, 150, Estimator::Paper).pairwise) + 0.04).abs() < 0.003);
    assert!(mean(&rolling(&independent, 150, Estimator::Corrected).pairwise).abs() < 0.003);
}

#[test]
fn a_thousand_series_neither_overflow_nor_vanish() {
    let copies = Panel::from_columns(vec![shifting(200, 2, 0, 100, 1).column(0).to_vec(); 1000]).unwrap();
    let found = rolling(&copies, 150, Estimator::Corrected);
    let values = found.multivariate.iter().chain(&found.pairwise).chain(found.weighted.iter().flatten());
    assert!(values.chain([&found.overall]).all(|value| (value - 1.0).abs() < 1e-10));
    assert!((joint_error(&[1e-250, 3e-250], &[2e-250, 4e-250]) / 2e-250 - 1.0).abs() < 1e-12);
}

#[test]
fn awkward_panels_give_finite_values_and_a_joint_peg_no_weighted_one() {
    for panel in awkward_panels() {
        let found = rolling(&panel, 40, Estimator::Corrected);
        let mut values = found.multivariate.iter().chain(&found.pairwise).chain(found.weighted.iter().flatten());
        assert!(values.all(|value| value.is_finite()));
        assert_eq!(found.weighted[0].is_none(), panel.columns().all(|column| column[0] == column[39]));
    }
}

#[test]
fn the_overall_rho_ignores_the_order_of_the_rows() {
    let panel = shifting(300, 4, 3, 100, 1);
    let reversed =
        Panel::from_columns(panel.columns().map(|column| column.iter().rev().copied().collect()).collect()).unwrap();
    assert_eq!(rolling(&panel, 50, Estimator::Corrected).overall, rolling(&reversed, 50, Estimator::Corrected).overall);
}

#[test]
fn a_refusal_names_its_setting() {
    let refusal = |panel: &Panel, options| run(panel, &options, &Progress::default()).unwrap_err().to_string();
    let panel = shifting(100, 2, 0, 50, 1);
    assert!(refusal(&panel, Options::default()).contains("needs at least 150 rows"));
    assert!(refusal(&panel, Options { window: 0, ..Options::default() }).contains("‹Window›"));
    assert!(refusal(&panel, Options { window: 20, decay: f64::NAN, ..Options::default() }).contains("‹Decay›"));
    let wide = Panel::from_columns(vec![panel.column(0).to_vec(); 1001]).unwrap();
    assert!(refusal(&wide, Options { window: 20, ..Options::default() }).contains("at most 1000 series"));
}

#[test]
fn rho_remembers_and_its_steps_do_not() {
    let found = rolling(&shifting(3000, 3, 0, 100, 1), 150, Estimator::Corrected).autocorrelation;
    assert!(found.rho.len() == 40 && found.rho[0] > 0.98 && found.rho[39] > 0.5);
    assert!(found.steps.iter().filter(|value| value.abs() > found.chance).count() <= 6);
    assert!(rolling(&awkward_panels()[0], 40, Estimator::Corrected).autocorrelation.steps.is_empty());
}
