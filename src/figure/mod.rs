//! Results as findings, charts and tables in plain data. The window and the exporters draw the same description.

mod cache;
mod chart;
mod context;
pub mod draw;
pub mod export;
pub mod format;
mod page;
pub mod pages;
pub mod report;
mod settings;
pub mod study;
mod table;
pub mod theme;

use std::sync::Arc;

pub use cache::Cache;
pub use chart::{Axis, Bar, Chart, Dash, Dot, Gesture, Grid, Ink, Layer, Mark, Ramp, Scale, Shape};
pub use context::Context;
#[cfg(test)]
pub use context::{computed, with_panel};
pub use page::{Page, QUESTIONS, Question, View};
pub use settings::{Link, Settings};
pub use table::{Branches, Cell, Column, Record, Rows, Table, Tree};

/// Everything that one page shows.
#[derive(Clone)]
pub struct Figure {
    pub finding: Finding,
    /// Caveats and advice that hold for this result, a sentence or two each.
    pub notes: Vec<String>,
    /// From top to bottom. The first chart is the headline one, which the overview shows.
    pub rows: Vec<Row>,
}

/// The answer of a page in one computed sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub verdict: Verdict,
    pub text: String,
    /// Where to go next to follow it up, shown as buttons.
    pub leads: Vec<Lead>,
}

/// What kind of answer a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// A test found more than chance explains.
    Found,
    /// A test found nothing, or could not tell.
    NothingFound,
    /// A description, with no test behind it.
    Described,
}

/// A next step that a finding offers.
#[derive(Clone, Debug, PartialEq)]
pub struct Lead {
    pub label: String,
    pub link: Link,
}

/// Blocks side by side, in equal widths.
#[derive(Clone)]
pub struct Row {
    pub prominence: Prominence,
    pub blocks: Vec<Block>,
}

/// How much room a row gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prominence {
    /// Three shares of the first screen.
    Main,
    /// Two shares of the first screen.
    Support,
    /// Below the first screen, and left out of present mode.
    Detail,
}

#[derive(Clone)]
pub enum Block {
    Chart(Arc<Chart>),
    Table(Table),
    Tree(Tree),
}

impl Figure {
    pub fn new(verdict: Verdict, finding: impl Into<String>) -> Self {
        Self {
            finding: Finding { verdict, text: finding.into(), leads: Vec::new() },
            notes: Vec::new(),
            rows: Vec::new(),
        }
    }

    pub fn row(mut self, prominence: Prominence, blocks: impl IntoIterator<Item = Block>) -> Self {
        self.rows.push(Row { prominence, blocks: blocks.into_iter().collect() });
        self
    }

    pub fn notes(mut self, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    pub fn lead(mut self, label: impl Into<String>, link: Link) -> Self {
        self.finding.leads.push(Lead { label: label.into(), link });
        self
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.rows.iter().flat_map(|row| &row.blocks)
    }

    #[cfg(test)]
    pub fn charts(&self) -> impl Iterator<Item = &Chart> {
        self.rows.iter().flat_map(Row::charts).map(|chart| &**chart)
    }

    /// The first chart.
    pub fn headline(&self) -> Option<&Arc<Chart>> {
        self.rows.iter().flat_map(Row::charts).next()
    }

    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.blocks().filter_map(|block| if let Block::Table(table) = block { Some(table) } else { None })
    }
}

impl Row {
    pub fn charts(&self) -> impl Iterator<Item = &Arc<Chart>> {
        self.blocks.iter().filter_map(|block| if let Block::Chart(chart) = block { Some(chart) } else { None })
    }
}

impl Verdict {
    pub fn of_test(found: bool) -> Self {
        if found { Self::Found } else { Self::NothingFound }
    }
}

impl From<Chart> for Block {
    fn from(chart: Chart) -> Self {
        Self::Chart(Arc::new(chart))
    }
}

impl From<Table> for Block {
    fn from(table: Table) -> Self {
        Self::Table(table)
    }
}

impl From<Tree> for Block {
    fn from(tree: Tree) -> Self {
        Self::Tree(tree)
    }
}
