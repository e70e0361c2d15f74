//! The numbers of a table, column by column.

use rayon::prelude::*;

use super::DecimalMark;
use super::fault::{are_slips, refusal};
use super::header::Header;
use super::number::{is_gap, is_number, parse};
use super::row::Row;
use crate::setting::Setting::{Decimal, Separator, SkipUnreadable};
use crate::words::quoted;
use crate::{Error, Progress, Result};

/// The most values, gaps included, that are held at once: 512 MB of them.
const MOST_VALUES: usize = 1 << 26;
/// The rows that one thread reads at a time.
const BLOCK_ROWS: usize = 512;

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
    /// Those of the unreadable cells that are one letter, as some databases mark why a value is missing.
    letters: usize,
}

impl Column {
    /// Adds the counts of later rows.
    fn count_in(&mut self, later: &Self) {
        if self.numbers == 0 {
            self.has_percent_signs = later.has_percent_signs;
        }
        if self.unreadable == 0 {
            (self.first_unreadable, self.is_misread) = (later.first_unreadable, later.is_misread);
        }
        self.numbers += later.numbers;
        self.unreadable += later.unreadable;
        self.letters += later.letters;
    }

    pub fn is_numeric(&self) -> bool {
        self.is_misread || (self.numbers > 0 && self.numbers >= self.unreadable)
    }

    pub fn is_text(&self) -> bool {
        self.unreadable > 0 && !self.is_numeric()
    }

    /// Whether its only unreadable cells are letters that stand for a missing value.
    pub fn has_only_codes(&self) -> bool {
        self.letters == self.unreadable
    }

    /// The message about the first unreadable cell.
    pub fn fault(&self, body: &[Row], column: usize, name: &str) -> Error {
        let row = body[self.first_unreadable];
        let (number, cell, name) = (row.number, quoted(row.cell(column)), quoted(name));
        let advice = match self.unreadable - 1 {
            _ if self.is_misread => {
                format!(". Check the decimal mark {Decimal}, or write all numbers with the same one")
            }
            _ if are_slips(self.unreadable, body.len()) => {
                format!(". Correct it, or take such cells as missing {SkipUnreadable}")
            }
            others => format!(", nor are {others} more. Write them as plain numbers, or as NA if they are missing"),
        };
        refusal(format!("Row {number}: {cell} in column {name} is not a number{advice}."))
    }
}

/// The cells of a table, read.
pub struct Cells<'a> {
    pub body: &'a [Row<'a>],
    pub header: &'a Header,
    pub columns: Vec<Column>,
}

pub struct Columns {
    pub all: Vec<Column>,
    /// The places of the rows that were left out for having numbers past the last column.
    pub overlong: Vec<usize>,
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
    let mut values: Vec<Vec<f64>> =
        wanted.iter().map(|&wanted| vec![0.0; if wanted { body.len() } else { 0 }]).collect();
    let mut stretches: Vec<_> = values.iter_mut().map(|column| column.chunks_mut(BLOCK_ROWS)).collect();
    let block = |(number, rows)| Block {
        first: number * BLOCK_ROWS,
        rows,
        values: stretches.iter_mut().map(|column| column.next().unwrap_or_default()).collect(),
    };
    let blocks: Vec<Block> = body.chunks(BLOCK_ROWS).enumerate().map(block).collect();
    let tallies: Vec<Result<Columns>> = blocks.into_par_iter().map(|block| block.read(mark, progress)).collect();

    let mut columns = Columns {
        all: values.into_iter().map(|values| Column { values, ..Column::default() }).collect(),
        overlong: Vec::new(),
    };
    for tally in tallies {
        let tally = tally?;
        columns.overlong.extend(&tally.overlong);
        columns.all.iter_mut().zip(&tally.all).for_each(|(column, later)| column.count_in(later));
    }
    match columns.overlong.first() {
        Some(&first) if !skip_unreadable => Err(overlong(body, first, columns.overlong.len(), wanted.len())),
        _ => Ok(columns),
    }
}

/// Neighbouring rows, and their stretch of each column; that of an unwanted column is empty.
struct Block<'a> {
    first: usize,
    rows: &'a [Row<'a>],
    values: Vec<&'a mut [f64]>,
}

impl Block<'_> {
    /// Fills the stretches, and returns the counts without the values.
    fn read(mut self, mark: DecimalMark, progress: &Progress) -> Result<Columns> {
        progress.advance(self.rows.len())?;
        self.values.iter_mut().for_each(|stretch| stretch.fill(f64::NAN));
        let mut tally = Columns { all: self.values.iter().map(|_| Column::default()).collect(), overlong: Vec::new() };
        for (place, row) in self.rows.iter().enumerate() {
            let mut cells = row.cells();
            for (column, stretch) in tally.all.iter_mut().zip(&mut self.values) {
                if let Some(slot) = stretch.get_mut(place)
                    && let Some(value) = cells.next_if_plain(mark)
                {
                    *slot = value;
                    column.numbers += 1;
                    continue;
                }
                let Some(cell) = cells.next() else { break };
                let Some(slot) = stretch.get_mut(place) else { continue };
                if let Some(value) = parse(cell, mark) {
                    *slot = value;
                    column.has_percent_signs |= column.numbers == 0 && cell.contains('%');
                    column.numbers += 1;
                } else if !is_gap(cell) {
                    if column.unreadable == 0 {
                        (column.first_unreadable, column.is_misread) = (self.first + place, is_number(cell));
                    }
                    column.unreadable += 1;
                    column.letters += usize::from(matches!(cell.as_bytes(), [b'A'..=b'Z']));
                }
            }
            if cells.any(is_number) {
                tally.overlong.push(self.first + place);
                self.values.iter_mut().filter_map(|stretch| stretch.get_mut(place)).for_each(|slot| *slot = f64::NAN);
            }
        }
        Ok(tally)
    }
}

fn overlong(body: &[Row], first: usize, count: usize, width: usize) -> Error {
    let advice = if are_slips(count, body.len()) {
        format!("Correct that, check the separator {Separator}, or leave such rows out {SkipUnreadable}")
    } else {
        format!("Correct that in all {count} such rows, or check the separator {Separator}")
    };
    refusal(format!(
        "Row {} has {} cells, and the table has {width} columns. A number may hold an unquoted separator, or a column \
         may lack its name. {advice}.",
        body[first].number,
        body[first].filled_width()
    ))
}
