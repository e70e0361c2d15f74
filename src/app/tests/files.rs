//! Opening, saving and keeping.

use std::path::{Path, PathBuf};

use eframe::egui::{self, Key, Modifiers};

use super::driver::{Driver, content};
use crate::Sample;
use crate::app::saving::Export;
use crate::session::Page;

pub const PRICES: &str = "date,Gold,Oil\n2020-01-02,10,20\n2020-01-03,11,19\n2020-01-06,12,21\n2020-01-07,11.5,22\n";

pub fn write(folder: &Path, name: &str, text: &str) -> PathBuf {
    let path = folder.join(name);
    std::fs::write(&path, text).unwrap();
    path
}

pub fn type_path(driver: &mut Driver, shortcut: Key, path: &Path) {
    driver.press(Modifiers::COMMAND, shortcut);
    driver.enter(path.to_str().unwrap());
    driver.until(|app| app.files.running().is_none());
}

fn names(driver: &Driver) -> Vec<&str> {
    driver.app().document.dataset.names().collect()
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn data_opens_as_an_argument_by_typed_path_by_drop_and_by_paste() {
    let home = tempfile::tempdir().unwrap();
    let file = |name: &str| write(home.path(), &format!("{name}.csv"), &PRICES.replace("Oil", name));
    let mut driver = Driver::start(home.path(), &[file("Argued")]);
    assert_eq!(names(&driver), ["Gold", "Argued"]);
    type_path(&mut driver, Key::O, &file("Typed"));
    assert_eq!(names(&driver), ["Gold", "Typed"]);
    driver.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(file("Dropped"))));
    driver.settle();
    assert_eq!(names(&driver), ["Gold", "Dropped"]);
    driver.harness.event(egui::Event::Paste(PRICES.replace(',', "\t")));
    driver.settle();
    assert_eq!(names(&driver), ["Gold", "Oil"]);

    ["File", "Recent files", "Typed.csv"].into_iter().for_each(|name| driver.click(name));
    driver.settle();
    assert_eq!(names(&driver), ["Gold", "Typed"]);
}

#[test]
fn a_failed_import_keeps_the_open_data_until_an_override_resolves_it() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Calm);
    type_path(&mut driver, Key::L, &home.path().join("absent.csv"));
    assert!(driver.shows("absent.csv") && driver.shows("The open data is as it was"));

    type_path(&mut driver, Key::L, &write(home.path(), "twice.csv", &format!("{PRICES}2020-01-07,13,23\n")));
    assert!(driver.shows("This was not opened") && driver.shows("Row 6"));
    assert!(driver.app().document.dataset.truth().is_some());
    driver.choose("Repeated dates", "Keep the last");
    driver.settle();
    assert_eq!(driver.app().document.dataset.series()[0].values.0, [10.0, 11.0, 12.0, 13.0]);
}

#[test]
fn a_saved_workspace_reopens_to_the_same_figure() {
    let (home, other_home) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let mut driver = Driver::with_sample(home.path(), Sample::Jump);
    driver.visit(Page::Monitor);
    driver.set("Window", "90");
    let saved = content(&driver.figure());
    type_path(&mut driver, Key::S, &home.path().join("talk"));
    assert!(!driver.shows("not saved"));
    drop(driver);
    assert_eq!(std::fs::read_dir(home.path().join("unsaved")).into_iter().flatten().count(), 0);

    assert!(content(&Driver::start(home.path(), &[]).figure()) == saved);
    assert!(content(&Driver::start(other_home.path(), &[home.path().join("talk.comove")]).figure()) == saved);
}

