//! The cells of an xlsx workbook.

use std::io::Cursor;

use calamine::{DataRef, Reader, Style};

use super::sheet::{self, Sheet, Value, is_percent_format};
use crate::{Error, Progress, Result};

pub struct Xlsx<'a>(calamine::Xlsx<Cursor<&'a [u8]>>);

impl<'a> Xlsx<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        calamine::Xlsx::new(Cursor::new(bytes)).map(Self).map_err(damaged)
    }

    pub fn sheets(&self) -> &[calamine::Sheet] {
        self.0.sheets_metadata()
    }

    pub fn sheet(&mut self, name: &str, progress: &Progress) -> Result<Sheet> {
        let mut sheet = Sheet::new(name, self.0.has_1904_epoch());
        let mut reader = self.0.worksheet_cells_reader(name).map_err(damaged)?;
        let is_percent =
            |style: &Style| style.number_format.as_ref().is_some_and(|format| is_percent_format(&format.format_code));
        let percents: Vec<bool> = reader.styles().iter().map(is_percent).collect();
        progress.begin("Reading the sheet", reader.dimensions().end.0 as usize)?;
        let (mut last_row, mut has_blanks) = (0, false);
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let (row, column) = cell.get_position();
            progress.advance(usize::from(std::mem::replace(&mut last_row, row) != row))?;
            has_blanks |= matches!(cell.get_value(), DataRef::Empty | DataRef::Float(0.0));
            if let Some(value) = Value::of(cell.get_value(), percents.get(style) == Some(&true), sheet.is_1904) {
                sheet.push([row, column], value)?;
            }
        }
        drop(reader);
        if has_blanks {
            sheet.uncomputed = self.uncomputed(name, progress)?;
        }
        let regions = self.0.merge_cells_by_sheet_name(name).map_err(damaged)?;
        sheet.merged = regions.into_iter().map(|region| region.start.into()..=region.end.into()).collect();
        Ok(sheet)
    }

    /// A program that writes formulas without working them out stores nothing with them, or 0 with every one.
    fn uncomputed(&mut self, name: &str, progress: &Progress) -> Result<Vec<[u32; 2]>> {
        let mut reader = self.0.worksheet_cells_reader(name).map_err(damaged)?;
        let (mut empty, mut zero, mut has_results) = (Vec::new(), Vec::new(), false);
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            progress.check()?;
            match cell.value {
                _ if cell.formula.is_none() => {}
                DataRef::Empty => empty.push(cell.pos.into()),
                DataRef::Float(0.0) => zero.push(cell.pos.into()),
                _ => has_results = true,
            }
        }
        Ok(if has_results || !empty.is_empty() { empty } else { zero })
    }
}

fn damaged(error: impl std::fmt::Display) -> Error {
    sheet::damaged("xlsx", error)
}
