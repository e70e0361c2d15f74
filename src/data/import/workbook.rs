//! A sheet of an xlsx workbook, rewritten as text with tabs so that one reader serves every container.

use std::fmt::Write;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::number::is_number;
use super::row::require_columns;
use super::source::{MOST_BYTES, require_bytes};
use super::{DecimalMark, Separator, decimal, refusal};
use crate::data::dataset::require_size;
use crate::words::{listed, quoted};
use crate::{Error, Progress, Result};

/// A sheet with fewer rows of numbers than this is a cover or a page of notes.
const FEWEST_ROWS: usize = 3;
const SHEET_ROWS: u32 = 1 << 20;

pub struct Workbook<'a>(Xlsx<Cursor<&'a [u8]>>);

pub struct Sheet {
    pub name: String,
    cells: Vec<Cell>,
}

struct Cell {
    row: u32,
    column: u32,
    value: Value,
}

enum Value {
    Number(f64),
    Text(Box<str>),
}

impl<'a> Workbook<'a> {
    /// `None` if the bytes are not a workbook at all.
    pub fn open(bytes: &'a [u8], progress: &Progress) -> Result<Option<Self>> {
        if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(refusal("It is an old xls workbook, or one with a password. Save it as xlsx or CSV."));
        }
        if !bytes.starts_with(b"PK\x03\x04") {
            return Ok(None);
        }
        require_unpacked_size(bytes, progress)?;
        Xlsx::new(Cursor::new(bytes)).map(|book| Some(Self(book))).map_err(damaged)
    }

    /// The names of the sheets that hold cells, hidden ones last.
    pub fn sheets(&self) -> Vec<String> {
        let mut sheets: Vec<_> =
            self.0.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).collect();
        sheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
        sheets.into_iter().map(|sheet| sheet.name.clone()).collect()
    }

    /// The sheet of this name or number, or else the first with a table of numbers.
    pub fn sheet(&mut self, wanted: Option<&str>, progress: &Progress) -> Result<Sheet> {
        let names = self.sheets();
        if let Some(wanted) = wanted {
            let numbered = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let name = names.iter().find(|name| name.eq_ignore_ascii_case(wanted)).or_else(numbered);
            let unknown =
                || refusal(format!("It has no sheet {} (--sheet), only {}.", quoted(wanted), listed(&names, 20)));
            return self.read(name.ok_or_else(unknown)?, progress);
        }
        let mut fullest: Option<Sheet> = None;
        for name in &names {
            let sheet = self.read(name, progress)?;
            if sheet.rows_of_numbers() >= FEWEST_ROWS {
                return Ok(sheet);
            }
            fullest = fullest.filter(|other| other.rows_of_numbers() >= sheet.rows_of_numbers()).or(Some(sheet));
        }
        fullest.ok_or_else(|| refusal("It has no sheet."))
    }

    fn read(&mut self, name: &str, progress: &Progress) -> Result<Sheet> {
        let mut reader = self.0.worksheet_cells_reader(name).map_err(damaged)?;
        let (mut cells, mut text_bytes) = (Vec::new(), 0);
        progress.begin("Reading the sheet", reader.dimensions().end.0 as usize)?;
        let mut last_row = 0;
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            progress.advance(usize::from(std::mem::replace(&mut last_row, row) != row))?;
            let Some(value) = value(cell.get_value()) else { continue };
            require_columns(column as usize)?;
            require_size(if row < SHEET_ROWS { 0 } else { row as usize }, 0)?;
            // One shared string can stand in any number of cells.
            text_bytes += if let Value::Text(text) = &value { text.len() as u64 } else { 0 };
            require_bytes(text_bytes)?;
            cells.push(Cell { row, column, value });
        }
        cells.sort_by_key(|cell| (cell.row, cell.column));
        cells.dedup_by_key(|cell| (cell.row, cell.column));
        Ok(Sheet { name: name.to_owned(), cells })
    }
}

fn value(cell: &DataRef) -> Option<Value> {
    let text = |text: &str| Value::Text(text.replace(['\t', '\r', '\n'], " ").trim().into());
    Some(match cell {
        DataRef::Empty => return None,
        DataRef::Int(number) => Value::Number(*number as f64),
        DataRef::Float(number) => Value::Number(*number),
        DataRef::String(string) | DataRef::DateTimeIso(string) | DataRef::DurationIso(string) => text(string),
        DataRef::SharedString(string) => text(string),
        DataRef::Bool(truth) => text(&truth.to_string()),
        DataRef::Error(_) => text("#N/A"),
        // The last day that a spreadsheet can show is number 2,958,465.
        DataRef::DateTime(time) if !(0.0..2_958_466.0).contains(&time.as_f64()) => Value::Number(time.as_f64()),
        DataRef::DateTime(time) => text(&match time.to_ymd_hms_milli() {
            (.., hour, minute, second, _) if time.as_f64() < 1.0 => format!("{hour:02}:{minute:02}:{second:02}"),
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        }),
    })
}

impl Sheet {
    fn rows_of_numbers(&self) -> usize {
        let is_number = |cell: &Cell| cell.text().is_none_or(is_number);
        self.cells.chunk_by(|a, b| a.row == b.row).filter(|row| row.iter().any(is_number)).take(FEWEST_ROWS).count()
    }

    /// The mark of the numbers that are stored as text; the others have none.
    pub fn decimal_mark(&self) -> Result<DecimalMark> {
        decimal::guess(self.cells.iter().filter_map(Cell::text), Separator::Tab)
    }

    pub fn text(&self, mark: DecimalMark, progress: &Progress) -> Result<String> {
        let (mut text, mut row, mut column) = (String::new(), 0, 0);
        for cell in &self.cells {
            progress.check()?;
            column = if cell.row > row { 0 } else { column };
            text.extend((row..cell.row).map(|_| '\n').chain((column..cell.column).map(|_| '\t')));
            (row, column) = (cell.row, cell.column);
            // Writing to a string cannot fail.
            let _ = match &cell.value {
                Value::Number(number) if mark == DecimalMark::Point => write!(text, "{number}"),
                Value::Number(number) => text.write_str(&number.to_string().replace('.', ",")),
                Value::Text(words) if words.contains('"') => write!(text, "\"{}\"", words.replace('"', "\"\"")),
                Value::Text(words) => text.write_str(words),
            };
            require_bytes(text.len() as u64)?;
        }
        Ok(text)
    }
}

impl Cell {
    fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }
}

/// Goes by the sizes that the archive states, which is immediate, and then by unpacking, since they may be untrue.
fn require_unpacked_size(bytes: &[u8], progress: &Progress) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut stated = 0_u64;
    for index in 0..archive.len() {
        stated = stated.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    require_bytes(stated)?;
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        while let size @ 1.. = io::copy(&mut part.by_ref().take(MOST_BYTES >> 8), &mut io::sink()).map_err(damaged)? {
            unpacked += size;
            require_bytes(unpacked).and_then(|()| progress.check())?;
        }
    }
    Ok(())
}

fn damaged(error: impl std::fmt::Display) -> Error {
    refusal(format!("It is packed like a workbook, but cannot be read as xlsx ({error}). Unpack it, or save it again."))
}
