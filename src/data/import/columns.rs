//! The numbers of a table, column by column.

use super::number::{is_gap, is_number, parse};
use super::row::Row;
use super::{DecimalMark, refusal};
use crate::data::words::quoted;
use crate::{Error, Progress, Result};

/// The most values, gaps included, that are held at once: 512 MB of them.
const MOST_VALUES: usize = 1 << 26;

#[derive(Default)]
pub struct Column {
    /// NaN where there is no number; empty for a column that was not asked for.
    pub values: Vec<f64>,
    numbers: usize,
    /// Cells that are neither a number nor a gap.
    pub unreadable: usize,
    /// The first of them, as a place in the body.
    first_unreadable: usize,
    /// Whether the first of them is a number with the other decimal mark.
    is_misread: bool,
    pub has_percent_signs: bool,
}

impl Column {
    pub fn is_numeric(&self) -> bool {
        self.is_misread || (self.numbers > 0 && self.numbers >= self.unreadable)
    }

    pub fn is_text(&self) -> bool {
        self.unreadable > 0 && !self.is_numeric()
    }

    /// The message about the first unreadable cell.
    pub fn fault(&self, body: &[Row], column: usize, name: &str) -> Error {
        let row = body[self.first_unreadable];
        let (number, cell, name) = (row.number, quoted(row.cell(column)), quoted(name));
        let advice = if self.is_misread { "Check the decimal mark (--decimal)" } else { "Correct it" };
        refusal(format!(
            "Row {number}: {cell} in column {name} is not a number. {advice}, or take such cells as missing \
             (--skip-unreadable)."
        ))
    }
}

pub struct Columns {
    pub all: Vec<Column>,
    /// Rows that were left out for having numbers past the last column.
    pub overlong: usize,
}

pub fn require_values(rows: usize, columns: usize) -> Result<()> {
    if rows.saturating_mul(columns) <= MOST_VALUES {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "{rows} rows of {columns} series are over 67 million values, gaps included. Keep fewer dates or series."
    )))
}

/// Reads the columns that are `wanted`, which has one entry for each column of the table.
pub fn read(
    body: &[Row],
    wanted: &[bool],
    mark: DecimalMark,
    skip_unreadable: bool,
    progress: &Progress,
) -> Result<Columns> {
    require_values(body.len(), wanted.len())?;
    progress.begin("Reading numbers", body.len())?;
    let column =
        |&wanted: &bool| Column { values: vec![f64::NAN; if wanted { body.len() } else { 0 }], ..Column::default() };
    let mut columns = Columns { all: wanted.iter().map(column).collect(), overlong: 0 };
    for (place, row) in body.iter().enumerate() {
        progress.advance(1)?;
        let mut cells = row.cells();
        for (column, cell) in columns.all.iter_mut().zip(&mut cells) {
            let Some(slot) = column.values.get_mut(place) else { continue };
            if let Some(value) = parse(cell, mark) {
                *slot = value;
                column.has_percent_signs |= column.numbers == 0 && cell.contains('%');
                column.numbers += 1;
            } else if !is_gap(cell) {
                if column.unreadable == 0 {
                    (column.first_unreadable, column.is_misread) = (place, is_number(cell));
                }
                column.unreadable += 1;
            }
        }
        if cells.any(is_number) {
            if !skip_unreadable {
                return Err(overlong(row, wanted.len()));
            }
            columns.overlong += 1;
            columns.all.iter_mut().filter_map(|column| column.values.get_mut(place)).for_each(|slot| *slot = f64::NAN);
        }
    }
    Ok(columns)
}

fn overlong(row: &Row, width: usize) -> Error {
    refusal(format!(
        "Row {} has {} cells, and the table has {width} columns. A number may hold an unquoted separator, or a column \
         may lack its name. Correct that, check the separator (--separator), or leave such rows out (--skip-unreadable).",
        row.number,
        row.filled_width()
    ))
}
