use super::*;
use crate::data::{Preparation, prepare};
use crate::stats::kendall::Ranked;
use crate::stats::summary::variance;

fn simulate(scenario: &Scenario) -> Result<Dataset> {
    scenario.simulate(1, &Progress::default())
}

fn with_group(family: Family) -> Scenario {
    let segments = [0.1, 0.6].map(|tau| Segment::new(20_000, Recipe::new(family, tau)));
    Scenario { series: 5, group: [1, 2, 4].into(), base_tau: 0.2, segments: segments.into() }
}

#[test]
fn every_kind_of_pair_has_the_tau_that_the_truth_records() {
    for (family, across) in [(Family::Gaussian, 0.2), (Family::Clayton, 0.0)] {
        let dataset = simulate(&with_group(family)).unwrap();
        let truth = dataset.truth().unwrap();
        assert_eq!(truth.changes, [dataset.stamps()[20_000]]);
        for (rows, tau) in [(0..20_000, 0.1), (20_000..40_000, 0.6)] {
            let row = truth.rows[rows.start];
            assert_eq!([row.group.tau, row.across.tau, row.others.tau], [tau, across, 0.2]);
            let values = |series: usize| &dataset.series()[series].values.0[rows.clone()];
            for (i, j, law) in [(1, 4, row.group), (0, 2, row.across), (3, 4, row.across), (0, 3, row.others)] {
                let found = Ranked::new(values(i)).tau(&Ranked::new(values(j)));
                assert!((found - law.tau).abs() < 0.019, "{family:?}, {i} and {j}: {found}");
                assert!((variance(values(i)).sqrt() - 0.01).abs() < 2e-4);
            }
        }
    }
}

#[test]
fn the_true_pairwise_rho_weighs_each_kind_of_pair() {
    let dataset = simulate(&with_group(Family::Clayton)).unwrap();
    let panel = prepare(&dataset, &Preparation::default(), &Progress::default()).unwrap().residuals;
    let truth = dataset.truth().unwrap();
    let expected = (3.0 * truth.rows[0].group.rho + truth.rows[0].others.rho) / 10.0;
    assert!((truth.pairwise_rho(&panel)[0][1] - expected).abs() < 1e-15);
    let theta = |series: &[usize]| truth.shared(&panel.select(series).unwrap(), |law| law.clayton_theta)[39_999][1];
    assert!((theta(&[1, 2]) - 3.0).abs() < 1e-12);
    assert_eq!(theta(&[0, 1]), 0.0);
    assert!(theta(&[0, 1, 2]).is_nan());
}

#[test]
fn a_smooth_change_moves_evenly_and_leaves_earlier_rows_alone() {
    let mut scenario = Scenario::default();
    let jump = simulate(&scenario).unwrap();
    scenario.segments[1].entry = Entry::Smooth;
    let smooth = simulate(&scenario).unwrap();
    for (row, tau) in [(499, 0.2), (500, 0.203), (749, 0.35), (999, 0.5)] {
        assert!((smooth.truth().unwrap().rows[row].group.tau - tau).abs() < 1e-12, "row {row}");
    }
    assert_eq!(smooth.series()[0].values.0[..500], jump.series()[0].values.0[..500]);
}

#[test]
fn any_family_can_follow_any_other_smoothly() {
    let pair = Scenario { series: 2, ..Scenario::default() };
    for (from, to) in pair.families().flat_map(|from| pair.families().map(move |to| (from, to))) {
        let first = Segment::new(1, Recipe { nu: 1e5, ..Recipe::new(from, *from.taus().start()) });
        let second =
            Segment { shift: 0, rows: 3, recipe: Recipe { nu: 2.0, ..Recipe::new(to, 0.2) }, entry: Entry::Smooth };
        let dataset = simulate(&Scenario { segments: vec![first, second], ..pair.clone() }).unwrap();
        assert!(dataset.series().iter().all(|series| series.present() == 4), "{from:?} to {to:?}");
    }
}

#[test]
fn the_samples_change_on_the_dates_that_their_notes_give() {
    for (dataset, rows, series) in [(samples::books(1).unwrap(), 1435, 11), (samples::jump(1).unwrap(), 1000, 6)] {
        assert_eq!((dataset.stamps().len(), dataset.series().len()), (rows, series));
        let change = dataset.truth().unwrap().changes[0].readable();
        assert!(dataset.notes()[0].contains(&format!("on {change}")), "{change}");
    }
    assert!(samples::calm(1).unwrap().truth().unwrap().changes.is_empty());
}