#[test]
fn unsaved_work_survives_closing_and_opening_other_data() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Jump);
    driver.visit(Page::Monitor);
    driver.set("Window", "90");
    drop(driver);

    let mut driver = Driver::start(home.path(), &[]);
    assert_eq!((driver.app().document.page, driver.settings().monitor.options.window), (Page::Monitor, Some(90)));
    driver.set("Window", "95");
    driver.open_sample(Sample::Calm);
    assert_eq!(driver.settings().monitor.options.window, None);
    drop(driver);

    let mut driver = Driver::start(home.path(), &[]);
    let [draft] = &driver.app().keeper.drafts()[..] else { panic!("one piece of work makes one draft") };
    ["File", "Unsaved work", &draft.label()].into_iter().for_each(|name| driver.click(name));
    driver.settle();
    assert_eq!(driver.settings().monitor.options.window, Some(95));
}

#[test]
fn a_chart_is_exported_but_never_over_the_input() {
    let home = tempfile::tempdir().unwrap();
    let input = write(home.path(), "prices.csv", PRICES);
    let mut driver = Driver::start(home.path(), std::slice::from_ref(&input));
    driver.visit(Page::Series);
    let menu = format!("Export or zoom {}", driver.figure().charts().next().unwrap().title);
    for (entry, name, start) in
        [("Export as SVG…", "chart.svg", &b"<svg"[..]), ("Export as PNG…", "chart.png", b"\x89PNG")]
    {
        driver.choose(&menu, entry);
        driver.enter(home.path().join("chart").to_str().unwrap());
        driver.settle();
        assert!(std::fs::read(home.path().join(name)).unwrap().starts_with(start));
    }
    driver.choose(&menu, "Export the numbers as CSV…");
    driver.enter(input.to_str().unwrap());
    driver.click("Replace");
    assert!(driver.shows("will not write over it"));
    assert_eq!(std::fs::read_to_string(input).unwrap(), PRICES);
}

#[test]
fn closing_waits_for_a_file_and_gives_way_to_its_failure() {
    for (name, closes) in [("work.comove", true), ("nowhere/work.comove", false)] {
        let home = tempfile::tempdir().unwrap();
        let (mut driver, path) = (Driver::with_sample(home.path(), Sample::Calm), home.path().join(name));
        let (window, app) = (driver.harness.ctx.clone(), driver.harness.state_mut().as_mut().unwrap());
        // Queued and not started, so that it cannot be over before the window is closed.
        app.files.write(Export::Workspace, path.clone(), app.material());
        app.close_once_written(&window, true);
        assert!(app.is_closing);
        driver.until(|app| !app.files.is_writing());
        let commands = &driver.harness.output().viewport_output[&egui::ViewportId::ROOT].commands;
        assert_eq!((commands.contains(&egui::ViewportCommand::Close), path.exists()), (closes, closes));
    }
}

#[test]
fn a_save_is_finished_when_the_program_is_ended_with_no_request_to_close() {
    let home = tempfile::tempdir().unwrap();
    let (mut driver, path) = (Driver::with_sample(home.path(), Sample::Calm), home.path().join("work.comove"));
    let app = driver.harness.state_mut().as_mut().unwrap();
    app.files.write(Export::Workspace, path.clone(), app.material());
    eframe::App::on_exit(app, None);
    assert!(crate::session::workspace::Workspace::open(&path).is_ok());
}

#[test]
fn a_save_is_finished_while_the_window_is_minimised() {
    let home = tempfile::tempdir().unwrap();
    let (mut driver, path) = (Driver::with_sample(home.path(), Sample::Calm), home.path().join("work.comove"));
    let (window, app) = (driver.harness.ctx.clone(), driver.harness.state_mut().as_mut().unwrap());
    app.files.write(Export::Workspace, path.clone(), app.material());
    for _ in 0..20_000 {
        eframe::App::logic(app, &window, &mut eframe::Frame::_new_kittest());
        if app.document.home.is_some() {
            return assert!(path.exists());
        }
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    panic!("the save never ended");
}

#[test]
fn the_zoom_of_the_window_comes_back_at_the_next_start() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Calm);
    driver.harness.ctx.set_zoom_factor(1.3);
    driver.harness.run_steps(4);
    drop(driver);
    assert_eq!(Driver::start(home.path(), &[]).harness.ctx.zoom_factor(), 1.3);
}
