//! Each kernel against the formula written out plainly.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::super::bootstrap::{LANES, Resamples};
use super::super::corner::{Bounds, Corner, Side, Sorted};
use super::super::joint::{Ranks, Scale};
use super::*;
use crate::stats::random::{DEFAULT_SEED, derive, stream};
use crate::stats::ranks::mid_ranks;
use crate::stats::summary::{mean, sorted, variance};

/// The rows of the lower corner at `percent`, in ascending order.
fn plain_corner(x: &[f64], y: &[f64], percent: usize) -> Vec<[f64; 2]> {
    let edge = |values: &[f64]| sorted(values)[(values.len() * percent).div_ceil(100) - 1];
    let (x_edge, y_edge) = (edge(x), edge(y));
    let mut rows: Vec<[f64; 2]> = x.iter().zip(y).map(|(&x, &y)| [x, y]).collect();
    rows.retain(|&[x, y]| x <= x_edge && y <= y_edge);
    rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
    rows
}

fn plain_rho(rows: &[[f64; 2]], estimator: Estimator) -> Option<f64> {
    let [x, y] = [0, 1].map(|series| mid_ranks(&rows.iter().map(|row| row[series]).collect::<Vec<_>>()));
    if rows.len() < 3 || variance(&x) == 0.0 || variance(&y) == 0.0 {
        return None;
    }
    let m = rows.len() as f64;
    let product = x.iter().zip(&y).map(|(x, y)| x * y).sum::<f64>() / m;
    Some(match estimator {
        Estimator::Corrected => (product - mean(&x) * mean(&y)) * m / (m - 1.0) / (variance(&x) * variance(&y)).sqrt(),
        Estimator::Paper => 12.0 * product / (m * m) - 3.0,
    })
}

fn plain_portfolio(columns: &[Vec<f64>], p: f64, estimator: Estimator) -> Option<f64> {
    let (n, d) = (columns[0].len(), columns.len() as i32);
    let slots = if estimator == Estimator::Paper { n } else { n + 1 } as f64;
    let ranks: Vec<Vec<f64>> = columns.iter().map(|column| mid_ranks(column)).collect();
    let product = |row: usize| ranks.iter().map(|ranks| (p - ranks[row] / slots).max(0.0)).product();
    let m = mean(&(0..n).map(product).collect::<Vec<f64>>());
    let g = |power: i32| mean(&(1..=n).map(|k| (p - k as f64 / slots).max(0.0).powi(power)).collect::<Vec<_>>());
    let (independent, identical) = match estimator {
        Estimator::Paper => ((p * p / 2.0).powi(d), p.powi(d + 1) / f64::from(d + 1)),
        Estimator::Corrected => (g(1).powi(d), g(d)),
    };
    (identical > 0.0).then(|| (m - independent) / (identical - independent))
}

fn repeated<T: Copy>(values: &[T], count: impl Fn(usize) -> usize) -> Vec<T> {
    values.iter().enumerate().flat_map(|(place, &value)| vec![value; count(place)]).collect()
}

fn lane_of(resamples: &Resamples, lane: usize, rows: &[[f64; 2]]) -> Vec<[f64; 2]> {
    repeated(rows, |place| resamples.counts(place as u32)[lane] as usize)
}

