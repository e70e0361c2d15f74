//! The tables of changes and of regimes.

use crate::analysis::regimes::{Change, Kind, Regime, Regimes};
use crate::chart::{Cell, Column, Link, Record, Table};
use crate::data::Panel;

/// `shown` is the change that the finding is about.
pub fn changes(found: &Regimes, shown: Option<&Change>) -> Table {
    let columns = vec![
        Column::new("Date", "The start of the later regime. A click selects both regimes."),
        Column::new("Earliest", "The start of the range that holds the date in 90% of resamples"),
        Column::new("Latest", "The end of that range"),
        Column::new("Kind", "A rise or a fall of the average rho, or pairs that moved while it stayed within chance"),
        Column::new("Before", "The average rho of the earlier regime"),
        Column::new("After", "The average rho of the later regime"),
        Column::new("Chance p", "How often shuffled rows show as much, anywhere"),
    ];
    let record = |change: &Change| Record {
        cells: vec![
            Cell::Date(change.date),
            Cell::Date(change.earliest),
            Cell::Date(change.latest),
            Cell::text(match change.kind {
                Kind::Rise => "Rise",
                Kind::Fall => "Fall",
                Kind::Regrouping => "Regrouping",
            }),
            Cell::Number(change.before, 3),
            Cell::Number(change.after, 3),
            Cell::PValue(change.chance_p),
        ],
        link: Some(Link::default().over(change.periods)),
        stands_out: shown == Some(change),
    };
    Table::new("Changes", columns, found.changes.iter().map(record))
}

pub fn regimes(panel: &Panel, found: &Regimes) -> Table {
    let noun = panel.step().noun();
    let columns = vec![
        Column::new("From", "The start of the regime. A click selects it."),
        Column::new("To", "Its end"),
        Column::new(format!("{}{}s", noun[..1].to_uppercase(), &noun[1..]), "Its length"),
        Column::new("Rho", "Spearman's rho within it, averaged over all pairs"),
        Column::new("± error", "The standard error of that average"),
        Column::new("Rank", "Its place among the regimes, from the highest rho down"),
    ];
    let record = |(number, regime): (usize, &Regime)| Record {
        cells: vec![
            Cell::Date(regime.period.from),
            Cell::Date(regime.period.to),
            Cell::Count(regime.rows),
            Cell::Number(regime.rho, 3),
            Cell::Number(regime.error, 3),
            Cell::Count(found.rank(number)),
        ],
        link: Some(Link::default().over([regime.period])),
        stands_out: false,
    };
    Table::new("Regimes", columns, found.regimes.iter().enumerate().map(record))
}
