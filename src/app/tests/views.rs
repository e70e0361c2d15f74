//! Every page shows a finding, and follows its settings.

use eframe::egui::{Key, Modifiers, vec2};

use super::driver::{Driver, content};
use crate::Sample;
use crate::app::job::Slot;
use crate::pages::{QUESTIONS, Verdict};
use crate::session::{Page, View};

/// A change that a user can make on the page.
fn change_a_setting(driver: &mut Driver, page: Page) {
    match page {
        Page::Overview | Page::Import | Page::Story => unreachable!("these have no figure of their own"),
        Page::Series => driver.click("Use Sim 3"),
        Page::Diagnostics => driver.choose("Series", "Sim 2"),
        Page::Regimes => {
            driver.click("More settings");
            driver.set("Window", "60");
        }
        Page::Monitor | Page::Limits => driver.set("Window", if page == Page::Monitor { "100" } else { "80" }),
        Page::Matrix => driver.choose("Cells hold", "Pearson's correlation"),
        Page::DrillTree => driver.choose("Measure", "Pairwise rho"),
        Page::DrillRanking => driver.set("Smallest size", "2"),
        Page::LcpPath => driver.choose("Show as", "Kendall's τ"),
        Page::LcpDay => driver.click("The paper's path"),
        Page::Backtest => driver.set("Level", "2.5"),
        Page::Portfolios => driver.set("Level", "1"),
        Page::TailCurve => driver.set("Tested ν₀", "8"),
        Page::TailPairs => driver.choose("Cells show", "Tail dependence λ"),
        Page::TailBaskets => driver.set("Basket size", "3"),
        Page::Scatter => driver.set("Corner", "10"),
        Page::Families => driver.choose("Second series", "Sim 6"),
        Page::Corners => driver.set("Bear share p", "30"),
        Page::CornerPairs => driver.set("Bear share p", "35"),
        Page::CornerPortfolio => driver.set("Bear share p", "40"),
        Page::JointFalls => driver.set("Tail weight ν", "3"),
        Page::OptionBook => driver.set("Correlation", "0.1"),
        Page::Defaults => driver.set("Tail weight ν", "9"),
        Page::Playground => driver.set("Kendall's τ", "0.3"),
        Page::Scenario => driver.click("Add a segment"),
        Page::Studies => driver.choose("Study", crate::pages::study::Study::TDistance.title()),
    }
}

#[test]
fn every_page_has_a_finding_that_follows_its_settings() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Jump);
    for page in Page::all().filter(|page| page.builder().is_some()) {
        driver.visit(page);
        let before = driver.figure();
        assert!(before.charts().next().is_some(), "{page:?}");
        change_a_setting(&mut driver, page);
        assert!(content(&driver.figure()) != content(&before), "{page:?} did not change");
    }
}

#[test]
fn the_app_opens_on_the_exchange_rates_already_analysed() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::start(home.path(), &[]);
    driver.settle();
    assert!(QUESTIONS.iter().all(|question| driver.shows(question.text)));
    assert!(
        QUESTIONS.iter().all(|question| driver.app().worker.answer(Slot::Card(question.page)).unwrap().outcome.is_ok())
    );
    assert!(driver.shows(&crate::chart::format::unbroken("27 Nov 2006")));
}

#[test]
fn calm_data_finds_nothing() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Calm);
    for page in [Page::Regimes, Page::Monitor, Page::DrillTree, Page::TailCurve, Page::CornerPairs] {
        driver.visit(page);
        assert_eq!(driver.figure().finding.verdict, Verdict::NothingFound, "{page:?}");
    }
}

/// The harness fails on a letter that the typeface lacks, and on a control without a name.
#[test]
fn every_explanation_and_folded_setting_can_be_shown() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Calm);
    for page in View::ALL.iter().map(|view| view.pages()[0]).chain([Page::Import]) {
        driver.visit(page);
        driver.press(Modifiers::NONE, Key::F1);
        let title = page.manual().lines().next().unwrap().trim_start_matches("# ");
        assert!(driver.shows(title) && (page == Page::Import || driver.shows("What it asks")), "{page:?}");
        driver.press(Modifiers::NONE, Key::Escape);
        if ![Page::Overview, Page::Import, Page::Story].contains(&page) {
            driver.click("More settings");
            assert!(driver.shows("Seed"), "{page:?}");
        }
    }
}

#[test]
fn too_little_data_is_explained_and_can_be_undone() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Calm);
    driver.visit(Page::Series);
    let area = driver.chart_area(0);
    driver.drag(area.center(), area.center() + vec2(10.0, 0.0));
    driver.visit(Page::Backtest);
    assert!(driver.answer().outcome.is_err() && driver.shows("needs at least"));
    driver.click("Undo the last change");
    assert!(driver.answer().outcome.is_ok());
    driver.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert!(driver.answer().outcome.is_err());
}

#[test]
fn cancelled_work_stays_stopped_until_it_is_resumed() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Calm);
    driver.visit(Page::Monitor);
    driver.settle();
    let app = driver.harness.state_mut().as_mut().unwrap();
    app.document.settings.monitor.options.shuffles = 999;
    // Stopped before any frame could take in its answer, however quick it is.
    app.worker.request(&Default::default(), Page::Monitor, &app.document.settings, &[]);
    app.apply(&Default::default(), crate::app::command::Command::StopWork);
    driver.settle();
    assert!(!driver.app().worker.answer(Slot::Page(Page::Monitor)).unwrap().is_current(driver.settings()));
    assert!(driver.shows("out of date"));
    driver.click("Resume");
    assert!(driver.answer().outcome.is_ok() && !driver.shows("out of date"));
}

#[test]
fn a_view_opens_on_the_tab_that_it_was_left_on() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Calm);
    driver.visit(Page::Scenario);
    driver.click(View::Tails.title());
    assert_eq!(driver.app().document.page, Page::TailCurve);
    driver.click(View::Lab.title());
    assert_eq!(driver.app().document.page, Page::Scenario);
}
