use super::pricing::{Revaluation, Side};
use super::*;
use crate::Progress;
use crate::analysis::Estimate;
use crate::copula::Copula;
use crate::data::Panel;
use crate::stats::normal;

/// Whether a figure printed to the nearest `unit` lies within four Monte Carlo errors.
fn agrees(ours: Estimate, printed: f64, unit: f64) -> bool {
    (ours.value - printed).abs() <= unit / 2.0 + 4.0 * ours.error
}

fn falls_at(nu: f64, correlation: f64, thresholds: &[f64]) -> Vec<falls::Fall> {
    falls::run(Dependence::new(nu, correlation), &falls::Options { thresholds: thresholds.to_vec() }).unwrap()
}

fn spreads(nu: f64, correlation: f64, options: &defaults::Options) -> Vec<defaults::Spread> {
    defaults::run(Dependence::new(nu, correlation), options, &Progress::default()).unwrap()
}

/// The percentages come from SciPy, integrating the conditional t distribution.
#[test]
fn joint_falls_reproduce_table_4() {
    let expected = [[1.187_483_26, 1.371_456_46, 1.026_269_04], [0.085_876_646, 0.019_771_268, 0.004_034_638]];
    for (fall, percentages) in falls_at(6.0, 0.38, &[1.6, 3.0]).iter().zip(expected) {
        for (ours, percent) in [fall.t, fall.t_normal_margins, fall.gaussian].into_iter().zip(percentages) {
            assert!((100.0 * ours / percent - 1.0).abs() < 1e-6, "{fall:?}");
        }
    }
    let copula_alone = falls_at(6.0, 0.36, &[1.6, 3.0]);
    assert_eq!([0, 1].map(|row| (1e6 * copula_alone[row].t_normal_margins).round()), [13_180.0, 187.0]);
}

#[test]
fn independent_normal_falls_multiply_even_far_out() {
    for fall in falls_at(1e5, 0.0, &[0.0, 0.3, 2.0, 10.0]) {
        assert!((fall.gaussian / normal::cdf(-fall.threshold).powi(2) - 1.0).abs() < 1e-7, "{fall:?}");
    }
}

#[test]
fn counted_falls_agree_with_visiting_every_pair() {
    let columns = Copula::student(4, 0.5, 4.0).unwrap().sample(999, 1);
    let panel = Panel::from_columns(
        columns.iter().map(|column| column.iter().map(|&u| if u < 0.1 { -1e308 } else { 0.0 }).collect()).collect(),
    );
    let options = falls::Options { thresholds: vec![1.6, 5.0] };
    let counted = falls::count(&panel.unwrap(), &options, &Progress::default()).unwrap();
    let both = |i: usize, j: usize| (0..999).filter(|&row| columns[i][row].max(columns[j][row]) < 0.1).count();
    let total: usize = (0..4).flat_map(|i| (0..i).map(move |j| both(i, j))).sum();
    assert_eq!([counted[0].count, counted[1].count], [total as f64 / 6.0, 0.0]);
}

#[test]
fn the_option_book_reproduces_table_5() {
    let book = |correlation: f64, call_spot: f64| {
        let options = book::Options { call_spot, put_spot: 200.0 - call_spot, ..Default::default() };
        book::run(Dependence::new(9.0, correlation), &options, &Progress::default()).unwrap()
    };
    for (correlation, spot, var, shortfall) in
        [(0.0, 100.0, 62.0, 72.0), (0.0, 95.0, 44.0, 51.0), (0.0, 105.0, 81.0, 93.0), (0.3, 100.0, 97.0, 123.0)]
    {
        let risk = book(correlation, spot).gaussian;
        assert!(
            agrees(risk.var, var, 1.0) && agrees(risk.shortfall, shortfall, 1.0),
            "{:?} {:?}",
            risk.var,
            risk.shortfall
        );
    }
    let t = book(0.0, 100.0).t;
    assert!(agrees(t.var, 101.0, 1.0) && agrees(t.shortfall, 129.0, 1.0), "{:?} {:?}", t.var, t.shortfall);
}

