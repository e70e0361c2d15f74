//! The cells of a sheet as any kind of workbook gives them, and the text that they become.

use std::fmt::Write;
use std::ops::RangeInclusive;

use calamine::DataRef;
use jiff::SignedDuration;
use jiff::civil::{DateTime, Time, date};

use crate::data::dataset::require_size;
use crate::data::import::decimal;
use crate::data::import::fault::refusal;
use crate::data::import::number::is_number;
use crate::data::import::options::{DecimalMark, Separator};
use crate::data::import::row::require_columns;
use crate::data::import::source::require_bytes;
use crate::{Error, Progress, Result};

const SHEET_ROWS: u32 = 1 << 20;
/// What a cell counts towards the limit on size, beside its text: about the least that it takes in an xlsx file.
const CELL_BYTES: u64 = 15;
/// A serial with six decimals misses its second by up to this many milliseconds.
const SERIAL_ERROR: i16 = 50;

#[derive(Default)]
pub struct Sheet {
    pub name: String,
    /// Whether its serials count days from 1904.
    pub is_1904: bool,
    /// The row and the column of each formula that has no stored value.
    pub uncomputed: Vec<[u32; 2]>,
    /// The first and the last cell of each merged region.
    pub merged: Vec<RangeInclusive<[u32; 2]>>,
    /// The bytes that count towards the limit. One shared string or repeated cell can stand in any number of places.
    pub size: u64,
    cells: Vec<Cell>,
}

struct Cell {
    /// The row and the column, from 0.
    at: [u32; 2],
    value: Value,
}

#[derive(Clone)]
pub enum Value {
    Number(f64),
    /// A fraction that is shown in percent.
    Percent(f64),
    Moment(DateTime),
    TimeOfDay(Time),
    Text(Box<str>),
}

impl Value {
    pub fn text(text: &str) -> Self {
        Self::Text(text.replace(['\t', '\r', '\n'], " ").trim().into())
    }

    pub fn error() -> Self {
        Self::text("#N/A")
    }

    pub fn of(cell: &DataRef, is_percent: bool, is_1904: bool) -> Option<Self> {
        let number = if is_percent { Self::Percent } else { Self::Number };
        Some(match cell {
            DataRef::Empty => return None,
            DataRef::Int(whole) => number(*whole as f64),
            DataRef::Float(value) => number(*value),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Self::text(text),
            DataRef::SharedString(text) => Self::text(text),
            DataRef::Bool(truth) => Self::text(&truth.to_string()),
            DataRef::Error(_) => Self::error(),
            DataRef::DateTime(time) => Self::of_serial(time.as_f64(), is_1904).unwrap_or(Self::Number(time.as_f64())),
        })
    }

    fn of_serial(serial: f64, is_1904: bool) -> Option<Self> {
        // Spreadsheets count a 29 February 1900, which never was, and end with the year 9999.
        let epoch = if is_1904 { date(1904, 1, 1) } else { date(1899, 12, if serial < 61.0 { 31 } else { 30 }) };
        let milliseconds = (0.0..2_958_466.0).contains(&serial).then(|| (serial * 86_400_000.0).round() as i64)?;
        let moment = DateTime::from(epoch).checked_add(SignedDuration::from_millis(milliseconds)).ok()?;
        Some(if serial < 1.0 { Self::TimeOfDay(moment.time()) } else { Self::Moment(moment) })
    }

    pub fn size(&self) -> u64 {
        CELL_BYTES + if let Self::Text(text) = self { text.len() as u64 } else { 0 }
    }
}

/// Whether a number format shows a hundred times the value. A percent sign in quotes or after a backslash is only text.
pub fn is_percent_format(code: &str) -> bool {
    code.split('"').step_by(2).any(|bare| bare.replace("\\%", "").replace("_%", "").contains('%'))
}

pub fn damaged(kind: &str, error: impl std::fmt::Display) -> Error {
    refusal(format!("It looks like an {kind} workbook, but is damaged or has a password ({error}). Save it again."))
}

impl Sheet {
    pub fn new(name: &str, is_1904: bool) -> Self {
        Self { name: name.to_owned(), is_1904, ..Self::default() }
    }

    pub fn push(&mut self, at: [u32; 2], value: Value) -> Result<()> {
        require_columns(at[1] as usize)?;
        require_size(if at[0] < SHEET_ROWS { 0 } else { at[0] as usize }, 0)?;
        self.size += value.size();
        require_bytes(self.size)?;
        self.cells.push(Cell { at, value });
        Ok(())
    }

