//! The test of the mean gap.

use super::super::bootstrap::LANES;
use super::super::corner::Sorted;
use super::*;
use crate::stats::summary::{mean, variance};

fn tested(columns: Vec<Vec<f64>>) -> MeanGap {
    mean_gap(&panel(columns), &Options::default(), &Progress::default()).unwrap()
}

#[test]
fn each_resample_has_the_mean_gap_of_its_rows_written_out() {
    for (rows, levels, estimator) in [(25, 1e9, 0), (400, 1e9, 0), (400, 30.0, 0), (300, 6.0, 1), (1500, 1e9, 1)] {
        let columns: Vec<Vec<f64>> =
            clayton(4, rows).iter().map(|u| u.iter().map(|u| (levels * u).round()).collect()).collect();
        let options = Options { q: Some(0.25), estimator: ESTIMATORS[estimator], ..at(0.4, 0) };
        let progress = Progress::default();
        let sorted = Sorted::of_each(&panel(columns.clone()), &progress).unwrap();
        let blocks = recut::draw(&sorted, 32, 1, &progress).unwrap();
        for (resample, fast) in recut::mean_gaps(&sorted, &blocks, &options, &progress).unwrap().into_iter().enumerate()
        {
            let counts = blocks[resample / LANES].iter().map(|counts| usize::from(counts[resample % LANES]));
            let drawn = |column: &Vec<f64>| {
                column.iter().zip(counts.clone()).flat_map(|(&value, count)| vec![value; count]).collect()
            };
            assert_near(fast, all_pairs(columns.iter().map(drawn).collect(), &options).unwrap().means().gap, 1e-5);
        }
    }
}

#[test]
fn the_error_is_the_spread_of_the_mean_gap_between_samples() {
    let copula = Copula::student(6, 0.5, 5.0).unwrap();
    let found: Vec<MeanGap> = (0..200).map(|seed| tested(copula.sample(600, seed))).collect();
    let spread = variance(&found.iter().filter_map(|one| one.gap).collect::<Vec<_>>()).sqrt();
    let error = mean(&found.iter().filter_map(|one| one.error).collect::<Vec<_>>());
    // The spread of 200 samples is itself uncertain by 5%.
    assert!((error / spread - 1.0).abs() < 0.15, "{error} against {spread}");
}

#[test]
fn the_verdict_names_the_direction_or_why_there_is_none() {
    let verdict = |columns| tested(columns).asymmetry(0.05);
    assert_eq!(verdict(clayton(4, 1000)), Asymmetry::Falls);
    assert_eq!(verdict(clayton(4, 1000).iter().map(|column| negated(column)).collect()), Asymmetry::Rises);
    assert_eq!(verdict(clayton(4, 100)), Asymmetry::TooFewRows);
    assert_eq!(verdict(vec![clayton(2, 1000).remove(0); 3]), Asymmetry::Untested);
}

#[test]
fn a_short_panel_gets_wider_corners() {
    assert_eq!([60, 119, 250, 600].map(|rows| Options::fitted(rows).p), [0.5, 0.44, 0.35, 0.2]);
}
