use super::*;
use crate::copula::Copula;
use crate::stats::kendall::Ranked;
use crate::stats::random::replicate;
use crate::stats::summary::{mean, sorted};

fn corners_of(columns: Vec<Vec<f64>>, share: f64) -> [CornerCount; 4] {
    let pair = Panel::from_columns(columns).unwrap();
    let models = Models::of(&pair, 1, &Progress::default()).unwrap();
    models.corners(&models.clouds(&pair, Scale::Ranks), Threshold::new(share, Scale::Ranks).unwrap(), 1)
}

#[test]
fn the_samples_have_the_margins_and_the_tau_of_the_pair() {
    let skewed = |column: &Vec<f64>| column.iter().map(|u| (-30.0 * u.ln()).round()).collect();
    let columns = Copula::student(2, 0.6, 4.0).unwrap().sample(5000, 2).iter().map(skewed).collect();
    let pair = Panel::from_columns(columns).unwrap();
    let models = Models::of(&pair, 1, &Progress::default()).unwrap();
    assert!((models.correlation - 0.6).abs() < 0.04 && (models.nu - 4.0).abs() < 1.0);
    let tau = |cloud: &Cloud| Ranked::new(&cloud[0]).tau(&Ranked::new(&cloud[1]));
    for &scale in Scale::ALL {
        let clouds = models.clouds(&pair, scale);
        for cloud in [&clouds.gaussian, &clouds.student] {
            assert_eq!([sorted(&cloud[0]), sorted(&cloud[1])], clouds.margins);
            assert!((tau(cloud) - tau(&clouds.observed)).abs() < 0.035);
        }
    }
}

#[test]
fn under_independence_a_corner_follows_the_hypergeometric_law() {
    // Five of ten rows are extreme in each series, and all five coincide in 1 of 252 arrangements.
    let expectation = Expectation::new(5, 0.25, [5, 5], 10);
    assert!((expectation.p_value - 8.0 / 252.0).abs() < 1e-14);
    assert_eq!((expectation.expected, expectation.usual), (2.5, [1, 4]));
}

#[test]
fn gaussian_pairs_rarely_beat_chance_and_fill_their_corners_as_expected() {
    let copula = Copula::gaussian(2, 0.5).unwrap();
    let trial = |generator: &mut _| Ok(corners_of(copula.draw(1000, generator), 0.1));
    let trials = replicate(300, 1, &Progress::default(), trial).unwrap();
    let alarms = trials.iter().filter(|corners| corners.iter().any(|count| count.gaussian.is_rejected())).count();
    assert!(alarms <= 15, "{alarms} of 300");
    for corner in 0..4 {
        let excess = |corners: &[CornerCount; 4]| corners[corner].observed as f64 - corners[corner].gaussian.expected;
        let bias = mean(&trials.iter().map(excess).collect::<Vec<_>>());
        assert!(bias.abs() < 0.8, "corner {corner}: {bias}");
    }
}

#[test]
fn a_clayton_pair_has_too_many_joint_falls_and_too_few_joint_rises() {
    let [falls, rises, ..] = corners_of(Copula::clayton(2, 2.0).unwrap().sample(2500, 1), 0.05);
    assert!(falls.gaussian.is_rejected() && falls.observed > falls.gaussian.usual[1]);
    assert!(rises.gaussian.is_rejected() && rises.observed < rises.gaussian.usual[0]);
}

#[test]
fn a_dragged_line_lands_where_the_pointer_is() {
    for &scale in Scale::ALL {
        let Threshold { low, high } = Threshold::new(0.025, scale).unwrap();
        assert_eq!([low, high, -99.0].map(|place| Threshold::share_at(place, scale)), [0.025, 0.025, 0.001]);
    }
}
