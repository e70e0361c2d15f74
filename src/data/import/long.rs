//! The column of names in a table of date, name and value.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::columns::{Cells, Column};
use super::dated::Dated;
use super::fault::refusal;
use super::row::{Row, tidied};
use super::vocabulary;
use crate::setting::Setting::Layout;
use crate::{Progress, Result};

/// Whose value each row holds.
pub struct Owners {
    pub column: usize,
    /// In the order in which they first appear.
    pub names: Vec<String>,
    /// For each row, a place in `names`.
    pub of_row: Vec<usize>,
}

impl Owners {
    fn read(rows: &[Row], column: usize, progress: &Progress) -> Result<Self> {
        let mut owners = Self { column, names: Vec::new(), of_row: Vec::with_capacity(rows.len()) };
        let mut places = HashMap::new();
        for row in rows {
            progress.check()?;
            let place = places.entry(row.cell(column)).or_insert_with_key(|cell| {
                owners.names.push(tidied(cell));
                owners.names.len() - 1
            });
            owners.of_row.push(*place);
        }
        Ok(owners)
    }

    /// Whether a column of numbers is the same in all rows of each name, as a code for it is.
    pub fn is_code(&self, column: &Column, dated: &Dated) -> bool {
        is_same_within(self.of_row.iter(), column, dated)
    }

    /// Whether a column is the same for every name on each date, as the market's return is.
    pub fn is_common(&self, column: &Column, dated: &Dated) -> bool {
        is_same_within(dated.stamps.iter(), column, dated)
    }
}

/// Whether the rows of each group have one value, where some group has several rows.
fn is_same_within<G: Hash + Eq>(groups: impl Iterator<Item = G>, column: &Column, dated: &Dated) -> bool {
    let (mut firsts, mut count) = (HashMap::new(), 0);
    let rows = groups.zip(dated.places.iter().map(|&place| column.values[place]));
    let mut present = rows.filter(|(_, value)| !value.is_nan()).inspect(|_| count += 1);
    present.all(|(group, value)| *firsts.entry(group).or_insert(value) == value) && count > firsts.len()
}

/// The one of `columns` whose names tell apart the rows of one date, or that is headed as a column of names.
/// If the table `is_long` by the user's word, it is whichever column does that best.
pub fn owners(
    cells: &Cells,
    dated: &Dated,
    columns: impl Iterator<Item = usize>,
    is_long: bool,
    progress: &Progress,
) -> Result<Option<Owners>> {
    let Dated { rows, stamps, .. } = dated;
    let is_in_order = stamps.is_sorted_by(|a, b| a < b) || stamps.is_sorted_by(|a, b| a > b);
    let repeats = if is_in_order { 0 } else { rows.len() - stamps.iter().collect::<HashSet<_>>().len() };
    let mut best: Option<((usize, bool, usize, bool), Owners)> = None;
    for column in columns {
        let read = &cells.columns[column];
        let is_headed = || (repeats > 0 || read.is_text()) && cells.header.says(column, vocabulary::is_name);
        // A code can be a number, and is told from a value by its header and by having no decimals.
        let is_code = || read.is_numeric() && is_headed() && read.values.iter().all(|value| value.fract() == 0.0);
        if !(is_long || is_code() || (read.is_text() && (repeats > 0 || is_headed()))) {
            continue;
        }
        let owners = Owners::read(rows, column, progress)?;
        let left = rows.len() - stamps.iter().zip(&owners.of_row).collect::<HashSet<_>>().len();
        // Names recur. A remark or a serial number that differs in every row would also tell rows apart.
        let recur = 3 * owners.names.len() <= 2 * rows.len();
        let explains = 10 * repeats >= rows.len() && 2 * left < repeats;
        // A firm can change its ticker, and then its code makes fewer and longer series.
        let demerit = (if recur { left } else { usize::MAX }, !is_headed(), owners.names.len(), !read.is_text());
        if (is_long || (recur && (explains || is_headed()))) && best.as_ref().is_none_or(|best| demerit < best.0) {
            best = Some((demerit, owners));
        }
    }
    match best {
        None if is_long => Err(refusal(format!("It has no column of names. Choose another layout {Layout}."))),
        best => Ok(best.map(|(_, owners)| owners)),
    }
}
