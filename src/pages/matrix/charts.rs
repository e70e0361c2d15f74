//! The matrices, in clustered order and on one colour scale.

use std::ops::Range;
use std::sync::Arc;

use super::words::{brief, noun, two_places};
use crate::analysis::matrix::{Cells, Correlation, Matrix};
use crate::chart::{Axis, Chart, Fork, Grid, Ink, Layer, Link, Mark, Ramp, format};
use crate::data::Panel;
use crate::pages::Block;
use crate::session::settings::matrix::Part;

/// A selection that is scattered over more runs of rows than this is framed only along the diagonal.
const MOST_RUNS: usize = 6;

/// That of the one period, or those of two and their change. A click on a cell follows `opens` with that pair.
pub fn matrices(
    panel: &Panel,
    matrix: &Matrix,
    selected: &[usize],
    enlarged: Option<Part>,
    opens: &Link,
) -> Vec<Block> {
    let (tree, width) = (&matrix.overall.tree, panel.width());
    let fork = |merge: &crate::stats::cluster::Merge| Fork {
        places: merge.places.clone(),
        split: merge.split,
        height: merge.height,
    };
    let forks: Arc<[Fork]> = tree.merges.iter().filter(|_| width > 2).map(fork).collect();
    let names = Axis::categories("", matrix.order.iter().map(|name| format::shortened(name, 24)));
    let columns = Axis { label: "Series".into(), ..names.clone() };
    let (end, outlines) = (scale_end(matrix), outlines(&tree.order, selected));
    let cells = || tree.order.iter().flat_map(|&row| tree.order.iter().map(move |&column| [row, column]));
    let chart = |title: String, name: &str, label, value: &dyn Fn(usize, usize) -> Option<f64>| {
        let values = cells().map(|[a, b]| value(a, b).filter(|_| a != b).unwrap_or(f64::NAN)).collect();
        let pairs = Some((tree.order.iter().map(|&series| panel.id(series)).collect(), opens.clone()));
        let grid = Grid { columns: width, values, ramp: Ramp::Diverging, ends: [-end, end], label, pairs };
        Chart::new(title, columns.clone(), names.clone())
            .square()
            .layer(Layer::new(name, Ink::Bear, Mark::Grid(grid)))
            .layer(Layer::new("", Ink::Muted, Mark::Dendrogram(Arc::clone(&forks))))
            .layer(Layer::new("Selected", Ink::Strong, Mark::Outlines(outlines.clone())).unlisted())
    };
    let of_period = |period: usize| {
        let (summary, name) = (
            &matrix.periods[period],
            match matrix.correlation {
                Correlation::Spearman => "Rho",
                Correlation::Pearson => "Correlation",
                Correlation::Kendall => "τ",
            },
        );
        chart(brief(summary.period()), name, two_places, &|a, b| summary.matrix.get(a, b))
    };
    let [first, second] = &matrix.periods[..] else { return vec![of_period(0).into()] };
    let change = || {
        let mut is_marked = vec![false; width * width];
        for pair in matrix.comparison.iter().flat_map(|test| &test.pairs).filter(|pair| pair.significant) {
            is_marked[pair.places[0] * width + pair.places[1]] = true;
        }
        // The layer is there before the test is, so that the legend keeps its height.
        let flags = Mark::Flags(cells().map(|[a, b]| is_marked[a.min(b) * width + a.max(b)]).collect());
        let title = format!("Change in {}", noun(matrix.correlation));
        chart(title.clone(), &title, signed, &|a, b| Some(second.matrix.get(a, b)? - first.matrix.get(a, b)?))
            .layer(Layer::new("Beats chance", Ink::Strong, flags))
    };
    let parts =
        [Part::First, Part::Second, Part::Change].into_iter().filter(|&part| enlarged.is_none_or(|only| only == part));
    parts.map(|part| if part == Part::Change { change() } else { of_period(part as usize) }.into()).collect()
}

fn signed(change: f64) -> String {
    format!("{}{}", if change >= 0.005 { "+" } else { "" }, two_places(change))
}

/// Where the colours end. Weak correlations get a shorter scale, which all rows set so that it stays put in a drag.
fn scale_end(matrix: &Matrix) -> f64 {
    let is_within = |cells: &Cells, end: f64| {
        20 * cells.values().filter(|(_, value)| value.abs() > end).count() <= crate::stats::pair_count(cells.size())
    };
    let suits = |&end: &f64| {
        is_within(&matrix.overall.matrix, end - 0.2)
            && matrix.periods.iter().all(|period| is_within(&period.matrix, end))
    };
    [0.5, 0.75].into_iter().find(suits).unwrap_or(1.0)
}

/// The blocks of cells whose series are both selected.
fn outlines(order: &[usize], selected: &[usize]) -> Vec<[Range<usize>; 2]> {
    let places: Vec<usize> = (0..order.len()).filter(|&place| selected.contains(&order[place])).collect();
    let runs: Vec<Range<usize>> = places.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect();
    if runs.len() > MOST_RUNS {
        return runs.into_iter().map(|run| [run.clone(), run]).collect();
    }
    let blocks = runs.iter().flat_map(|columns| runs.iter().map(|rows| [columns.clone(), rows.clone()]));
    blocks.filter(|[columns, rows]| columns != rows || rows.len() > 1).collect()
}
