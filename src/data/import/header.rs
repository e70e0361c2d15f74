//! The names of the columns, from one header row or several.

use std::collections::HashSet;

use super::cell::Content;
use super::row::{Row, tidied};
use super::steady::{counts_rows, holds_dates};
use super::table::Table;
use super::vocabulary::{is_bare_field, is_date, is_name};

/// Rows further above the values than this are not their header.
const MOST_ROWS: usize = 40;

pub struct Header {
    /// The rows that are wide enough to head the table, each in line with the columns.
    rows: Vec<Vec<String>>,
    /// How many of them stand above the last empty line.
    set_apart: usize,
    /// The number of columns in the table.
    pub width: usize,
}

impl Header {
    pub fn of(table: &Table) -> Self {
        let mut widths: Vec<usize> =
            table.body.iter().step_by(table.body.len() / 15 + 1).map(Row::filled_width).collect();
        widths.sort_unstable();
        let usual = widths[widths.len() / 2];
        let first_is_date = table.date_columns.contains(&0) || holds_dates(&table.body, 0, true, None);
        let first_is_label =
            first_is_date || Content::of(table.body[0].cell(0)) != Content::Number || counts_rows(&table.body, 0);
        let (mut rows, mut set_apart, mut after_empty) = (Vec::new(), 0, false);
        for row in &table.above[table.above.len().saturating_sub(MOST_ROWS)..] {
            after_empty |= row.after_empty;
            let mut cells: Vec<String> = row.cells().map(tidied).collect();
            // Some programs write no cell above the labels of the rows.
            let heads_dates = first_is_date && is_date(&cells[0]);
            let is_title = usual == 2
                && (cells[0].contains(' ') || table.above.last().is_none_or(|last| last.number != row.number));
            if cells.len() + 1 == usual && first_is_label && !heads_dates && !is_title && !cells[0].is_empty() {
                cells.insert(0, String::new());
            }
            if 2 * cells.len() > usual {
                set_apart = if std::mem::take(&mut after_empty) { rows.len() } else { set_apart };
                rows.push(cells);
            }
        }
        let width = width(&rows, &table.body);
        rows.iter_mut().for_each(|row| row.resize(width, String::new()));
        Self { rows, set_apart, width }
    }

    /// Whether any header cell of this column passes `test`.
    pub fn says(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        self.rows.iter().any(|row| row.get(column).is_some_and(|cell| test(cell)))
    }

    pub fn is_blank(&self, column: usize) -> bool {
        !self.says(column, |cell| !cell.is_empty())
    }

    pub fn exists(&self) -> bool {
        !self.rows.is_empty()
    }

    /// A label for every column, which may be empty. They come from the row that best tells the `values` columns
    /// apart, or from a row of tickers or books together with a row of fields such as Close or VaR.
    pub fn labels(&self, values: &[usize]) -> Labels {
        let Some(names) = self.best(values, |_| true) else {
            return Labels { texts: vec![String::new(); self.width], has_field_row: false };
        };
        if let Some((fields, owners)) = self.fields_and_owners(values) {
            // A merged cell has its text in its first column only.
            let mut owner = "";
            let label = |column: usize| {
                owner = if owners[column].is_empty() { owner } else { &owners[column] };
                let is_value = values.binary_search(&column).is_ok();
                if is_value { format!("{owner} {}", fields[column]).trim().to_owned() } else { fields[column].clone() }
            };
            return Labels { texts: (0..self.width).map(label).collect(), has_field_row: true };
        }
        // Tickers and fields in an unknown language each repeat, and only together tell the columns apart.
        let joined = |other: &Vec<String>| -> Vec<String> {
            names.iter().zip(other).map(|(name, more)| format!("{name} {more}").trim().to_owned()).collect()
        };
        let others = self.rows.iter().filter(|_| distinct(names, values) < values.len());
        let telling = others.map(joined).find(|texts| distinct(texts, values) == values.len());
        Labels { texts: telling.unwrap_or_else(|| names.clone()), has_field_row: false }
    }

    /// A row of fields, and a row that says whose they are: it is headed so, or the fields repeat without it.
    fn fields_and_owners(&self, values: &[usize]) -> Option<(&Vec<String>, &Vec<String>)> {
        let count = |row: &Vec<String>| values.iter().filter(|&&column| is_bare_field(&row[column])).count();
        let fields = self.rows.iter().filter(|_| self.rows.len() > 1).max_by_key(|row| count(row))?;
        let all: Vec<usize> = (0..self.width).filter(|&column| is_bare_field(&fields[column])).collect();
        let repeat = distinct(fields, &all) < all.len();
        let owners = self.best(values, |row| row != fields && (repeat || is_name(&row[0])))?;
        (2 * count(fields) >= values.len()).then_some((fields, owners))
    }

    /// Of the rows with the most distinct names: one that also names the dates, then one that is not set apart from
    /// the values, then one of words, then the first.
    fn best(&self, values: &[usize], is_eligible: impl Fn(&Vec<String>) -> bool) -> Option<&Vec<String>> {
        let merit = |&(index, row): &(usize, &Vec<String>)| {
            let is_words = values.iter().any(|&column| Content::of(&row[column]) == Content::Text);
            let names_dates =
                (0..self.width).any(|column| values.binary_search(&column).is_err() && is_date(&row[column]));
            (distinct(row, values), names_dates, index >= self.set_apart, is_words)
        };
        let is_title = |row: &[String]| distinct(row, values) == 0 && row.iter().skip(1).all(String::is_empty);
        let eligible = self.rows.iter().enumerate().rev().filter(|(_, row)| is_eligible(row) && !is_title(row));
        eligible.max_by_key(merit).map(|(_, row)| row)
    }
}

pub struct Labels {
    pub texts: Vec<String>,
    /// Whether the fields had a header row of their own.
    pub has_field_row: bool,
}

impl Labels {
    /// The label of a column, or else its number.
    pub fn name(&self, column: usize) -> String {
        match self.texts[column].as_str() {
            "" => format!("Column {}", column + 1),
            label => label.to_owned(),
        }
    }
}

fn distinct(row: &[String], columns: &[usize]) -> usize {
    columns.iter().map(|&column| &row[column]).filter(|cell| !cell.is_empty()).collect::<HashSet<_>>().len()
}

/// The columns that have a name, and those without one that more than a stray row fills.
fn width(header: &[Vec<String>], body: &[Row]) -> usize {
    let named =
        header.iter().filter_map(|row| row.iter().rposition(|cell| !cell.is_empty())).max().map_or(0, |last| last + 1);
    let most = header.iter().map(Vec::len).max().filter(|_| named > 1 || header.iter().all(|row| row.len() == 1));
    if most == Some(named) {
        return named;
    }
    let mut widths: Vec<usize> = body.iter().map(Row::filled_width).collect();
    widths.sort_unstable();
    let strays = if body.len() < 5 { 0 } else { 1 + body.len() / 200 };
    widths[body.len() - 1 - strays].min(most.unwrap_or(usize::MAX)).max(named)
}
