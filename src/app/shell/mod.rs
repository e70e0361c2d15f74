//! What surrounds the views: the bars and panels of the window, present mode, and whatever lies over them.

mod data_bar;
mod explain;
mod input;
mod menus;
mod navigation;
mod page;
mod path_prompt;
mod present;
mod settings_panel;
mod status_bar;

use std::path::PathBuf;
use std::time::Duration;

use eframe::egui::{self, CentralPanel, Panel, Ui, ViewportCommand};

pub use self::path_prompt::PathPrompt;
pub use self::status_bar::Message;
use super::command::{Commands, Help};
use super::views::{self, ViewState};
use super::widgets::keyboard;
use super::{App, style};
use crate::session::Page;

const NAVIGATION_WIDTH: f32 = 148.0;
const SETTINGS_WIDTH: f32 = 236.0;

/// The state of the window that is no part of a document.
#[derive(Default)]
pub struct Overlays {
    pub prompt: Option<PathPrompt>,
    pub message: Option<Message>,
    /// Whether the scatter plays through time.
    pub is_playing: bool,
    pub last_folder: Option<PathBuf>,
    reading: Option<explain::Reading>,
    /// The zoom to go back to, while presenting.
    presenting: Option<f32>,
    title: String,
}

impl Overlays {
    pub fn toggle_present(&mut self, window: &egui::Context, page: &mut Page) {
        match self.presenting.take() {
            Some(zoom) => window.set_zoom_factor(zoom),
            None => self.presenting = Some(window.zoom_factor()),
        }
        if *page == Page::Import {
            *page = Page::Series;
        }
        window.send_viewport_cmd(ViewportCommand::Fullscreen(self.presenting.is_some()));
    }

    pub fn toggle_explain(&mut self) {
        self.reading = Some(explain::Reading::View).filter(|&view| self.reading != Some(view));
    }

    pub fn show_help(&mut self, help: Help) {
        self.reading = Some(explain::Reading::Help(help));
    }
}

pub fn show(app: &mut App, ui: &mut Ui, commands: &mut Commands) {
    input::read(app, ui, commands);
    views::play(&mut view_state(app, commands), ui);
    if app.overlays.presenting.is_some() {
        present::show(app, ui, commands);
    } else {
        workbench(app, ui, commands);
    }
    path_prompt::show(&mut app.overlays.prompt, app.files.dialogs, ui, commands);
    keyboard::outline_focus(ui);
    input::show_drop_target(ui);

    let title = format!("{} · comove", app.document.title());
    if title != app.overlays.title && !app.is_starting {
        ui.send_viewport_cmd(ViewportCommand::Title(title.clone()));
        app.overlays.title = title;
    }
}

/// Progress sends no messages, so the window looks at it a few times a second while there is work.
pub fn ask_for_progress_frames(app: &App, window: &egui::Context) {
    if app.worker.running().is_some() || app.files.running().is_some() {
        window.request_repaint_after(Duration::from_millis(150));
    }
}

fn workbench(app: &mut App, ui: &mut Ui, commands: &mut Commands) {
    let palette = style::palette(ui);
    let (side, bar) =
        (style::surface(palette.panel), style::surface(palette.panel).inner_margin(egui::Margin::symmetric(12, 6)));
    Panel::top("data").frame(bar).show(ui, |ui| data_bar::show(app, ui, commands));
    Panel::bottom("status")
        .frame(bar.inner_margin(egui::Margin::symmetric(12, 2)))
        .show(ui, |ui| status_bar::show(app, ui, commands));
    let navigation = Panel::left("views").resizable(false).exact_size(NAVIGATION_WIDTH).frame(side);
    navigation.show(ui, |ui| navigation::show(app.document.page, ui, commands));
    if app.document.page != Page::Overview {
        // A wide window can spare more for long names and labels.
        let width = (0.17 * ui.content_rect().width()).clamp(SETTINGS_WIDTH, 300.0).round();
        let panel = Panel::right("settings").resizable(false).exact_size(width).frame(side.inner_margin(0.0));
        panel.show(ui, |ui| settings_panel::show(&mut view_state(app, commands), ui));
    }
    explain::show(&mut app.overlays.reading, app.document.page, ui);
    let margin = egui::Margin { left: 16, right: 8, top: 12, bottom: 0 };
    CentralPanel::default()
        .frame(style::surface(palette.canvas).inner_margin(margin))
        .show(ui, |ui| page::show(app, ui, commands));
}

fn view_state<'a>(app: &'a mut App, commands: &'a mut Commands) -> ViewState<'a> {
    ViewState {
        page: app.document.page,
        settings: &mut app.document.settings,
        dataset: &app.document.dataset,
        worker: &app.worker,
        import: app.failed_import.as_ref().map(|failed| &failed.import).or(app.document.import.as_ref()),
        import_error: app.failed_import.as_ref().map(|failed| &failed.error),
        is_playing: &mut app.overlays.is_playing,
        commands,
    }
}
