//! The import preview: the top of each file as it was understood.

use eframe::egui::{self, RichText, Ui};

use super::ViewState;
use crate::app::command::{Command, Purpose};
use crate::app::import::Import;
use crate::app::style::{self, colour};
use crate::app::widgets::{figure, keyboard};
use crate::chart::format;
use crate::chart::theme::size;
use crate::data::{DateColumn, Preview};
use crate::pages::{Figure, Finding, Verdict};
use crate::setting;

const PREVIEWED: &str = "previewed file";

/// The place among the sources of the file that is previewed.
pub fn chosen(ui: &Ui, import: &Import) -> usize {
    let stored = ui.data(|data| data.get_temp::<usize>(egui::Id::unique(PREVIEWED)));
    stored.unwrap_or(0).min(import.previews.len().saturating_sub(1))
}

pub fn choose(ui: &Ui, place: usize) {
    ui.data_mut(|data| data.insert_temp(egui::Id::unique(PREVIEWED), place));
}

pub fn show(state: &mut ViewState, ui: &mut Ui) {
    let notes = match state.import_error {
        Some(error) => {
            let palette = style::palette(ui);
            style::card(palette.panel, palette.alert)
                .outer_margin(egui::Margin { right: 8, ..Default::default() })
                .show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    ui.label(style::strong("This was not opened"));
                    ui.add(egui::Label::new(setting::plain(&error.to_string())).selectable(true));
                    ui.label(style::aside(format!(
                        "Change a setting on the right to try again. Until then, “{}” stays open.",
                        state.dataset.name()
                    )));
                    state
                        .commands
                        .extend(ui.button("Keep the open data").clicked().then_some(Command::DropFailedImport));
                });
            &[]
        }
        None => {
            figure::finding(ui, &summary(state), None, size::LARGE_TEXT - 1.5);
            state
                .worker
                .prepared()
                .and_then(|prepared| prepared.as_ref().ok())
                .map_or(state.dataset.notes(), |prepared| &prepared.notes)
        }
    };
    let notes_height = 0.35 * ui.available_height();
    egui::ScrollArea::vertical()
        .id_salt("notes")
        .max_height(notes_height)
        .auto_shrink([false, true])
        .show(ui, |ui| crate::app::widgets::message::notes(ui, notes, state.page, state.commands));
    match state.import.and_then(|import| import.previews.get(chosen(ui, import))) {
        Some(preview) => rows(ui, preview),
        None => {
            ui.label(format!("To see your own data, {}.", crate::app::desktop::ways_to_bring_data(ui.ctx())));
            state.commands.extend(ui.button("Open files…").clicked().then_some(Command::Choose(Purpose::Open)));
        }
    }
}

fn summary(state: &ViewState) -> Finding {
    let (dataset, stamps) = (state.dataset, state.dataset.stamps());
    let (name, count) = (format::shortened(dataset.name(), 50), format::count(dataset.series().len()));
    let (first, last) = (stamps[0].readable(), stamps[stamps.len() - 1].readable());
    let ticked = format::count(state.settings.preparation.ticked(dataset).len());
    Figure::new(Verdict::Described, format!("“{name}” holds {count} series"))
        .evidence(format!("{} from {first} to {last}; {ticked} ticked.", format::counted(stamps.len(), "row")))
        .finding
}

fn rows(ui: &mut Ui, preview: &Preview) {
    let palette = style::palette(ui);
    let date_column = preview.guesses.date_column;
    ui.horizontal_wrapped(|ui| {
        ui.label(style::strong(format!("The top of {}", format::shortened(&preview.name, 50))));
        ui.label(style::aside("Rows above the values are bold, and the column of dates is marked."));
    });
    let grid = |ui: &mut Ui| {
        ui.label(style::aside("Row"));
        for number in 1..=column_count(preview) {
            let is_date = date_column == Some(DateColumn::Number(number));
            ui.label(if is_date {
                style::aside(format!("{number} · dates")).color(colour(palette.accent))
            } else {
                style::aside(number.to_string())
            });
        }
        ui.end_row();
        for row in &preview.rows {
            ui.label(style::aside(row.number.to_string()));
            for (number, cell) in (1..).zip(&row.cells) {
                let shown = format::shortened(cell, 28);
                let text = if row.is_header { style::strong(&shown) } else { RichText::new(&shown) };
                let is_date = date_column == Some(DateColumn::Number(number)) && !row.is_header;
                let label = ui.label(if is_date { text.color(colour(palette.accent)) } else { text });
                if shown != *cell {
                    label.on_hover_text(cell);
                }
            }
            ui.end_row();
        }
    };
    egui::ScrollArea::both().id_salt("preview").auto_shrink(false).show(ui, |ui| {
        let cells = egui::Grid::new("cells").striped(true).min_row_height(18.0).spacing([2.0 * size::GAP, 3.0]);
        keyboard::paged(ui, |ui| cells.show(ui, grid));
    });
}

pub fn column_count(preview: &Preview) -> usize {
    preview.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
}
