//! One file, from its bytes to the table that the options choose, and the last steps on its series.

use super::frame::Frame;
use super::kind::{GAP_CODES, Survey};
use super::row::{self, Row};
use super::table::{self, Table};
use super::workbook::Workbook;
use super::{
    DecimalMark, Encoding, ImportOptions, Preview, Separator, Source, aligned, refusal, separator, vocabulary,
};
use crate::data::{Series, ValueKind};
use crate::words::{counted, listed, quoted};
use crate::{Progress, Result};

/// The state of reading one file.
pub struct Reading<'a> {
    pub source: &'a Source,
    pub options: &'a ImportOptions,
    pub progress: &'a Progress,
    /// Its guesses start as the options, and are filled in step by step.
    pub preview: Preview,
    /// The guesses, as phrases for the first note.
    pub guessed: Vec<String>,
    pub notes: Vec<String>,
}

impl<'a> Reading<'a> {
    pub fn new(source: &'a Source, options: &'a ImportOptions, progress: &'a Progress) -> Self {
        let preview = Preview { name: source.name(), guesses: options.clone(), ..Preview::default() };
        Self { source, options, progress, preview, guessed: Vec::new(), notes: Vec::new() }
    }

    pub fn read(&mut self) -> Result<Frame> {
        self.progress.begin("Reading the file", 1)?;
        let bytes = self.source.bytes()?;
        let mut frame = match Workbook::open(&bytes, self.progress)? {
            Some(workbook) => self.workbook(workbook)?,
            None => self.text(&bytes)?,
        };
        drop(bytes);
        let survey = Survey::of(&frame.series);
        self.settle_returns(&mut frame, &survey);
        // On a holiday a return is zero and does not repeat. Beside prices, it would hide all holidays but those that
        // happen to follow another zero, so such a file keeps them all.
        if !self.options.keep_holidays && !survey.is_mixed() {
            let why = "repeating the row before in every series, as a filled-in holiday does (--keep-holidays)";
            self.left_out(frame.drop_holidays(), "row", why);
        }
        self.notes.insert(0, format!("Read as {}.", self.guessed.join("; ")));
        Ok(frame)
    }

    pub fn left_out(&mut self, count: usize, noun: &str, why: &str) {
        if count > 0 {
            self.notes.push(format!("Left out {} {why}.", counted(count, noun)));
        }
    }

    fn workbook(&mut self, mut workbook: Workbook) -> Result<Frame> {
        self.preview.sheets = workbook.sheets();
        let sheet = workbook.sheet(self.options.sheet.as_deref(), self.progress)?;
        self.preview.guesses.sheet = Some(sheet.name.clone());
        self.guessed.push(format!("sheet {}", quoted(&sheet.name)));
        let others = listed(self.preview.sheets.iter().filter(|&name| *name != sheet.name), 5);
        self.left_out(self.preview.sheets.len() - 1, "other sheet", &format!("(--sheet): {others}"));

        let mark = self.options.decimal.map_or_else(|| sheet.decimal_mark(), Ok);
        let text = sheet.text(*mark.as_ref().unwrap_or(&DecimalMark::Point), self.progress)?;
        drop(sheet);
        let rows = row::rows(&text, b'\t', self.progress)?;
        self.preview.show(&[], &rows);
        self.preview.guesses.decimal = Some(mark?);
        self.rows(&rows, Separator::Tab)
    }

    fn text(&mut self, bytes: &[u8]) -> Result<Frame> {
        let encoding = *self.preview.guesses.encoding.get_or_insert_with(|| Encoding::guess(bytes));
        let text = encoding.decode(bytes)?;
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
            return Err(refusal("It is empty."));
        }
        self.preview.show(&[], rows);
        let tables = table::find(rows, self.options, self.progress)?;
        self.preview.tables = tables.iter().map(description).collect();
        let number = *self.preview.guesses.table.get_or_insert(1);
        let Some(table) = number.checked_sub(1).and_then(|place| tables.get(place)) else {
            return Err(refusal(format!(
                "It has {}, and no table {number} (--table).",
                counted(tables.len(), "table")
            )));
        };
        self.preview.show(table.above, &table.body);
        self.preview.guesses.header_rows = Some(table.above.len());
        self.guessed.push(format!("{} above the values", counted(table.above.len(), "row")));

        let other_rows = tables.iter().map(|table| table.body.len()).sum::<usize>() - table.body.len();
        let why = format!("with {} (--table); this is table {number}", counted(other_rows, "row"));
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

    /// Decides whether returns would be in percent, and takes the codes for a gap out of them.
    fn settle_returns(&mut self, frame: &mut Frame, survey: &Survey) {
        let is_headed = frame.series.iter().all(|series| vocabulary::says_percent(&series.name));
        let percent = self.options.percent.unwrap_or_else(|| is_headed || survey.suggests_percent(frame));
        if survey.kind == ValueKind::Returns {
            self.preview.guesses.percent = Some(percent);
        }
        frame.series.iter_mut().for_each(|series| series.percent &= percent);
        if survey.kind == ValueKind::Returns && !self.options.keep_codes {
            let values = frame.series.iter_mut().flat_map(|series| &mut series.values.0);
            let codes = values.filter(|value| GAP_CODES.contains(value)).map(|value| *value = f64::NAN).count();
            self.left_out(codes, "value", "of −99.99 or −999, which mark a gap among returns (--keep-codes)");
            self.left_out(frame.drop_empty_rows(), "row", "with only such marks");
        }
        let is_beyond_ruin = |series: &Series| {
            let ruin = if series.percent { -100.0 } else { -1.0 };
            series.selected && series.values.0.iter().any(|&value| value < ruin)
        };
        let is_log = frame.series.iter().any(is_beyond_ruin);
        frame.series.iter_mut().for_each(|series| series.simple = !is_log && !vocabulary::says_log(&series.name));
    }
}

fn description(table: &Table) -> String {
    let span = format!("rows {} to {}", table.body[0].number, table.body[table.body.len() - 1].number);
    match table.above.iter().rfind(|row| row.filled_width() == 1).or(table.above.first()) {
        Some(title) => format!("{}, {span}", quoted(&row::tidied(title.text))),
        None => format!("No title, {span}"),
    }
}
