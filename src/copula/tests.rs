use super::*;
use crate::stats::kendall::Ranked;
use crate::stats::quadrature::over_unit;

fn copula_of(family: Family, tau: f64) -> Copula {
    let tau = tau.clamp(*family.taus().start(), *family.taus().end());
    Recipe::new(family, tau).copula(family.fixed_dimension().unwrap_or(if tau < -0.3 { 2 } else { 3 })).unwrap()
}

/// Every family at a negative τ (or independence), a moderate one and a strong one.
fn ordinary() -> impl Iterator<Item = Copula> {
    Family::ALL.iter().flat_map(|&family| [-0.25, 0.35, 0.75].map(|tau| copula_of(family, tau)))
}

fn extreme() -> Vec<Copula> {
    let mut copulas = vec![Copula::fgm(1.0), Copula::fgm(-1.0), Copula::nested_gumbel(50.0, 1.0, 1.0)];
    for theta in [0.0, 1e-300, 1e-9, 49.0, 50.0] {
        let gumbel = Copula::gumbel(6, f64::min(1.0 + theta, 50.0));
        copulas.extend([Copula::clayton(6, theta), gumbel, Copula::frank(theta), Copula::frank(-theta)]);
    }
    for correlation in [-1.0 + 1e-12, 0.0, 1.0 - 1e-12] {
        copulas.push(Copula::gaussian(2, correlation));
        copulas.extend([2.0, 2.001, 1e5].map(|nu| Copula::student(2, correlation, nu)));
    }
    for rho in [0.0, 0.99] {
        copulas.extend([Copula::clayton_gaussian(2, 1.0, rho), Copula::gumbel_gaussian(2, 0.0, rho)]);
    }
    copulas.into_iter().map(Result::unwrap).flat_map(|copula| [copula.clone(), copula.survival()]).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64, copula: &Copula) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} for {copula:?}");
}

fn sample_tau(first: &[f64], second: &[f64]) -> f64 {
    Ranked::new(first).tau(&Ranked::new(second))
}

#[test]
fn each_sampler_has_its_own_tau_rho_and_corners() {
    const ROWS: usize = 40_000;
    for (seed, copula) in (0..).zip(ordinary()) {
        let columns = copula.sample(ROWS, seed);
        // The last pair is drawn last, so it also tests how the earlier series enter.
        let [.., first, second] = columns.as_slice() else { panic!("no pair") };
        let points = || first.iter().zip(second);
        // Four standard errors under independence, where they are largest.
        assert_near(sample_tau(first, second), copula.kendall_tau(), 0.014, &copula);
        let rho = 1.0 - 6.0 * points().map(|(u, v)| (u - v).powi(2)).sum::<f64>() / ROWS as f64;
        assert_near(rho, copula.spearman_rho(), 0.028, &copula);
        for (a, b) in [(0.02, 0.02), (0.3, 1.0), (1.0, 0.8), (0.2, 0.7), (0.98, 0.98)] {
            let share = points().filter(|&(&u, &v)| u <= a && v <= b).count() as f64 / ROWS as f64;
            // On this scale a share has the standard error 1/(2√n), even where a corner expects a row or none.
            let angle = |share: f64| share.sqrt().asin();
            assert_near(angle(share), angle(copula.distribution(a, b)), 2.0 / (ROWS as f64).sqrt(), &copula);
        }
    }
}

#[test]
fn each_density_is_the_mixed_derivative_of_its_distribution() {
    const STEP: f64 = 1e-4;
    for copula in ordinary() {
        for (u, v) in [(0.05, 0.07), (0.5, 0.5), (0.3, 0.6), (0.9, 0.2), (0.93, 0.9)] {
            let rise = |u: f64| copula.distribution(u, v + STEP) - copula.distribution(u, v - STEP);
            let derivative = (rise(u + STEP) - rise(u - STEP)) / (4.0 * STEP * STEP);
            assert_near(derivative, copula.density(u, v), 1e-4 * derivative.max(1.0), &copula);
        }
    }
}

#[test]
fn rho_and_tau_are_the_integrals_that_define_them() {
    let heavy = [2.0, 30.0].map(|nu| Copula::student(2, 0.8, nu).unwrap());
    for copula in Family::ALL.iter().map(|&family| copula_of(family, 0.5)).chain(heavy) {
        let over_square =
            |function: &dyn Fn(f64, f64) -> f64| 2.0 * over_unit(|u| u * over_unit(|s| function(u, u * s)));
        let rho = 12.0 * over_square(&|u, v| copula.distribution(u, v)) - 3.0;
        assert_near(copula.spearman_rho(), rho, 1e-8, &copula);
        let tau = 4.0 * over_square(&|u, v| copula.distribution(u, v) * copula.density(u, v)) - 1.0;
        assert_near(copula.kendall_tau(), tau, 1e-6, &copula);
    }
}

