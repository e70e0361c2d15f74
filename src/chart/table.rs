//! Tables and trees whose cells are made on demand, so that a million rows cost nothing until they are shown.

use std::sync::Arc;

use super::{Link, format};
use crate::data::Stamp;

#[derive(Clone)]
pub struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Arc<dyn Rows>,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub heading: String,
    /// One line that says what the heading, and any symbol in it, means.
    pub tooltip: &'static str,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    Date(Stamp),
    Count(usize),
    /// A number, and the decimals to show.
    Number(f64, usize),
    /// A fraction shown as a percentage, and the decimals to show.
    Percent(f64, usize),
    PValue(f64),
    Missing,
}

pub trait Rows: Send + Sync {
    fn count(&self) -> usize;

    fn cell(&self, row: usize, column: usize) -> Cell;

    /// What a click on the row does.
    fn link(&self, _row: usize) -> Option<Link> {
        None
    }

    /// Whether the row stands out, as one that beats chance does.
    fn stands_out(&self, _row: usize) -> bool {
        false
    }
}

/// A table whose rows are the nodes of a tree. A node may be the child of several.
#[derive(Clone)]
pub struct Tree {
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    pub table: Table,
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    pub branches: Arc<dyn Branches>,
}

pub trait Branches: Send + Sync {
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    fn root(&self) -> usize;

    /// In the order to show them.
    fn children(&self, node: usize) -> Vec<usize>;

    /// What stands in the first column for `node`, as reached from `parent`.
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    fn label(&self, parent: Option<usize>, node: usize) -> String;
}

/// One row of a table small enough to hold all its cells.
#[derive(Clone, Debug, Default)]
pub struct Record {
    pub cells: Vec<Cell>,
    pub link: Option<Link>,
    pub stands_out: bool,
}

impl Table {
    pub fn new(
        title: impl Into<String>,
        columns: Vec<Column>,
        records: impl IntoIterator<Item = impl Into<Record>>,
    ) -> Self {
        let records: Vec<Record> = records.into_iter().map(Into::into).collect();
        Self { title: title.into(), columns, rows: Arc::new(records) }
    }

    /// Whether a column holds words or dates, which align left, going by its first rows.
    pub fn is_text(&self, column: usize) -> bool {
        (0..self.rows.count().min(30)).any(|row| matches!(self.rows.cell(row, column), Cell::Text(_) | Cell::Date(_)))
    }
}

impl Column {
    pub fn new(heading: impl Into<String>, tooltip: &'static str) -> Self {
        Self { heading: heading.into(), tooltip }
    }
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    /// A number that may not exist.
    pub fn number(value: impl Into<Option<f64>>, decimals: usize) -> Self {
        value.into().map_or(Self::Missing, |value| Self::Number(value, decimals))
    }

    /// The unrounded value, for sorting and export.
    pub fn value(&self) -> Option<f64> {
        match *self {
            Self::Date(stamp) => Some(stamp.position()),
            Self::Count(count) => Some(count as f64),
            Self::Number(value, _) | Self::Percent(value, _) | Self::PValue(value) => Some(value),
            Self::Text(_) | Self::Missing => None,
        }
    }

    /// As a person reads it.
    pub fn shown(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Date(stamp) => stamp.readable(),
            Self::Count(count) => format::count(*count),
            Self::Number(value, decimals) => format::fixed(*value, *decimals),
            Self::Percent(value, decimals) => format::percent(*value, *decimals),
            Self::PValue(p) => format::p_value(*p),
            Self::Missing => format::NO_VALUE.to_owned(),
        }
    }
}

impl From<Vec<Cell>> for Record {
    fn from(cells: Vec<Cell>) -> Self {
        Self { cells, ..Self::default() }
    }
}

impl Rows for Vec<Record> {
    fn count(&self) -> usize {
        self.len()
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        self[row].cells.get(column).cloned().unwrap_or(Cell::Missing)
    }

    fn link(&self, row: usize) -> Option<Link> {
        self[row].link.clone()
    }

    fn stands_out(&self, row: usize) -> bool {
        self[row].stands_out
    }
}
