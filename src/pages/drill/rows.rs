//! The tree and the ranking of sub-portfolios, whose cells are made on demand, and the table of series.

use std::sync::Arc;

use super::inputs::Examined;
use crate::analysis::drill::{Evidence, Examination};
use crate::chart::format::{fixed, list};
use crate::chart::{Branches, Cell, Column, Link, Record, Rows, Table, Tree};
use crate::data::Panel;
use crate::session::Page;

/// The sub-portfolios, a row for each node.
pub struct Nodes {
    panel: Panel,
    evidence: Arc<Evidence>,
    critical: f64,
    /// Whether the drill-down found a change. If it did not, no node is significant, whatever its Q.
    is_found: bool,
    /// The most changed child of the root, the most changed child of that, and so on. In a large change nearly every
    /// node is significant, so only these stand out.
    trail: Vec<usize>,
}

/// The same rows from the largest abs(Q) down.
struct Ranking(Arc<Nodes>);

pub fn tree(nodes: &Arc<Nodes>) -> Tree {
    Tree { table: nodes.table("Sub-portfolios", nodes.clone()), branches: nodes.clone() }
}

pub fn ranking(nodes: &Arc<Nodes>) -> Table {
    nodes.table("Most changed sub-portfolios", Arc::new(Ranking(Arc::clone(nodes))))
}

pub fn series(panel: &Panel, examined: &Examined) -> Table {
    let columns = vec![
        Column::new("Series", "From the clearest change down"),
        Column::new("Before", "Its average rho with the other series, on the earlier side"),
        Column::new("After", "The same on the later side"),
        Column::new("z", "The difference in bootstrap standard errors"),
        Column::new(
            "Drives",
            "Whether a change was found, and z is significant at β, allowing for the number of series",
        ),
        Column::new("Occurs in", "The number of significant sub-portfolios that hold this series"),
    ];
    let (found, order) = (&examined.found, examined.found.clearest_first());
    let record = |&place: &usize| {
        let series = &found.tests.series[place];
        let cells = vec![
            Cell::text(panel.name(place)),
            Cell::Number(series.before, 3),
            Cell::Number(series.after, 3),
            Cell::Number(series.statistic, 2),
            Cell::text(if found.drives(place) { "Yes" } else { "No" }),
            Cell::Count(if found.found() { series.occurrences } else { 0 }),
        ];
        Record { cells, link: Some(examined.scatter_with_clearest(panel, &order, place)), stands_out: false }
    };
    Table::new("Each series", columns, order.iter().map(record))
}

impl Nodes {
    pub fn new(panel: &Panel, found: &Examination) -> Self {
        let (evidence, critical) = (Arc::clone(&found.tests.evidence), found.tests.critical);
        let nodes = Self { panel: panel.clone(), evidence, critical, is_found: found.found(), trail: Vec::new() };
        let most_changed = |&node: &usize| nodes.children(node).first().copied();
        Self { trail: std::iter::successors(most_changed(&0), most_changed).collect(), ..nodes }
    }

    fn is_significant(&self, node: usize) -> bool {
        self.is_found && self.evidence.tests[node].statistic.abs() > self.critical
    }

    /// Names these ascending series or the others, whichever are fewer, up to `most` of them.
    pub fn describe(&self, members: &[usize], most: usize) -> String {
        let width = self.panel.width();
        let name = |place: usize| self.panel.name(place);
        match width - members.len() {
            0 if width == 2 => "Both series".to_owned(),
            0 => format!("All {width} series"),
            dropped if dropped < members.len() => {
                format!(
                    "All but {}",
                    list((0..width).filter(|place| members.binary_search(place).is_err()).map(name), most)
                )
            }
            _ => list(members.iter().copied().map(name), most),
        }
    }

    fn table(&self, title: &str, rows: Arc<dyn Rows>) -> Table {
        let columns = vec![
            Column::new("Sub-portfolio", "The series in it, or those left out"),
            Column::new("Size", "The number of series in it"),
            Column::new("Before", "Its rho on the earlier side"),
            Column::new("After", "Its rho on the later side"),
            Column::new("Q", "The difference in bootstrap standard errors"),
            Column::new("p", "The p-value of Q, with no allowance for the other sub-portfolios"),
            Column::new("Significant", "Whether a change was found, and Q lies beyond Bonferroni's critical value"),
        ];
        let bar = self.is_found.then(|| format!(", significant beyond Q = ±{}", fixed(self.critical, 2)));
        Table { title: format!("{title}{}", bar.unwrap_or_default()), columns, rows }
    }
}

impl Rows for Nodes {
    fn count(&self) -> usize {
        self.evidence.tests.len()
    }

    fn cell(&self, node: usize, column: usize) -> Cell {
        let (test, lattice) = (&self.evidence.tests[node], &self.evidence.lattice);
        match column {
            0 => Cell::Text(self.describe(&lattice.members(node), usize::MAX)),
            1 => Cell::Count(lattice.size(node)),
            2 => Cell::Number(test.before, 3),
            3 => Cell::Number(test.after, 3),
            4 => Cell::Number(test.statistic, 2),
            5 => Cell::PValue(test.p_value()),
            _ => Cell::text(if self.is_significant(node) { "Yes" } else { "No" }),
        }
    }

    fn link(&self, node: usize) -> Option<Link> {
        Some(Link::default().of(self.evidence.lattice.members(node).into_iter().map(|place| self.panel.id(place))))
    }

    fn stands_out(&self, node: usize) -> bool {
        self.trail.contains(&node) && self.is_significant(node)
    }
}

impl Branches for Nodes {
    fn root(&self) -> usize {
        0
    }

    fn children(&self, node: usize) -> Vec<usize> {
        let Evidence { lattice, tests, .. } = &*self.evidence;
        let dropped = lattice.dropped(node);
        let without = |series: usize| {
            let (below, above) = dropped.split_at(dropped.partition_point(|&other| other < series));
            lattice.node_without(&[below, &[series], above].concat())
        };
        let mut children: Vec<usize> = lattice.members(node).into_iter().map_while(without).collect();
        children.sort_by(|&a, &b| tests[b].statistic.abs().total_cmp(&tests[a].statistic.abs()));
        children
    }

    fn label(&self, parent: Option<usize>, node: usize) -> String {
        let lattice = &self.evidence.lattice;
        let Some(parent) = parent else { return self.describe(&lattice.members(node), usize::MAX) };
        let already = lattice.dropped(parent);
        let newly = lattice.dropped(node).into_iter().filter(|series| !already.contains(series));
        format!("without {}", list(newly.map(|series| self.panel.name(series)), usize::MAX))
    }
}

impl Ranking {
    fn node(&self, row: usize) -> usize {
        self.0.evidence.ranking[row] as usize
    }
}

impl Rows for Ranking {
    fn count(&self) -> usize {
        self.0.count()
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        self.0.cell(self.node(row), column)
    }

    fn link(&self, row: usize) -> Option<Link> {
        self.0.link(self.node(row)).map(|link| Link { page: Some(Page::DrillTree.into()), ..link })
    }
}
