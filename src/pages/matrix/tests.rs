use std::sync::Mutex;

use super::*;
use crate::Sample;
use crate::chart::draw::{self, Area, Bounds, Detail, Frame, Primitive, Projection};
use crate::chart::theme::LIGHT;
use crate::chart::{Chart, Mark};
use crate::copula::Copula;
use crate::data::{Panel, SeriesId, Stamp};
use crate::pages::{Verdict, computed, with_panel};

fn gaussian(width: usize, rows: usize) -> Panel {
    Panel::from_columns(Copula::gaussian(width, 0.4).unwrap().sample(rows, 1)).unwrap()
}

fn selecting(periods: &[(u32, u32)]) -> Settings {
    let mut settings = Settings::default();
    let period = |&(from, to): &(u32, u32)| Period { from: Stamp::row(from), to: Stamp::row(to) };
    settings.selection.set_periods(periods.iter().map(period).collect());
    settings
}

fn laid_out(chart: &Chart, size: [f32; 2]) -> Frame {
    Frame::new(chart, Bounds::fitted(chart), Area::between([0.0, 0.0], size), Detail::Full, 0.0, &LIGHT)
}

#[test]
fn it_opens_on_the_leading_change_and_names_the_group_that_moved() {
    let figure = computed(Page::Matrix, &Sample::Books.load().unwrap(), &Settings::default()).unwrap();
    assert_eq!(figure.finding.verdict, Verdict::Found);
    assert!(
        figure
            .finding
            .headline
            .starts_with("Book 2, Book 3, Book 4, Book 5 and 3 others moved more closely together from")
    );
    assert!(
        figure.finding.evidence.contains("21 of 55 pairs") && figure.notes[0].contains("picked because they differ")
    );

    // A cell opens its pair, and takes along the periods that the view picked.
    let (change, timeline) = (figure.charts().nth(2).unwrap(), figure.charts().nth(3).unwrap());
    let projection =
        Projection { chart: change, bounds: Bounds::fitted(change), area: laid_out(change, [400.0; 2]).plot };
    let link = draw::probe(&projection, projection.point([0.0, 1.0])).unwrap().link.unwrap();
    assert_eq!((link.page, link.series.unwrap().len()), (Some(Page::Scatter.into()), 2));
    let spans = link.periods.unwrap().into_iter().map(|period| [period.from, period.to].map(Stamp::position));
    assert!(timeline.brushes().eq(spans));
}

#[test]
fn with_no_change_it_opens_on_all_rows() {
    let figure = computed(Page::Matrix, &Sample::Calm.load().unwrap(), &Settings::default()).unwrap();
    assert!(figure.finding.headline.starts_with("The 6 series moved like about 3."));
    assert_eq!((figure.charts().count(), figure.finding.links()[0].periods.as_ref().unwrap().len()), (2, 2));
}

#[test]
fn the_matrices_come_before_the_test_unless_that_is_known() {
    let shown = Mutex::new(Vec::new());
    let show = |figure: Figure| shown.lock().unwrap().push((figure.finding.verdict, figure.charts().count()));
    with_panel(&gaussian(4, 100), &selecting(&[(1, 50), (51, 100)]), |context| {
        for _ in 0..2 {
            assert_eq!(
                page(&Context { early: Some(&show), ..*context }).unwrap().finding.verdict,
                Verdict::NothingFound
            );
        }
    });
    assert_eq!(*shown.lock().unwrap(), [(Verdict::Described, 4)]);
}

#[test]
fn a_period_outside_the_data_is_named_and_the_timeline_stays() {
    let figure = with_panel(&gaussian(3, 40), &selecting(&[(100, 200)]), page).unwrap();
    assert!(figure.notes[0].contains("holds none of the data") && figure.notes[1].contains("no regimes"));
    assert!(figure.charts().last().unwrap().brushes().eq([[1.0, 40.0]]));
}

#[test]
fn every_row_is_named_or_the_chart_says_how_to_find_the_rest() {
    let mut settings = selecting(&[(1, 30)]);
    settings.selection.series = vec![SeriesId(0), SeriesId(1)];
    for (width, size, names_all) in
        [(30, [900.0, 600.0], true), (30, [330.0, 330.0], true), (300, [900.0, 600.0], false)]
    {
        let names: Vec<String> = (0..width).map(|series| format!("S{series}")).collect();
        let numbered = gaussian(width, 30);
        let panel = Panel::new(numbered.stamps().to_vec(), names.clone(), numbered.columns().map(Vec::from).collect());
        let figure = with_panel(&panel.unwrap(), &settings, page).unwrap();
        let chart = figure.charts().next().unwrap();
        let frame = laid_out(chart, size);
        let says = |wanted: &str| {
            frame.primitives.iter().any(|shown| matches!(shown, Primitive::Text(text) if text.text == wanted || text.text.ends_with(wanted) && wanted.len() > 4))
        };
        assert_eq!(names.iter().all(|name| says(name)), names_all, "{width} in {size:?}");
        assert!(names_all || says("zoom for all"));
        assert!(chart.layers.iter().any(|layer| matches!(layer.mark, Mark::Outlines(_))));
        assert_eq!(figure.tables().last().unwrap().rows.count(), width);
    }
}
