//! The middle of the window: tabs, the selection, and the page itself.

use eframe::egui::{self, Align, Button, Label, Layout, Ui};

use super::{navigation, welcome};
use crate::app::App;
use crate::app::command::{Command, Commands};
use crate::app::document::Document;
use crate::app::job::Slot;
use crate::app::overlays::Message;
use crate::app::style::{self, colour};
use crate::app::views::{self, ViewState};
use crate::app::widgets::at_right;
use crate::app::widgets::{Surroundings, figure, message, warnings};
use crate::chart::format;
use crate::chart::theme::size;
use crate::pages::Figure;
use crate::session::{Page, View};
use crate::setting;

pub fn show(app: &mut App, ui: &mut Ui, commands: &mut Commands) {
    failure(&mut app.overlays.message, ui);
    if app.is_starting {
        return waiting(ui, "Opening the data…");
    }
    let page = app.document.page;
    if page == Page::Overview {
        welcome::show(app, ui, commands);
    } else if page != Page::Story {
        ui.horizontal(|ui| {
            ui.scope(|ui| navigation::tabs(page, ui, commands));
            if page.view() != View::Lab {
                at_right(ui, |ui| selection(&mut app.document, ui));
            }
        });
    }
    let mut state = app.view_state(commands);
    warnings::show(ui, page, state.worker.prepared(), state.dataset, state.settings);
    match page {
        Page::Overview => views::overview::show(&mut state, ui),
        Page::Story => views::story::show(&mut state, ui),
        Page::Import => views::import::show(&mut state, ui),
        _ => answer(&mut state, ui, |ui, shown, around, commands| {
            let text_size = if ui.available_width() < 700.0 { size::LARGE_TEXT } else { size::LARGE_TEXT + 2.5 };
            let sentence = figure::finding(ui, &shown.finding, None, text_size).interact(egui::Sense::CLICK);
            sentence.context_menu(|ui| {
                commands.extend(
                    ui.button("Copy the finding")
                        .clicked()
                        .then(|| Command::CopyText(setting::plain(&shown.finding.text()))),
                )
            });
            figure::leads(ui, &shown.finding, commands);
            figure::body(ui, shown, around, commands);
        }),
    }
}

/// Has `draw` show the latest figure of the page, dimmed if it is out of date, or else says why there is none.
pub fn answer(state: &mut ViewState, ui: &mut Ui, draw: impl FnOnce(&mut Ui, &Figure, &Surroundings, &mut Commands)) {
    let Some(answer) = state.worker.answer(Slot::Page(state.page)) else {
        return waiting(
            ui,
            if state.worker.is_stopped() { "Cancelled before there was anything to show." } else { "Computing…" },
        );
    };
    ui.push_id(state.page, |ui| {
        match &answer.outcome {
            Ok(shown) => {
                let around = Surroundings {
                    page: state.page,
                    settings: state.settings,
                    stamps: state.stamps(),
                    serial: answer.serial,
                    finding: &shown.finding,
                    is_final: answer.complete && answer.is_current(state.settings),
                };
                draw(ui, shown, &around, state.commands);
            }
            Err(_) if !answer.complete => waiting(ui, "Computing…"),
            Err(error) => message::problem(ui, error, state.page, state.commands),
        }
        figure::dim_if_stale(ui, answer, state.settings);
    });
}

fn waiting(ui: &mut Ui, text: &str) {
    ui.centered_and_justified(|ui| ui.weak(text));
}

/// A failure, until it is dismissed.
pub fn failure(message: &mut Option<Message>, ui: &mut Ui) {
    let Some(Message::Failed(text)) = message else { return };
    let palette = style::palette(ui);
    let banner = |ui: &mut Ui| {
        let dismissed = ui.button("Dismiss").clicked();
        ui.with_layout(Layout::top_down(Align::Min), |ui| ui.add(Label::new(text.as_str()).wrap().selectable(true)));
        dismissed
    };
    let card = style::card(palette.panel, palette.alert).outer_margin(egui::Margin { right: 8, ..Default::default() });
    if card.show(ui, |ui| ui.with_layout(Layout::right_to_left(Align::Min), banner).inner).inner {
        *message = None;
    }
}

/// The selected date and series, each as a chip that a click clears.
fn selection(document: &mut Document, ui: &mut Ui) {
    let (preparation, selection) = (&document.settings.preparation, &mut document.settings.selection);
    ui.add_space(size::GAP);
    let dates = match (selection.periods.as_slice(), selection.date) {
        ([], date) => date.map(|date| (date.readable(), "The selected date, marked in every view".to_owned())),
        (periods, _) => {
            let label = if periods.len() == 1 { "1 period" } else { "2 periods" };
            Some((
                label.to_owned(),
                format!("Selected in every view: {}", format::list(periods.iter().map(|period| period.readable()), 2)),
            ))
        }
    };
    if let Some((label, tooltip)) = dates
        && chip(ui, &label, &format!("{tooltip}. Click to clear."), "Clear the selected date")
    {
        selection.set_date(None);
    }
    let names: Vec<&str> = selection.series.iter().map(|&id| preparation.name(&document.dataset, id)).collect();
    let label = match names.len() {
        0 => return,
        1 | 2 => format::list(names.iter().map(|name| format::shortened(name, 14)), 2),
        count => format!("{count} series"),
    };
    let tooltip = format!("Selected in every view: {}. Click to go back to all series.", format::list(&names, 20));
    if chip(ui, &label, &tooltip, "Clear the selected series") {
        selection.series.clear();
    }
}

fn chip(ui: &mut Ui, label: &str, tooltip: &str, name: &str) -> bool {
    let border = egui::Stroke::new(1.0, colour(style::palette(ui).border));
    let chip =
        Button::new(egui::RichText::new(label).small()).right_text("×").fill(egui::Color32::TRANSPARENT).stroke(border);
    ui.add(chip.corner_radius(size::PADDING).truncate()).on_hover_text(tooltip).accessible_name(name).clicked()
}
