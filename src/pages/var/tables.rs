//! The next day's forecasts and the backtest, as tables.

use super::words::{in_order, key_cells, key_columns, record};
use crate::analysis::var::{Backtest, Forecast, TrafficLight};
use crate::chart::{Cell, Column, Record as Row, Table, format};
use crate::data::Step;
use crate::stats::summary::mean;

/// One row a method, with `level` and the next level computed side by side.
pub fn next(backtest: &Backtest, level: f64, step: Step) -> Table {
    let other = backtest.next.iter().map(|next| next.alpha).find(|&alpha| alpha != level);
    let levels = || [level].into_iter().chain(other);
    let of_level = |alpha| {
        let level = format::level(alpha);
        [
            Column::new(format!("{level} VaR"), "The P&L that has this chance of being undercut"),
            Column::new("Shortfall", "The P&L to expect if that VaR is exceeded"),
        ]
    };
    let method = Column::new("Method", "How the next returns were forecast");
    let backtested =
        Column::new(format!("Backtest at {}", format::level(level)), "Kupiec's test of its past forecasts");
    let row = |forecast: &Forecast| {
        let outlooks = levels().filter_map(|alpha| {
            backtest.next.iter().find(|next| next.method == forecast.method && next.alpha == alpha)
        });
        let figures = outlooks.flat_map(|next| [next.var, next.shortfall]).map(|value| size(backtest, value));
        let [name, verdict] = [forecast.method.title(), record(forecast.coverage.record)].map(Cell::text);
        Row {
            cells: [name, verdict].into_iter().chain(figures).collect(),
            link: None,
            stands_out: forecast.coverage.record.is_missed(),
        }
    };
    let forecasts = in_order(&backtest.results, |forecast| forecast.method, |forecast| forecast.alpha == level);
    let columns = [method, backtested].into_iter().chain(levels().flat_map(of_level)).collect();
    Table::new(format!("The next {}", step.noun()), columns, forecasts.into_iter().map(row))
}

/// A table whose rows start with a method and a level.
fn table<const N: usize>(
    title: &str,
    backtest: &Backtest,
    columns: [Column; N],
    cells: impl Fn(&Forecast) -> [Cell; N],
) -> Table {
    let record = |forecast: &Forecast| Row {
        cells: key_cells(forecast.method, forecast.alpha).into_iter().chain(cells(forecast)).collect(),
        link: None,
        stands_out: forecast.coverage.record.is_missed(),
    };
    Table::new(title, key_columns().into_iter().chain(columns).collect(), backtest.results.iter().map(record))
}

pub fn tests(backtest: &Backtest, step: Step) -> Table {
    let columns = [
        Column::new("Exceeded", "The share of days on which the loss was larger than the VaR"),
        Column::new("Error", "That share less the level, over the level: positive if the risk was understated"),
        Column::new("Kupiec p", "Small if the VaR was exceeded too often or too seldom"),
        Column::new("Christoffersen p", "Small if an exceedance depends on whether the day before had one"),
        Column::new("Light", "The Basel traffic light over all days, which judges only too many exceedances"),
    ];
    let title = format!("Backtest over {}", step.counted(backtest.dates.len()));
    table(&title, backtest, columns, |Forecast { coverage, .. }| {
        [
            Cell::Percent(coverage.exceedance_ratio, 2),
            Cell::Number(coverage.relative_error, 2),
            Cell::PValue(coverage.kupiec_p),
            Cell::PValue(coverage.christoffersen_p),
            light(coverage.traffic_light),
        ]
    })
}

pub fn sizes(backtest: &Backtest) -> Table {
    let columns = [
        Column::new("Mean VaR", "The mean forecast over all days; negative for a loss"),
        Column::new("Mean shortfall", "The mean over all days of the P&L expected if the VaR is exceeded"),
        Column::new("Last light", "The Basel traffic light over the last 250 days"),
    ];
    table("Size of the risk", backtest, columns, |Forecast { var, shortfall, coverage, .. }| {
        [size(backtest, mean(var)), size(backtest, mean(shortfall)), light(coverage.recent_traffic_light)]
    })
}

/// A share of the value, or for P&L data an amount, with the decimals that give the latest VaR three digits.
fn size(backtest: &Backtest, value: f64) -> Cell {
    let digits = backtest.next[0].var.abs().log10().floor();
    if backtest.is_pnl { Cell::Number(value, (2.0 - digits).clamp(0.0, 6.0) as usize) } else { Cell::Percent(value, 2) }
}

fn light(light: TrafficLight) -> Cell {
    Cell::text(match light {
        TrafficLight::Green => "Green",
        TrafficLight::Yellow => "Yellow",
        TrafficLight::Red => "Red",
    })
}
