//! From text to rows and cells.
//!
//! A strict CSV reader would not do: it lets one stray quotation mark in a title swallow the file, misses a quoted
//! cell after a space, and cannot try several separators on the same rows.

use memchr::{memchr, memchr_iter};

use super::encoding::has_byte;
use super::{DecimalMark, number};
use crate::data::dataset::{MOST_ROWS, require_size};
use crate::{Error, Progress, Result};

/// As many as a spreadsheet has.
const MOST_COLUMNS: usize = 16_384;
/// Room for titles, headers and footers beside the largest table.
const MOST_OTHER_ROWS: usize = 1_000;
/// A quoted cell may hold line breaks, but a quotation mark left open for longer than this is a stray.
const MOST_LINES_IN_A_CELL: usize = 20;
const SEPARATORS: &[u8] = b",;\t|";

/// A row that is not empty.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub text: &'a str,
    /// The line of the file or the row of the sheet, from 1.
    pub number: u32,
    pub after_empty: bool,
    pub separator: u8,
}

/// The rows of text whose lines end in `\n`.
pub fn rows<'a>(text: &'a str, separator: u8, progress: &Progress) -> Result<Vec<Row<'a>>> {
    // Growing the list instead touches fresh memory at every step, which costs more than reading a small file.
    let mut rows = Vec::with_capacity(MOST_ROWS.min(1 + memchr_iter(b'\n', text.as_bytes()).count()));
    let (mut rest, mut number, mut after_empty) = (text, 1, false);
    while !rest.is_empty() {
        let (length, lines) = row_length(rest);
        let text = &rest[..length];
        let is_empty = text.bytes().all(|byte| b" \"\x1A\x0C".contains(&byte) || SEPARATORS.contains(&byte));
        if !is_empty {
            require_size(rows.len().saturating_sub(MOST_OTHER_ROWS), 0)?;
            rows.push(Row { text, number, after_empty, separator });
        }
        if length > MOST_COLUMNS && text.bytes().filter(|byte| SEPARATORS.contains(byte)).count() > 3 * MOST_COLUMNS {
            return Err(too_wide());
        }
        progress.check()?;
        (rest, number, after_empty) = (rest.get(length + 1..).unwrap_or(""), number + lines, is_empty);
    }
    Ok(rows)
}

pub fn require_columns(count: usize) -> Result<()> {
    if count > MOST_COLUMNS { Err(too_wide()) } else { Ok(()) }
}

fn too_wide() -> Error {
    Error::Limit("A row has over 16,384 cells, and the limit is 1,000 series. Keep fewer columns.".into())
}

/// The bytes and the lines in the first row of `text`.
fn row_length(text: &str) -> (usize, u32) {
    let is_odd = |line: &str| has_byte(line, b'"') && line.bytes().filter(|&byte| byte == b'"').count() % 2 == 1;
    let first = &text[..memchr(b'\n', text.as_bytes()).unwrap_or(text.len())];
    let opens_cell = |(at, _): (usize, &str)| first[..at].bytes().last().is_none_or(|byte| SEPARATORS.contains(&byte));
    if is_odd(first) && first.match_indices('"').step_by(2).last().is_some_and(opens_cell) {
        let mut length = first.len();
        for (line, count) in text.split('\n').skip(1).take(MOST_LINES_IN_A_CELL).zip(2..) {
            length += 1 + line.len();
            if is_odd(line) && closes_cell(line) {
                return (length, count);
            }
        }
    }
    (first.len(), 1)
}

/// Whether the first quotation mark of `line` ends a cell, as it does if the line continues a quoted one.
fn closes_cell(line: &str) -> bool {
    let unescaped = line.replace("\"\"", "");
    unescaped
        .split_once('"')
        .is_some_and(|(_, after)| after.bytes().next().is_none_or(|byte| SEPARATORS.contains(&byte)))
}

impl<'a> Row<'a> {
    /// The cells, trimmed and without the quotation marks around them.
    pub fn cells(&self) -> Cells<'a> {
        Cells { rest: Some(self.text), separator: self.separator }
    }

    /// Empty past the end of a short row.
    pub fn cell(&self, column: usize) -> &'a str {
        self.cells().nth(column).unwrap_or("")
    }

    /// The number of cells up to the last that is not empty.
    pub fn filled_width(&self) -> usize {
        self.cells().zip(1..).filter(|(cell, _)| !cell.is_empty()).last().map_or(0, |(_, width)| width)
    }
}

/// A cell as a name: doubled quotation marks made single, and line breaks and runs of spaces made one space.
pub fn tidied(cell: &str) -> String {
    let words = cell.split(|sign: char| sign.is_whitespace() || sign.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").replace("\"\"", "\"")
}

pub struct Cells<'a> {
    rest: Option<&'a str>,
    separator: u8,
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let rest = self.rest?;
        let end = rest.bytes().position(|byte| byte == self.separator).unwrap_or(rest.len());
        let cell = &rest[..end];
        let is_bare = |byte: Option<&u8>| byte.is_some_and(|byte| (b'#'..=b'~').contains(byte));
        let (cell, end) = if is_bare(cell.as_bytes().first()) && is_bare(cell.as_bytes().last()) {
            (cell, end)
        } else {
            self.unwrapped(rest, end)
        };
        self.rest = rest.get(end + 1..);
        Some(cell)
    }
}

impl<'a> Cells<'a> {
    /// Takes the next cell if it is a plain number, in one pass over its bytes. Otherwise it leaves the cell.
    #[inline]
    pub fn next_if_plain(&mut self, mark: DecimalMark) -> Option<f64> {
        let (rest, mark) = (self.rest?, mark.sign() as u8);
        let (value, length) = number::leading(rest.as_bytes(), mark).filter(|_| mark != self.separator)?;
        rest.as_bytes().get(length).is_none_or(|&byte| byte == self.separator).then_some(())?;
        self.rest = rest.get(length + 1..);
        Some(value)
    }

    /// The first cell of `rest` and where it ends, which is at `end` unless it is quoted.
    fn unwrapped(&self, rest: &'a str, end: usize) -> (&'a str, usize) {
        let plain = (rest[..end].trim(), end);
        let Some(inside) = rest.trim_start_matches(' ').strip_prefix('"') else { return plain };
        let mut from = 0;
        while let Some(quote) = inside[from..].find('"').map(|at| from + at) {
            if inside[quote + 1..].starts_with('"') {
                from = quote + 2;
                continue;
            }
            let after = inside[quote + 1..].trim_start_matches(' ');
            let closes = after.bytes().next().is_none_or(|byte| byte == self.separator);
            return if closes { (inside[..quote].trim(), rest.len() - after.len()) } else { plain };
        }
        plain
    }
}
