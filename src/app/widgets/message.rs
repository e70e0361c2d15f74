//! Errors and notes, each with buttons that go to the controls of the settings that it names.

use eframe::egui::{self, RichText, Ui};

use crate::Error;
use crate::app::command::{Command, Commands};
use crate::app::controls;
use crate::app::style::{self, colour};
use crate::chart::draw;
use crate::chart::theme::size;
use crate::session::Page;
use crate::setting::{self, Setting};

/// The label and the command of a button for each setting that `message` names and the window has.
pub fn remedies(message: &str, page: Page) -> Vec<(String, Command)> {
    let remedy = |setting| match setting {
        Setting::Force => Some(("Go on anyway".to_owned(), Command::Force(page))),
        _ => Some((format!("Change “{}”", controls::of(setting, page)?.label), Command::GoTo(setting))),
    };
    setting::named_in(message).into_iter().filter_map(remedy).collect()
}

pub fn buttons(ui: &mut Ui, remedies: Vec<(String, Command)>, commands: &mut Commands) {
    for (label, command) in remedies {
        commands.extend(ui.button(label).clicked().then_some(command));
    }
}

/// Why a page has nothing to show, and where to change that.
pub fn problem(ui: &mut Ui, error: &Error, page: Page, commands: &mut Commands) {
    let (palette, message) = (style::palette(ui), error.to_string());
    style::card(palette.panel, palette.border).inner_margin(2.0 * size::PADDING).show(ui, |ui| {
        ui.set_width(ui.available_width().min(560.0));
        ui.heading(if error.is_heavy_work() { "This would take a while" } else { "This cannot be shown yet" });
        ui.label(setting::plain(&message));
        let undo = ("Undo the last change".to_owned(), Command::Undo);
        let remedies = remedies(&message, page).into_iter().chain([undo]).collect();
        ui.horizontal_wrapped(|ui| buttons(ui, remedies, commands));
    });
}

pub fn notes(ui: &mut Ui, notes: &[String], page: Page, commands: &mut Commands) {
    let accent = colour(style::palette(ui).accent);
    for note in notes {
        let words = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.label(style::aside(setting::plain(note)));
            for (label, command) in remedies(note, page) {
                let link = egui::Link::new(RichText::new(label.replace(' ', "\u{A0}")).small().color(accent));
                commands.extend(ui.add(link).accessible_name(label).clicked().then_some(command));
            }
        };
        ui.horizontal_top(|ui| {
            ui.spacing_mut().interact_size.y = LINE_HEIGHT;
            ui.label(style::aside("•"));
            ui.vertical(|ui| ui.horizontal_wrapped(words));
        });
        ui.add_space(NOTE_GAP - ui.spacing().item_spacing.y);
    }
    ui.add_space(if notes.is_empty() { 0.0 } else { size::GAP });
}

const LINE_HEIGHT: f32 = 15.0;
const NOTE_GAP: f32 = 4.0;

/// About the height that [`notes`] will take.
pub fn height(ui: &Ui, notes: &[String]) -> f32 {
    let lines = |note: &String| (0.92 * draw::text_width(note, size::SMALL_TEXT) / ui.available_width()).ceil();
    notes.iter().map(|note| lines(note) * LINE_HEIGHT + NOTE_GAP).sum::<f32>()
        + if notes.is_empty() { 0.0 } else { size::GAP }
}
