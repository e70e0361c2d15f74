//! The File and View menus.

use eframe::egui::{self, Button, Ui, ViewportCommand};

use super::input::{self, Action};
use crate::Sample;
use crate::app::App;
use crate::app::command::{Command, Commands, Help, Purpose};
use crate::app::document::Origin;
use crate::app::keeper::Appearance;
use crate::app::saving::Export;
use crate::app::widgets::{keyboard, quiet_button};
use crate::chart::format;

pub fn show(app: &App, ui: &mut Ui, commands: &mut Commands) {
    ui.spacing_mut().item_spacing.x = 0.0;
    egui::Popup::menu(&quiet_button(ui, "File")).show(|ui| file(app, tight(ui), commands));
    egui::Popup::menu(&quiet_button(ui, "View")).show(|ui| view(app, tight(ui), commands));
}

fn tight(ui: &mut Ui) -> &mut Ui {
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().button_padding.x = 6.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    ui
}

fn file(app: &App, ui: &mut Ui, commands: &mut Commands) {
    [input::OPEN, input::OPEN_TYPED].iter().for_each(|action| entry(ui, action, true, commands));
    let paste = egui::KeyboardShortcut::new(egui::Modifiers::COMMAND, egui::Key::V);
    if ui.add(Button::new("Paste cells").shortcut_text(ui.format_shortcut(&paste))).clicked() {
        ui.send_viewport_cmd(ViewportCommand::RequestPaste);
    }
    let samples = || {
        Sample::ALL
            .iter()
            .map(|&sample| (sample.title().to_owned(), sample.description().to_owned(), Origin::Sample(sample)))
            .collect()
    };
    origins(ui, "Samples", samples, commands);
    let recent = |files: &Vec<std::path::PathBuf>| {
        let names = files.iter().map(|file| file.file_name().unwrap_or_default().to_string_lossy());
        (
            format::list(names, 3),
            format::list(files.iter().map(|file| file.to_string_lossy()), 6),
            Origin::Files(files.clone()),
        )
    };
    origins(ui, "Recent files", || app.keeper.preferences.recent.iter().map(recent).collect(), commands);
    let drafts = || {
        let others = app.keeper.drafts().into_iter().filter(|draft| Some(&draft.file) != app.document.draft.as_ref());
        others
            .map(|draft| {
                (draft.label(), draft.file.display().to_string(), Origin::Draft { file: draft.file, of: None })
            })
            .collect()
    };
    origins(ui, "Unsaved work", drafts, commands);
    ui.separator();
    [input::SAVE, input::SAVE_AS, input::REPORT].iter().for_each(|action| entry(ui, action, true, commands));
    let story = ui.add_enabled(!app.document.story.is_empty(), Button::new("Export the story as PowerPoint…"));
    commands.extend(story.clicked().then_some(Command::Choose(Purpose::Write(Export::Story))));
    let comma = ui.checkbox(&mut app.keeper.preferences.has_decimal_comma.clone(), "Decimal comma in tables");
    let comma =
        comma.on_hover_text("Copies and exports 0,25 for 0.25, with semicolons between the cells of a CSV file");
    commands.extend(comma.clicked().then_some(Command::ToggleDecimalComma));
    ui.separator();
    entry(ui, &input::QUIT, true, commands);
}

fn view(app: &App, ui: &mut Ui, commands: &mut Commands) {
    entry(ui, &input::UNDO, app.document.history.can_undo(), commands);
    entry(ui, &input::REDO, app.document.history.can_redo(), commands);
    ui.separator();
    for (appearance, label) in [
        (Appearance::System, "Follow the system's theme"),
        (Appearance::Light, "Light theme"),
        (Appearance::Dark, "Dark theme"),
    ] {
        if ui.radio(app.keeper.preferences.appearance == appearance, label).clicked() {
            commands.push(Command::SetAppearance(appearance));
        }
    }
    ui.separator();
    for (help, label) in [(Help::Window, "How to use the window"), (Help::Credits, "About and credits")] {
        if ui.button(label).clicked() {
            commands.push(Command::ShowHelp(help));
        }
    }
}

fn entry(ui: &mut Ui, action: &Action, enabled: bool, commands: &mut Commands) {
    let button = Button::new(action.label).shortcut_text(ui.format_shortcut(&action.shortcut));
    if ui.add_enabled(enabled, button).accessible_name(action.label).clicked() {
        commands.push((action.command)());
    }
}

/// A submenu of things to open, each as its label, its tooltip and its origin.
fn origins(ui: &mut Ui, title: &str, entries: impl FnOnce() -> Vec<(String, String, Origin)>, commands: &mut Commands) {
    let submenu = egui::containers::menu::SubMenuButton::from_button(Button::new(title).right_text("›"));
    let (button, _) = submenu.ui(ui, |ui| {
        let entries = entries();
        if entries.is_empty() {
            ui.weak("None yet");
        }
        let list = |ui: &mut Ui| {
            for (label, tooltip, origin) in entries {
                if ui.button(format::shortened(&label, 70)).on_hover_text(tooltip).clicked() {
                    commands.push(Command::open(origin));
                }
            }
        };
        egui::ScrollArea::vertical().max_height(400.0).show(tight(ui), |ui| keyboard::following_focus(ui, list));
    });
    button.accessible_name(title);
}