    /// With its cells in order, and with the name or the date of a merged region in all of its cells.
    pub fn finished(mut self, progress: &Progress) -> Result<Self> {
        self.sort();
        let stored = self.cells.len();
        for region in std::mem::take(&mut self.merged) {
            progress.check()?;
            let (&[top, left], &[bottom, right], cells) = (region.start(), region.end(), &self.cells[..stored]);
            let Ok(place) = cells.binary_search_by_key(&[top, left], |cell| cell.at) else { continue };
            // A title is alone in its row. A number is never copied, since that would fill in a value.
            let is_alone =
                cells[place.saturating_sub(1)..stored.min(place + 2)].iter().filter(|cell| cell.at[0] == top).count()
                    == 1;
            let (value, last_row) = (cells[place].value.clone(), cells[stored - 1].at[0]);
            let is_first = place == 0 || cells[place - 1].at[0] != top;
            let is_code = matches!(value, Value::Number(number) if number.fract() == 0.0 && is_first && left == right);
            if !is_alone && (is_code || !matches!(value, Value::Number(_) | Value::Percent(_))) {
                for at in (top..=bottom.min(last_row)).flat_map(|row| (left..=right).map(move |column| [row, column])) {
                    self.push(at, value.clone())?;
                }
            }
        }
        self.sort();
        Ok(self)
    }

    /// Of several cells in one place, the one that came first is kept.
    fn sort(&mut self) {
        self.cells.retain(|cell| !matches!(&cell.value, Value::Text(text) if text.is_empty()));
        self.cells.sort_by_key(|cell| cell.at);
        self.cells.dedup_by_key(|cell| cell.at);
    }

    /// The rows that have a number, or a formula that may give one.
    pub fn rows_of_numbers(&self) -> impl Iterator<Item = u32> {
        let is_number = |cell: &Cell| cell.text().is_none_or(is_number);
        let rows = self.cells.chunk_by(|a, b| a.at[0] == b.at[0]).filter(move |row| row.iter().any(is_number));
        rows.map(|row| row[0].at[0]).chain(self.uncomputed.chunk_by(|a, b| a[0] == b[0]).map(|row| row[0][0]))
    }

    /// The mark of the numbers that are stored as text; the others have none.
    pub fn decimal_mark(&self) -> Result<DecimalMark> {
        decimal::guess(self.cells.iter().filter_map(Cell::text), Separator::Tab)
    }

    pub fn text(&self, mark: DecimalMark, progress: &Progress) -> Result<String> {
        // Times that all lie next to a whole second were meant to be on it.
        let mut times = self.cells.iter().filter_map(Cell::time);
        let has_fractions = times.any(|time| (SERIAL_ERROR..=1_000 - SERIAL_ERROR).contains(&time.millisecond()));
        let unit = if has_fractions { jiff::Unit::Millisecond } else { jiff::Unit::Second };
        let marked = |digits: String| if mark == DecimalMark::Point { digits } else { digits.replace('.', ",") };
        let (mut text, mut row, mut column) = (String::new(), 0, 0);
        for cell in &self.cells {
            progress.check()?;
            column = if cell.at[0] > row { 0 } else { column };
            text.extend((row..cell.at[0]).map(|_| '\n').chain((column..cell.at[1]).map(|_| '\t')));
            [row, column] = cell.at;
            // Writing to a string cannot fail.
            let _ = match &cell.value {
                Value::Number(number) if mark == DecimalMark::Point => write!(text, "{number}"),
                Value::Number(number) => text.write_str(&marked(number.to_string())),
                Value::Percent(fraction) => write!(text, "{}%", marked(hundredfold(*fraction))),
                Value::TimeOfDay(time) => write!(text, "{}", time.round(unit).unwrap_or(*time)),
                Value::Moment(moment) => match moment.round(unit).unwrap_or(*moment) {
                    moment if moment.time() == Time::midnight() => write!(text, "{}", moment.date()),
                    moment => write!(text, "{} {}", moment.date(), moment.time()),
                },
                Value::Text(words) if words.contains('"') => write!(text, "\"{}\"", words.replace('"', "\"\"")),
                Value::Text(words) => text.write_str(words),
            };
            require_bytes(text.len() as u64)?;
        }
        Ok(text)
    }
}

/// The digits of a hundred times the value. Moving the point, unlike multiplying, lets them read back to the same bits.
fn hundredfold(value: f64) -> String {
    let digits = value.abs().to_string();
    let (whole, decimals) = digits.split_once('.').unwrap_or((&digits, ""));
    let decimals = format!("{decimals:0<2}");
    let whole = format!("{whole}{}", &decimals[..2]);
    let whole = &whole[whole.find(|digit| digit != '0').unwrap_or(whole.len() - 1)..];
    format!("{}{whole}.{}", if value < 0.0 { "-" } else { "" }, &decimals[2..]).trim_end_matches('.').to_owned()
}

impl Cell {
    fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    fn time(&self) -> Option<Time> {
        match self.value {
            Value::Moment(moment) => Some(moment.time()),
            Value::TimeOfDay(time) => Some(time),
            _ => None,
        }
    }
}
