use rand::RngExt;
use rand_distr::StandardNormal;

use super::*;
use crate::data::Stamp;
use crate::stats::random::stream;
use crate::stats::ranks::mid_ranks;
use crate::stats::summary::variance;
use crate::stats::{kendall, pearson};

/// Normal series, of which each follows one of three common factors as `loading` says for its row and place.
fn factor_panel(width: usize, rows: usize, seed: u64, loading: impl Fn(usize, usize) -> (usize, f64)) -> Panel {
    let (mut generator, mut columns) = (stream(seed, 0), vec![Vec::new(); width]);
    for row in 0..rows {
        let factors: [f64; 3] = [(); 3].map(|()| generator.sample(StandardNormal));
        for (series, column) in columns.iter_mut().enumerate() {
            let (factor, share) = loading(row, series);
            let own: f64 = generator.sample(StandardNormal);
            column.push(share.sqrt() * factors[factor] + (1.0 - share).sqrt() * own);
        }
    }
    Panel::from_columns(columns).unwrap()
}

fn over(periods: &[(u32, u32)]) -> Options {
    let period = |&(from, to): &(u32, u32)| Period { from: Stamp::row(from), to: Stamp::row(to) };
    Options { periods: periods.iter().map(period).collect(), resamples: 199, ..Options::default() }
}

fn matrix(panel: &Panel, options: &Options) -> Result<Matrix> {
    run(panel, panel, options, &Progress::default())
}

fn comparison(panel: &Panel, periods: &[(u32, u32)]) -> Arc<Comparison> {
    matrix(panel, &over(periods)).unwrap().comparison.unwrap()
}

#[test]
fn samples_and_resamples_match_plain_correlations_ties_included() {
    for (width, rows) in [(2, 12), (5, 450), (19, 230), (33, 40)] {
        let smooth = factor_panel(width, rows, 1, |_, series| (series % 3, 0.5));
        let columns: Vec<Vec<f64>> = smooth.columns().map(|x| x.iter().map(|x| (3.0 * x).round()).collect()).collect();
        let (panel, mut counts, mut generator) =
            (Panel::from_columns(columns.clone()).unwrap(), vec![0; rows], stream(2, 0));
        (0..rows).for_each(|_| counts[generator.random_range(0..rows)] += 1);
        for correlation in [Correlation::Spearman, Correlation::Pearson, Correlation::Kendall] {
            let plain = |counts: &[u8], pair: [usize; 2]| {
                let [x, y]: [Vec<f64>; 2] = pair.map(|series| {
                    columns[series].iter().zip(counts).flat_map(|(&x, &count)| vec![x; count as usize]).collect()
                });
                match correlation {
                    Correlation::Spearman => pearson::correlation(&mid_ranks(&x), &mid_ranks(&y)).unwrap(),
                    Correlation::Pearson => pearson::correlation(&x, &y).unwrap(),
                    Correlation::Kendall => kendall::Ranked::new(&x).tau(&kendall::Ranked::new(&y)),
                }
            };
            let (stretch, progress) = (Stretch::new(&panel, 0..rows, correlation), &Progress::default());
            let fast =
                stretch.exact(rows, progress).unwrap().into_iter().zip(stretch.resampled(&counts, progress).unwrap());
            for (pair, (exact, resampled)) in crate::analysis::pairs(width).zip(fast) {
                assert!((exact - plain(&vec![1; rows], pair)).abs() < 1e-13, "{correlation:?} {pair:?}");
                assert!((resampled - plain(&counts, pair)).abs() < 2e-6, "{correlation:?} {pair:?}");
            }
        }
    }
}

#[test]
fn the_order_keeps_groups_together_whatever_the_period() {
    let panel = factor_panel(6, 400, 3, |_, series| (series % 2, 0.6));
    let order = matrix(&panel, &over(&[])).unwrap().overall.tree.order.clone();
    assert!(order.chunks(3).all(|group| group.iter().all(|series| series % 2 == group[0] % 2)));
    assert_eq!(matrix(&panel, &over(&[(5, 20)])).unwrap().overall.tree.order, order);
}

