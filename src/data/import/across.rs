//! A table whose dates run along a row, rewritten with its dates down a column.

use std::collections::HashSet;
use std::ops::Range;

use super::cell::Content;
use super::date::Form;
use super::number::{is_digits, is_number};
use super::row::{Row, require_columns, tidied};
use super::source::require_bytes;
use super::vocabulary::is_total;
use crate::{Progress, Result};

/// The row of dates stands among this many at the top.
const MOST_TITLES: usize = 40;
/// The rows below it that show whether they hold values.
const SAMPLE: usize = 20;
/// This many numbers are not all dates by chance, in whatever order they stand.
const MANY_DATES: usize = 8;

pub struct Turned {
    /// With tabs between the cells.
    pub text: String,
    /// The number of the row of dates in the file.
    pub row: u32,
    /// Rows below it without a value, of totals, or in another table.
    pub left_out: usize,
}

/// `None` unless a row of dates heads rows of numbers. If the user has said that it does, two dates are enough.
pub fn turned(rows: &[Row], is_asked_for: bool, progress: &Progress) -> Result<Option<Turned>> {
    let mut above = rows.iter().take(MOST_TITLES).enumerate();
    let mut rows_of_numbers = 0;
    let found = above.find_map(|(place, row)| {
        // Below a few rows of values, three rising numbers are values too.
        let run = (rows_of_numbers < 3 || is_asked_for).then(|| dates_in(row, is_asked_for)).flatten();
        rows_of_numbers += usize::from(run.is_none() && row.cells().filter(|cell| is_number(cell)).nth(1).is_some());
        run.filter(|run| is_asked_for || heads_values(row, &rows[place + 1..], run)).map(|run| (place, run))
    });
    let Some((place, run)) = found else { return Ok(None) };
    let (header, below) = (rows[place], &rows[place + 1..]);
    // A footer may hold a year, but it does not reach as far as the dates.
    let has_value = |row: &&Row| {
        let numbers = row.cells().take(run.end).skip(run.start).filter(|cell| is_number(cell)).take(2).count();
        numbers == 2 || (numbers == 1 && row.cells().nth(run.end - 1).is_some())
    };
    let own =
        below.iter().take_while(|row| row.cell(run.start) != header.cell(run.start) || dates_in(row, false).is_none());
    let body: Vec<&Row> = own.filter(has_value).filter(|row| !is_total(row.cell(0))).collect();
    require_columns(body.len())?;

    let mut lines: Vec<String> =
        header.cells().take(run.end).skip(run.start).map(|cell| date(cell).to_owned()).collect();
    for row in &body {
        progress.check()?;
        let cells = row.cells().skip(run.start).chain(std::iter::repeat(""));
        lines.iter_mut().zip(cells).for_each(|(line, cell)| line.extend(["\t", &cell.replace(['\t', '\n', '"'], " ")]));
        require_bytes(lines.iter().map(|line| line.len() as u64).sum())?;
    }
    let names = names(&body, run.start).into_iter().map(|name| format!("\t\"{}\"", name.replace('"', "\"\"")));
    let text = format!("Date{}\n{}", names.collect::<String>(), lines.join("\n"));
    Ok(Some(Turned { text, row: header.number, left_out: below.len() - body.len() }))
}

/// The year in `2001 [YR2001]`, `X2001` or `FY2001`, and otherwise the cell itself.
fn date(cell: &str) -> &str {
    let bare = cell.split(" [").next().unwrap_or(cell);
    let year = ["X", "FY", "YR", "Y"].iter().find_map(|prefix| bare.strip_prefix(prefix));
    year.filter(|year| year.starts_with(|sign: char| sign.is_ascii_digit())).unwrap_or(bare)
}

/// The longest run of different dates in a row, as its columns.
fn dates_in(row: &Row, is_asked_for: bool) -> Option<Range<usize>> {
    let cells: Vec<&str> = row.cells().map(date).collect();
    let is_whole = |cell: &str| matches!(cell.len(), 4 | 6 | 8) && is_digits(cell);
    // A row of values can have whole numbers after its date, so a run is of one form only.
    let forms: Vec<[bool; 2]> = cells.iter().map(|cell| [is_whole(cell), Content::of(cell) == Content::Date]).collect();
    let runs = forms.chunk_by(|a, b| a == b).scan(0, |end, run| {
        *end += run.len();
        Some((run[0].contains(&true), *end - run.len()..*end))
    });
    let run = runs.filter(|(is_date, _)| *is_date).map(|(_, run)| run).max_by_key(Range::len)?;
    let dates = &cells[run.clone()];
    if dates.len() < if is_asked_for { 2 } else { 3 } || dates.iter().collect::<HashSet<_>>().len() < dates.len() {
        return None;
    }
    if is_asked_for || !is_whole(dates[0]) {
        return Some(run);
    }
    // Tickers and prices can be whole numbers too, but they do not count in years or months.
    let mut numbers: Vec<i64> = dates.iter().filter_map(|cell| cell.parse().ok()).collect();
    if numbers.len() >= MANY_DATES {
        numbers.sort_unstable();
    }
    let steps: Vec<i64> = numbers.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let is_in_order = steps.iter().all(|step| step.signum() == steps[0].signum());
    let is_usual = |step: &&i64| matches!(step.abs(), 1 | 5 | 10);
    let counts = match Form::of(dates, None)? {
        Form::Year => 3 * steps.iter().filter(is_usual).count() > 2 * steps.len(),
        form => matches!(form, Form::Compact | Form::YearMonth),
    };
    (is_in_order && counts).then_some(run)
}

/// Whether the rows below have numbers under the dates, and beside them names rather than dates of their own.
fn heads_values(header: &Row, below: &[Row], run: &Range<usize>) -> bool {
    let has_value = |row: &&Row| row.cells().take(run.end).skip(run.start).any(is_number);
    let rows: Vec<&Row> = below.iter().take(SAMPLE).filter(has_value).collect();
    let all_hold = |column: usize, content: Content| rows.iter().all(|row| Content::of(row.cell(column)) == content);
    let has_own_dates = (0..run.start).any(|column| {
        all_hold(column, Content::Date)
            && rows.iter().map(|row| row.cell(column)).collect::<HashSet<_>>().len() == rows.len()
    });
    let is_written = !is_digits(date(header.cell(run.start)));
    !rows.is_empty() && !has_own_dates && (is_written || (0..run.start).any(|column| all_hold(column, Content::Text)))
}

/// The names of the rows, from as few of their first `labels` cells as tell them apart.
fn names(body: &[&Row], labels: usize) -> Vec<String> {
    let distinct = |names: &[String]| names.iter().collect::<HashSet<_>>().len();
    let mut columns: Vec<Vec<String>> =
        (0..labels.min(SAMPLE)).map(|column| body.iter().map(|row| tidied(row.cell(column))).collect()).collect();
    columns.sort_by_cached_key(|cells| {
        (cells.iter().all(|cell| cell.is_empty() || is_number(cell)), body.len() - distinct(cells))
    });
    let mut names = vec![String::new(); body.len()];
    for (place, cells) in columns.iter().enumerate() {
        let longer: Vec<String> =
            names.iter().zip(cells).map(|(name, cell)| format!("{name} {cell}").trim().to_owned()).collect();
        if place == 0 || distinct(&longer) > distinct(&names) {
            names = longer;
        }
    }
    names
}
