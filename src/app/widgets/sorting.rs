//! The order of a table's rows. Sorting runs in the background, as a table may have a million.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

use eframe::egui;

use crate::app::task::Task;
use crate::chart::{Cell, Table};
use crate::{Progress, Result};

type Order = Arc<[usize]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort {
    pub column: usize,
    pub descending: bool,
}

#[derive(Clone, Default)]
pub struct Sorting {
    pub sort: Option<Sort>,
    /// The answer and the sort that `order` is, or will be, for.
    requested: Option<(u64, Sort)>,
    order: Option<Order>,
    /// Shared only because egui's memory asks for values that can be cloned.
    task: Arc<Mutex<Option<Task<Result<Order>>>>>,
}

impl Sorting {
    /// A click on a heading: ascending, then descending, then the table's own order.
    pub fn cycle(&mut self, column: usize) {
        self.sort = match self.sort.filter(|sort| sort.column == column) {
            None => Some(Sort { column, descending: false }),
            Some(Sort { descending: false, .. }) => Some(Sort { column, descending: true }),
            Some(_) => None,
        };
    }

    /// The order to show the rows in; `None` for their own, and while the first sort runs.
    pub fn order(&mut self, window: &egui::Context, table: &Table, serial: u64) -> Option<Order> {
        let sort = self.sort.filter(|sort| sort.column < table.columns.len())?;
        let mut task = self.task.lock().unwrap_or_else(PoisonError::into_inner);
        if self.requested.replace((serial, sort)) != Some((serial, sort)) {
            let table = table.clone();
            *task = Some(Task::once(window, move |progress| sorted(&table, sort, progress)));
        }
        if let Some(order) = Task::finish(&mut task) {
            self.order = order.ok();
        }
        self.order.clone().filter(|order| order.len() == table.rows.count())
    }
}

fn sorted(table: &Table, sort: Sort, progress: &Progress) -> Result<Order> {
    let cells = (0..table.rows.count()).map(|row| progress.check().map(|()| table.rows.cell(row, sort.column)));
    let cells: Vec<Cell> = cells.collect::<Result<_>>()?;
    let directed = |order: Ordering| if sort.descending { order.reverse() } else { order };
    // Numbers come before text and empty cells last, in either direction.
    let kind = |cell: &Cell| (*cell == Cell::Missing, cell.value().is_none());
    let mut order: Vec<usize> = (0..cells.len()).collect();
    order.sort_by(|&one, &other| match (&cells[one], &cells[other]) {
        (Cell::Text(one), Cell::Text(other)) => directed(natural(one).cmp(natural(other))),
        (one, other) => one
            .value()
            .zip(other.value())
            .map_or_else(|| kind(one).cmp(&kind(other)), |(a, b)| directed(a.total_cmp(&b))),
    });
    Ok(order.into())
}

/// A key by which “Book 2” comes before “Book 10”: a longer run of digits is a larger number.
fn natural(text: &str) -> impl Iterator<Item = (usize, &[u8])> {
    let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::Column;

    #[test]
    fn names_sort_by_their_numbers_and_gaps_stay_last() {
        let rows = [("Book 10", Some(2.0)), ("Book 2", None), ("Book 1", Some(5.0))];
        let records = rows.map(|(name, value)| vec![Cell::text(name), Cell::number(value, 0)]);
        let table = Table::new("", vec![Column::new("Name", ""), Column::new("Value", "")], records);
        let order =
            |column, descending| sorted(&table, Sort { column, descending }, &Progress::default()).unwrap().to_vec();
        assert_eq!([order(0, false), order(1, false), order(1, true)], [[2, 1, 0], [0, 2, 1], [2, 0, 1]]);
    }
}
