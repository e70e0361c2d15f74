//! What a subcommand prints: one JSON object, or findings with short tables.

use std::io::{ErrorKind, Write};

use serde::Serialize;

use super::flags::with_flags;
use crate::chart::{Cell, Table, format};
use crate::data::{Prepared, Warning};
use crate::pages::{Figure, Verdict};
use crate::{Error, Result};

/// The rows of a table that fit a short read-out.
const MOST_ROWS: usize = 30;
const MOST_WARNINGS: usize = 10;

pub struct Output {
    json: bool,
    data_name: String,
    columns: Vec<String>,
    rows: usize,
    notes: Vec<String>,
    warnings: Vec<Warning>,
    body: Vec<u8>,
}

impl Output {
    pub fn new(json: bool, data_name: &str, data: Option<&Prepared>) -> Self {
        Self {
            json,
            data_name: data_name.to_owned(),
            columns: data.iter().flat_map(|data| data.residuals.names()).map(str::to_owned).collect(),
            rows: data.map_or(0, |data| data.residuals.rows()),
            notes: data.map(|data| data.notes.clone()).unwrap_or_default(),
            warnings: data.map(|data| data.warnings.clone()).unwrap_or_default(),
            body: Vec::new(),
        }
    }

    pub fn data_name(&self) -> &str {
        &self.data_name
    }

    /// Whether to call [`object`](Self::object) rather than [`figure`](Self::figure).
    pub fn wants_json(&self) -> bool {
        self.json
    }

    /// Sets the JSON object: `columns`, `rows`, the data's notes with these after them, `warnings`, and then `fields`.
    pub fn object(&mut self, fields: &impl Serialize, notes: impl IntoIterator<Item = String>) -> Result<()> {
        #[derive(Serialize)]
        struct Object<'a, T> {
            columns: &'a [String],
            rows: usize,
            notes: &'a [String],
            warnings: &'a [Warning],
            #[serde(flatten)]
            fields: T,
        }
        self.notes = self.notes.drain(..).chain(notes).map(|note| with_flags(&note)).collect();
        self.warnings.iter_mut().for_each(|warning| warning.text = with_flags(&warning.text));
        let object =
            Object { columns: &self.columns, rows: self.rows, notes: &self.notes, warnings: &self.warnings, fields };
        self.body = serde_json::to_vec(&object).map_err(|error| Error::Internal(error.to_string()))?;
        self.body.push(b'\n');
        Ok(())
    }

    /// As [`object`](Self::object), with the `finding`, `found` and the notes of the figure that words the same result.
    pub fn analysis(&mut self, fields: &impl Serialize, figure: &Figure) -> Result<()> {
        #[derive(Serialize)]
        struct Analysis<T> {
            finding: String,
            found: bool,
            #[serde(flatten)]
            fields: T,
        }
        let (finding, found) = (with_flags(&figure.finding.text()), figure.finding.verdict == Verdict::Found);
        self.object(&Analysis { finding, found, fields }, figure.notes.iter().cloned())
    }

    /// Adds a figure's finding, tables and notes to the text.
    pub fn figure(&mut self, figure: &Figure) {
        self.line(&figure.finding.text());
        self.flush_warnings();
        figure.tables().for_each(|table| self.table(table));
        self.line("");
        for note in &figure.notes {
            if !self.notes.contains(note) {
                self.notes.push(note.clone());
            }
        }
    }

    fn table(&mut self, table: &Table) {
        let count = table.rows.count();
        self.line(&format!("\n{}", table.title));
        if count == 0 {
            return self.line("  None.");
        }
        let mut lines = vec![String::new(); 1 + count.min(MOST_ROWS)];
        for (place, column) in table.columns.iter().enumerate() {
            let cells: Vec<Cell> = (0..lines.len() - 1).map(|row| table.rows.cell(row, place)).collect();
            let is_text = table.is_text(place);
            let texts: Vec<String> =
                [column.heading.clone()].into_iter().chain(cells.iter().map(Cell::shown)).collect();
            let width = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
            for (line, text) in lines.iter_mut().zip(texts) {
                *line += &if is_text { format!("  {text:<width$}") } else { format!("  {text:>width$}") };
            }
        }
        lines.iter().for_each(|line| self.line(line.trim_end()));
        if count > MOST_ROWS {
            self.line(&format!("  … and {} more", format::count(count - MOST_ROWS)));
        }
    }

    /// Adds the warnings to the text, unless they stand there already.
    fn flush_warnings(&mut self) {
        let warnings = std::mem::take(&mut self.warnings);
        warnings.iter().take(MOST_WARNINGS).for_each(|warning| self.line(&format!("Warning: {}", warning.text)));
        if warnings.len() > MOST_WARNINGS {
            self.line(&format!("Warning: … and {} more, which --json lists.", warnings.len() - MOST_WARNINGS));
        }
    }

    /// Adds the notes so far to the text.
    pub fn flush_notes(&mut self) {
        std::mem::take(&mut self.notes).iter().for_each(|note| self.line(&format!("Note: {note}")));
    }

    pub fn line(&mut self, text: &str) {
        self.body.extend(with_flags(text).bytes().chain([b'\n']));
    }

    pub fn print(self) -> Result<()> {
        print_bytes(&self.into_bytes())
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        if !self.json {
            self.flush_warnings();
            if !self.columns.is_empty() {
                self.line(&format!("{} of {}.", format::counted(self.rows, "row"), format::list(&self.columns, 12)));
            }
            self.flush_notes();
        }
        self.body
    }
}

/// Writes to standard output. A reader that stops early, as `head` does, is no failure.
pub fn print_bytes(bytes: &[u8]) -> Result<()> {
    let mut output = std::io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::file("standard output", error)),
        _ => Ok(()),
    }
}
