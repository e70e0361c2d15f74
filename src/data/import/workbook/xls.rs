//! The cells of an xls workbook. calamine gives their values but not their formats, which are read from the records here.

use std::collections::HashSet;
use std::io::{Cursor, Read};

use calamine::{Data, DataRef, Reader, XlsOptions};

use super::sheet::{self, Sheet, Value, is_percent_format};
use crate::{Error, Progress, Result};

/// As many as one full sheet has. calamine holds every cell between the corners of a sheet, empty or not.
const MOST_CELLS: usize = 1 << 24;

/// The kinds of record that are looked at, as [MS-XLS] section 2.3 numbers them.
mod record {
    pub const FORMULA: u16 = 0x0006;
    pub const END: u16 = 0x000A;
    pub const SHEET: u16 = 0x0085;
    pub const SHORT_NUMBERS: u16 = 0x00BD;
    pub const STYLE: u16 = 0x00E0;
    pub const NUMBER: u16 = 0x0203;
    pub const SHORT_NUMBER: u16 = 0x027E;
    pub const FORMAT: u16 = 0x041E;
}

pub struct Xls<'a> {
    book: calamine::Xls<Cursor<&'a [u8]>>,
    stream: Vec<u8>,
}

impl<'a> Xls<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
        let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
        let part = file.open_stream(name.ok_or_else(|| damaged("no sheets are to be seen in it"))?).map_err(damaged)?;
        // The stream cannot be longer than its file, whatever it states.
        let mut stream = Vec::new();
        part.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
        let mut options = XlsOptions::default();
        options.max_cells = MOST_CELLS;
        // calamine reads past the end of a shared string whose header is cut short, and panics.
        let book = std::panic::catch_unwind(|| calamine::Xls::new_with_options(Cursor::new(bytes), options));
        Ok(Self { book: book.map_err(|_| damaged("a record is cut short"))?.map_err(damaged)?, stream })
    }

    pub fn sheets(&self) -> &[calamine::Sheet] {
        self.book.sheets_metadata()
    }

    pub fn sheet(&mut self, name: &str, progress: &Progress) -> Result<Sheet> {
        let mut sheet = Sheet::new(name, self.book.has_1904_epoch());
        let place = self.sheets().iter().position(|sheet| sheet.name == name).unwrap_or(0);
        let (percents, cells) = (self.percent_cells(place), self.book.worksheet_range(name).map_err(damaged)?);
        let (top, left) = cells.start().unwrap_or_default();
        for (row, column, cell) in cells.used_cells() {
            progress.check()?;
            let at = [top + row as u32, left + column as u32];
            let cell = match cell {
                Data::Int(whole) => DataRef::Int(*whole),
                Data::Float(number) => DataRef::Float(*number),
                Data::DateTime(time) => DataRef::DateTime(*time),
                Data::Error(error) => DataRef::Error(error.clone()),
                other => DataRef::String(other.to_string()),
            };
            Value::of(&cell, percents.contains(&at), sheet.is_1904).map_or(Ok(()), |value| sheet.push(at, value))?;
        }
        // Empty text is a proper result, but not of every formula in a sheet.
        let formulas = self.book.worksheet_formula(name).map_err(damaged)?;
        let (top, left) = formulas.start().unwrap_or_default();
        let places: Vec<[u32; 2]> =
            formulas.used_cells().map(|(row, column, _)| [top + row as u32, left + column as u32]).collect();
        if places.iter().all(|&at| cells.get_value(at.into()).is_none_or(|value| value.to_string().is_empty())) {
            sheet.uncomputed = places;
        }
        let regions = self.book.merge_cells_by_sheet_name(name).map_err(damaged)?;
        sheet.merged = regions.into_iter().map(|region| region.start.into()..=region.end.into()).collect();
        Ok(sheet)
    }

    /// The cells of the sheet at this place that are shown in percent.
    fn percent_cells(&self, place: usize) -> HashSet<[u32; 2]> {
        // Formats 9 and 10 are built in: 0% and 0.00%.
        let (mut formats, mut styles, mut starts) = (HashSet::from([9, 10]), Vec::new(), Vec::new());
        for (kind, body) in records(&self.stream) {
            match kind {
                record::FORMAT => {
                    // Only ASCII signs matter, so the code is read the same in one byte a letter or two.
                    let code: String =
                        body.iter().skip(5).filter(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect();
                    formats.extend(is_percent_format(&code).then(|| word(body, 0)));
                }
                record::STYLE => styles.push(word(body, 2)),
                record::SHEET => starts.push((word(body, 0) + (word(body, 2) << 16)) as usize),
                _ => {}
            }
        }
        let is_percent = |style: u32| styles.get(style as usize).is_some_and(|format| formats.contains(format));
        let mut cells = HashSet::new();
        for (kind, body) in records(starts.get(place).and_then(|&start| self.stream.get(start..)).unwrap_or(&[])) {
            let count = match kind {
                record::NUMBER | record::SHORT_NUMBER | record::FORMULA => 1,
                record::SHORT_NUMBERS => body.len().saturating_sub(6) / 6,
                _ => 0,
            };
            let percents = (0..count).filter(|&number| is_percent(word(body, 4 + 6 * number)));
            cells.extend(percents.map(|number| [word(body, 0), word(body, 2) + number as u32]));
        }
        cells
    }
}

/// The kind and the body of each record, up to the end of the part that `stream` starts with.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (word(stream, 0) as u16, word(stream, 2) as usize);
        let (body, rest) = stream.get(4..)?.split_at_checked(length)?;
        stream = rest;
        (kind != record::END).then_some((kind, body))
    })
}

/// The two bytes at `at` as a number; 0 past the end.
fn word(bytes: &[u8], at: usize) -> u32 {
    bytes.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |&pair| u16::from_le_bytes(pair).into())
}

fn damaged(error: impl std::fmt::Display) -> Error {
    sheet::damaged("xls", error)
}
