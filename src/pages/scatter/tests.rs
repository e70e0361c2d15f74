use super::*;
use crate::analysis::scatter::Scale;
use crate::chart::{Chart, Dot, Gesture, Mark};
use crate::copula::Copula;
use crate::data::{Panel, Period, Stamp};
use crate::pages::{Figure, Verdict, with_panel};
use crate::{Error, Result};

fn panel(copula: Result<Copula>, rows: usize) -> Panel {
    Panel::from_columns(copula.unwrap().sample(rows, 4)).unwrap()
}

fn scatter(panel: &Panel, edit: impl FnOnce(&mut crate::session::Settings)) -> Result<Figure> {
    let mut settings = crate::session::Settings::default();
    edit(&mut settings);
    with_panel(panel, &settings, clouds)
}

fn dots<'a>(chart: &'a Chart, name: &str) -> Vec<&'a Dot> {
    let layers = chart.layers.iter().filter(|layer| layer.name.contains(name));
    layers.flat_map(|layer| if let Mark::Dots { dots, .. } = &layer.mark { dots.as_slice() } else { &[] }).collect()
}

/// Independent for 300 rows, and then identical for 200.
fn changing() -> Panel {
    let mut columns = Copula::gaussian(2, 0.0).unwrap().sample(500, 1);
    columns[1] = [&columns[1][..300], &columns[0][300..]].concat();
    Panel::from_columns(columns).unwrap()
}

#[test]
fn three_equal_clouds_share_their_axes_and_only_the_observed_has_dates() {
    for &scale in Scale::ALL {
        let figure = scatter(&changing(), |settings| settings.scatter.scale = scale).unwrap();
        let charts: Vec<&Chart> = figure.charts().take(3).collect();
        for (place, chart) in charts.iter().enumerate() {
            assert_eq!(
                (dots(chart, "").len(), chart.x.range, chart.y.range),
                (500, charts[0].x.range, charts[0].x.range)
            );
            assert!(dots(chart, "").iter().all(|dot| dot.stamp.is_some() == (place == 0)));
        }
        let counted: f64 = (0..4).filter_map(|row| figure.tables().next()?.rows.cell(row, 1).value()).sum();
        assert_eq!(dots(charts[0], "corners").len() as f64, counted);
    }
}

#[test]
fn the_finding_tells_joint_falls_from_chance() {
    let clayton = scatter(&panel(Copula::clayton(2, 2.0), 2500), |_| ()).unwrap().finding;
    assert_eq!(clayton.verdict, Verdict::Found);
    assert!(clayton.headline.contains("crash together more often"), "{clayton:?}");
    let gaussian = scatter(&panel(Copula::gaussian(2, -0.5), 2500), |_| ()).unwrap().finding;
    assert_eq!(gaussian.verdict, Verdict::NothingFound);
    assert!(gaussian.headline.starts_with("No sign that Series 1 and Series 2"));
}

#[test]
fn an_opposite_corner_leads_where_joint_falls_are_within_chance() {
    let mut columns = Copula::clayton(2, 1.0).unwrap().sample(2500, 4);
    columns[0].iter_mut().for_each(|value| *value = -*value);
    let finding = scatter(&Panel::from_columns(columns).unwrap(), |_| ()).unwrap().finding;
    assert!(finding.verdict == Verdict::Found && finding.headline.contains("opposite directions"), "{finding:?}");
}

#[test]
fn with_no_pair_selected_the_one_that_shows_the_most_is_picked_and_the_test_allows_for_that() {
    let mut columns = Copula::gaussian(3, 0.5).unwrap().sample(2000, 1);
    columns.extend(Copula::clayton(2, 1.0).unwrap().sample(2000, 2));
    let wide = Panel::from_columns(columns).unwrap();
    let finding = scatter(&wide, |_| ()).unwrap().finding;
    assert!(
        finding.headline.starts_with("Series 4 and Series 5 crash")
            && finding.evidence.contains("Picked from 10 pairs")
    );
    let p_value = |figure: Figure| figure.tables().next().unwrap().rows.cell(0, 4).value().unwrap();
    let selected = scatter(&wide, |settings| settings.selection.series = vec![wide.id(3), wide.id(4)]).unwrap();
    assert!((p_value(scatter(&wide, |_| ()).unwrap()) / p_value(selected) - 10.0).abs() < 1e-9);
    let released = scatter(&wide, |settings| settings.defaults = crate::session::Defaults::Paper).unwrap();
    assert!(released.finding.headline.contains("Series 1 and Series 2"));
}

#[test]
fn two_periods_of_any_lengths_are_before_and_after_and_pick_the_most_changed_pair() {
    let mut columns = Copula::gaussian(2, 0.3).unwrap().sample(500, 2);
    columns.extend(crate::analysis::rho::tests::shifting(500, 2, 2, 300, 1).columns().map(<[f64]>::to_vec));
    let wide = Panel::from_columns(columns).unwrap();
    let periods = [50..280, 320..450].map(|rows| Period::of_rows(wide.stamps(), rows));
    let figure = scatter(&wide, |settings| settings.selection.set_periods(periods.into())).unwrap();
    assert_eq!(
        ["Before", "After", "Other"].map(|name| dots(figure.charts().next().unwrap(), name).len()),
        [230, 130, 140]
    );
    assert_eq!(figure.finding.headline, "Series 3 and Series 4 moved much more closely in the later period");
}

