//! A fault in the data is seen beside the finding, and mended by its button.

use eframe::egui::{Key, Modifiers};

use super::driver::Driver;
use crate::data::Frequency;
use crate::session::Page;

#[test]
fn a_split_is_shown_mended_and_brought_back_by_undo() {
    let home = tempfile::tempdir().unwrap();
    let row = |day: u32| {
        let (first, second) = (100.0 + f64::from(day * day % 7), 50.0 + f64::from(day * day * day % 11) / 4.0);
        format!("2021-03-{day:02},{},{second}\n", if day < 15 { first } else { first / 4.0 })
    };
    let file = home.path().join("prices.csv");
    std::fs::write(&file, format!("date,A,B\n{}", (1..=31).map(row).collect::<String>())).unwrap();
    let mut driver = Driver::start(home.path(), &[file]);
    for page in [Page::Overview, Page::Scatter, Page::Series] {
        driver.visit(page);
        driver.settle();
        assert!(driver.shows("may be a split"), "{page:?}");
    }

    driver.click("Multiply earlier prices by 1/4");
    driver.settle();
    assert!(!driver.shows("may be a split"));
    driver.press(Modifiers::COMMAND, Key::Z);
    driver.settle();
    assert!(driver.shows("may be a split"));

    driver.choose("Frequency", "Weekly");
    assert_eq!(driver.settings().preparation.frequency, Some(Frequency::Weekly));
}
