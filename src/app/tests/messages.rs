//! The buttons beside errors and notes.

use super::driver::Driver;
use super::files::write;
use crate::Sample;
use crate::app::command::Command;
use crate::app::controls::CONTROLS;
use crate::app::job::Slot;
use crate::app::widgets::sought;
use crate::session::Page;

#[test]
fn every_setting_that_has_a_button_has_its_control_where_the_button_goes() {
    let home = tempfile::tempdir().unwrap();
    // Some controls are only there for returns, and others only for prices.
    let tables = [("returns", -0.05), ("prices", 100.0)].map(|(name, level)| {
        let row = |row: u32| {
            format!(
                "{},{},{}\n",
                level + f64::from(row % 11) / 100.0,
                level + f64::from(row % 13) / 100.0,
                level + f64::from(row % 7) / 100.0
            )
        };
        write(home.path(), &format!("{name}.csv"), &("A,B,C\n".to_owned() + &(0..400).map(row).collect::<String>()))
    });
    let mut missing: Vec<_> =
        CONTROLS.iter().flat_map(|&(setting, _, pages)| pages.iter().map(move |&page| (setting, page))).collect();
    for table in tables {
        let mut driver = Driver::start(home.path(), &[table]);
        driver.until(|app| app.worker.prepared().is_some());
        missing.retain(|&(setting, page)| {
            let window = driver.harness.ctx.clone();
            let app = driver.harness.state_mut().as_mut().unwrap();
            [Command::Show(page), Command::GoTo(setting)].into_iter().for_each(|command| app.apply(&window, command));
            assert!(sought::is_missing(&window));
            driver.harness.run_steps(3);
            sought::is_missing(&window)
        });
    }
    assert_eq!(missing, []);
}

#[test]
fn an_error_has_a_button_that_unfolds_its_setting() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Calm);
    driver.visit(Page::Monitor);
    driver.harness.state_mut().as_mut().unwrap().document.settings.monitor.options.lag = 5_000;
    assert!(
        driver.answer().outcome.is_err() && !driver.shows("Lag, typed") && !driver.shows("‹") && !driver.shows("--")
    );
    driver.click("Change “Lag”");
    driver.set("Lag", "1");
    assert!(driver.answer().outcome.is_ok());
}

#[test]
fn heavy_work_is_refused_at_once_and_a_button_starts_it_anyway() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Fx);
    let monitor = &mut driver.harness.state_mut().as_mut().unwrap().document.settings.monitor.options;
    (monitor.window, monitor.shuffles) = (Some(3_500), 99_999);
    driver.visit(Page::Monitor);
    driver.settle();
    driver.click("Go on anyway");
    driver.until(|app| app.worker.running().is_some_and(|(status, _)| status.stage.starts_with("Shuffling")));
    assert!(!driver.app().worker.answer(Slot::Page(Page::Monitor)).unwrap().complete);
}
