//! The columns that say when a row is, rather than what happened in it.

use std::borrow::Cow;

use super::cell::Content;
use super::date::{self, Form};
use super::header::Header;
use super::number::{is_digits, parse};
use super::row::Row;
use super::table::Table;
use super::{DateColumn, DateOrder, DecimalMark, ImportOptions, refusal, vocabulary};
use crate::Result;
use crate::stats::summary::{quantile, sorted};
use crate::words::quoted;

const SAMPLE: usize = 60;

/// Where a row's date is.
#[derive(Clone, Debug, PartialEq)]
pub enum Key {
    Date(usize),
    DateAndTime(usize, usize),
    /// Year, month and perhaps day.
    Parts(Vec<usize>),
}

impl Key {
    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::Date(date) => vec![*date],
            Self::DateAndTime(date, time) => vec![*date, *time],
            Self::Parts(parts) => parts.clone(),
        }
    }

    pub fn first(&self) -> usize {
        self.columns()[0]
    }

    pub fn text<'a>(&self, row: &Row<'a>) -> Cow<'a, str> {
        match self {
            Self::Date(date) => row.cell(*date).into(),
            Self::DateAndTime(date, time) => format!("{} {}", row.cell(*date), row.cell(*time)).into(),
            Self::Parts(parts) => parts.iter().map(|&part| row.cell(part)).collect::<Vec<_>>().join("-").into(),
        }
    }
}

/// The dates of the table: none, one, or one for each of several blocks that stand side by side.
pub fn find(table: &Table, header: &Header, options: &ImportOptions) -> Result<Vec<Key>> {
    let sample = |column: usize| sample(&table.body, column);
    let with_time = |column: usize| {
        let is_timed = sample(column + 1).iter().all(|cell| date::is_time_of_day(cell));
        let has_own = table.body[0].cell(column).contains(':');
        if is_timed && !has_own { Key::DateAndTime(column, column + 1) } else { Key::Date(column) }
    };
    match options.date_column {
        Some(DateColumn::None) => return Ok(Vec::new()),
        Some(DateColumn::Number(number)) if !(1..=header.width).contains(&number) => {
            let width = header.width;
            return Err(refusal(format!("The date column (--date-column) must be from 1 to {width}, not {number}.")));
        }
        _ => {}
    }
    let written: Vec<usize> = table.date_columns.iter().copied().filter(|&column| column < header.width).collect();
    if let Some(&first) = written.first() {
        let is_numeric = |column| sample(column).iter().any(|cell| Content::of(cell) == Content::Number);
        let ends = written.iter().skip(1).chain([&header.width]);
        let heads_block = |&(&start, &end): &(&usize, &usize)| written.len() > 1 && (start + 1..end).any(is_numeric);
        let blocks: Vec<Key> =
            written.iter().zip(ends).filter(heads_block).map(|(&start, _)| with_time(start)).collect();
        return Ok(if blocks.len() > 1 { blocks } else { vec![with_time(first)] });
    }

    let named =
        |name: &&str| (0..header.width).find(|&column| header.says(column, |cell| cell.eq_ignore_ascii_case(name)));
    let parts: Vec<usize> = ["year", "month", "day"].iter().map_while(named).collect();
    if parts.len() > 1 && date::Written::parse(&Key::Parts(parts.clone()).text(&table.body[0])).is_some() {
        return Ok(vec![Key::Parts(parts)]);
    }
    let headed: Vec<usize> = (0..header.width).filter(|&column| header.says(column, vocabulary::is_date)).collect();
    let is_dates =
        |&column: &usize| Form::of(&sample(column), options.date_order).is_some() && !counts_rows(&table.body, column);
    let is_values = |&column: &usize| {
        !counts_rows(&table.body, column) && Content::of(table.body[0].cell(column)) == Content::Number
    };
    let unheaded = || {
        let column = (0..header.width).find(is_values)?;
        holds_dates(&table.body, column, header.is_blank(column), options.date_order).then_some(column)
    };
    if let Some(column) = headed.iter().copied().find(is_dates).or_else(unheaded) {
        return Ok(vec![with_time(column)]);
    }
    // Numbering the rows of a file that does have dates could put them in the wrong order.
    let has_digits = |cell: &str| cell.bytes().filter(u8::is_ascii_digit).count() >= 4;
    let is_unread =
        |&&column: &&usize| !is_steady(&sample(column)) && sample(column).iter().all(|cell| has_digits(cell));
    match headed.iter().find(is_unread) {
        Some(&column) => Err(refusal(format!(
            "Row {}: {} is not a date in a known form. Write dates like 2020-03-10, or number the rows in their \
             order in the file (--date-column none).",
            table.body[0].number,
            quoted(table.body[0].cell(column))
        ))),
        None => Ok(Vec::new()),
    }
}

