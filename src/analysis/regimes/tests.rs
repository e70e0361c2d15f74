//! The search against its definition written out plainly, and on panels whose changes are known.

use proptest::prelude::*;

use super::shapes::{Split, Sweep, WHOLE};
use super::*;
use crate::analysis::pairs;
use crate::analysis::rho::tests::{awkward_panels, seeded, tied_panels};
use crate::copula::Copula;
use crate::data::Stamp;
use crate::stats::lanes::LANES;
use crate::stats::pearson::correlation;
use crate::stats::ranks::{mid_ranks, pseudo_observations};
use crate::stats::summary::{mean, variance};

/// Normal series in stages of so many rows, with one correlation within each half of the series and one across them.
pub fn staged(width: usize, stages: &[(usize, f64, f64)], seed: u64) -> Panel {
    let mut columns = vec![Vec::new(); width];
    for (stage, &(rows, within, across)) in (0..).zip(stages) {
        let entry = |a: usize, b: usize| match (a == b, (2 * a < width) == (2 * b < width)) {
            (true, _) => 1.0,
            (_, true) => within,
            _ => across,
        };
        let matrix: Vec<Vec<f64>> = (0..width).map(|a| (0..width).map(|b| entry(a, b)).collect()).collect();
        let drawn = Copula::gaussian_with_matrix(&matrix).unwrap().sample(rows, 100 * seed + stage);
        columns.iter_mut().zip(drawn).for_each(|(column, drawn)| column.extend(drawn));
    }
    Panel::from_columns(columns).unwrap()
}

fn search(panel: &Panel) -> Regimes {
    run(panel, &Options { shuffles: 199, ..Options::default() }, &Progress::default()).unwrap()
}

/// The level and the pattern statistic of a split of the rows in this order.
fn plain_statistics(panel: &Panel, order: &[usize], Split { start, at, end }: Split) -> [f64; 2] {
    let z: Vec<Vec<f64>> = panel.columns().map(|c| pseudo_observations(c).iter().map(|u| u - 0.5).collect()).collect();
    let [before, after] = [start..at, at..end].map(|places| {
        let sum = |a: usize, b: usize| order[places.clone()].iter().map(|&row| z[a][row] * z[b][row]).sum::<f64>();
        pairs(z.len()).map(|[a, b]| sum(a, b) / (sum(a, a) * sum(b, b)).sqrt()).collect::<Vec<_>>()
    });
    let level = |r: f64| 0.5 * ((1.0 + (z.len() - 1) as f64 * r).max(0.001) / (1.0 - r).max(0.001)).ln();
    let step = |(before, after): (&f64, &f64)| ((after - before) / (1.02 - ((before + after) / 2.0).powi(2))).powi(2);
    let pattern = mean(&before.iter().zip(&after).map(step).collect::<Vec<_>>()).sqrt();
    let weight = (((at - start) * (end - at)) as f64 / (end - start) as f64).sqrt();
    [weight * (level(mean(&after)) - level(mean(&before))).abs(), weight * pattern]
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_split_of_a_sweep_agrees_with_the_definition(panel in tied_panels(60..200, 2..7)) {
        let (rows, progress) = (panel.rows(), Progress::default());
        let scores = Scores::new(&panel, &progress).unwrap();
        let rotated = |lane: usize| (0..rows).map(|place| (place + 7 * lane) % rows).collect::<Vec<_>>();
        let order: Vec<_> = (0..rows).map(|place| std::array::from_fn(|lane| rotated(lane)[place] as u32)).collect();
        let mut seen = Vec::new();
        Sweep::new(&scores, 20).run(&order, &progress, |shape, split, values| seen.push((shape, split, values))).unwrap();
        let newest = Split { start: rows - 40, at: rows - 20, end: rows };
        prop_assert!(seen.iter().any(|(_, split, _)| *split == newest));
        for (number, (shape, split, values)) in seen.into_iter().enumerate() {
            let lane = number % LANES;
            let central = if shape == WHOLE { ((split.at * (rows - split.at)) as f64).sqrt() / rows as f64 } else { 1.0 };
            for (value, plain) in values.iter().zip(plain_statistics(&panel, &rotated(lane), split)) {
                prop_assert!((f64::from(value.0[lane]) - central * plain).abs() < 1e-3, "{split:?}");
            }
        }
    }

    #[test]
    fn a_regime_has_the_mean_of_the_textbook_rhos(panel in tied_panels(40..90, 2..6)) {
        let ranks: Vec<_> = panel.columns().map(|column| mid_ranks(&column[5..40])).collect();
        let plain: Vec<f64> = pairs(ranks.len()).map(|[a, b]| correlation(&ranks[a], &ranks[b]).unwrap()).collect();
        prop_assert!((average_rho(&panel, 5..40).value - mean(&plain)).abs() < 1e-12);
    }
}

