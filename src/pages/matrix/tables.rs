//! The periods, the pairs and the order of the series, as tables.

use std::sync::Arc;

use super::words::ORDINALS;
use crate::analysis::matrix::{Cells, Comparison, Matrix, Summary};
use crate::chart::{Cell, Column, Link, Record, Rows, Table, format};
use crate::data::{Panel, Period, Prepared, ValueKind};
use crate::session::Page;

pub fn periods(data: &Prepared, matrix: &Matrix) -> Table {
    let volatility = |value| if data.kind == ValueKind::Pnl { Cell::Number(value, 2) } else { Cell::Percent(value, 3) };
    let mut columns = vec![
        Column::new("From", "The period's first date"),
        Column::new("To", "The period's last date"),
        Column::new("Rows", "The period's length"),
        Column::new("Average", "The mean of the matrix over all pairs"),
        Column::new(
            "Effective series",
            "How many uncorrelated series would be as diverse: d² over the sum of the squared cells",
        ),
        Column::new("Volatility", "The standard deviation of the equal portfolio's return on one row"),
    ];
    let record = |period: &Summary| {
        let (dates, rows) = ([period.from, period.to].map(Cell::Date), Cell::Count(period.rows));
        let figures =
            [Cell::Number(period.average, 3), Cell::Number(period.effective_series, 1), volatility(period.volatility)];
        dates.into_iter().chain([rows]).chain(figures).collect::<Vec<_>>()
    };
    let mut records: Vec<Vec<Cell>> = matrix.periods.iter().map(record).collect();
    if let Some(change) = matrix.volatility_change {
        let tooltip = "The part of the change in volatility that the new correlations make, with each series' own held";
        columns.push(Column::new("From correlation", tooltip));
        records[1].push(volatility(change.from_correlation));
    }
    Table::new("Periods", columns, records)
}

/// The pairs, by the size of their statistic, or of their value where there is no test.
struct Pairs {
    panel: Panel,
    matrices: Vec<Cells>,
    periods: Vec<Period>,
    listed: Vec<Listed>,
}

struct Listed {
    places: [usize; 2],
    statistic: Option<f64>,
    significant: bool,
    size: f64,
}

pub fn pairs(panel: &Panel, matrix: &Matrix) -> Table {
    let tested = |test: &Arc<Comparison>| -> Vec<Listed> {
        let pairs = test.pairs.iter();
        pairs
            .map(|pair| Listed {
                places: pair.places,
                statistic: Some(pair.statistic),
                significant: pair.significant,
                size: pair.statistic.abs(),
            })
            .collect()
    };
    let untested = || {
        let values = matrix.periods[0].matrix.values();
        values.map(|(places, size)| Listed { places, statistic: None, significant: false, size }).collect()
    };
    let mut listed = matrix.comparison.as_ref().map_or_else(untested, tested);
    listed.sort_by(|a, b| b.size.total_cmp(&a.size));

    let mut columns = vec![Column::new("Series", "One of the pair"), Column::new("With", "The other")];
    match matrix.periods.len() {
        1 => columns.push(Column::new(matrix.correlation.title(), "From −1 for opposite moves to 1 for lockstep")),
        _ => columns.extend([
            Column::new(ORDINALS[0], "The pair's value in the first period"),
            Column::new(ORDINALS[1], "The pair's value in the second period"),
            Column::new("Change", "The second less the first"),
            Column::new("Statistic", "The change over its bootstrap standard error"),
        ]),
    }
    let limit = matrix
        .comparison
        .as_ref()
        .map(|test| format!("; a statistic beyond ±{} beats chance", format::fixed(test.critical, 2)));
    let (matrices, periods) = matrix.periods.iter().map(|period| (period.matrix.clone(), period.period())).unzip();
    let rows = Arc::new(Pairs { panel: panel.clone(), matrices, periods, listed });
    Table { title: format!("Pairs{}", limit.unwrap_or_default()), columns, rows }
}

impl Rows for Pairs {
    fn count(&self) -> usize {
        self.listed.len()
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let Listed { places, statistic, .. } = self.listed[row];
        let value = |period: usize| self.matrices[period].get(places[0], places[1]);
        match column {
            0 | 1 => Cell::text(self.panel.name(places[column])),
            2 | 3 => Cell::number(value(column - 2), 3),
            4 => Cell::number(value(1).zip(value(0)).map(|(after, before)| after - before), 3),
            _ => Cell::number(statistic, 2),
        }
    }

    fn link(&self, row: usize) -> Option<Link> {
        let pair = self.listed[row].places.map(|series| self.panel.id(series));
        Some(Link::to(Page::Scatter).over(self.periods.clone()).of(pair))
    }

    fn stands_out(&self, row: usize) -> bool {
        self.listed[row].significant
    }
}

/// The key to the rows of the matrix, however many of their names fit beside it.
pub fn order(panel: &Panel, matrix: &Matrix) -> Table {
    let order = &matrix.overall.tree.order;
    let mut columns = vec![
        Column::new("Row", "Counted from the top; the columns have the same order from the left"),
        Column::new("Series", "Clustered on all the data, so the order stays put while a period moves"),
    ];
    let headings: &[&str] = if matrix.periods.len() == 1 { &["Average"] } else { &ORDINALS };
    columns.extend(headings.iter().map(|&heading| Column::new(heading, "The mean of the series' row in the matrix")));
    let record = |(place, &series): (usize, &usize)| {
        let mean = |period: &Summary| {
            let row =
                order.iter().filter(|&&other| other != series).filter_map(|&other| period.matrix.get(series, other));
            let (sum, count) = row.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
            Cell::number((count > 0.0).then_some(sum / count), 3)
        };
        let key = [Cell::Count(place + 1), Cell::text(panel.name(series))];
        Record::from(key.into_iter().chain(matrix.periods.iter().map(mean)).collect::<Vec<_>>())
    };
    Table::new("Order of the series", columns, order.iter().enumerate().map(record))
}