#[test]
fn the_volatility_splits_as_the_covariance_formula_says() {
    let scores = factor_panel(3, 200, 4, |row, _| (0, if row < 100 { 0.1 } else { 0.7 }));
    let scale = |row: usize, series: usize| (1 + series * if row < 100 { 1 } else { 3 }) as f64;
    let scaled = |(series, x): (usize, &[f64])| x.iter().enumerate().map(|(row, x)| x * scale(row, series)).collect();
    let panel = Panel::from_columns(scores.columns().enumerate().map(scaled).collect()).unwrap();
    let found = matrix(&panel, &over(&[(1, 100), (101, 200)])).unwrap();
    let half = |series: usize, half: usize| &panel.column(series)[100 * half..][..100];
    let formula = |spreads: usize, ties: usize| {
        let spread = |series| variance(half(series, spreads)).sqrt();
        let term = |a, b| spread(a) * spread(b) * pearson::correlation(half(a, ties), half(b, ties)).unwrap();
        (0..9).map(|cell| term(cell / 3, cell % 3)).sum::<f64>().sqrt() / 3.0
    };
    let change = found.volatility_change.unwrap();
    assert!((found.periods[0].volatility - formula(0, 0)).abs() < 1e-12);
    assert!((change.from_correlation - (formula(0, 1) - formula(0, 0))).abs() < 1e-12);
    assert!((change.from_volatilities - (formula(1, 1) - formula(0, 1))).abs() < 1e-12);
}

#[test]
fn the_groups_that_moved_are_named() {
    let moved = |loading: fn(usize) -> (usize, f64)| {
        let panel = factor_panel(8, 1_200, 5, |row, series| if row < 600 { (0, 0.3) } else { loading(series) });
        let moved = comparison(&panel, &[(1, 600), (601, 1_200)]).moved.clone();
        moved.into_iter().map(|moved| (moved.group, moved.against, moved.after > moved.before)).collect::<Vec<_>>()
    };
    assert_eq!(moved(|_| (0, 0.6)), [((0..8).collect(), vec![], true)]);
    assert_eq!(moved(|series| (usize::from(series == 2), 0.3)), [(vec![2], vec![0, 1, 3, 4, 5, 6, 7], false)]);
    let split = moved(|series| if series % 3 == 0 { (1, 0.9) } else { (0, 0.3) });
    assert_eq!(split, [(vec![0, 3, 6], vec![1, 2, 4, 5, 7], false), (vec![0, 3, 6], vec![], true)]);
}

#[test]
fn with_no_change_few_panels_get_a_mark_even_on_short_or_overlapping_periods() {
    for periods in [[(1, 25), (26, 150)], [(1, 100), (51, 150)]] {
        let is_found = |&seed: &u64| {
            let comparison = comparison(&factor_panel(8, 150, seed, |_, _| (0, 0.5)), &periods);
            assert_eq!([comparison.chance_p <= 0.05, !comparison.moved.is_empty()], [comparison.found(); 2]);
            comparison.found()
        };
        // At the stated 5%, more than 19 of 200 has a chance of 0.3%.
        assert!((0..200).filter(is_found).count() <= 19);
    }
}

#[test]
fn duplicated_and_pegged_series_give_sound_results() {
    let base: Vec<Vec<f64>> = factor_panel(2, 100, 6, |_, _| (0, 0.5)).columns().map(<[f64]>::to_vec).collect();
    let pegged = [&[0.0; 50], &base[1][50..]].concat();
    let panel = Panel::from_columns(vec![base[0].clone(), base[0].clone(), pegged]).unwrap();
    let found = matrix(&panel, &over(&[(51, 100), (1, 50)])).unwrap();
    let (second, test) = (&found.periods[1], found.comparison.as_ref().unwrap());
    assert!(second.matrix.get(0, 2).is_none() && (second.effective_series - 1.0).abs() < 1e-12);
    assert!(test.pairs.len() == 1 && !test.found() && found.volatility_change.is_none());
    assert!(found.notes[0].starts_with("“Series 3” did not move"));
    assert!(!comparison(&panel, &[(41, 100), (41, 100)]).found());
    let alone = matrix(&panel.select(&[0, 2]).unwrap(), &over(&[(1, 50)]));
    assert!(alone.unwrap_err().to_string().contains("leaves no pair"));
}

#[test]
fn unfit_periods_are_refused_with_their_cause() {
    let panel = factor_panel(2, 50, 7, |_, _| (0, 0.5));
    let cases: [(&[(u32, u32)], &str); 4] = [
        (&[(30, 10)], "ends before it starts"),
        (&[(60, 90)], "holds none of the data"),
        (&[(1, 20), (45, 90)], "holds only 6 rows"),
        (&[(1, 20); 3], "number of periods"),
    ];
    for (periods, cause) in cases {
        assert!(matrix(&panel, &over(periods)).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    let panel = factor_panel(5, 200, 8, |_, _| (0, 0.5));
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| comparison(&panel, &[(1, 90), (91, 200)]))
    };
    assert_eq!(on(1), on(5));
}
