use super::*;
use crate::chart::{Cell, Gesture, Mark};
use crate::copula::Copula;
use crate::data::{Panel, SeriesId};
use crate::pages::{Figure, Verdict, with_panel};
use crate::session::Page;

fn heavy(width: usize, rows: usize) -> Panel {
    Panel::from_columns(Copula::student(width, 0.5, 4.0).unwrap().sample(rows, 2)).unwrap()
}

fn built(page: Page, panel: &Panel, settings: &crate::session::Settings) -> Figure {
    with_panel(panel, settings, page.builder().unwrap()).unwrap()
}

#[test]
fn every_page_finds_joint_extremes_only_where_they_are() {
    let calm = Panel::from_columns(Copula::gaussian(5, 0.5).unwrap().sample(1500, 2)).unwrap();
    for page in [Page::TailCurve, Page::TailPairs, Page::TailBaskets] {
        let verdict = |panel: &Panel| built(page, panel, &crate::session::Settings::default()).finding.verdict;
        assert_eq!(
            [&heavy(2, 1500), &heavy(5, 1500), &calm].map(verdict),
            [Verdict::Found, Verdict::Found, Verdict::NothingFound]
        );
    }
}

#[test]
fn the_finding_counts_the_baskets_that_reject() {
    let text = |page, panel: &Panel| built(page, panel, &crate::session::Settings::default()).finding.text();
    assert!(text(Page::TailPairs, &heavy(2, 1500)).contains("in the only pair. It rejects the Gaussian at 1%"));
    let all = text(Page::TailBaskets, &heavy(3, 1500));
    assert!(all.contains("in all 3 pairs") && all.ends_with("2 or more series rejects the Gaussian."), "{all}");
}

#[test]
fn the_curve_follows_the_selection_and_a_drag() {
    let (panel, mut settings) = (heavy(4, 1000), crate::session::Settings::default());
    settings.selection.series = vec![SeriesId(1), SeriesId(3)];
    let gesture = built(Page::TailCurve, &panel, &settings).charts().next().unwrap().gesture;
    assert!(matches!(gesture, Some(Gesture::Drag { .. })));
    Page::TailCurve.drag(&mut settings, 60.04);
    let text = built(Page::TailCurve, &panel, &settings).finding.text();
    assert!(text.contains("Series 2 and Series 4") && text.contains("ν₀ = 60 is rejected"), "{text}");
}

#[test]
fn a_cell_of_the_matrix_holds_the_figure_of_its_row_in_the_table() {
    let (panel, mut settings) = (heavy(4, 500), crate::session::Settings::default());
    for (measure, column) in
        [(PairMeasure::Nu, 1), (PairMeasure::P, 3), (PairMeasure::Rho, 4), (PairMeasure::Lambda, 5)]
    {
        settings.tails.matrix = measure;
        let figure = built(Page::TailPairs, &panel, &settings);
        let Mark::Grid(grid) = &figure.charts().next().unwrap().layers[0].mark else { panic!("no grid") };
        let rows = &figure.tables().next().unwrap().rows;
        let series = rows.link(2).unwrap().series.unwrap();
        assert_eq!(Some(grid.values[series[1].0 * 4 + series[0].0]), rows.cell(2, column).value());
    }
}

#[test]
fn the_sizes_are_all_there_or_named_as_left_out() {
    let narrow = built(Page::TailBaskets, &heavy(9, 300), &crate::session::Settings::default());
    let sizes = &narrow.tables().next().unwrap().rows;
    assert_eq!((sizes.count(), sizes.cell(2, 1), narrow.notes.len()), (8, Cell::Count(126), 1));

    let wide = built(Page::TailBaskets, &heavy(40, 400), &crate::session::Settings::default());
    assert!(wide.notes.iter().any(|note| note.starts_with("Baskets of 4 to 3")), "{:?}", wide.notes);
}

#[test]
fn settings_out_of_range_are_named() {
    let mut settings = crate::session::Settings::default();
    settings.tails.alpha = f64::NAN;
    for page in [Page::TailCurve, Page::TailPairs, Page::TailBaskets] {
        let error = with_panel(&heavy(3, 100), &settings, page.builder().unwrap()).err().unwrap();
        assert!(error.to_string().contains("‹Alpha›"));
    }
}

#[test]
fn noise_and_pegs_that_can_pass_for_joint_extremes_are_named() {
    let alike = Panel::from_columns(Copula::gaussian(30, 0.96).unwrap().sample(150, 2)).unwrap();
    let figure = built(Page::TailCurve, &alike, &crate::session::Settings::default());
    assert!(figure.finding.verdict == Verdict::NothingFound && figure.notes[0].contains("test rejects"));
    let mut settings = crate::session::Settings::default();
    settings.tails.basket_size = 30;
    let finding = built(Page::TailBaskets, &alike, &settings).finding;
    assert!(
        finding.verdict == Verdict::NothingFound && finding.text().ends_with("noise can do that too."),
        "{}",
        finding.text()
    );

    let mut columns = Copula::gaussian(3, 0.3).unwrap().sample(500, 2);
    columns[1][..300].fill(0.5);
    let notes =
        built(Page::TailPairs, &Panel::from_columns(columns).unwrap(), &crate::session::Settings::default()).notes;
    assert!(notes[0].contains("same value in “Series 2”."), "{notes:?}");
}

#[test]
fn the_verdict_arrives_after_the_chart_and_only_once() {
    for build in [curve, falls::card] {
        let shown = std::sync::Mutex::new(Vec::new());
        let keep = |figure: Figure| shown.lock().unwrap().push((figure.finding.verdict, figure.charts().count() > 0));
        with_panel(&heavy(3, 400), &crate::session::Settings::default(), |context| {
            for _ in 0..2 {
                assert_eq!(
                    build(&crate::pages::Context { early: Some(&keep), ..*context }).unwrap().finding.verdict,
                    Verdict::Found
                );
            }
        });
        assert_eq!(shown.into_inner().unwrap(), [(Verdict::Described, true)]);
    }
}

#[test]
fn without_enough_samples_there_is_no_verdict_and_a_button_brings_one() {
    for samples in [0, 19] {
        let (panel, mut settings) = (heavy(3, 400), crate::session::Settings::default());
        settings.tails.samples = samples;
        let finding = built(Page::TailCurve, &panel, &settings).finding;
        let crate::pages::Action::Change(simulate) = &finding.leads[0].action else { panic!("no remedy") };
        (simulate.0)(&mut settings);
        assert!(
            finding.verdict != Verdict::Found
                && built(Page::TailCurve, &panel, &settings).finding.verdict == Verdict::Found
        );
    }
}

#[test]
fn more_series_than_rows_are_tested_in_part() {
    let figure = built(Page::TailCurve, &heavy(70, 60), &crate::session::Settings::default());
    assert!(figure.finding.evidence.contains("30 of the 70 series") && figure.charts().count() == 3);
}
