//! Columns of numbers that count rather than vary: row numbers, and dates written as numbers.

use super::date::Form;
use super::number::parse;
use super::options::{DateOrder, DecimalMark};
use super::row::Row;
use crate::stats::summary::{quantile, sorted};

const SAMPLE: usize = 60;
/// A price moves the same way this many times running once in a thousand files.
const FEWEST_STEPS: usize = 11;

/// Whether the column goes 0, 1, 2 or 1, 2, 3.
pub fn counts_rows(body: &[Row], column: usize) -> bool {
    let counts_from = |first: usize| {
        body.iter().take(SAMPLE).zip(first..).all(|(row, number)| row.cell(column).parse() == Ok(number))
    };
    body.len() > 1 && (counts_from(0) || counts_from(1))
}

pub fn sample<'a>(body: &[Row<'a>], column: usize) -> Vec<&'a str> {
    body.iter().take(SAMPLE).map(|row| row.cell(column)).collect()
}

pub fn numbers(cells: &[&str]) -> Vec<f64> {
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
        Some(Form::LostDot) => cells.len() >= 5,
        Some(Form::YearMonth) if cells.len() >= 8 => true,
        Some(_) => cells.len() >= enough && is_steady(cells),
        None => false,
    }
}

/// Whether the cells are numbers that move one way, mostly by the same step.
pub fn is_steady(cells: &[&str]) -> bool {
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

/// Whether the numbers of a column rise, or else fall, in every row. `None` if they do neither, as prices do not.
pub fn always_rises(body: &[Row], column: usize) -> Option<bool> {
    let number = |row: &Row| numbers(&[row.cell(column)]).pop();
    let mut steps = body.windows(2).map(|pair| number(&pair[1])?.partial_cmp(&number(&pair[0])?));
    let first = steps.next()?.filter(|first| first.is_ne() && body.len() > FEWEST_STEPS)?;
    steps.all(|step| step == Some(first)).then_some(first.is_gt())
}
