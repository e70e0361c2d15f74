//! The import preview: the top of each file as it was understood, and an override for every guess.

use eframe::egui::{self, RichText, Ui};

use super::{ViewState, data};
use crate::app::command::{Command, Purpose};
use crate::app::opening::{Import, Request};
use crate::app::style::{self, colour};
use crate::app::widgets::figure;
use crate::app::widgets::form::Form;
use crate::data::{
    DateColumn, DateOrder, DecimalMark, Encoding, ImportOptions, Layout, Preview, RepeatedDates, Separator,
};
use crate::figure::theme::size;
use crate::figure::{Finding, Verdict, format};

/// The place among the sources of the file that is previewed.
fn chosen(ui: &Ui, import: &Import) -> usize {
    let stored = ui.data(|data| data.get_temp::<usize>(egui::Id::unique("previewed file")));
    stored.unwrap_or(0).min(import.previews.len().saturating_sub(1))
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
                    ui.add(egui::Label::new(format::without_options(&error.to_string())).selectable(true));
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
            figure::finding(ui, &summary(state), size::LARGE_TEXT - 1.5);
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
        .show(ui, |ui| figure::notes(ui, notes));
    match state.import.and_then(|import| import.previews.get(chosen(ui, import))) {
        Some(preview) => rows(ui, preview),
        None => {
            ui.label("To see your own data, drop files on this window, paste cells from a spreadsheet, or open files.");
            state.commands.extend(ui.button("Open files…").clicked().then_some(Command::Choose(Purpose::Open)));
        }
    }
}

fn summary(state: &ViewState) -> Finding {
    let (dataset, stamps) = (state.dataset, state.dataset.stamps());
    let text = format!(
        "“{}” holds {} series on {}, from {} to {}.",
        dataset.name(),
        format::count(dataset.series().len()),
        format::counted(stamps.len(), "row"),
        stamps[0].readable(),
        stamps[stamps.len() - 1].readable()
    );
    Finding { verdict: Verdict::Described, text, leads: Vec::new() }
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
        egui::Grid::new("cells").striped(true).min_row_height(18.0).spacing([2.0 * size::GAP, 3.0]).show(ui, grid);
    });
}

fn column_count(preview: &Preview) -> usize {
    preview.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
}

/// A change to any of these reads the files again.
pub fn overrides(form: &mut Form, state: &mut ViewState) {
    if state.import_error.is_none() {
        data::values(form, state.dataset, &mut state.settings.preparation);
    }
    let Some(import) = state.import else {
        return form.hint("This data was not read from a table just now, so there are no guesses to change.");
    };
    let mut place = 0;
    form.custom(|ui| {
        place = chosen(ui, import);
        let files = import.previews.iter().map(|preview| preview.name.as_str()).enumerate();
        if import.previews.len() > 1
            && Form::column(ui).choice("File", "The file to preview and adjust", &mut place, files)
        {
            ui.data_mut(|data| data.insert_temp(egui::Id::unique("previewed file"), place));
        }
    });
    let Some(preview) = import.previews.get(place) else { return };
    let mut options = import.options.clone();
    shape(form, &mut options[place], preview);
    content(form, &mut options[place], &preview.guesses);
    if options[place] != ImportOptions::default()
        && form.button("Guess everything again", "Forgets every override for this file")
    {
        options[place] = ImportOptions::default();
    }
    if options != import.options {
        state.commands.push(Command::Open(Request::Tables(import.sources.clone(), options)));
    }
}

fn labelled<T: Copy>(all: &'static [T], label: fn(T) -> &'static str) -> impl Iterator<Item = (T, &'static str)> {
    all.iter().map(move |&choice| (choice, label(choice)))
}

/// Where the table is, and how it divides into cells.
fn shape(form: &mut Form, options: &mut ImportOptions, preview: &Preview) {
    let guesses = &preview.guesses;
    if preview.sheets.is_empty() {
        form.guess(
            "Encoding",
            "How the bytes of the file stand for letters",
            &mut options.encoding,
            guesses.encoding,
            labelled(Encoding::ALL, Encoding::label),
        );
        form.guess(
            "Separator",
            "What stands between the cells",
            &mut options.separator,
            guesses.separator,
            labelled(Separator::ALL, Separator::label),
        );
    } else {
        let sheets = preview.sheets.iter().map(|sheet| (sheet.clone(), sheet));
        form.guess("Sheet", "The sheet of the workbook to read", &mut options.sheet, guesses.sheet.clone(), sheets);
    }
    if preview.tables.len() > 1 {
        form.guess(
            "Table",
            "The file holds several tables",
            &mut options.table,
            guesses.table,
            (1..).zip(&preview.tables),
        );
    }
    let headers = (0..=preview.rows.len()).map(|count| (count, format::counted(count, "row")));
    form.guess(
        "Header",
        "The rows above the first values, not counting empty ones",
        &mut options.header_rows,
        guesses.header_rows,
        headers,
    );
    let columns = (1..=column_count(preview)).map(|number| (DateColumn::Number(number), format!("Column {number}")));
    let columns = [(DateColumn::None, "None".to_owned())].into_iter().chain(columns);
    form.guess(
        "Date column",
        "Without dates, the rows are numbered",
        &mut options.date_column,
        guesses.date_column,
        columns,
    );
}

/// What the cells mean.
fn content(form: &mut Form, options: &mut ImportOptions, guesses: &ImportOptions) {
    form.guess(
        "Date order",
        "How to read a date such as 01/02/03",
        &mut options.date_order,
        guesses.date_order,
        labelled(DateOrder::ALL, DateOrder::label),
    );
    form.guess(
        "Decimal mark",
        "Whether 1,234 is about one, or over a thousand",
        &mut options.decimal,
        guesses.decimal,
        labelled(DecimalMark::ALL, DecimalMark::label),
    );
    form.guess(
        "Layout",
        "How the series lie in the table",
        &mut options.layout,
        guesses.layout,
        labelled(Layout::ALL, Layout::label),
    );
    let units = [(false, "Fractions"), (true, "Percent")];
    form.guess("Returns are in", "Returns in percent are divided by 100", &mut options.percent, guesses.percent, units);
    let repeats = labelled(RepeatedDates::ALL, RepeatedDates::label).map(|(choice, label)| (Some(choice), label));
    let repeats = [(None, "Stop and say so")].into_iter().chain(repeats);
    form.choice("Repeated dates", "Which row to keep where a date has several", &mut options.repeated_dates, repeats);
    form.check("Keep holidays", "Keeps rows that repeat the one before in every series", &mut options.keep_holidays);
    form.check("Keep −99.99 and −999", "Takes them as returns, not as marks of a gap", &mut options.keep_codes);
    form.check(
        "Skip unreadable cells",
        "Leaves out what cannot be read, and counts it in a note",
        &mut options.skip_unreadable,
    );
}
