//! Use without a mouse, in a small window.

use eframe::egui::{Key, Modifiers, vec2};

use super::driver::Driver;
use crate::Sample;
use crate::session::Page;

const HEIGHT: f32 = 700.0;

fn small_window(home: &std::path::Path, page: Page) -> Driver {
    let mut driver = Driver::with_sample(home, Sample::Books);
    driver.visit(page);
    driver.harness.set_size(vec2(1024.0, HEIGHT));
    driver.settle();
    driver
}

fn press(driver: &mut Driver, key: Key, times: usize) {
    for _ in 0..times {
        driver.press(Modifiers::NONE, key);
        driver.harness.run_steps(3);
    }
}

#[test]
fn tab_brings_each_setting_into_sight() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = small_window(home.path(), Page::Scenario);
    assert!(driver.control("Add a segment").rect().bottom() > HEIGHT - 30.0);
    driver.control("Send to all views").focus();
    let is_reached = (0..40).any(|_| {
        press(&mut driver, Key::Tab, 1);
        driver.control("Add a segment").is_focused()
    });
    assert!(is_reached && driver.control("Add a segment").rect().bottom() < HEIGHT - 30.0);
}

#[test]
fn page_down_scrolls_the_page_unless_explain_is_open() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = small_window(home.path(), Page::TailBaskets);
    let top = driver.chart_area(0).top();
    [Key::F1, Key::PageDown, Key::Escape].into_iter().for_each(|key| press(&mut driver, key, 1));
    assert_eq!(driver.chart_area(0).top(), top);
    press(&mut driver, Key::PageDown, 1);
    assert!(driver.chart_area(0).top() < top - 300.0);
}

#[test]
fn other_data_starts_at_the_top_of_the_page() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = small_window(home.path(), Page::Monitor);
    let top = driver.chart_area(0).top();
    press(&mut driver, Key::PageDown, 1);
    assert!(driver.chart_area(0).top() < top);
    driver.open_sample(Sample::Books);
    driver.visit(Page::Monitor);
    assert_eq!(driver.chart_area(0).top(), top);
}

#[test]
fn the_arrows_reach_rows_of_a_table_that_were_out_of_sight() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = small_window(home.path(), Page::TailBaskets);
    let table = driver.figure().tables().find(|table| table.rows.count() == 55).unwrap().clone();
    let row = |place: usize| format!("Row: {}", table.rows.cell(place, 0).shown());
    assert!(!driver.shows(&row(30)));
    driver.control(&row(0)).focus();
    driver.harness.run_steps(5);
    for place in 1..55 {
        press(&mut driver, Key::ArrowDown, 1);
        let name = row(place);
        let control = driver.control(&name);
        assert!(control.is_focused() && control.rect().bottom() < HEIGHT - 25.0, "row {place}");
    }
}
