use super::power::{self, Design};
use super::printed::{CASES, TEST_SHARES};
use super::*;
use crate::analysis::study::{Comparison, Options, Size};

/// Within four standard errors of the difference; `their_error` is that of the figure compared with.
fn assert_agrees(comparison: &Comparison, theirs: Option<f64>, their_error: f64) {
    let (ours, theirs) = (comparison.ours, theirs.unwrap());
    assert!((ours.value - theirs).abs() < 4.0 * ours.error.hypot(their_error), "{comparison:?}");
}

/// The error of a share of 1,000 samples.
fn error_of_rate(rate: Option<f64>) -> f64 {
    rate.map_or(0.0, |rate| (rate * (1.0 - rate) / 1000.0).sqrt())
}

#[test]
fn corner_rho_of_the_middle_case_of_each_family_is_the_papers() {
    for case in CASES.iter().skip(1).step_by(3) {
        let found = rho::measure(case, 20, 20_000, 1, &Progress::default()).unwrap();
        for comparison in found.lower.iter().chain(&found.upper) {
            assert_agrees(comparison, comparison.paper, 0.0004);
        }
        assert!(found.lower[1].ours.error < 0.01 && found.upper[1].ours.error < 0.01);
    }
}

#[test]
fn the_test_keeps_its_size_and_has_the_papers_power() {
    let design = Design { samples: 600, resamples: 160, shares: &TEST_SHARES[..1] };
    for case in [&CASES[1], &CASES[6]] {
        let found = power::measure(case, design, 1, &Progress::default()).unwrap();
        for comparison in [&found[0].corrected, &found[0].paper] {
            assert_agrees(comparison, comparison.reference, 0.0);
        }
        for comparison in found[0].tables.iter().flatten() {
            assert_agrees(comparison, comparison.paper, error_of_rate(comparison.paper));
        }
    }
}

#[test]
#[ignore = "long"]
fn tables_1_and_2_reproduce() {
    let found = by_family(Options { size: Size::Paper, seed: 1 }, &Progress::default()).unwrap();
    for comparison in found.cases.iter().flat_map(|case| case.lower.iter().chain(&case.upper)) {
        assert_agrees(comparison, comparison.paper, 0.0004);
    }
}

#[test]
#[ignore = "long"]
fn table_3_reproduces_and_power_grows_with_the_weight() {
    let found = power(Options { size: Size::Paper, seed: 1 }, &Progress::default()).unwrap();
    for Rejections { corrected, paper, .. } in &found.cases {
        println!(
            "{}: {:.3} and {:.3}, printed {:?}",
            paper.quantity, corrected.ours.value, paper.ours.value, paper.paper
        );
        assert_agrees(paper, paper.paper, error_of_rate(paper.paper));
    }
    assert!((found.size.value - ALPHA).abs() < 4.0 * found.size.error, "{:?}", found.size);
    for mixture in [&found.clayton_mixture, &found.gumbel_mixture] {
        assert!(mixture.windows(2).all(|step| step[1].rejected.value > step[0].rejected.value - 0.01));
    }
    assert!(found.clayton_mixture[5].rejected.value > found.gumbel_mixture[5].rejected.value);
}
