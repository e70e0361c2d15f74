//! The columns that say when a row is, rather than what happened in it.

use std::borrow::Cow;
use std::collections::HashSet;

use super::cell::Content;
use super::date::{self, Form};
use super::fault::refusal;
use super::header::Header;
use super::number::{is_digits, is_number};
use super::row::Row;
use super::steady::{always_rises, counts_rows, holds_dates, is_steady, numbers, sample};
use super::table::Table;
use super::{DateColumn, ImportOptions, vocabulary};
use crate::Result;
use crate::setting::Setting;
use crate::words::quoted;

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
            return Err(refusal(format!(
                "The date column {} must be from 1 to {width}, not {number}.",
                Setting::DateColumn
            )));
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
    let is_unread = |&column: &usize| {
        let cells = sample(column);
        let has_year = |cell: &&str| {
            cell.split(|sign: char| !sign.is_ascii_digit()).any(|digits| matches!(digits.parse(), Ok(1900..=2100)))
        };
        let is_headed =
            headed.contains(&column) && cells.iter().all(|cell| cell.bytes().filter(u8::is_ascii_digit).count() >= 4);
        let are_distinct = || cells.iter().collect::<HashSet<_>>().len() == cells.len();
        let is_written = column == 0 && cells.iter().all(|cell| has_year(cell) && Content::of(cell) == Content::Text);
        ((is_headed || is_written) && !(is_steady(&cells) && are_distinct()))
            || counts(table, header, column) == Some(false)
    };
    let Some(column) = (0..header.width).filter(|column| *column < 2 || headed.contains(column)).find(is_unread) else {
        return Ok(Vec::new());
    };
    Err(refusal(format!(
        "Row {}: {} in column {} is not a date in a known form. Write dates like 2020-03-10, or put the oldest row \
         first and have the rows numbered {}.",
        table.body[0].number,
        quoted(table.body[0].cell(column)),
        quoted(&header.labels(&[column]).name(column)),
        Setting::DateColumn.to("none")
    )))
}

/// Whether a column in the dates' place, before other numbers, rises or else falls in every row. Then it is no price.
pub fn counts(table: &Table, header: &Header, column: usize) -> Option<bool> {
    let is_first = column == 0 || (column == 1 && counts_rows(&table.body, 0));
    let has_others = || (column + 1..header.width).any(|other| sample(&table.body, other).into_iter().any(is_number));
    is_first.then(|| always_rises(&table.body, column)).flatten().filter(|_| has_others())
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
