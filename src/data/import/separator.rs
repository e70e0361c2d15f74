//! What stands between the cells.

use super::cell::Content;
use super::fault::refusal;
use super::row::Row;
use super::{Separator, aligned};
use crate::Result;
use crate::setting::Setting;

/// The rows that the guess looks at: this many from the top, and as many spread over the file.
const SAMPLE: usize = 12;
/// The start of a long row tells as much as all of it.
const SAMPLE_CELLS: usize = 40;

impl Separator {
    /// Text aligned with spaces is given tabs before it is split.
    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab | Self::Spaces => b'\t',
            Self::Bar => b'|',
        }
    }
}

/// The separator that a first line such as `sep=;` names.
pub fn declared(row: &Row) -> Option<Separator> {
    let line = row.text.trim_start_matches('"');
    let sign = line.get(..4).filter(|start| start.eq_ignore_ascii_case("sep=")).and(line.as_bytes().get(4))?;
    let marks = |separator: &Separator| *sign == if *separator == Separator::Spaces { b' ' } else { separator.byte() };
    Separator::ALL.iter().copied().find(marks)
}

/// The separator that turns the most text into numbers and dates.
pub fn guess(rows: &[Row]) -> Result<Separator> {
    let spread = rows.iter().skip(SAMPLE).step_by(rows.len() / SAMPLE + 1);
    let sample: Vec<Row> = rows.iter().take(SAMPLE).chain(spread).copied().collect();
    let score = |by: Separator| -> usize { sample.iter().map(|row| value_bytes(split(row, by).cells())).sum() };
    // Of equal scores the last wins, so a single column of decimal commas is taken as parted by semicolons.
    let others = [Separator::Bar, Separator::Tab, Separator::Semicolon].map(|other| (other, score(other)));
    let (other, by_other) = others.into_iter().max_by_key(|&(_, score)| score).unwrap_or(others[0]);
    let by_comma = score(Separator::Comma);
    let by_spaces: usize = sample.iter().map(|row| value_bytes(aligned::words(row.text).map(|word| word.text))).sum();
    // Spaces also cut a number or two out of names and notes, so they have to win clearly.
    if 2 * by_spaces > 3 * by_comma.max(by_other) {
        return Ok(Separator::Spaces);
    }
    // Titles and footers can outnumber the rows of a table whose dates run along a row.
    if by_other > 2 * by_comma && sample.iter().any(|row| split(row, other).cells().nth(2).is_some()) {
        return Ok(other);
    }
    let mostly_splits =
        |by| 2 * sample.iter().filter(|row| split(row, by).cells().nth(1).is_some()).count() > sample.len();
    match (mostly_splits(Separator::Comma), mostly_splits(other)) {
        (true, false) => {}
        (false, false) if by_comma == by_other => return Ok(Separator::Comma),
        _ => return Ok(if by_comma > by_other { Separator::Comma } else { other }),
    }
    // Rows such as 12,5 are one number or two, which only a header can tell.
    let is_one_number = |row: &Row| Content::of(row.text.trim()) == Content::Number;
    let with_values = || sample.iter().filter(|row| split(row, Separator::Comma).has_number());
    if with_values().next().is_none() || !with_values().skip(1).chain(with_values().next_back()).all(is_one_number) {
        return Ok(Separator::Comma);
    }
    match rows.iter().take_while(|row| !is_one_number(row)).last() {
        Some(header) => Ok(if header.text.contains(',') { Separator::Comma } else { other }),
        None => Err(refusal(format!(
            "Each row could be one number or two. Say whether the comma parts cells {} or belongs to the number {}.",
            Setting::Separator.to("comma"),
            Setting::Separator.to("semicolon")
        ))),
    }
}

fn split<'a>(row: &Row<'a>, by: Separator) -> Row<'a> {
    Row { separator: by.byte(), ..*row }
}

fn value_bytes<'a>(cells: impl Iterator<Item = &'a str>) -> usize {
    cells.take(SAMPLE_CELLS).filter(|cell| Content::of(cell).is_value()).map(|cell| cell.len() + 1).sum()
}
