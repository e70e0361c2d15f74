//! What a page shows: a finding, charts and tables in plain data. The window and the exporters draw the same one.

use std::sync::Arc;

use crate::chart::{Chart, Event, Link, Table, Tree};
use crate::session::Settings;

/// Everything that one page shows.
#[derive(Clone)]
pub struct Figure {
    pub finding: Finding,
    /// Caveats and advice that hold for this result, a sentence or two each.
    pub notes: Vec<String>,
    /// From top to bottom. The overview shows the first chart.
    pub rows: Vec<Row>,
}

/// The answer of a page.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub verdict: Verdict,
    /// About a dozen plain words with no symbol and no full stop, fit to title a slide.
    pub headline: String,
    /// The figures behind the headline, in one line that ends with a full stop. It may be empty.
    pub evidence: String,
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
    pub action: Action,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Follow(Link),
    Change(Remedy),
}

/// Changes the settings that stand in the way of an answer.
#[derive(Clone)]
pub struct Remedy(pub Arc<dyn Fn(&mut Settings) + Send + Sync>);

impl std::fmt::Debug for Remedy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Remedy")
    }
}

impl PartialEq for Remedy {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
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
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    Tree(Tree),
}

impl Figure {
    pub fn new(verdict: Verdict, headline: impl Into<String>) -> Self {
        Self {
            finding: Finding { verdict, headline: headline.into(), evidence: String::new(), leads: Vec::new() },
            notes: Vec::new(),
            rows: Vec::new(),
        }
    }

    pub fn evidence(mut self, evidence: impl Into<String>) -> Self {
        self.finding.evidence = evidence.into();
        self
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
        self.finding.leads.push(Lead { label: label.into(), action: Action::Follow(link) });
        self
    }

    /// Offers a button that changes the settings.
    pub fn remedy(mut self, label: impl Into<String>, change: impl Fn(&mut Settings) + Send + Sync + 'static) -> Self {
        self.finding.leads.push(Lead { label: label.into(), action: Action::Change(Remedy(Arc::new(change))) });
        self
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.rows.iter().flat_map(|row| &row.blocks)
    }

    #[cfg(any(feature = "gui", test))]
    pub fn charts(&self) -> impl Iterator<Item = &Chart> {
        self.rows.iter().flat_map(Row::charts).map(|chart| &**chart)
    }

    pub fn first_chart(&self) -> Option<&Arc<Chart>> {
        self.rows.iter().flat_map(Row::charts).next()
    }

    /// The rows that a slide shows: those of the first screen that have a chart.
    pub fn slide_rows(&self) -> Vec<&Row> {
        let is_shown = |row: &&Row| row.prominence != Prominence::Detail && row.charts().next().is_some();
        let mut rows: Vec<&Row> = self.rows.iter().filter(is_shown).collect();
        // Square charts need the whole height of a wide screen to be seen from the back.
        if let Some(place) =
            rows.iter().position(|row| row.is_square()).filter(|&place| rows[place].prominence == Prominence::Main)
        {
            rows = vec![rows[place]];
        }
        rows
    }

    /// Marks these events on each of its time axes.
    pub fn with_events(mut self, events: &[Event]) -> Self {
        for block in self.rows.iter_mut().flat_map(|row| &mut row.blocks) {
            let Block::Chart(chart) = block else { continue };
            let [first, last] = chart.x.range.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
            let is_shown = |event: &&Event| chart.x.scale.is_time() && (first..=last).contains(&event.date.position());
            let shown: Vec<Event> = events.iter().filter(is_shown).cloned().collect();
            if chart.events != shown {
                Arc::make_mut(chart).events = shown;
            }
        }
        self
    }

    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.blocks().filter_map(|block| if let Block::Table(table) = block { Some(table) } else { None })
    }
}

impl Finding {
    /// The headline and its evidence as running text.
    pub fn text(&self) -> String {
        let headline = self.headline.trim_end_matches('.');
        format!("{headline}. {}", self.evidence).trim_end().to_owned()
    }

    /// The large line and the small one. Under a title of the user's, the whole finding moves to the small line.
    pub fn under<'a>(&'a self, title: Option<&'a str>) -> (&'a str, String) {
        let small = if title.is_some() { self.text() } else { self.evidence.clone() };
        (title.unwrap_or(&self.headline), crate::setting::plain(&small))
    }

    /// Where its buttons lead.
    #[cfg(any(feature = "gui", test))]
    pub fn links(&self) -> Vec<&Link> {
        self.leads
            .iter()
            .filter_map(|lead| if let Action::Follow(link) = &lead.action { Some(link) } else { None })
            .collect()
    }
}

impl Row {
    /// Its part of the height, among the rows of the first screen.
    pub fn shares(&self) -> f32 {
        if self.prominence == Prominence::Main { 3.0 } else { 2.0 }
    }

    pub fn is_square(&self) -> bool {
        self.blocks.iter().all(|block| matches!(block, Block::Chart(chart) if chart.square))
    }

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
