use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::Error;
use crate::copula::Recipe;
use crate::stats::ranks::pseudo_observations;

fn rank(columns: Vec<Vec<f64>>) -> Result<Vec<Fit>> {
    run(&Panel::from_columns(columns).unwrap(), &Options::default(), &Progress::default())
}

fn sample(family: Family, tau: f64, rows: usize) -> Vec<Vec<f64>> {
    Recipe::new(family, tau).copula(2).unwrap().sample(rows, 11)
}

#[test]
fn each_family_wins_on_its_own_sample_and_finds_its_tau() {
    use Family::*;
    for family in [Student, Clayton, Gumbel, Frank, SurvivalClayton, SurvivalGumbel] {
        let fits = rank(sample(family, 0.45, 4000)).unwrap();
        assert_eq!((fits.len(), fits[0].family, fits[0].gap), (7, family, 0.0));
        assert!((fits[0].tau - 0.45).abs() < 0.03 && fits[1].is_clearly_behind(), "{fits:?}");
        assert!(fits[0].nu.is_none_or(|nu| (nu - 4.0).abs() < 1.2), "{fits:?}");
    }
}

#[test]
fn the_t_copula_has_no_clear_lead_on_gaussian_data() {
    let fits = rank(sample(Family::Gaussian, -0.45, 4000)).unwrap();
    let of = |family| fits.iter().find(|fit| fit.family == family).unwrap();
    assert!(!of(Family::Gaussian).is_clearly_behind() && !of(Family::Student).is_clearly_behind(), "{fits:?}");
    // Gumbel's family has no negative dependence, so it ends at independence.
    assert_eq!(of(Family::Gumbel).parameter, 1.0);
    assert!((of(Family::Gumbel).aic - 2.0).abs() < 1e-9);
}

#[test]
fn the_order_of_the_rows_changes_no_bit() {
    let tied = |column: &Vec<f64>| column.iter().map(|u| (u * 40.0).round()).collect::<Vec<_>>();
    let columns: Vec<_> = sample(Family::Student, 0.3, 1500).iter().map(tied).collect();
    let reversed = columns.iter().map(|column| column.iter().rev().copied().collect()).collect();
    assert_eq!(rank(columns), rank(reversed));
}

#[test]
fn degenerate_pairs_give_finite_fits_or_a_reason() {
    let rising: Vec<f64> = (0..50).map(|row| f64::from(row) * 1e306).collect();
    let pegged = rising.iter().map(|&value| value.max(4.8e307)).collect();
    for second in [rising.clone(), rising.iter().map(|value| -value).collect(), pegged] {
        for fit in rank(vec![rising.clone(), second]).unwrap() {
            assert!([fit.aic, fit.gap_error, fit.tau, fit.lower_tail].iter().all(|x| x.is_finite()), "{fit:?}");
        }
    }
    assert!(matches!(rank(vec![rising.clone()]), Err(Error::TooFewSeries { .. })));
    assert!(matches!(rank(vec![rising, vec![0.0; 50]]), Err(Error::ConstantSeries { .. })));
    assert!(matches!(rank(sample(Family::Frank, 0.3, 3)), Err(Error::TooFewRows { .. })));
}

#[test]
fn a_cancelled_search_stops_with_the_error() {
    let (panel, progress) = (Panel::from_columns(sample(Family::Frank, 0.3, 50)).unwrap(), Progress::default());
    let build = |theta| {
        if theta > 0.0 {
            progress.cancel();
        }
        Copula::frank(theta)
    };
    assert_eq!(RankedPair::new(&panel, &progress).best(build, [0.0, 9.0]).err(), Some(Error::Cancelled));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn each_fit_is_the_maximum_of_the_plain_likelihood(rows in prop::collection::vec((0..9_u8, 0..9_u8), 20..60)) {
        let (first, second): (Vec<f64>, Vec<f64>) = rows.iter().map(|&(a, b)| (f64::from(a), f64::from(a + b))).unzip();
        let (u, v) = (pseudo_observations(&first), pseudo_observations(&second));
        for fit in rank(vec![first, second]).unwrap() {
            let plain = |tau: f64| {
                let copula = Recipe { nu: fit.nu.unwrap_or(4.0), ..Recipe::new(fit.family, tau) }.copula(2).unwrap();
                u.iter().zip(&v).map(|(&u, &v)| copula.density(u, v).ln()).sum::<f64>()
            };
            prop_assert!((plain(fit.tau) - fit.loglik).abs() < 1e-8, "{fit:?}");
            prop_assert!((0..18).all(|step| plain(f64::from(step) / 20.0) <= fit.loglik + 1e-8), "{fit:?}");
        }
    }
}