#[test]
fn a_selected_date_splits_the_cloud() {
    let split = |row, near_date_only| {
        let edit = |settings: &mut crate::session::Settings| {
            (settings.selection.date, settings.scatter.near_date_only) = (Some(Stamp::row(row)), near_date_only);
        };
        scatter(&changing(), edit).unwrap()
    };
    let sizes = |figure: &Figure| ["Before", "After"].map(|name| dots(figure.charts().next().unwrap(), name).len());
    assert_eq!(
        [split(301, false), split(301, true), split(900, false)].each_ref().map(sizes),
        [[300, 200], [125, 125], [0, 0]]
    );
    assert!(split(301, false).finding.text().ends_with("up to row 300, and 1.00 in the 200 rows from row 301 on."));
    assert!(split(2, false).finding.text().contains("undefined"));
    assert!(split(900, false).notes[0].contains("not split"));
}

#[test]
fn the_playhead_runs_from_the_first_window_to_the_last() {
    let text =
        |playhead| scatter(&changing(), |settings| settings.scatter.playhead = Some(playhead)).unwrap().finding.text();
    assert!(text(0.0).contains("from row 1 to row 125."));
    assert!(text(1.0).ends_with("from row 376 to row 500. Rho 1.00 in the 125 rows."));
}

#[test]
fn dragging_sets_the_corner() {
    let (figure, mut settings) = (scatter(&changing(), |_| ()).unwrap(), crate::session::Settings::default());
    assert!(matches!(figure.charts().next().unwrap().gesture, Some(Gesture::Drag { .. })));
    Page::Scatter.drag(&mut settings, -2.326);
    assert_eq!(settings.scatter.corner, Some(0.01));
}

#[test]
fn a_thinned_cloud_keeps_its_extremes() {
    let pair = panel(Copula::gaussian(2, 0.3), 40_000);
    let figure = scatter(&pair, |settings| settings.scatter.scale = Scale::Ranks).unwrap();
    let shown = dots(figure.charts().next().unwrap(), "");
    assert!(shown.len() <= charts::MOST_DOTS);
    assert_eq!(shown.iter().filter(|dot| dot.at[1] < 0.01).count(), 400);
}

#[test]
fn degenerate_pairs_and_settings_give_a_sound_page_or_a_reason() {
    let rising: Vec<f64> = (0..40).map(|row| f64::from(row) * 1e306).collect();
    let pegged = rising.iter().map(|&value| value.max(3.8e307)).collect();
    for copy in [rising.clone(), rising.iter().map(|value| -value).collect()] {
        let refusal = scatter(&Panel::from_columns(vec![rising.clone(), copy]).unwrap(), |_| ()).err().unwrap();
        assert!(refusal.to_string().contains("duplicates"), "{refusal}");
    }
    let mut almost_a_copy = rising.clone();
    almost_a_copy.swap(20, 21);
    for second in [almost_a_copy, pegged] {
        let pair = Panel::from_columns(vec![rising.clone(), second]).unwrap();
        for (&scale, corner) in Scale::ALL.iter().flat_map(|scale| [(scale, 0.001), (scale, 0.4)]) {
            let figure =
                scatter(&pair, |settings| (settings.scatter.scale, settings.scatter.corner) = (scale, Some(corner)))
                    .unwrap();
            assert_eq!(figure.finding.verdict, Verdict::NothingFound, "{}", figure.finding.text());
            assert!(figure.charts().flat_map(|chart| dots(chart, "")).flat_map(|dot| dot.at).all(f64::is_finite));
        }
    }
    assert!(matches!(scatter(&panel(Copula::frank(1.0), 3), |_| ()), Err(Error::TooFewRows { .. })));
    let edits: [fn(&mut crate::session::Settings); 3] =
        [|s| s.scatter.corner = Some(f64::NAN), |s| s.scatter.window = Some(0), |s| s.scatter.playhead = Some(1.5)];
    assert!(edits.into_iter().all(|edit| matches!(scatter(&changing(), edit), Err(Error::InvalidOption(_)))));
}

#[test]
fn the_ranking_names_a_clear_winner_or_says_there_is_none() {
    let text = |copula| {
        with_panel(&panel(copula, 2000), &crate::session::Settings::default(), families).unwrap().finding.text()
    };
    assert!(
        text(Copula::clayton(2, 2.0)).starts_with("The Clayton copula describes Series 1 and Series 2 clearly best")
    );
    assert!(text(Copula::gaussian(2, 0.6)).contains("could be chance"));
    assert!(text(Copula::gaussian(2, 0.0)).starts_with("No model of"));
}
