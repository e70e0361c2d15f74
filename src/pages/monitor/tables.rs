//! The tables of breaks and signals, and the summary of the curves.

use super::charts::style;
use super::words::latest_level;
use crate::analysis::monitor::{Break, Monitoring, Options, Signal};
use crate::analysis::rho::Rolling;
use crate::chart::{Cell, Column, Link, Record, Table, format};
use crate::data::Panel;
use crate::pages::{Figure, Prominence, Verdict};
use crate::session::Page;
use crate::stats::summary::{mean, sorted};

fn chance_column() -> Column {
    Column::new("Chance p", "How often shuffled rows have a change this large, on any date")
}

/// Those that beat chance first, and within them the pairwise measure.
pub fn breaks(found: &Monitoring) -> Table {
    let columns = vec![
        Column::new("Date", "The first row of the new level"),
        Column::new("Measure", "The rho that changes: the mean over pairs, or that of all series at once"),
        Column::new("Before", "Rho of the rows before the date"),
        Column::new("After", "Rho of the rows from the date on"),
        chance_column(),
        Column::new("Beats chance", "Whether the chance p is at most α"),
    ];
    let mut breaks: Vec<&Break> = found.breaks.iter().collect();
    breaks.sort_by_key(|found| !found.beats_chance);
    let record = |found: &Break| Record {
        cells: vec![
            Cell::Date(found.date),
            Cell::text(style(found.measure).0),
            Cell::Number(found.before, 3),
            Cell::Number(found.after, 3),
            Cell::PValue(found.chance_p),
            Cell::text(if found.beats_chance { "Yes" } else { "No" }),
        ],
        link: Some(Link::to(Page::DrillTree).at(found.date)),
        stands_out: found.beats_chance,
    };
    Table::new("Breaks", columns, breaks.into_iter().map(record))
}

pub fn signals(found: &Monitoring, options: &Options) -> Table {
    let columns = vec![
        Column::new("Alarm", "The date on which the control chart left its limits"),
        Column::new("Confirmed", "The first date on which anyone could have known of the signal"),
        Column::new("Break", "The date between those two across which rho changes most"),
        Column::new("T", "The change of rho across the alarm, in standard errors"),
        Column::new("p", "The p-value of T, with no allowance for the many alarms tried"),
        chance_column(),
    ];
    let record = |signal: &Signal| Record {
        cells: vec![
            Cell::Date(signal.date),
            Cell::Date(signal.confirmed),
            Cell::Date(signal.break_date),
            Cell::Number(signal.statistic, 2),
            Cell::PValue(signal.p_value),
            Cell::PValue(signal.chance_p),
        ],
        link: Some(Link::to(Page::DrillTree).at(signal.break_date)),
        stands_out: signal.chance_p <= options.alpha,
    };
    let title = format!("Signals of {} rho", style(options.measure).0.to_lowercase());
    Table::new(title, columns, found.signals.iter().map(record))
}

/// The three curves in a few numbers each.
pub fn rho_summary(panel: &Panel, rolling: &Rolling, window: usize) -> Figure {
    let columns = vec![
        Column::new("Measure", "The version of rho"),
        Column::new("Latest", "In the last window that has a value"),
        Column::new("Mean", "Over all windows"),
        Column::new("Lowest", "In any window"),
        Column::new("Highest", "In any window"),
    ];
    let weighted: Vec<f64> = rolling.weighted.iter().flatten().copied().collect();
    let curves = [("Pairwise", &rolling.pairwise), ("Multivariate", &rolling.multivariate), ("Weighted", &weighted)];
    let cells = |(name, curve): (&str, &Vec<f64>)| -> Vec<Cell> {
        let ascending = sorted(curve);
        let average = (!curve.is_empty()).then(|| mean(curve));
        let numbers = [curve.last().copied(), average, ascending.first().copied(), ascending.last().copied()];
        [Cell::text(name)].into_iter().chain(numbers.map(|number| Cell::number(number, 3))).collect()
    };
    let overall =
        format!("The multivariate rho of all rows as one sample is {}.", format::significant(rolling.overall, 3));
    let pairwise = &rolling.pairwise;
    let headline = match pairwise[pairwise.len() - 1] - mean(pairwise) {
        0.05.. => "Lately they have moved more closely than on average",
        ..-0.05 => "Lately they have moved less closely than on average",
        _ => "Lately they have moved about as closely as on average",
    };
    let table = Table::new(format!("Rho on windows of {}", panel.step().counted(window)), columns, curves.map(cells));
    Figure::new(Verdict::Described, headline)
        .evidence(format!("{} {overall}", latest_level(panel, pairwise)))
        .row(Prominence::Detail, [table.into()])
}