#[test]
fn the_books_stated_errors_are_the_spread_between_seeds() {
    let risk = |seed| {
        let options = book::Options { calls: 5, puts: 5, paths: 10_000, seed, ..Default::default() };
        book::run(Dependence::new(5.0, 0.2), &options, &Progress::default()).unwrap().t
    };
    let risks: Vec<book::Risk> = (0..100).map(risk).collect();
    for pick in [|risk: &book::Risk| risk.var, |risk: &book::Risk| risk.shortfall] {
        let (values, errors): (Vec<f64>, Vec<f64>) = risks.iter().map(pick).map(|one| (one.value, one.error)).unzip();
        let ratio = crate::stats::summary::variance(&values).sqrt() / crate::stats::summary::mean(&errors);
        assert!((0.8..1.25).contains(&ratio), "{ratio}");
    }
}

#[test]
fn the_table_of_losses_agrees_with_the_formula() {
    let options = book::Options { calls: 1, puts: 1, call_spot: 95.0, ..Default::default() };
    let table = Revaluation::new(&options, |x| x);
    for x in (-60..=60).map(|step| f64::from(step) * 0.1013) {
        let exact = options.loss(Side::Call, x) + options.loss(Side::Put, -0.7 * x);
        assert!((table.loss(&[x / 2.0, -0.35 * x], 2.0) - exact).abs() < 2e-4, "{x}");
    }
    assert!(table.loss(&[1e300, -1e300], 1.0).is_finite());
}

/// The spreads come from SciPy, with Gauss rules in the common factor, the scale and time.
#[test]
fn default_baskets_reproduce_table_6() {
    for (years, correlation, gaussian, t) in
        [(1.0, 0.0, [250.0, 4.814], [235.337, 17.479]), (3.0, 0.2, [230.483, 27.531], [211.990, 38.382])]
    {
        let found = spreads(9.0, correlation, &defaults::Options { years, ..Default::default() });
        for k in 0..2 {
            assert!(agrees(found[k].gaussian, gaussian[k], 1e-3) && agrees(found[k].t, t[k], 1e-3), "{found:?}");
        }
    }
}

#[test]
fn the_first_of_independent_defaults_costs_the_sum_of_the_hazards() {
    let options = defaults::Options { names: 125, hazard: 0.5, years: 30.0, rate: -0.1, ..Default::default() };
    let first = spreads(1e5, 0.0, &options)[0].gaussian.value;
    assert!((first / (1e4 * 0.5 * 125.0 * 0.5) - 1.0).abs() < 1e-4, "{first}");
}

#[test]
fn quadrature_agrees_with_simulated_defaults() {
    for (nu, correlation, names) in [(2.01, 0.0, 40), (4.0, 0.6, 10), (30.0, 0.999, 3)] {
        let options = defaults::Options { names, orders: 6, hazard: 0.04, ..Default::default() };
        let simulated = options.simulated(&Copula::student(names, correlation, nu).unwrap(), &Progress::default());
        for (exact, simulated) in spreads(nu, correlation, &options).iter().zip(simulated.unwrap()) {
            assert!(agrees(simulated, exact.t.value, 0.0), "{exact:?} {simulated:?}");
        }
    }
}

#[test]
fn impossible_inputs_name_their_setting() {
    let progress = Progress::default();
    let refusal = |nu, correlation, options: book::Options| {
        book::run(Dependence::new(nu, correlation), &options, &progress).unwrap_err().to_string()
    };
    assert!(refusal(9.0, -0.1, Default::default()).contains("above -0.0101"));
    assert!(refusal(f64::NAN, 0.0, Default::default()).contains("‹Nu›"));
    assert!(refusal(9.0, 0.0, book::Options { horizon_days: 50.0, ..Default::default() }).contains("‹HorizonDays›"));
    assert!(refusal(9.0, 0.0, book::Options { paths: 1000, ..Default::default() }).contains("2000 paths"));
    assert!(defaults::run(Dependence::new(9.0, -0.25), &Default::default(), &progress).is_err());
    assert!(spreads(9.0, -0.2, &Default::default()).iter().all(|spread| spread.gaussian.error > 0.0));
}
