//! Figures from theory and from the papers.

use super::*;
use crate::stats::random::replicate;
use crate::stats::summary::{Estimate, mean, variance};

/// `figure` of many samples, each with resamples of its own.
fn simulate<T: Send>(copula: &Copula, rows: usize, count: usize, figure: impl Fn(Vec<Vec<f64>>) -> T + Sync) -> Vec<T> {
    replicate(count, 5, &Progress::default(), |generator| Ok(figure(copula.draw(rows, generator)))).unwrap()
}

#[test]
#[cfg(feature = "cli")]
fn the_gaussian_curve_is_that_of_table_1() {
    use super::super::reference::gaussian_corner_rho;
    // At p = 0.05 and 0.2: the table's figure, its standard error, and the figure from a finer, separate quadrature.
    let figures = [
        (0.25, [(0.0404, 0.0004, 0.039_088), (0.0601, 0.0001, 0.060_059)]),
        (0.5, [(0.1109, 0.0003, 0.110_684), (0.1595, 0.0001, 0.159_392)]),
        (0.75, [(0.2622, 0.0002, 0.262_288), (0.3485, 0.0001, 0.348_452)]),
    ];
    for (correlation, row) in figures {
        for (share, (printed, error, exact)) in [0.05, 0.2].into_iter().zip(row) {
            // The table comes from the paper's formula on a million rows, and keeps its bias.
            let bias = 6.0 / (1e6 * Copula::gaussian(2, correlation).unwrap().distribution(share, share));
            assert_near(gaussian_corner_rho(correlation, share), Some(printed - bias), 3.0 * error);
            assert_near(gaussian_corner_rho(correlation, share), Some(exact), 0.0001);
        }
    }
    for correlation in [-0.9_f64, 0.0, 0.6, 0.999, 1.0] {
        let spearman = 6.0 / std::f64::consts::PI * (correlation / 2.0).asin();
        assert_near(gaussian_corner_rho(correlation, 1.0), Some(spearman), 0.001);
    }
    assert_eq!(gaussian_corner_rho(-1.0, 0.2), None);

    let opposed = Copula::gaussian(2, -0.6).unwrap();
    let sampled = simulate(&opposed, 50_000, 16, |pair| all_pairs(pair, &at(0.4, 0)).unwrap().means().lower.unwrap());
    let sampled = Estimate::mean_of(&sampled);
    assert_near(gaussian_corner_rho(-0.6, 0.4), Some(sampled.value), 4.0 * sampled.error);
}

#[test]
fn the_papers_formula_gives_0_31_where_the_truth_is_0_11() {
    let copula = Copula::gaussian(2, 0.5).unwrap();
    for (estimator, wanted) in [(Estimator::Corrected, 0.11), (Estimator::Paper, 0.31)] {
        let options = Options { estimator, ..at(0.05, 0) };
        let rhos = simulate(&copula, 2523, 1000, |pair| all_pairs(pair, &options).unwrap().means().lower.unwrap());
        assert_near(Some(mean(&rhos)), Some(wanted), 0.02);
    }
}

#[test]
fn at_a_share_of_1_both_measures_are_spearmans_rho() {
    let columns = clayton(2, 300);
    let spearman = curve(&panel(columns.clone()), &[1.0], &at(0.2, 0), &Progress::default()).unwrap()[0];
    let found = whole(columns, &at(1.0, 0)).unwrap();
    assert_eq!(spearman.lower.rows, 300);
    for rho in [spearman.upper.rho, found.lower.rho, found.upper.rho] {
        assert_near(rho, spearman.lower.rho, 1e-12);
    }
    // The printed multivariate rho of 150 identical rows.
    let series: Vec<f64> = (0..150).map(f64::from).collect();
    let printed = whole(vec![series; 2], &Options { estimator: Estimator::Paper, ..at(1.0, 0) }).unwrap();
    assert_near(printed.lower.rho, Some(0.960), 0.0005);
}

#[test]
fn the_tail_coefficient_lies_between_lambda_and_twice_lambda() {
    let copula = Copula::clayton(2, 0.5).unwrap();
    let found = whole(copula.sample(200_000, 1), &at(super::super::options::smallest_sound_share(200_000), 0)).unwrap();
    let (lambda, rho) = (copula.lower_tail(), found.lower.rho.unwrap());
    assert!(lambda <= rho && rho <= 2.0 * lambda, "{rho}");
    let p = found.lower.share;
    assert_near(Some(found.lower.joint_share), Some(copula.distribution(p, p) / p), 0.02);
    assert_near(found.upper.rho, Some(0.0), 0.03);
    assert_near(Some(super::super::options::smallest_sound_share(1000)), Some(0.2184), 0.0001);
}

#[test]
fn portfolio_errors_match_the_spread_between_samples() {
    let copula = Copula::student(4, 0.5, 5.0).unwrap();
    let found = simulate(&copula, 1200, 400, |columns| whole(columns, &at(0.2, 100)).unwrap());
    let figures = |figure: fn(&Portfolio) -> Option<f64>| found.iter().filter_map(figure).collect::<Vec<f64>>();
    let ratio = |errors: Vec<f64>, values: Vec<f64>| Some(mean(&errors) / variance(&values).sqrt());
    // The deviation of 400 samples is known to 3.5%.
    assert_near(ratio(figures(|at| at.lower.error), figures(|at| at.lower.rho)), Some(1.0), 0.12);
    assert_near(ratio(figures(|at| at.gap_error), figures(Portfolio::gap)), Some(1.0), 0.12);
    let size = Estimate::share(figures(Portfolio::p_value).iter().filter(|&&p| p <= 0.05).count(), found.len());
    assert_near(Some(size.value), Some(0.05), 3.0 * size.error);
}

#[test]
fn the_one_sided_tests_point_to_the_tighter_corner() {
    let found = all_pairs(clayton(3, 3000), &at(0.3, 200)).unwrap();
    let counts = [Alternative::Different, Alternative::BearTighter, Alternative::BullTighter]
        .map(|alternative| found.rejections(alternative, 0.01));
    assert_eq!((found.tested(), counts), (3, [3, 3, 0]));
    let mirrored = clayton(3, 3000).iter().map(|column| negated(column)).collect();
    for (pair, mirror) in found.pairs.iter().zip(all_pairs(mirrored, &at(0.3, 200)).unwrap().pairs) {
        assert_eq!(pair.p_value(Alternative::BearTighter), mirror.p_value(Alternative::BullTighter));
    }
}