/// Whether a column that is not the date only numbers the rows.
pub fn is_row_number(table: &Table, header: &Header, column: usize) -> bool {
    let is_headed = header.says(column, |cell| vocabulary::is_counter(cell) || vocabulary::is_date(cell));
    if !is_headed && column > 0 {
        return false;
    }
    let cells = sample(&table.body, column);
    let is_unnamed = header.exists() && header.is_blank(column);
    let is_whole = cells.iter().all(|cell| !cell.is_empty() && is_digits(cell));
    let rises = is_whole && numbers(&cells).is_sorted_by(|a, b| a < b);
    counts_rows(&table.body, column)
        || (is_unnamed && rises)
        || (is_headed && is_steady(&cells) && (rises || column == 0))
}

/// Whether the column goes 0, 1, 2 or 1, 2, 3.
pub fn counts_rows(body: &[Row], column: usize) -> bool {
    let counts_from = |first: usize| {
        body.iter().take(SAMPLE).zip(first..).all(|(row, number)| row.cell(column).parse() == Ok(number))
    };
    body.len() > 1 && (counts_from(0) || counts_from(1))
}

fn sample<'a>(body: &[Row<'a>], column: usize) -> Vec<&'a str> {
    body.iter().take(SAMPLE).map(|row| row.cell(column)).collect()
}

fn numbers(cells: &[&str]) -> Vec<f64> {
    cells.iter().filter_map(|cell| parse(&cell.replace(',', "."), DecimalMark::Point)).collect()
}

/// With no header to say so, numbers are dates only if they could hardly be prices.
pub fn holds_dates(body: &[Row], column: usize, is_unnamed: bool, order: Option<DateOrder>) -> bool {
    let cells = &sample(body, column);
    let enough = if is_unnamed { 2 } else { 8 };
    match Form::of(cells, order) {
        Some(Form::Compact) => true,
        Some(Form::Serial)
            if cells.iter().any(|cell| cell.split(['.', ',']).next().is_some_and(|days| days.len() < 5)) =>
        {
            false
        }
        Some(Form::Unpadded) if cells.iter().all(|cell| cell.len() < 5) => false,
        Some(Form::YearMonth) if cells.len() >= 8 => true,
        Some(_) => cells.len() >= enough && is_steady(cells),
        None => false,
    }
}

/// Whether the cells are numbers that move one way, mostly by the same step.
fn is_steady(cells: &[&str]) -> bool {
    let numbers = numbers(cells);
    let steps: Vec<f64> = numbers.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step != 0.0).collect();
    if numbers.len() < cells.len() || steps.is_empty() {
        return false;
    }
    let usual = quantile(&sorted(&steps), 0.5);
    let count = |test: &dyn Fn(f64) -> bool| steps.iter().filter(|&&step| test(step / usual)).count();
    10 * count(&|ratio| ratio > 0.0) >= 9 * steps.len()
        && 2 * count(&|ratio| (0.7..1.4).contains(&ratio)) >= steps.len()
}
