//! Text whose columns are parted by spaces, rewritten with tabs.
//!
//! Spaces also stand inside names and dates, and an empty cell leaves no trace but its place in the line.

use std::collections::BTreeMap;
use std::ops::Range;

use super::date::Written;
use super::fault::{are_slips, refusal};
use super::number::is_number;
use super::row::{Row, require_columns};
use crate::setting::Setting::{Separator, SkipUnreadable};
use crate::{Progress, Result};

/// As in `Mon 2 Jan 2020 4:00 PM`.
const MOST_WORDS_IN_A_DATE: usize = 6;

#[derive(Clone, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    /// Where it stands in its line, in characters.
    place: Range<usize>,
}

impl Word<'_> {
    fn is_date(&self) -> bool {
        Written::parse(self.text).is_some()
    }
}

/// The words of a line. A quoted phrase is one word, and so is a date.
pub fn words(line: &str) -> impl Iterator<Item = Word<'_>> {
    let (mut done, mut characters) = (0, 0);
    let may_hold_long_date = line.contains(|sign: char| sign == ':' || sign.is_alphabetic());
    std::iter::from_fn(move || {
        let rest = line[done..].trim_ascii_start();
        let start = line.len() - rest.len();
        let short = rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len());
        let quoted = rest.strip_prefix('"').and_then(|inside| inside.find('"')).map(|end| end + 2);
        let length = quoted.or_else(|| may_hold_long_date.then(|| date_length(rest)).flatten()).unwrap_or(short);
        let first = characters + (start - done);
        (done, characters) = (start + length, first + rest[..length].chars().count());
        (length > 0).then(|| Word { text: rest[..length].trim_matches('"'), place: first..characters })
    })
}

/// The longest date at the start of `text` that has spaces in it.
fn date_length(text: &str) -> Option<usize> {
    let ends = text.match_indices([' ', '\t']).map(|(end, _)| end).chain([text.len()]);
    let ends = ends.take(MOST_WORDS_IN_A_DATE).skip(1).filter(|&end| !text[..end].ends_with([' ', '\t']));
    ends.filter(|&end| !text[..end].contains("  ") && Written::parse(&text[..end]).is_some()).last()
}

/// The same rows on the same lines, with one tab between cells.
pub fn with_tabs(rows: &[Row], skip_unreadable: bool, progress: &Progress) -> Result<String> {
    let columns = columns(rows, progress)?;
    let is_aligned = columns.is_sorted_by(|left, right| left.end < right.start);
    let is_full = |words: &[Word]| words.len() == columns.len() && is_values(words);
    let is_full_row = |row: &Row| is_full(&words(row.text).collect::<Vec<_>>());
    let body = rows.iter().position(is_full_row).unwrap_or(0)..rows.iter().rposition(is_full_row).unwrap_or(0);
    let (mut text, mut line, mut faults) = (String::new(), 1, Vec::new());
    for (index, row) in rows.iter().enumerate() {
        progress.check()?;
        let words: Vec<Word> = words(row.text).collect();
        let cells = if is_full(&words) {
            Some(words.iter().map(|word| word.text.to_owned()).collect())
        } else if !is_values(&words) || (words.len() > columns.len() && index < body.start) {
            heading(&words, &columns, is_aligned)
        } else if is_aligned && words.iter().all(|word| lies_within(word, &columns)) {
            placed(&words, &columns)
        } else if body.contains(&index) || words.iter().any(Word::is_date) {
            faults.push((row.number, words.len()));
            // Only its date is left, so the row is counted among those without a value.
            Some(vec![words.iter().find(|word| word.is_date()).map_or("NA", |word| word.text).to_owned()])
        } else {
            None
        };
        text.extend((line..row.number).map(|_| '\n'));
        text += &cells.map_or_else(|| row.text.replace('\t', " "), |cells| cells.join("\t"));
        line = row.number + row.text.matches('\n').count() as u32;
    }
    let Some(&(row, found)) = faults.first().filter(|_| !skip_unreadable) else { return Ok(text) };
    let advice = if are_slips(faults.len(), rows.len()) {
        format!(", or leave such rows out {SkipUnreadable}")
    } else {
        format!(" in all {} such rows, or check the separator {Separator}", faults.len())
    };
    Err(refusal(format!(
        "Row {row} has {found} cells where most have {}, and spaces do not show which column each belongs to. Mark \
         missing values with NA{advice}.",
        columns.len()
    )))
}

/// Whether these words are a row of values rather than of names, which may hold a number here and there.
fn is_values(words: &[Word]) -> bool {
    let numbers = || words.iter().filter(|word| is_number(word.text));
    let count = numbers().count();
    let has_decimals = || numbers().any(|word| word.text.contains(['.', ',']));
    2 * count > words.len() || (count > 0 && (has_decimals() || words.iter().any(Word::is_date)))
}

/// The characters that each column covers in the fullest kind of row that is common.
fn columns(rows: &[Row], progress: &Progress) -> Result<Vec<Range<usize>>> {
    let mut by_count: BTreeMap<usize, (usize, Vec<Range<usize>>)> = BTreeMap::new();
    for row in rows {
        progress.check()?;
        require_columns(row.text.split_ascii_whitespace().count())?;
        let words: Vec<Word> = words(row.text).collect();
        if is_values(&words) {
            let places = || (0, words.iter().map(|word| word.place.clone()).collect());
            let (rows, columns) = by_count.entry(words.len()).or_insert_with(places);
            *rows += 1;
            for (column, word) in columns.iter_mut().zip(&words) {
                *column = column.start.min(word.place.start)..column.end.max(word.place.end);
            }
        }
    }
    let most = by_count.values().map(|(rows, _)| *rows).max().unwrap_or(0);
    let is_common = |rows: usize| rows == most || (rows > 2 && 50 * rows > most);
    Ok(by_count.into_values().rfind(|(rows, _)| is_common(*rows)).map(|(_, columns)| columns).unwrap_or_default())
}

/// The names in a row, if it has one for each column, or for each but the first.
fn heading(words: &[Word], columns: &[Range<usize>], is_aligned: bool) -> Option<Vec<String>> {
    let joined = |phrase: &[Word]| phrase.iter().map(|word| word.text).collect::<Vec<_>>().join(" ");
    let phrases: Vec<String> =
        words.chunk_by(|left, right| right.place.start == left.place.end + 1).map(joined).collect();
    let single: Vec<String> = words.chunks(1).map(joined).collect();
    let by_place = || (is_aligned && phrases.len() > 1).then(|| placed(words, columns)).flatten();
    let width = columns.len();
    // Wide gaps are the better sign of where a name ends, so they are tried first.
    let fitting = [phrases.len(), single.len()].map(|count| count == width || (count + 1 == width && count > 1));
    match fitting {
        [true, _] => Some(phrases),
        [_, true] => Some(single),
        _ => by_place(),
    }
}

/// The first column that ends after the word starts: a long name sticks out to the left of right-aligned numbers.
fn column_of(word: &Word, columns: &[Range<usize>]) -> usize {
    columns.partition_point(|column| column.end <= word.place.start)
}

fn lies_within(word: &Word, columns: &[Range<usize>]) -> bool {
    let column = columns.get(column_of(word, columns));
    column.is_some_and(|column| column.start <= word.place.start && word.place.end <= column.end)
}

/// Each word in its column, unless one stands past the last.
fn placed(words: &[Word], columns: &[Range<usize>]) -> Option<Vec<String>> {
    let mut cells = vec![String::new(); columns.len()];
    for word in words {
        cells.get_mut(column_of(word, columns))?.extend([" ", word.text]);
    }
    Some(cells)
}
