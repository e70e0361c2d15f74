//! Where the tables of a file begin and end, among its titles, notes and footers.

use super::cell::Content;
use super::date::Written;
use super::fault::refusal;
use super::number::{is_digits, is_number};
use super::row::Row;
use super::{DateColumn, ImportOptions, vocabulary};
use crate::setting::Setting::{HeaderRows, Separator};
use crate::{Progress, Result};

/// The rows of numbers that show what each column holds.
const SAMPLE: usize = 40;
const MOST_TABLES: usize = 100;
/// This many rows of numbers right below the last table sum it up, and are no table of their own.
const MOST_TOTALS: usize = 10;

/// How the refusal of a file without a table starts.
pub const NO_NUMBERS: &str = "It has no row of numbers";

pub struct Table<'a> {
    /// Titles and header rows.
    pub above: &'a [Row<'a>],
    pub body: Vec<Row<'a>>,
    /// The columns of written dates, from the left.
    pub date_columns: Vec<usize>,
    /// Notes and repeated headers among the values.
    pub strays: Vec<Row<'a>>,
    /// Totals and notes below the last table.
    pub footer: &'a [Row<'a>],
}

/// Every table, from the top. `header_rows` applies to the one that the options choose.
pub fn find<'a>(mut rows: &'a [Row<'a>], options: &ImportOptions, progress: &Progress) -> Result<Vec<Table<'a>>> {
    let mut tables: Vec<Table> = Vec::new();
    while !rows.is_empty() && tables.len() < MOST_TABLES {
        let header_rows = options.header_rows.filter(|_| options.table.unwrap_or(1) == tables.len() + 1);
        let shape = Shape::of(rows.get(header_rows.unwrap_or(0)..).unwrap_or(&[]), options.date_column);
        let Some(start) = header_rows.or_else(|| shape.start(rows)).filter(|&start| start < rows.len()) else { break };
        let (table, length) = shape.table(rows, start, progress)?;
        let is_totals = !tables.is_empty() && start == 0 && table.body.len() <= MOST_TOTALS;
        if !table.body.iter().any(Row::has_number) || (is_totals && !rows[length..].iter().any(Row::has_number)) {
            break;
        }
        tables.push(table);
        rows = &rows[length..];
    }
    let Some(last) = tables.last_mut() else {
        return Err(refusal(match options.header_rows {
            Some(count) => format!("{NO_NUMBERS} below {count} header rows {HeaderRows}."),
            None => format!("{NO_NUMBERS}. If it should, check the separator {Separator}."),
        }));
    };
    last.footer = rows;
    Ok(tables)
}

/// What the rows of values look like.
struct Shape {
    dates: Vec<usize>,
    is_numeric: Vec<bool>,
    first_numeric: usize,
}

impl Shape {
    fn of(rows: &[Row], date_column: Option<DateColumn>) -> Self {
        let mut counts: Vec<[usize; 4]> = Vec::new();
        let mut sampled = 0;
        for row in rows.iter().filter(|row| row.has_number()).take(SAMPLE) {
            sampled += 1;
            for (column, cell) in row.cells().enumerate() {
                counts.resize(counts.len().max(column + 1), [0; 4]);
                counts[column][Content::of(cell) as usize] += 1;
            }
        }
        let count = |column: usize, content: Content| counts[column][content as usize];
        let dates: Vec<usize> = match date_column {
            Some(DateColumn::Number(number)) => vec![number.saturating_sub(1)],
            Some(DateColumn::None) => Vec::new(),
            None => (0..counts.len()).filter(|&column| 3 * count(column, Content::Date) >= sampled).collect(),
        };
        let is_numeric =
            |column| !dates.contains(&column) && count(column, Content::Number) >= count(column, Content::Text).max(1);
        let is_numeric: Vec<bool> = (0..counts.len()).map(is_numeric).collect();
        Self { first_numeric: is_numeric.iter().position(|&numeric| numeric).unwrap_or(0), dates, is_numeric }
    }

    /// How many of the row's cells in numeric columns have this content.
    fn count(&self, row: &Row, content: Content) -> usize {
        row.cells().zip(&self.is_numeric).filter(|&(cell, &numeric)| numeric && Content::of(cell) == content).count()
    }

    /// A row with a date, even a mistyped one. Without dates, a row of numbers that has no label in their place.
    fn is_values(&self, row: &Row) -> bool {
        if self.dates.is_empty() {
            let first = row.cell(self.first_numeric);
            let is_total = self.first_numeric > 0 && vocabulary::is_total(row.cell(0));
            return match Content::of(first) {
                _ if is_total => false,
                Content::Number => true,
                Content::Gap => self.count(row, Content::Text) == 0,
                // A mistyped number, as against a label.
                _ => {
                    first.contains(char::is_numeric)
                        && self.count(row, Content::Text) == 1
                        && self.count(row, Content::Number) > 0
                }
            };
        }
        self.dates.iter().map(|&column| row.cell(column)).any(|cell| {
            let has_digit = cell.contains(|sign: char| sign.is_ascii_digit());
            let is_plain =
                cell.len() >= 8 && cell.bytes().all(|byte| byte.is_ascii_digit() || b"-/.: T".contains(&byte));
            has_digit && (is_plain || Written::parse(cell).is_some() || self.count(row, Content::Number) > 0)
        })
    }

    /// A row with names where the numbers should be.
    fn is_heading(&self, row: &Row) -> bool {
        let numeric = self.is_numeric.iter().filter(|&&numeric| numeric).count();
        let names = self.count(row, Content::Text);
        !self.is_values(row) && names > self.count(row, Content::Number) && (2 * names >= numeric || names > 1)
    }

    /// The first row of values, passing over a line of details that has a header below it.
    fn start(&self, rows: &[Row]) -> Option<usize> {
        self.is_numeric.contains(&true).then_some(())?;
        let is_detail = |index: usize| {
            let (row, Some(next)) = (&rows[index], rows.get(index + 1)) else { return false };
            let numbers_columns = self.dates.is_empty() && counts_columns(row) && !next.cells().all(is_digits);
            let is_labelled = !self.dates.is_empty() || self.first_numeric > 0;
            numbers_columns
                || (is_labelled && self.is_heading(next) && !repeats(&rows[..index], next))
                || (!row.has_number() && (self.dates.is_empty() || !self.is_values(next)))
        };
        let mut candidates = (0..rows.len()).filter(|&index| self.is_values(&rows[index]));
        candidates.clone().find(|&index| !is_detail(index)).or_else(|| candidates.next())
    }

    /// The table whose values start at `start`, and the number of rows up to its last.
    fn table<'a>(&self, rows: &'a [Row<'a>], start: usize, progress: &Progress) -> Result<(Table<'a>, usize)> {
        let (above, body) = (&rows[..start], Vec::with_capacity(rows.len() - start));
        let mut table = Table { above, body, date_columns: self.dates.clone(), strays: Vec::new(), footer: &[] };
        let mut end = start;
        for (index, row) in rows.iter().enumerate().skip(start) {
            progress.check()?;
            if self.is_values(row) {
                for between in &rows[end..index] {
                    // Numbers without a date are kept, so that they are reported and not passed over.
                    let is_lone_cell = self.dates.is_empty() && self.is_numeric.len() == 1;
                    let is_faulty =
                        !repeats(above, between) && (is_lone_cell || self.count(between, Content::Number) > 0);
                    if is_faulty { &mut table.body } else { &mut table.strays }.push(*between);
                }
                table.body.push(*row);
                end = index + 1;
            } else if !table.body.is_empty() && self.is_heading(row) {
                let is_set_apart = row.after_empty || index > end;
                if is_set_apart || !(repeats(above, row) || self.is_numeric.len() == 1) {
                    break;
                }
            }
        }
        table.body.shrink_to_fit();
        Ok((table, end))
    }
}

fn repeats(above: &[Row], row: &Row) -> bool {
    above
        .iter()
        .rev()
        .take(SAMPLE)
        .any(|header| header.text.trim_start_matches('\u{FEFF}') == row.text.trim_start_matches('\u{FEFF}'))
}

/// Whether the row is 0, 1, 2 or 1, 2, 3, as programs head columns that have no name.
fn counts_columns(row: &Row) -> bool {
    let cells = || row.cells().skip_while(|cell| cell.is_empty());
    let counts_from =
        |first: usize| cells().zip(first..).all(|(cell, number)| is_number(cell) && cell.parse() == Ok(number));
    (counts_from(0) && cells().count() > 1) || (counts_from(1) && cells().count() > 2)
}
