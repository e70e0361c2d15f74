//! Rounding, degenerate panels, refusals, and what must not change a result.

use super::*;

fn rising(rows: u32) -> Vec<f64> {
    (0..rows).map(f64::from).collect()
}

#[test]
fn rounding_of_n_times_p_takes_in_no_extra_row() {
    for rows in [100, 300, 1270] {
        for percent in 1..=50 {
            let pair = all_pairs(vec![rising(rows); 2], &at(f64::from(percent) / 100.0, 0)).unwrap().pairs[0];
            assert_eq!([pair.lower.rows, pair.upper.rows], [(rows * percent).div_ceil(100) as usize; 2]);
        }
    }
}

#[test]
fn a_thousand_identical_series_have_a_portfolio_rho_of_1() {
    for p in [0.011, 0.05, 1.0] {
        let found = whole(vec![rising(100); 1000], &at(p, 0)).unwrap();
        assert_near(found.lower.rho, Some(1.0), 1e-10);
        assert_near(found.upper.rho, Some(1.0), 1e-10);
    }
    let printed = whole(vec![rising(5000); 400], &Options { estimator: Estimator::Paper, ..at(0.1, 0) }).unwrap();
    let sum: f64 = (1..500).map(|rank| (1.0 - f64::from(rank) / 500.0).powi(400)).sum();
    assert_near(printed.lower.rho, Some(sum * 401.0 / 500.0), 1e-10);
    assert_eq!(whole(vec![rising(100); 2], &at(0.005, 50)).unwrap().lower.rho, None);
}

#[test]
fn degenerate_pairs_have_no_test() {
    let x = clayton(2, 400).remove(0);
    let pegged = x.iter().map(|x| x.max(0.5) * 1e308).collect();
    let found = all_pairs(vec![x.clone(), x.clone(), negated(&x), pegged], &at(0.2, 100)).unwrap();
    let [duplicate, opposite, peg, ..] = found.pairs[..] else { unreachable!() };
    assert_eq!((duplicate.lower.rho, duplicate.gap(), duplicate.statistic()), (Some(1.0), Some(0.0), None));
    assert_eq!(opposite.lower, CornerRho { rows: 0, rho: None, error: None });
    assert_eq!((peg.lower.rows, peg.lower.rho, peg.upper.rho), (80, None, Some(1.0)));
    assert_eq!((found.tested(), found.means().lower), (0, Some(1.0)));
    assert_eq!(all_pairs(clayton(9, 3), &at(0.5, 100)).unwrap().means().lower, None);
}

#[test]
fn refusals_name_the_setting() {
    let refusal = |options: Options| all_pairs(clayton(2, 50), &options).unwrap_err().to_string();
    for p in [0.0, -0.1, 1.5, f64::NAN] {
        assert!(refusal(at(p, 0)).contains("‹P› must be"));
        assert!(refusal(Options { q: Some(p), ..at(0.2, 0) }).contains("‹Q› must be"));
        assert!(portfolio_curve(&panel(clayton(2, 50)), &[p], &at(0.2, 0), &Progress::default()).is_err());
    }
    assert!(refusal(at(0.51, 0)).contains("overlap"));
    assert!(refusal(at(0.2, 1)).contains("‹Resamples›"));
    assert!(all_pairs(clayton(2, 50), &Options { q: Some(0.07), ..at(0.93, 0) }).is_ok());

    assert!(matches!(all_pairs(vec![rising(9)], &at(0.2, 0)), Err(Error::TooFewSeries { .. })));
    let lone = curve(&panel(vec![rising(9)]), &[0.2], &at(0.2, 0), &Progress::default());
    assert!(matches!(lone, Err(Error::TooFewSeries { .. })));
    assert!(matches!(whole(clayton(2, 2), &at(0.2, 0)), Err(Error::TooFewRows { .. })));
    assert!(matches!(whole(vec![rising(9), vec![1.0; 9]], &at(0.2, 0)), Err(Error::ConstantSeries { .. })));
    assert!(all_pairs(vec![rising(2000); 1000], &at(0.2, 100_000)).unwrap_err().is_heavy_work());
    assert!(whole(vec![rising(20_000); 1000], &at(0.2, 100_000)).unwrap_err().is_heavy_work());

    let cancelled = Progress::default();
    cancelled.cancel();
    assert_eq!(run(&panel(clayton(2, 50)), &at(0.2, 0), &cancelled), Err(Error::Cancelled));
    assert_eq!(portfolio(&panel(clayton(2, 50)), &at(0.2, 0), &cancelled), Err(Error::Cancelled));
}

#[test]
fn only_the_seed_changes_a_result() {
    let tied: Vec<Vec<f64>> = clayton(5, 601).iter().map(|u| u.iter().map(|u| (40.0 * u).round()).collect()).collect();
    let results = |columns: &Vec<Vec<f64>>, seed: u64, threads: usize| {
        let options = Options { seed, ..at(0.3, 100) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| (all_pairs(columns.clone(), &options).unwrap(), whole(columns.clone(), &options).unwrap()))
    };
    let shuffled = tied.iter().map(|column| (0..601).map(|row| column[row * 37 % 601]).collect()).collect();
    let (first, other_seed) = (results(&tied, 1, 1), results(&tied, 2, 1));
    assert_eq!(first, results(&shuffled, 1, 3));
    assert!(first.0 != other_seed.0 && first.1 != other_seed.1);

    // A pair opened from the matrix shows the numbers that it had there.
    let (alone, among) = (results(&tied[3..].to_vec(), 1, 1).0.pairs[0], first.0.pairs[9]);
    assert_eq!((alone.lower, alone.upper), (among.lower, among.upper));
}

#[test]
fn corners_with_the_same_ranks_keep_the_error_that_each_has_alone() {
    let mut columns = clayton(25, 30);
    columns.push(columns[0].clone());
    let pairs = all_pairs(columns.clone(), &at(0.2, 50)).unwrap().pairs;
    assert!(pairs.iter().filter(|pair| pair.lower.rows == 3).count() > 6, "three rows have only six orders");
    for among in pairs {
        let alone =
            all_pairs(among.series.map(|series| columns[series].clone()).into(), &at(0.2, 50)).unwrap().pairs[0];
        assert_eq!((alone.lower, alone.upper), (among.lower, among.upper));
    }
}

#[test]
fn the_work_counts_the_rows_that_a_peg_brings_into_the_corners() {
    let work = |column: Vec<f64>| cost::of_pairs(&panel(vec![column; 30]), [0.2; 2], 1000);
    let pegged = rising(5000).iter().map(|&row| if row % 10.0 == 0.0 { row - 95.0 } else { 0.0 }).collect();
    assert!(work(pegged) > work(rising(5000)) + work(rising(5000)));
}
