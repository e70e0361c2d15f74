//! The settings beside the import preview: an override for every guess.

use super::ViewState;
use super::import::{choose, chosen, column_count};
use crate::app::command::Command;
use crate::app::opening::Request;
use crate::app::widgets::form::Form;
use crate::chart::format;
use crate::data::{
    BadPrices, Dataset, DateColumn, DateOrder, DecimalMark, Encoding, ImportOptions, Layout, Preparation, Preview,
    RepeatedDates, ReturnKind, Separator, ValueKind,
};

/// A change to any of these reads the files again.
pub fn show(form: &mut Form, state: &mut ViewState) {
    if state.import_error.is_none() {
        values(form, state.dataset, &mut state.settings.preparation);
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
            choose(ui, place);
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
    if preview.sheets.is_empty() || guesses.encoding.is_some() {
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
    }
    if !preview.sheets.is_empty() {
        let sheets = preview.sheets.iter().map(|sheet| (sheet.clone(), sheet));
        form.guess(
            "Sheet",
            "The sheet of a workbook, or the one file of an archive, to read",
            &mut options.sheet,
            guesses.sheet.clone(),
            sheets,
        );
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
    form.choice(
        "Repeated dates",
        "Which row to keep where a date has several that differ",
        &mut options.repeated_dates,
        repeats,
    );
    form.check("Keep holidays", "Keeps rows that repeat the one before in every series", &mut options.keep_holidays);
    form.check("Keep −99.99 and −999", "Takes them as returns, not as marks of a gap", &mut options.keep_codes);
    form.check(
        "Skip unreadable cells",
        "Leaves out what cannot be read, and counts it in a note",
        &mut options.skip_unreadable,
    );
}

/// What the numbers are, and what to do with a price that has no logarithm.
pub fn values(form: &mut Form, dataset: &Dataset, preparation: &mut Preparation) {
    let tooltip = "Prices are turned into log returns. Returns and P&L are used as they are.";
    form.guess(
        "Values are",
        tooltip,
        &mut preparation.kind,
        Some(dataset.kind()),
        ValueKind::ALL.iter().map(|&kind| (kind, kind.label())),
    );
    if preparation.kind_for(dataset) == ValueKind::Prices {
        let choices = BadPrices::ALL.iter().map(|&choice| (choice, choice.label()));
        form.choice("Prices at or below zero", "Such a price has no log return", &mut preparation.bad_prices, choices);
    }
    if preparation.kind_for(dataset) == ValueKind::Returns {
        let tooltip = "A halving is a simple return of −50%, and a log return of −69%. It matters for Value-at-Risk.";
        let guessed = Some(if dataset.series()[0].simple { ReturnKind::Simple } else { ReturnKind::Log });
        let choices = ReturnKind::ALL.iter().map(|&kind| (kind, kind.label()));
        form.guess("Returns are", tooltip, &mut preparation.returns, guessed, choices);
    }
}