#[test]
fn tail_coefficients_are_the_limits_of_the_corners() {
    const P: f64 = 1e-9;
    for copula in Family::ALL.iter().map(|&family| copula_of(family, 0.2)) {
        let turned = copula.clone().survival();
        assert_near(copula.distribution(P, P) / P, copula.lower_tail(), 2e-3, &copula);
        assert_near(turned.distribution(P, P) / P, copula.upper_tail(), 2e-3, &copula);
    }
}

#[test]
fn published_figures_hold() {
    for (correlation, lambda) in [(0.5, 0.2532), (0.0, 0.0756)] {
        let copula = Copula::student(2, correlation, 4.0).unwrap();
        assert_near(copula.lower_tail(), lambda, 5e-5, &copula);
    }
    let mixture = Copula::clayton_gaussian(2, 0.3, 0.5).unwrap();
    assert_near(mixture.parameter(), 1.0759, 3e-4, &mixture);
    assert_near(mixture.spearman_rho(), 0.5, 1e-12, &mixture);
}

#[test]
fn a_recipe_gives_the_tau_it_asks_for() {
    for &family in Family::ALL {
        for tau in [*family.taus().start(), 0.0, 1e-6, 0.2, *family.taus().end()] {
            let copula = copula_of(family, tau);
            assert_near(copula.kendall_tau(), tau, 1e-7, &copula);
        }
    }
}

#[test]
fn matrices_and_nesting_give_each_pair_its_own_tau() {
    let matrix = [vec![1.0, 0.7, -0.3], vec![0.7, 1.0, 0.0], vec![-0.3, 0.0, 1.0]];
    let elliptical = [0.7_f64, -0.3, 0.0].map(|correlation| correlation.asin() / std::f64::consts::FRAC_PI_2);
    let cases = [
        (Copula::gaussian_with_matrix(&matrix), [(0, 1), (0, 2), (1, 2)], elliptical),
        (Copula::student_with_matrix(&matrix, 3.0), [(0, 1), (0, 2), (1, 2)], elliptical),
        (Copula::nested_gumbel(4.0, 2.0, 1.25), [(0, 1), (2, 3), (1, 2)], [0.75, 0.5, 0.2]),
    ];
    for (copula, pairs, taus) in cases {
        let copula = copula.unwrap();
        let columns = copula.draw(40_000, &mut stream(3, 0));
        for ((i, j), tau) in pairs.into_iter().zip(taus) {
            assert_near(sample_tau(&columns[i], &columns[j]), tau, 0.015, &copula);
        }
    }
}

#[test]
fn extreme_parameters_stay_finite_and_keep_their_tau() {
    let places = [1e-300, 1e-9, 0.4, 0.5, 1.0 - 1e-16];
    for copula in extreme() {
        let columns = copula.sample(2000, 5);
        assert!(columns.iter().flatten().all(|&u| u > 0.0 && u < 1.0), "{copula:?}");
        assert_near(sample_tau(&columns[0], &columns[1]), copula.kendall_tau(), 0.07, &copula);
        assert_near(crate::stats::summary::mean(&columns[1]), 0.5, 0.03, &copula);
        for measure in [copula.spearman_rho(), copula.lower_tail(), copula.upper_tail()] {
            assert!(measure.abs() <= 1.0, "{measure} for {copula:?}");
        }
        for (u, v) in places.into_iter().flat_map(|u| places.map(|v| (u, v))) {
            assert!(copula.density(u, v).is_finite(), "density at {u}, {v} of {copula:?}");
            assert!(copula.density(u, f64::NAN).is_nan() && copula.distribution(f64::NAN, v).is_nan());
            assert!(copula.law.distribution(inside(u), inside(v)).is_finite(), "C({u}, {v}) of {copula:?}");
        }
    }
}

#[test]
fn a_cloud_moves_little_when_tau_does() {
    for &family in Family::ALL {
        let [before, after] = [0.2, 0.201].map(|tau| copula_of(family, tau).sample(500, 1).concat());
        let furthest = before.iter().zip(&after).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(furthest > 0.0 && furthest < 0.01, "{family:?} moved by {furthest}");
    }
}

#[test]
fn parameters_out_of_range_are_refused() {
    let refused = [
        Copula::gaussian(1, 0.5),
        Copula::gaussian(3, -0.5),
        Copula::gaussian(2, 1.0),
        Copula::student(2, 0.5, 1.0),
        Copula::student(2, f64::NAN, 4.0),
        Copula::clayton(2, -0.1),
        Copula::clayton(1001, 1.0),
        Copula::gumbel(2, 0.9),
        Copula::frank(f64::INFINITY),
        Copula::fgm(1.1),
        Copula::nested_gumbel(2.0, 3.0, 2.5),
        Copula::clayton_gaussian(2, 1.5, 0.5),
        Copula::gaussian_with_matrix(&[vec![1.0, 0.5, 0.5], vec![1.0]]),
        Copula::gaussian_with_matrix(&[vec![1.0, 2.0], vec![2.0, 1.0]]),
        Recipe::new(Family::Frank, 0.3).copula(3),
        Recipe::new(Family::Fgm, 0.3).copula(2),
    ];
    for outcome in refused {
        assert!(matches!(outcome, Err(crate::Error::InvalidOption(_))), "{outcome:?}");
    }
}
