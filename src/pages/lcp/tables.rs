//! The three paths side by side, and their critical values.

use super::Reading;
use super::charts::{PAPER, STEADY, WINDOW};
use crate::analysis::lcp::Path;
use crate::chart::{Cell, Column, Record, Table, format};
use crate::data::Panel;

/// The middle one of the lengths, which is itself a length of the grid.
pub fn median(lengths: &[usize]) -> usize {
    *lengths.to_vec().select_nth_unstable(lengths.len() / 2).1
}

pub fn paths(focus: &Panel, path: &Path, window: usize) -> Table {
    let (last, scores) = (path.dates.len() - 1, path.scores);
    let best = scores.map(|scores| scores.steady.max(scores.paper).max(scores.window));
    let record = |name: &str, score: Option<f64>, [usual, latest]: [usize; 2], theta: Option<f64>| {
        let read = |reading: Reading| Cell::number(theta.map(|theta| reading.of(theta, focus.width())), 3);
        let mut cells = vec![Cell::text(name), Cell::number(score, 3), Cell::Count(usual), Cell::Count(latest)];
        cells.extend([Reading::Theta, Reading::Tau, Reading::Tail].map(read));
        Record { cells, link: None, stands_out: score.is_some() && score == best }
    };
    let lengths = |lengths: &[usize]| [median(lengths), lengths[last]];
    Table::new(
        format!("Each path's forecast score, and its estimate on {}", path.dates[last].readable()),
        vec![
            Column::new("Path", "Which rows θ is fitted to"),
            Column::new(
                "Score",
                "The mean log-density of the next row: higher forecasts better, and independence scores 0",
            ),
            Column::new("Median rows", "The usual length of its interval"),
            Column::new("Rows", "The length of its last interval"),
            Column::new("θ", "Clayton's parameter: 0 for independence, and larger the more the series fall together"),
            Column::new("τ", "Kendall's rank correlation of any pair at that θ"),
            Column::new("λ", "The chance that all the series crash, given that one does"),
        ],
        [
            record(STEADY, scores.map(|all| all.steady), lengths(&path.steady_length), Some(path.steady_theta[last])),
            record(PAPER, scores.map(|all| all.paper), lengths(&path.length), Some(path.theta[last])),
            record(WINDOW, scores.map(|all| all.window), [window; 2], path.window_theta[last]),
            record("Overall", None, [focus.rows(); 2], Some(path.global_theta)),
        ],
    )
}

pub fn critical_values(path: &Path) -> Table {
    let of_paper = match path.procedure.calibration_risk() {
        Some(risk) => format!("Calibrated z (R = {})", format::fixed(risk, 2)),
        None => "The paper's z".to_owned(),
    };
    let columns = vec![
        step_column(),
        rows_column(),
        Column::new("Steady z", "The statistic that 2% of samples of the data's own rows exceed"),
        Column::new(of_paper, "From Clayton data: the paper's table, or a simulation where that has none"),
    ];
    let record = |(step, (&steady, &paper)): (usize, (&f64, &f64))| {
        let length = path.procedure.lengths()[step];
        vec![Cell::Count(step), Cell::Count(length), Cell::Number(steady, 2), Cell::Number(paper, 2)]
    };
    let both = path.steady_procedure.critical().iter().zip(path.procedure.critical());
    Table::new("Critical values", columns, (1..).zip(both).map(record))
}

pub fn step_column() -> Column {
    Column::new("Step", "k: each step tries a longer interval")
}

pub fn rows_column() -> Column {
    Column::new("Rows", "The length of the interval that the step would accept")
}
