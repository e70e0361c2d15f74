//! The tables of all pairs: means and counts by p, as in the paper's tables 6 and 7, and the pairs themselves.

use std::sync::Arc;

use super::PairValue;
use super::words::{NAME_LENGTH, shares_clause};
use crate::analysis::bearbull::{AllPairs, Alternative, Pair};
use crate::chart::{Cell, Column, Link, Record, Rows, Table, format};
use crate::data::Panel;
use crate::session::Page;

const PAPER_ALPHAS: [f64; 3] = [0.1, 0.05, 0.01];

pub fn names(panel: &Panel, pair: &Pair, length: usize) -> String {
    format::list(pair.series.map(|series| format::shortened(panel.name(series), length)), 2)
}

pub fn link(panel: &Panel, pair: &Pair) -> Link {
    Link::to(Page::Corners).of(pair.series.map(|series| panel.id(series)))
}

fn share_column() -> Column {
    Column::new("p", "The share of each series' values that counts as a tail; q follows where it differs")
}

fn share_cell(found: &AllPairs) -> Cell {
    if found.p == found.q {
        Cell::Percent(found.p, 1)
    } else {
        Cell::text(format!("{} / {}", format::level(found.p), format::level(found.q)))
    }
}

pub fn means(levels: &[&AllPairs], chosen: &AllPairs) -> Table {
    let columns = vec![
        share_column(),
        Column::new("Bear rho", "The mean over pairs of rho where both series are low"),
        Column::new("Bull rho", "The mean over pairs of rho where both series are high"),
        Column::new("Gap", "The mean of bear rho less bull rho"),
        Column::new("± error", "Its standard error, from resampling whole rows and cutting the corners again"),
        Column::new("p-value", "The chance of such a mean gap if falls mirror rises, for a p chosen beforehand"),
        Column::new("Size of gap", "The mean of that gap without its sign"),
        Column::new("Bear higher", "The pairs whose bear rho is the higher, by however little"),
        Column::new("Bull higher", "The pairs whose bull rho is the higher, by however little"),
    ];
    let record = |&found: &&AllPairs| {
        let means = found.means();
        let numbers = [means.lower, means.upper, means.gap, found.mean_gap.error].map(|mean| Cell::number(mean, 3));
        let more = [found.mean_gap.p_value().map_or(Cell::Missing, Cell::PValue), Cell::number(means.absolute_gap, 3)];
        let counts = [1.0, -1.0].map(|sign| found.count(|pair| pair.gap().is_some_and(|gap| sign * gap > 0.0)));
        let cells = [share_cell(found)].into_iter().chain(numbers).chain(more).chain(counts.map(Cell::Count)).collect();
        Record { cells, link: None, stands_out: std::ptr::eq(found, chosen) }
    };
    Table::new("Means over all pairs", columns, levels.iter().map(record))
}

pub fn rejections(levels: &[&AllPairs], chosen: &AllPairs, chosen_alpha: f64) -> Table {
    let columns = vec![
        share_column(),
        Column::new("α", "The level of each test"),
        Column::new("Tested", "The pairs that have a test"),
        Column::new("Differ", "The pairs in which the two-sided test finds a difference"),
        Column::new("Bear higher", "The pairs in which the one-sided test finds bear rho higher"),
        Column::new("Bull higher", "The pairs in which the one-sided test finds bull rho higher"),
        Column::new("By chance", "What each of the three counts is on average if no pair's corners differ"),
    ];
    let mut alphas: Vec<f64> = PAPER_ALPHAS.into_iter().chain([chosen_alpha]).collect();
    alphas.sort_by(|a, b| b.total_cmp(a));
    alphas.dedup();
    let mut records = Vec::new();
    for &found in levels {
        let tested = found.tested();
        for &alpha in &alphas {
            let counts = [Alternative::Different, Alternative::BearTighter, Alternative::BullTighter]
                .map(|alternative| Cell::Count(found.rejections(alternative, alpha)));
            let mut cells = vec![share_cell(found), Cell::Percent(alpha, 2), Cell::Count(tested)];
            cells.extend(counts.into_iter().chain([Cell::Number(alpha * tested as f64, 1)]));
            records.push(Record {
                cells,
                link: None,
                stands_out: std::ptr::eq(found, chosen) && alpha == chosen_alpha,
            });
        }
    }
    Table::new("Pairs whose corners differ", columns, records)
}

/// Every pair, with the largest `value` by size first.
pub fn pairs(panel: &Panel, found: &Arc<AllPairs>, value: PairValue, alpha: f64) -> Table {
    let columns = vec![
        Column::new("Pair", "Click to see its corners"),
        Column::new("Bear rho", "Spearman's rho over the rows on which both series are low"),
        Column::new("Bull rho", "Spearman's rho over the rows on which both series are high"),
        Column::new("Bear rows", "The rows on which both series are low"),
        Column::new("Bull rows", "The rows on which both series are high"),
        Column::new("z", "Bear rho less bull rho, in bootstrap standard errors"),
        Column::new("p-value", "Of the two-sided test, with no allowance for the number of pairs"),
    ];
    let sizes: Vec<f64> = found.pairs.iter().map(|pair| value.of(pair).map_or(-1.0, f64::abs)).collect();
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
    let rows = Arc::new(Ranked { panel: panel.clone(), found: Arc::clone(found), order, alpha });
    Table { title: format!("Pairs at {}", shares_clause(found.p, found.q)), columns, rows }
}

struct Ranked {
    panel: Panel,
    found: Arc<AllPairs>,
    order: Vec<usize>,
    alpha: f64,
}

impl Ranked {
    fn pair(&self, row: usize) -> &Pair {
        &self.found.pairs[self.order[row]]
    }
}

impl Rows for Ranked {
    fn count(&self) -> usize {
        self.order.len()
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let pair = self.pair(row);
        match column {
            0 => Cell::Text(names(&self.panel, pair, 2 * NAME_LENGTH)),
            1 => Cell::number(pair.lower.rho, 3),
            2 => Cell::number(pair.upper.rho, 3),
            3 => Cell::Count(pair.lower.rows),
            4 => Cell::Count(pair.upper.rows),
            5 => Cell::number(pair.statistic(), 2),
            _ => pair.p_value(Alternative::Different).map_or(Cell::Missing, Cell::PValue),
        }
    }

    fn link(&self, row: usize) -> Option<Link> {
        Some(link(&self.panel, self.pair(row)))
    }

    fn stands_out(&self, row: usize) -> bool {
        self.pair(row).shows(Alternative::Different, self.alpha)
    }
}

impl PairValue {
    pub(super) fn of(self, pair: &Pair) -> Option<f64> {
        match self {
            Self::Statistic => pair.statistic(),
            Self::Gap => pair.gap(),
            Self::Lower => pair.lower.rho,
            Self::Upper => pair.upper.rho,
        }
    }
}