/// Dependent series on a few values or on many, none of them constant.
fn columns(width: std::ops::Range<usize>, most_rows: usize) -> impl Strategy<Value = Vec<Vec<f64>>> {
    let parts = (width, 3..most_rows, prop_oneof![Just(2), Just(9), Just(100_000)]);
    let noise = parts.prop_flat_map(|(width, rows, values)| vec(vec(0..values, rows), width + 1));
    let mixed = noise.prop_map(|noise| {
        let with_common = |own: &Vec<i32>| own.iter().zip(&noise[0]).map(|(a, b)| f64::from(a + b)).collect();
        noise[1..].iter().map(with_common).collect::<Vec<Vec<f64>>>()
    });
    mixed.prop_filter("constant", |columns| columns.iter().all(|column| variance(column) > 0.0))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(9), failure_persistence: None, ..Default::default() })]

    #[test]
    fn corner_rho_is_the_plain_one(columns in columns(2..5, 150), p in 1..=60_usize, q in 1..=40_usize) {
        for estimator in ESTIMATORS {
            let options = Options { q: Some(q as f64 / 100.0), estimator, ..at(p as f64 / 100.0, 0) };
            for pair in all_pairs(columns.clone(), &options).unwrap().pairs {
                let [x, y] = pair.series.map(|series| &columns[series]);
                let plain = [plain_corner(x, y, p), plain_corner(&negated(x), &negated(y), q)];
                for (found, rows) in [pair.lower, pair.upper].into_iter().zip(plain) {
                    assert_eq!(found.rows, rows.len());
                    assert_near(found.rho, plain_rho(&rows, estimator), 1e-12);
                }
            }
        }
    }

    #[test]
    fn counts_give_the_rho_of_the_rows_they_stand_for(columns in columns(2..3, 900), p in 30..=100_usize, seed: u64) {
        let sorted = Sorted::of_each(&panel(columns.clone()), &Progress::default()).unwrap();
        let corner = Corner::new(&sorted, Bounds { series: [0, 1], side: Side::Lower, share: p as f64 / 100.0 });
        let rows = plain_corner(&columns[0], &columns[1], p);
        let resamples = Resamples::draw(rows.len(), &mut stream(seed, 0));
        for estimator in ESTIMATORS {
            for (lane, rho) in resamples.rho(&corner, estimator).into_iter().enumerate() {
                let drawn = lane_of(&resamples, lane, &rows);
                assert_eq!(drawn.len(), rows.len());
                assert_near(Some(rho).filter(|rho| !rho.is_nan()), plain_rho(&drawn, estimator), 2e-6);
            }
        }
    }

    #[test]
    fn portfolio_rho_is_the_plain_one(columns in columns(2..7, 80), percents in vec(1..=100_u32, 1..20)) {
        let shares: Vec<f64> = percents.iter().map(|&percent| f64::from(percent) / 100.0).collect();
        let mirrored: Vec<Vec<f64>> = columns.iter().map(|column| negated(column)).collect();
        for estimator in ESTIMATORS {
            let options = Options { estimator, ..at(0.2, 0) };
            let found = portfolio_curve(&panel(columns.clone()), &shares, &options, &Progress::default()).unwrap();
            for (found, &percent) in found.iter().zip(&percents) {
                for (end, columns) in [(found.lower, &columns), (found.upper, &mirrored)] {
                    assert_near(end.rho, plain_portfolio(columns, end.share, estimator), 1e-10);
                    let (n, ranks) = (columns[0].len(), columns.iter().map(|c| mid_ranks(c)).collect::<Vec<_>>());
                    let within = |&row: &usize| ranks.iter().all(|r| 100.0 * r[row] <= f64::from(percent) * n as f64);
                    assert_eq!(end.rows, (0..n).filter(within).count());
                }
            }
        }
    }

    #[test]
    fn counts_give_the_portfolio_of_the_rows_they_stand_for(columns in columns(2..5, 60), picks in vec(0..1000_usize, 60)) {
        let (n, progress) = (columns[0].len(), Progress::default());
        let mut counts = vec![0; n];
        picks[..n].iter().for_each(|pick| counts[pick % n] += 1);
        let mut rows: Vec<Vec<f64>> = (0..n).map(|row| columns.iter().map(|column| column[row]).collect()).collect();
        rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let drawn = |series: usize| repeated(&rows.iter().map(|row| row[series]).collect::<Vec<_>>(), |row| counts[row] as usize);
        let drawn: Vec<Vec<f64>> = (0..columns.len()).map(drawn).collect();
        let mirrored: Vec<Vec<f64>> = drawn.iter().map(|column| negated(column)).collect();
        let ranks = Ranks::new(&panel(columns), &progress).unwrap();
        let resample = ranks.resample(counts, &progress).unwrap();
        let scales = [0.6, 0.3].map(|share| vec![Scale::new(n, drawn.len(), share, Estimator::Corrected)]);
        let [lower, upper] = resample.rho(&scales, &progress).unwrap();
        assert_near(lower[0], plain_portfolio(&drawn, 0.6, Estimator::Corrected), 1e-10);
        assert_near(upper[0], plain_portfolio(&mirrored, 0.3, Estimator::Corrected), 1e-10);
    }
}

#[test]
fn the_error_is_the_deviation_of_exactly_the_resamples_asked_for() {
    // The small corner has resamples that are constant.
    for (rows, percent) in [(12, 40), (400, 30)] {
        let columns = clayton(2, rows);
        let corner = plain_corner(&columns[0], &columns[1], percent);
        let rho = |resample: usize| {
            let mut generator = stream(derive(DEFAULT_SEED, corner.len() as u64), (resample / LANES) as u64);
            let drawn = lane_of(&Resamples::draw(corner.len(), &mut generator), resample % LANES, &corner);
            plain_rho(&drawn, Estimator::Corrected)
        };
        let values: Vec<f64> = (0..70).filter_map(rho).collect();
        let found = all_pairs(columns, &at(percent as f64 / 100.0, 70)).unwrap().pairs[0];
        assert_near(found.lower.error, Some(variance(&values).sqrt()), 1e-6);
    }
}