#[test]
fn the_books_lose_more_than_their_var_on_one_day_in_a_hundred() {
    let books = samples::books(1).unwrap();
    let days = books.series().iter().flat_map(|book| book.values.0.iter().zip(&book.var.as_ref().unwrap().0));
    let share = days.filter(|&(&pnl, &var)| pnl < -var).count() as f64 / (11.0 * 1435.0);
    assert!((share - 0.01).abs() < 0.004, "{share}");
}

#[test]
fn a_refusal_names_the_setting() {
    type Edit = fn(&mut Scenario);
    let edits: [(Edit, &str); 12] = [
        (|scenario| scenario.series = 1, "‹Series›"),
        (|scenario| scenario.group = [0].into(), "‹Group›"),
        (|scenario| scenario.group = [0, 6].into(), "‹Group›"),
        (|scenario| scenario.base_tau = f64::NAN, "‹BaseTau›"),
        (|scenario| scenario.segments[0].recipe = Recipe::new(Family::Gaussian, -0.2), "‹Tau›"),
        (|scenario| scenario.segments.clear(), "segments"),
        (|scenario| scenario.segments[0].rows = usize::MAX, "‹Rows›"),
        (|scenario| (scenario.series, scenario.segments[0].rows) = (1000, 9000), "5 million"),
        (|scenario| scenario.segments[1].recipe.tau = -0.2, "Segment 2"),
        (|scenario| scenario.segments[1].recipe.family = Family::Frank, "‹Family›"),
        (|scenario| scenario.segments[1].recipe.family = Family::NestedGumbel, "‹Family›"),
        (|scenario| *scenario = Scenario { base_tau: 0.8, ..with_group(Family::Gaussian) }, "‹BaseTau›"),
    ];
    for (edit, named) in edits {
        let mut scenario = Scenario::default();
        edit(&mut scenario);
        let message = simulate(&scenario).unwrap_err().to_string();
        assert!(message.contains(named), "{message}");
    }
}

#[test]
fn a_planted_regrouping_moves_the_group_and_keeps_the_average() {
    let steady =
        Scenario { segments: vec![Segment::new(4_000, Recipe::new(Family::Gaussian, 0.5))], ..Scenario::default() };
    let dataset = steady.planted(Plant::Regrouping).unwrap().simulate(1, &Progress::default()).unwrap();
    let columns: Vec<Vec<f64>> = dataset.series().iter().map(|series| series.values.0.clone()).collect();
    for (pair, taus) in [([0, 2], [0.5, 0.1]), ([3, 5], [0.1, 0.5]), ([2, 3], [0.1, 0.1])] {
        for (half, expected) in taus.into_iter().enumerate() {
            let [x, y] =
                pair.map(|series| crate::stats::kendall::Ranked::new(&columns[series][2_000 * half..][..2_000]));
            assert!((x.tau(&y) - expected).abs() < 0.05, "{pair:?} in half {half}");
        }
    }
    let names = dataset.names().map(str::to_owned).collect();
    let panel = crate::data::Panel::new(dataset.stamps().to_vec(), names, columns).unwrap();
    let ends = |places: &[usize]| {
        let path = dataset.truth().unwrap().pairwise_rho(&panel.select(places).unwrap());
        [path[1_999][1], path[2_000][1]]
    };
    assert!(ends(&[0, 1, 2, 3, 4, 5])[0] == ends(&[0, 1, 2, 3, 4, 5])[1] && ends(&[0, 2])[0] > ends(&[0, 2])[1] + 0.5);
}

#[test]
fn a_planted_crisis_is_short_and_keeps_the_rows() {
    let planted = Scenario::default().planted(Plant::Crisis).unwrap();
    let segments: Vec<_> = planted.segments.iter().map(|segment| (segment.rows, segment.recipe.tau)).collect();
    assert_eq!(segments, [(500, 0.2), (250, 0.5), (40, 0.75), (210, 0.5)]);
    let regrouped = planted.planted(Plant::Regrouping).unwrap();
    assert_eq!(regrouped.segments.iter().find(|segment| segment.shift > 0).unwrap().recipe.tau, 0.5);
    assert!(Scenario { series: 2, ..planted }.planted(Plant::Regrouping).is_err());
}
