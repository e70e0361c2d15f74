//! Present mode: the finding and the charts, large, with the main settings in a strip below.

use eframe::egui::{self, CentralPanel, Key, Modifiers, Panel, Ui};

use super::input::neighbour;
use super::{explain, page, status_bar};
use crate::app::command::{Command, Commands};
use crate::app::widgets::form::Form;
use crate::app::widgets::{at_right, figure, keyboard, quiet_button};
use crate::app::{App, style, views};
use crate::chart::theme::size;
use crate::session::{Page, View};

/// The screen is scaled to be this many points high and at least this wide, whatever its pixels.
const STAGE: egui::Vec2 = egui::vec2(1000.0, 640.0);

pub fn show(app: &mut App, ui: &mut Ui, commands: &mut Commands) {
    let zoom = (ui.content_rect().size() * ui.zoom_factor() / STAGE).min_elem().max(1.0);
    if (zoom - ui.zoom_factor()).abs() > 0.02 {
        ui.set_zoom_factor(zoom);
    }
    let current = app.document.page;

    let palette = style::palette(ui);
    let strip = style::surface(palette.panel).inner_margin(egui::Margin::symmetric(24, 6));
    if !matches!(current.view(), View::Overview | View::Data) {
        Panel::bottom("present settings").frame(strip).exact_size(62.0).show(ui, |ui| {
            let settings = |ui: &mut Ui| {
                views::of(current.view()).main_settings(&mut Form::line(ui), &mut app.view_state(commands))
            };
            egui::ScrollArea::horizontal().id_salt(current).auto_shrink(false).show(ui, |ui| {
                ui.spacing_mut().item_spacing.x = 2.0 * size::GAP;
                keyboard::following_focus(ui, |ui| ui.horizontal_centered(settings))
            });
        });
    }
    explain::show(&mut app.overlays.reading, current, ui);
    keys(current, ui, commands);
    let stage = style::surface(palette.canvas).inner_margin(egui::Margin::symmetric(24, 10));
    CentralPanel::default().frame(stage).show(ui, |ui| {
        heading(app, ui, commands);
        page::failure(&mut app.overlays.message, ui);
        let mut state = app.view_state(commands);
        if current == Page::Overview {
            return views::overview::show(&mut state, ui);
        }
        page::answer(&mut state, ui, |ui, shown, around, commands| {
            figure::finding(ui, &shown.finding, 1.15 * size::LARGE_TEXT);
            figure::slide(ui, shown, around, commands);
        });
    });
}

fn heading(app: &App, ui: &mut Ui, commands: &mut Commands) {
    ui.horizontal(|ui| {
        let title = crate::chart::format::shortened(&app.document.title(), 40);
        ui.label(style::aside(format!("{title} · {}", app.document.page.full_title())));
        at_right(ui, |ui| {
            commands.extend(quiet_button(ui, style::aside("Esc to leave")).clicked().then_some(Command::TogglePresent));
            ui.label(style::aside("← → views   ↑ ↓ tabs"));
            status_bar::activity(app, ui, commands);
        });
    });
}

fn keys(current: Page, ui: &Ui, commands: &mut Commands) {
    // A control that has the keyboard needs the arrows and Escape for itself.
    if ui.memory(|memory| memory.focused().is_some() || memory.top_modal_layer().is_some())
        || egui::Popup::is_any_open(ui.ctx())
    {
        return;
    }
    let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    commands.extend(pressed(Key::Escape).then_some(Command::TogglePresent));
    // Presenters' remote controls send Page Up and Page Down.
    for (key, step) in [(Key::ArrowRight, 1), (Key::PageDown, 1), (Key::ArrowLeft, -1), (Key::PageUp, -1)] {
        commands.extend(pressed(key).then(|| Command::Show(neighbour(&View::ALL, current.view(), step).pages()[0])));
    }
    let tabs: Vec<Page> = current.view().pages().iter().copied().filter(|&page| page != Page::Import).collect();
    for (key, step) in [(Key::ArrowDown, 1), (Key::ArrowUp, -1)] {
        commands.extend(pressed(key).then(|| Command::Show(neighbour(&tabs, current, step))));
    }
}
