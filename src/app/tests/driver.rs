//! The app in a test harness, with a home folder of its own.

use std::path::{Path, PathBuf};
use std::time::Duration;

use eframe::egui::{self, Key, Modifiers, Pos2, Role};
use egui_kittest::kittest::{NodeT, Queryable, by};
use egui_kittest::{Harness, Node};

use crate::Sample;
use crate::app::App;
use crate::app::dialog::{Dialog, Show};
use crate::app::job::{Answer, Slot};
use crate::chart::format;
use crate::pages::Figure;
use crate::session::{Page, Settings};

pub struct Driver {
    pub harness: Harness<'static, Option<App>>,
}

impl Driver {
    pub fn start(home: &Path, paths: &[PathBuf]) -> Self {
        Self::with_dialog(home, paths, None)
    }

    pub fn with_dialog(home: &Path, paths: &[PathBuf], dialog: Option<Show>) -> Self {
        let (home, paths) = (home.to_owned(), paths.to_vec());
        // The first frame only creates the app, since its fonts take effect on the next.
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| match app {
            Some(app) => {
                app.tend(ui.ctx());
                app.show(ui)
            }
            None => *app = Some(App::new(ui.ctx(), paths.clone(), home.clone(), Dialog::new(dialog.clone())).unwrap()),
        };
        let mut driver = Self { harness: Harness::builder().with_size([1400.0, 1300.0]).build_ui_state(frame, None) };
        driver.until(|app| !app.is_starting);
        driver
    }

    pub fn with_sample(home: &Path, sample: Sample) -> Self {
        let mut driver = Self::start(home, &[]);
        driver.open_sample(sample);
        driver
    }

    pub fn open_sample(&mut self, sample: Sample) {
        ["File", "Samples", sample.title()].into_iter().for_each(|name| self.click(name));
        self.until(|app| app.files.running().is_none());
    }

    pub fn app(&self) -> &App {
        self.harness.state().as_ref().unwrap()
    }

    pub fn settings(&self) -> &Settings {
        &self.app().document.settings
    }

    /// Runs frames until the condition holds. `Harness::run` would give up on a job that keeps asking for them.
    pub fn until(&mut self, condition: impl Fn(&App) -> bool) {
        for _ in 0..200_000 {
            self.harness.step();
            if self.harness.state().as_ref().is_some_and(&condition) {
                return self.harness.run_steps(2);
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        panic!("the app never reached the state that the test waits for");
    }

    pub fn settle(&mut self) {
        self.until(|app| app.worker.running().is_none() && app.files.running().is_none());
    }

    pub fn control<'a>(&'a self, name: &'a str) -> Node<'a> {
        let is_control = |node: &Node| !matches!(node.accesskit_node().role(), Role::Label | Role::TextRun);
        self.harness
            .query_all(by().label(name))
            .find(is_control)
            .unwrap_or_else(|| panic!("no control is called “{name}”"))
    }

    pub fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    pub fn click(&mut self, name: &str) {
        self.control(name).click();
        self.harness.run_steps(3);
    }

    pub fn click_at(&mut self, point: Pos2) {
        self.drag(point, point);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        self.harness.hover_at(to);
        self.harness.drop_at(to);
        self.harness.run_steps(2);
    }

    pub fn choose(&mut self, list: &str, entry: &str) {
        self.click(list);
        self.click(entry);
    }

    /// Types a value into the field beside a slider.
    pub fn set(&mut self, name: &str, value: &str) {
        // A default that is fitted to the rows changes when they arrive, and that would replace what is being typed.
        self.until(|app| app.worker.prepared().is_some() || app.worker.running().is_none());
        self.control(&format!("{name}, typed")).focus();
        self.enter(value);
    }

    /// Replaces the text of the field that has the keyboard, and presses Enter.
    pub fn enter(&mut self, text: &str) {
        self.harness.run_steps(2);
        self.press(Modifiers::COMMAND, Key::A);
        self.harness.event(egui::Event::Text(text.to_owned()));
        self.press(Modifiers::NONE, Key::Enter);
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(2);
    }

    pub fn visit(&mut self, page: Page) {
        self.click(page.view().title());
        if page.view().pages().len() > 1 {
            self.click(&format!("{} tab", page.title()));
        }
        assert_eq!(self.app().document.page, page);
    }

    /// The answer on the page in sight, once it is final.
    pub fn answer(&mut self) -> &Answer {
        self.settle();
        let answer = self.app().worker.answer(Slot::Page(self.app().document.page)).unwrap();
        assert!(answer.complete && answer.is_current(self.settings()));
        answer
    }

    /// The figure on the page in sight, after checking that its finding is on the screen.
    pub fn figure(&mut self) -> Figure {
        let figure = Figure::clone(self.answer().outcome.as_ref().unwrap());
        assert!(self.shows(&format::unbroken(&figure.finding.headline)));
        figure
    }

    /// The plotting area of one of the page's charts.
    pub fn chart_area(&mut self, place: usize) -> egui::Rect {
        let name = format!("Chart: {}", self.figure().charts().nth(place).unwrap().title);
        self.control(&name).rect()
    }
}

/// Everything that a figure says, to compare two.
pub fn content(figure: &Figure) -> String {
    let cells = |table: &crate::chart::Table| -> Vec<_> {
        (0..table.rows.count().min(50))
            .flat_map(|row| (0..table.columns.len()).map(move |column| (row, column)))
            .map(|(row, column)| table.rows.cell(row, column))
            .collect()
    };
    let (charts, tables): (Vec<_>, Vec<_>) =
        (figure.charts().map(|chart| &chart.layers).collect(), figure.tables().map(cells).collect());
    format!("{:?} {charts:?} {tables:?}", figure.finding)
}
