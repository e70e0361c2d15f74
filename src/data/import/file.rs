//! One file, from its bytes to the table that the options choose, and the last steps on its series.

use std::borrow::Cow;

use super::fault::refusal;
use super::frame::Frame;
use super::kind::{GAP_CODES, Survey, is_gross};
use super::notes::Note;
use super::reading::Reading;
use super::row::{self, Row};
use super::table::{self, NO_NUMBERS, Table};
use super::track::median;
use super::workbook::{Sheet, Workbook};
use super::{DecimalMark, Encoding, Layout, Separator, across, aligned, foreign, separator, vocabulary};
use crate::Result;
use crate::data::{Series, ValueKind};
use crate::setting::Setting::{self, KeepCodes, KeepHolidays, SkipUnreadable};
use crate::words::{counted, listed, quoted};

impl Reading<'_> {
    pub fn read(&mut self, bytes: Cow<[u8]>) -> Result<Frame> {
        foreign::require_no_binary_format(&bytes)?;
        let mut frame = match Workbook::open(&bytes, self.progress)? {
            Some(workbook) => self.workbook(workbook)?,
            None => self.text(&bytes)?,
        };
        drop(bytes);
        mark_gross_returns(&mut frame.series);
        let survey = Survey::of(&frame.series);
        self.settle_returns(&mut frame, &survey);
        if !self.options.keep_holidays {
            let why = format!("repeating the row before in every series, as a filled-in holiday does {KeepHolidays}");
            self.left_out(frame.drop_holidays(&survey.repeating()), "row", &why);
        }
        frame.mark_steps();
        let slower = listed(frame.unselect_slower(), 8);
        if !slower.is_empty() {
            self.note(format!("Unselected at first, being less frequent than the rest: {slower}."));
        }
        self.notes.insert(0, Note::Sentence(format!("Read as {}.", self.guessed.join("; "))));
        Ok(frame)
    }

    fn workbook(&mut self, workbook: Workbook) -> Result<Frame> {
        self.preview.sheets = workbook.sheets();
        let sheet = workbook.sheet(self.options.sheet.as_deref(), self.progress)?;
        self.preview.guesses.sheet = Some(sheet.name.clone());
        self.guessed.push(format!("sheet {}", quoted(&sheet.name)));
        let others = listed(self.preview.sheets.iter().filter(|&name| *name != sheet.name), 5);
        self.left_out(self.preview.sheets.len() - 1, "other sheet", &format!("{}: {others}", Setting::Sheet));
        self.says_log |= vocabulary::says_log_returns(&sheet.name);
        self.is_1904 = sheet.is_1904;

        let mark = self.options.decimal.map_or_else(|| sheet.decimal_mark(), Ok);
        let text = sheet.text(*mark.as_ref().unwrap_or(&DecimalMark::Point), self.progress)?;
        let formulas = self.account_for_formulas(&sheet);
        drop(sheet);
        let rows = row::rows(&text, b'\t', self.progress)?;
        self.preview.show(&[], &rows);
        formulas?;
        self.preview.guesses.decimal = Some(mark?);
        self.rows(&rows, Separator::Tab)
    }

    /// Formulas without a value in a row or two are totals. In more, they are a series that would go missing.
    fn account_for_formulas(&mut self, sheet: &Sheet) -> Result<()> {
        let Some(&[row, column]) = sheet.uncomputed.first() else { return Ok(()) };
        let count = sheet.uncomputed.len();
        if sheet.uncomputed.chunk_by(|a, b| a[0] == b[0]).count() > 2 && !self.options.skip_unreadable {
            return Err(refusal(format!(
                "It has {} with no stored value, the first in row {}, column {}. Open it in a spreadsheet and save it \
                 again, which works them out. If they hold nothing that you need, read the other cells alone \
                 {SkipUnreadable}.",
                counted(count, "formula"),
                row.saturating_add(1),
                column.saturating_add(1)
            )));
        }
        self.left_out(count, "formula", "with no stored value");
        Ok(())
    }

    fn text(&mut self, bytes: &[u8]) -> Result<Frame> {
        let encoding = *self.preview.guesses.encoding.get_or_insert_with(|| Encoding::guess(bytes));
        let text = encoding.decode(bytes)?;
        foreign::require_no_markup(&text)?;
        let mut rows = row::rows(&text, b'\t', self.progress)?;
        let declared = rows.first().and_then(separator::declared);
        rows.drain(..usize::from(declared.is_some()));
        self.preview.show(&[], &rows);
        let separator = self.options.separator.or(declared).map_or_else(|| separator::guess(&rows), Ok)?;
        self.preview.guesses.separator = Some(separator);
        self.guessed.push(format!("{} text", encoding.label()));
        self.guessed.push(format!("separator {}", separator.label().to_lowercase()));
        if separator == Separator::Spaces {
            let text = aligned::with_tabs(&rows, self.options.skip_unreadable, self.progress)?;
            return self.rows(&row::rows(&text, separator.byte(), self.progress)?, separator);
        }
        rows.iter_mut().for_each(|row| row.separator = separator.byte());
        self.rows(&rows, separator)
    }

    fn rows(&mut self, rows: &[Row], separator: Separator) -> Result<Frame> {
        if rows.is_empty() {
            return Err(refusal(format!("{NO_NUMBERS}: it is empty.")));
        }
        self.preview.show(&[], rows);
        let is_asked_for = self.options.layout == Some(Layout::Across);
        let may_turn = is_asked_for || (self.options.layout.is_none() && self.options.date_column.is_none());
        match may_turn.then(|| across::turned(rows, is_asked_for, self.progress)).transpose()?.flatten() {
            Some(turned) => {
                self.preview.guesses.layout = Some(Layout::Across);
                self.guessed.push(format!("dates along row {}, and turned so that each date is a row", turned.row));
                self.left_out(turned.left_out, "row", "of totals, or with no value under these dates");
                self.tables(&row::rows(&turned.text, b'\t', self.progress)?, separator)
            }
            None if is_asked_for => {
                Err(refusal(format!("No row near its top holds dates. Choose another layout {}.", Setting::Layout)))
            }
            None => self.tables(rows, separator),
        }
    }

    fn tables(&mut self, rows: &[Row], separator: Separator) -> Result<Frame> {
        let tables = table::find(rows, self.options, self.progress)?;
        self.preview.tables = tables.iter().map(description).collect();
        let number = *self.preview.guesses.table.get_or_insert(1);
        let Some(table) = number.checked_sub(1).and_then(|place| tables.get(place)) else {
            return Err(refusal(format!(
                "It has {}, and no table {number} {}.",
                counted(tables.len(), "table"),
                Setting::Table
            )));
        };
        self.preview.show(table.above, &table.body);
        let mut titles = table.above.iter().filter(|row| row.filled_width() == 1);
        self.says_log |= titles.any(|title| vocabulary::says_log_returns(title.text));
        self.preview.guesses.header_rows = Some(table.above.len());
        self.guessed.push(format!("{} above the values", counted(table.above.len(), "row")));

        let other_rows = tables.iter().map(|table| table.body.len()).sum::<usize>() - table.body.len();
        let why =
            format!("{}: this is table {number}, and the rest has {}", Setting::Table, counted(other_rows, "row"));
        self.left_out(tables.len() - 1, "other table", &why);
        for (rows, place) in [(&*table.strays, "of text among the values"), (table.footer, "below the table")] {
            self.left_out(
                rows.len(),
                "row",
                &format!("{place}, from row {}", rows.first().map_or(0, |row| row.number)),
            );
        }
        self.table(table, separator)
    }

    /// Decides whether returns would be in percent and whether simple, and takes the codes for a gap out of them.
    fn settle_returns(&mut self, frame: &mut Frame, survey: &Survey) {
        let percent = self.options.percent.unwrap_or_else(|| survey.suggests_percent(frame));
        if survey.kind == ValueKind::Returns {
            self.preview.guesses.percent = Some(percent);
        }
        frame.series.iter_mut().for_each(|series| series.percent &= percent);
        if survey.kind == ValueKind::Returns && !self.options.keep_codes {
            // No return as a fraction comes near the codes of a database of stocks, though one in percent may.
            let is_code =
                |value: f64| GAP_CODES.contains(&value) || (!percent && [-66.0, -77.0, -88.0, -99.0].contains(&value));
            let values = frame.series.iter_mut().flat_map(|series| &mut series.values.0);
            let codes = values.filter(|value| is_code(**value)).map(|value| *value = f64::NAN).count();
            self.left_out(
                codes,
                "value",
                &format!("such as −99.99 or −999, which mark a gap among returns {KeepCodes}"),
            );
            self.left_out(frame.drop_empty_rows(), "row", "with only such marks");
        }
        let is_beyond_ruin = |series: &Series| {
            let ruin = if series.percent { -100.0 } else { -1.0 };
            series.values.0.iter().any(|&value| value < ruin)
        };
        let is_log = self.says_log || frame.series.iter().any(|series| series.selected && is_beyond_ruin(series));
        frame.series.iter_mut().for_each(|series| series.simple &= !is_log && !is_beyond_ruin(series));
    }
}

/// One series that leaps about 1 may be a loosely pegged rate, so most of a file's must. The others then follow suit.
fn mark_gross_returns(series: &mut [Series]) {
    let main = || series.iter().filter(|one| one.selected);
    if 2 * main().filter(|one| is_gross(one)).count() > main().count() {
        let is_near_one = |one: &Series| (median(one.values.0.iter().copied()) - 1.0).abs() < 0.3;
        series.iter_mut().for_each(|one| one.gross = is_near_one(one));
    }
}

fn description(table: &Table) -> String {
    let span = format!("rows {} to {}", table.body[0].number, table.body[table.body.len() - 1].number);
    match table.above.iter().rfind(|row| row.filled_width() == 1).or(table.above.first()) {
        Some(title) => format!("{}, {span}", quoted(&row::tidied(title.text))),
        None => format!("No title, {span}"),
    }
}
