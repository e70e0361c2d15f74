//! What surrounds the views: the bars and panels of the window, present mode, and whatever lies over them.

mod data_bar;
mod explain;
mod input;
mod menus;
mod navigation;
mod page;
mod present;
mod settings_panel;
mod status_bar;
mod welcome;

use std::time::Duration;

use eframe::egui::{self, CentralPanel, Panel, Ui, ViewportCommand};

use super::command::Commands;
use super::views;
use super::widgets::keyboard;
use super::{App, path_prompt, style};
use crate::session::Page;

const NAVIGATION_WIDTH: f32 = 148.0;
const SETTINGS_WIDTH: f32 = 236.0;

pub fn show(app: &mut App, ui: &mut Ui, commands: &mut Commands) {
    input::read(app, ui, commands);
    views::play(&mut app.view_state(commands), ui);
    if app.overlays.presenting.is_some() {
        present::show(app, ui, commands);
    } else {
        workbench(app, ui, commands);
    }
    path_prompt::show(&mut app.overlays.prompt, app.dialog.is_free(), ui, commands);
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
    navigation.show(ui, |ui| navigation::show(app, ui, commands));
    if app.document.page != Page::Overview {
        // A wide window can spare more for long names and labels.
        let width = (0.17 * ui.content_rect().width()).clamp(SETTINGS_WIDTH, 300.0).round();
        let panel = Panel::right("settings").resizable(false).exact_size(width).frame(side.inner_margin(0.0));
        panel.show(ui, |ui| settings_panel::show(&mut app.view_state(commands), ui));
    }
    explain::show(&mut app.overlays.reading, app.document.page, ui);
    let margin = egui::Margin { left: 16, right: 8, top: 12, bottom: 0 };
    CentralPanel::default()
        .frame(style::surface(palette.canvas).inner_margin(margin))
        .show(ui, |ui| page::show(app, ui, commands));
}
