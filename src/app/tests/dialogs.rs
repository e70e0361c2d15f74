//! The system's file dialog, played by a stand-in.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};

use eframe::egui::{Key, Modifiers};

use super::driver::Driver;
use super::files::{PRICES, type_path, write};
use crate::session::Page;

/// Each dialog stays open until the test answers it.
struct User {
    answers: Sender<Vec<PathBuf>>,
    dialogs: Arc<AtomicUsize>,
}

impl User {
    fn start(home: &Path, paths: &[PathBuf]) -> (Self, Driver) {
        let ((answers, inbox), dialogs) = (mpsc::channel(), Arc::new(AtomicUsize::new(0)));
        let (inbox, count) = (Mutex::new(inbox), Arc::clone(&dialogs));
        let show = move |_| {
            count.fetch_add(1, Ordering::SeqCst);
            inbox.lock().unwrap().recv().unwrap_or_default()
        };
        (Self { answers, dialogs }, Driver::with_dialog(home, paths, Some(Arc::new(show))))
    }

    fn answer(&self, driver: &mut Driver, path: Option<&Path>) {
        self.answers.send(path.into_iter().map(Path::to_owned).collect()).unwrap();
        driver.until(|app| app.dialog.is_free() && app.files.running().is_none());
    }

    fn dialogs(&self) -> usize {
        self.dialogs.load(Ordering::SeqCst)
    }
}

fn export_numbers(driver: &mut Driver) {
    driver.visit(Page::Series);
    let menu = format!("Export or zoom {}", driver.figure().charts().next().unwrap().title);
    driver.choose(&menu, "Export the numbers as CSV…");
}

#[test]
fn the_input_is_spared_after_a_restart_from_a_draft_or_a_workspace() {
    let (home, other_home) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (input, workspace) = (write(home.path(), "prices.csv", PRICES), home.path().join("work.comove"));
    let mut driver = Driver::start(home.path(), std::slice::from_ref(&input));
    type_path(&mut driver, Key::S, &workspace);
    driver.press(Modifiers::COMMAND, Key::D);
    drop(driver);
    for (home, paths) in [(home.path(), Vec::new()), (other_home.path(), vec![workspace])] {
        let (user, mut driver) = User::start(home, &paths);
        assert!(driver.app().document.import.is_none());
        export_numbers(&mut driver);
        user.answer(&mut driver, Some(&input));
        assert!(driver.shows("will not write over it"));
        assert_eq!(std::fs::read_to_string(&input).unwrap(), PRICES);
    }
}

#[test]
fn an_extension_added_after_the_dialog_replaces_nothing_unasked() {
    let home = tempfile::tempdir().unwrap();
    let (user, mut driver) = User::start(home.path(), &[write(home.path(), "prices.csv", PRICES)]);
    let other = write(home.path(), "other.csv", "mine");
    export_numbers(&mut driver);
    user.answer(&mut driver, Some(&home.path().join("other")));
    assert!(driver.shows("That file exists") && std::fs::read(&other).unwrap() == b"mine");
    driver.click("Replace");
    driver.settle();
    assert!(std::fs::read_to_string(&other).unwrap().contains("Gold"));
}

#[test]
fn a_quick_cancel_leaves_dialogs_on_and_a_second_request_opens_no_second() {
    let home = tempfile::tempdir().unwrap();
    let input = write(home.path(), "prices.csv", PRICES);
    let (user, mut driver) = User::start(home.path(), std::slice::from_ref(&input));
    user.answers.send(Vec::new()).unwrap();
    driver.press(Modifiers::COMMAND, Key::O);
    driver.until(|app| app.dialog.is_free());
    driver.press(Modifiers::NONE, Key::Escape);
    driver.press(Modifiers::NONE, Key::Escape);

    (0..3).for_each(|_| driver.press(Modifiers::COMMAND, Key::O));
    user.answer(&mut driver, Some(&input));
    assert_eq!(user.dialogs(), 2);

    // Now that a dialog is known to appear, Cancel means only that.
    user.answers.send(Vec::new()).unwrap();
    driver.press(Modifiers::COMMAND, Key::O);
    driver.until(|app| app.dialog.is_free());
    assert!(user.dialogs() == 3 && driver.app().overlays.prompt.is_none());
}
