//! The cells of an ods workbook.
//!
//! calamine would not do: it drops percent formats and merged cells, and expands a repeated cell without our limit.

use std::io::BufReader;

use jiff::SignedDuration;
use jiff::civil::Time;
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::sheet::{self, Sheet, Value};
use crate::data::import::container::Archive;
use crate::data::import::source::require_bytes;
use crate::{Error, Progress, Result};

pub const CONTENT: &str = "content.xml";

pub fn sheets(archive: &mut Archive, progress: &Progress) -> Result<Vec<Sheet>> {
    let mut reader = Reader::from_reader(BufReader::new(archive.by_name(CONTENT).map_err(damaged)?));
    reader.config_mut().expand_empty_elements = true;
    let (mut book, mut buffer) = (Book::default(), Vec::new());
    loop {
        progress.check()?;
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(element) => book.start(&element)?,
            Event::End(element) => book.end(element.local_name().as_ref())?,
            Event::Text(text) => book.add_text(&text.xml10_content()),
            Event::GeneralRef(name) => book.add_text(&unescape(&format!("&{};", &*name)).map_err(damaged)?),
            Event::Eof if book.is_whole => return Ok(book.sheets),
            Event::Eof => return Err(damaged("it holds no whole spreadsheet")),
            _ => {}
        }
    }
}

/// The sheets so far, and where the reader stands in the last.
#[derive(Default)]
struct Book {
    sheets: Vec<Sheet>,
    is_1904: bool,
    is_whole: bool,
    at: [u32; 2],
    /// How many times the current row stands.
    rows: u32,
    cell: Option<OpenCell>,
    /// Comments on a cell hold paragraphs too.
    is_in_comment: bool,
}

#[derive(Default)]
struct OpenCell {
    columns: u32,
    /// Absent for text, which follows in paragraphs.
    value: Option<Value>,
    text: Option<String>,
    has_formula: bool,
}

impl Book {
    fn start(&mut self, element: &BytesStart) -> Result<()> {
        let count =
            |name| Ok::<u32, Error>(attribute(element, name)?.and_then(|count| count.parse().ok()).unwrap_or(1).max(1));
        match element.local_name().as_ref() {
            "null-date" => {
                self.is_1904 = attribute(element, "date-value")?.is_some_and(|date| date.starts_with("1904"))
            }
            "table" if self.cell.is_none() => {
                let mut sheet = Sheet::new(&attribute(element, "name")?.unwrap_or_default(), self.is_1904);
                // All the sheets are held at once, so they share the limit.
                sheet.size = self.sheets.last().map_or(0, |before| before.size);
                self.sheets.push(sheet);
                self.at = [0, 0];
            }
            "table-row" => (self.rows, self.at[1]) = (count("number-rows-repeated")?, 0),
            "table-cell" | "covered-table-cell" => {
                let spans = [count("number-rows-spanned")?, count("number-columns-spanned")?];
                if let Some(sheet) = self.sheets.last_mut().filter(|_| spans != [1, 1]) {
                    sheet.merged.push(self.at..=[0, 1].map(|axis| self.at[axis].saturating_add(spans[axis] - 1)));
                }
                let (columns, has_formula) =
                    (count("number-columns-repeated")?, attribute(element, "formula")?.is_some());
                self.cell = Some(OpenCell { columns, value: value(element)?, text: None, has_formula });
            }
            "annotation" => self.is_in_comment = true,
            "p" | "s" | "tab" | "line-break" => self.add_text(" "),
            _ => {}
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str) {
        if let Some(cell) = self.cell.as_mut().filter(|cell| cell.value.is_none() && !self.is_in_comment) {
            cell.text.get_or_insert_default().push_str(text);
        }
    }

    fn end(&mut self, name: &str) -> Result<()> {
        match name {
            "spreadsheet" => self.is_whole = true,
            "annotation" => self.is_in_comment = false,
            "table-row" => self.at[0] = self.at[0].saturating_add(self.rows),
            "table-cell" | "covered-table-cell" => {
                let (Some(cell), Some(sheet)) = (self.cell.take(), self.sheets.last_mut()) else { return Ok(()) };
                let [top, left] = self.at;
                self.at[1] = left.saturating_add(cell.columns);
                sheet
                    .uncomputed
                    .extend((cell.has_formula && cell.value.is_none() && cell.text.is_none()).then_some([top, left]));
                let text = cell.text.filter(|text| !text.trim().is_empty());
                let Some(value) = cell.value.or_else(|| text.as_deref().map(Value::text)) else { return Ok(()) };
                require_bytes((u64::from(self.rows) * u64::from(cell.columns)).saturating_mul(value.size()))?;
                for row in top..top.saturating_add(self.rows) {
                    (left..self.at[1]).try_for_each(|column| sheet.push([row, column], value.clone()))?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// What the attributes of a cell say that it holds.
fn value(cell: &BytesStart) -> Result<Option<Value>> {
    let (mut value, mut is_percent, mut is_error) = (None, false, false);
    for attribute in cell.attributes().with_checks(false) {
        let attribute = attribute.map_err(damaged)?;
        let text: &str = &attribute.value;
        let time = || Some(Value::TimeOfDay(Time::midnight().checked_add(text.parse::<SignedDuration>().ok()?).ok()?));
        match attribute.key.local_name().as_ref() {
            "value-type" => (is_percent, is_error) = (is_percent || text == "percentage", is_error || text == "error"),
            "value" => value = text.parse().ok().map(Value::Number),
            "date-value" => value = text.parse().ok().map(Value::Moment),
            "time-value" => value = time(),
            "string-value" => value = Some(Value::text(&unescape(text).map_err(damaged)?)),
            _ => {}
        }
    }
    Ok(match value {
        _ if is_error => Some(Value::error()),
        Some(Value::Number(fraction)) if is_percent => Some(Value::Percent(fraction)),
        value => value,
    })
}

fn attribute(element: &BytesStart, name: &str) -> Result<Option<String>> {
    let found =
        element.attributes().with_checks(false).map_while(Result::ok).find(|one| one.key.local_name().as_ref() == name);
    found.map(|found| unescape(&found.value).map(Into::into).map_err(damaged)).transpose()
}

fn damaged(error: impl std::fmt::Display) -> Error {
    sheet::damaged("ods", error)
}