#[test]
fn the_error_of_a_regime_is_the_spread_of_its_rho_over_samples() {
    let estimates: Vec<_> = (0..400).map(|seed| average_rho(&staged(4, &[(200, 0.7, 0.5)], seed), 0..200)).collect();
    let spread = variance(&estimates.iter().map(|rho| rho.value).collect::<Vec<_>>()).sqrt();
    let error = mean(&estimates.iter().map(|rho| rho.error).collect::<Vec<_>>());
    assert!((error / spread - 1.0).abs() < 0.1, "{error} against {spread}");
}

#[test]
fn a_short_crisis_has_a_rise_and_a_fall() {
    let panel = staged(6, &[(400, 0.2, 0.2), (40, 0.85, 0.85), (300, 0.2, 0.2)], 1);
    let found = search(&panel);
    assert_eq!(found.changes.iter().map(|change| change.kind).collect::<Vec<_>>(), [Kind::Rise, Kind::Fall]);
    for (change, truth) in found.changes.iter().zip([401, 441]) {
        assert!((Stamp::row(truth - 10)..=Stamp::row(truth + 10)).contains(&change.date), "{change:?}");
        assert!(change.earliest <= change.date && change.date <= change.latest);
    }
    assert_eq!(found.changes[1].periods, [found.regimes[1].period, found.regimes[2].period]);
    let stretches = stretches(&panel, &Options { shuffles: 199, ..Options::default() }, &Progress::default()).unwrap();
    assert!(stretches.iter().map(Range::len).eq(found.regimes.iter().map(|regime| regime.rows)));
}

#[test]
fn a_lasting_change_leads_a_larger_one_that_is_brief() {
    let found = search(&staged(6, &[(200, 0.1, 0.1), (30, 0.8, 0.8), (700, 0.1, 0.1), (700, 0.6, 0.6)], 1));
    assert!(found.changes.len() == 3 && found.leading() == found.changes.last(), "{found:?}");
}

#[test]
fn a_regrouping_is_found_in_a_narrow_and_in_a_wide_panel() {
    for (width, within, across) in [(8, 0.65, 0.21), (40, 0.6, 0.21)] {
        let found = search(&staged(width, &[(300, 0.4, 0.4), (300, within, across)], 2));
        let change = found.leading().unwrap();
        assert_eq!(change.kind, Kind::Regrouping);
        assert!((Stamp::row(270)..=Stamp::row(330)).contains(&change.date), "{change:?}");
    }
}

#[test]
fn panels_with_no_change_show_one_at_about_the_stated_level() {
    let options = Options { shuffles: 39, alpha: 0.1, ..Options::default() };
    let changed = |&seed: &u64| {
        let found =
            run(&staged(3, &[(120, 0.5, 0.5)], seed), &Options { seed, ..options.clone() }, &Progress::default());
        let found = found.unwrap();
        assert_eq!(found.found(), found.chance_p <= options.alpha);
        found.found()
    };
    // Three binomial errors on either side of 40.
    assert!((22..=58).contains(&(0..400).filter(changed).count()));
}

#[test]
fn awkward_panels_give_finite_results_and_copies_never_change() {
    for (number, panel) in awkward_panels().iter().enumerate() {
        let found = search(panel);
        assert!(found.regimes.iter().all(|regime| regime.rho.abs() <= 1.0 && regime.error.is_finite()));
        assert!(found.changes.iter().all(|change| change.weight.is_finite()));
        assert_eq!(found.regimes.iter().map(|regime| regime.rows).sum::<usize>(), panel.rows());
        assert!(number > 1 || found.chance_p == 1.0, "{found:?}");
    }
}

#[test]
fn a_short_panel_is_refused_or_taken_as_one_stretch() {
    let (panel, options, progress) = (staged(3, &[(59, 0.5, 0.5)], 1), Options::default(), Progress::default());
    assert!(matches!(run(&panel, &options, &progress), Err(Error::TooFewRows { needed: 60, .. })));
    assert!(stretches(&panel, &options, &progress).unwrap().into_iter().eq(std::iter::once(0..59)));
    let blind = Options { shuffles: 19, alpha: 0.01, ..options };
    assert!(run(&panel, &blind, &progress).unwrap_err().to_string().contains("no change can beat chance"));
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let panel = staged(4, &[(150, 0.1, 0.1), (150, 0.7, 0.7)], 3);
    let on = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| search(&panel));
    assert_eq!(on(1), on(3));
}
