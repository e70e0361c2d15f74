//! The matrix follows the hand.

use eframe::egui::{Rect, pos2, vec2};

use super::driver::Driver;
use crate::Sample;
use crate::data::SeriesId;
use crate::session::Page;

fn period_rows(driver: &Driver) -> Vec<std::ops::Range<usize>> {
    let stamps = driver.app().document.dataset.stamps();
    driver.settings().selection.periods.iter().map(|period| period.rows(stamps)).collect()
}

#[test]
fn periods_are_dragged_snapped_and_played_and_a_branch_or_a_cell_selects_series() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Books);
    driver.visit(Page::Matrix);
    let timeline = driver.chart_area(3);
    let at = |share: f32| pos2(timeline.left() + share * timeline.width(), timeline.top() + 4.0);

    // The books change on row 800 of 1,435. The last edge is dragged in, and then the whole period on.
    driver.drag(at(0.998), at(0.8));
    let [first, second] = period_rows(&driver).try_into().unwrap();
    assert!(first.start == 0 && first.end == second.start && second.end.abs_diff(1_148) < 10, "{second:?}");
    driver.settle();
    driver.drag(at(0.7), at(0.8));
    let moved = period_rows(&driver)[1].clone();
    assert!(moved.len() == second.len() && (moved.start - second.start).abs_diff(143) < 10, "{moved:?}");
    driver.settle();
    driver.click_at(at(0.95));
    assert_eq!(period_rows(&driver), [first, second.start..1_435]);

    driver.click("Select these 7 series →");
    let group: Vec<SeriesId> = (1..8).map(SeriesId).collect();
    assert_eq!(driver.settings().selection.series, group);
    // The lowest forks of the tree join books of that group.
    let matrix = driver.chart_area(0);
    let cell = |area: Rect, column: usize, row: usize| {
        area.min + vec2(column as f32 + 0.5, row as f32 + 0.5) * area.width() / 11.0
    };
    let figure = driver.figure();
    let crate::chart::Scale::Categories(names) = &figure.charts().next().unwrap().x.scale else { panic!("no names") };
    let place = names.iter().position(|name| name == "Book 5").unwrap();
    driver.click_at(pos2(cell(matrix, place, 0).x, matrix.top() - 6.0));
    let branch = driver.settings().selection.series.clone();
    assert!((2..7).contains(&branch.len()) && branch.iter().all(|book| group.contains(book)), "{branch:?}");

    driver.click("Play through time");
    driver.click("Pause");
    let [before, after] = period_rows(&driver).try_into().unwrap();
    assert!(before.start > 0 && before.end == after.start && before.len() == after.len());

    let change = driver.chart_area(2);
    driver.click_at(cell(change, 0, 3));
    assert_eq!((driver.app().document.page, driver.settings().selection.series.len()), (Page::Scatter, 2));
    assert_eq!(period_rows(&driver), [before, after]);
}
