//! One portfolio's P&L against each method's Value-at-Risk.

use super::{Request, finding, in_a_sentence, look};
use crate::Result;
use crate::analysis::var::{Backtest, Forecast, SIGNIFICANCE, TrafficLight};
use crate::chart::{
    Axis, Cell, Chart, Column, Dash, Dot, Gesture, Ink, Layer, Link, Record, Scale, Shape, Table, format,
};
use crate::pages::{Context, Figure, Prominence};
use crate::session::Page;
use crate::stats::summary::mean;

/// With fewer exceedances expected, Kupiec's test accepts almost any forecast.
const FEWEST_EXPECTED: f64 = 5.0;

pub fn backtest(context: &Context) -> Result<Figure> {
    Request { preview: Some(Request::backtest_figure), ..Request::weighted(context, None)? }.backtest_figure()
}

impl Request<'_> {
    pub fn backtest_figure(&self) -> Result<Figure> {
        let (backtest, settings) = (self.backtest()?, &self.context.settings.var);
        let is_drawn =
            |forecast: &&Forecast| forecast.alpha == settings.level && settings.drawn.contains(&forecast.method);
        let drawn: Vec<&Forecast> = backtest.results.iter().filter(is_drawn).collect();
        let on_time_axis = |chart: Chart| {
            chart
                .layer(Layer::selected_date(self.context.settings.selection.date).unlisted())
                .gesture(Gesture::PickDate(Page::Backtest.into()))
        };
        Ok(finding::figure(&backtest, settings.level)
            .lead("Does it hold for other weights?", Link::to(Page::Portfolios))
            .notes(notes(&backtest, settings.level))
            .row(Prominence::Main, [on_time_axis(pnl_chart(&backtest, &drawn, settings.level)).into()])
            .row(Prominence::Support, [on_time_axis(surplus_chart(&backtest, &drawn)).into()])
            .row(Prominence::Detail, [tests_table(&backtest).into()])
            .row(Prominence::Detail, [sizes_table(&backtest).into()]))
    }
}

/// The caveats that hold for this backtest at `level`.
pub fn notes(backtest: &Backtest, level: f64) -> Vec<String> {
    let mut notes = backtest.notes.clone();
    let (days, expected) = (backtest.dates.len(), level * backtest.dates.len() as f64);
    if expected < FEWEST_EXPECTED {
        notes.push(format!(
            "In {}, only {} exceedances are expected at {}, too few for the tests to show much.",
            format::counted(days, "day"),
            format::significant(expected, 2),
            format::level(level)
        ));
    }
    let is_clustered =
        |forecast: &&Forecast| forecast.alpha == level && forecast.coverage.christoffersen_p < SIGNIFICANCE;
    let clustered =
        format::list(backtest.results.iter().filter(is_clustered).map(|forecast| in_a_sentence(forecast.method)), 3);
    if !clustered.is_empty() {
        notes.push(format!(
            "For {clustered}, an exceedance depends on whether the day before had one (Christoffersen's test)."
        ));
    }
    let independent = backtest.window_theta.iter().filter(|&&theta| theta == 0.0).count();
    if 10 * independent > days {
        notes.push(format!(
            "θ is 0 on {} of days. A Clayton copula cannot show series that move against each other, so it misses a hedge.",
            format::percent(independent as f64 / days as f64, 0)
        ));
    }
    notes
}

fn pnl_chart(backtest: &Backtest, drawn: &[&Forecast], level: f64) -> Chart {
    let Backtest { dates, pnl, .. } = backtest;
    let dot = |day: usize| Dot { at: [dates[day].position(), pnl[day]], stamp: Some(dates[day]), link: None };
    let line = |forecast: &&Forecast| {
        let (ink, dash, _) = look(forecast.method);
        Layer::path(forecast.method.title(), ink, dash, dates, forecast.var.iter().copied())
    };
    let exceedances = |forecast: &&Forecast| {
        let (ink, _, shape) = look(forecast.method);
        let linked = |day: usize| Dot { link: Some(Box::new(Link::to(Page::LcpDay).at(dates[day]))), ..dot(day) };
        let days = (0..dates.len()).filter(|&day| forecast.exceeded[day]);
        Layer::dots(format!("{} exceeded", forecast.method.title()), ink, shape, 3.0, days.map(linked))
            .unlisted()
            .minor()
    };
    let title = format!("Daily P&L, {} VaR and its exceedances", format::level(level));
    Chart::new(title, Axis::time(dates), Axis::new("Share of value", Scale::Percent))
        .layer(Layer::dots("P&L", Ink::Muted, Shape::Circle, 1.2, (0..dates.len()).map(dot)))
        .layers(drawn.iter().rev().map(line))
        .layers(drawn.iter().rev().map(exceedances))
}

fn surplus_chart(backtest: &Backtest, drawn: &[&Forecast]) -> Chart {
    let line = |forecast: &&Forecast| {
        let (ink, dash, _) = look(forecast.method);
        let surplus = forecast.exceeded.iter().scan(0.0, |surplus, &exceeded| {
            *surplus += f64::from(exceeded) - forecast.alpha;
            Some(*surplus)
        });
        Layer::path(forecast.method.title(), ink, dash, &backtest.dates, surplus).unlisted()
    };
    Chart::new("Exceedances so far, less those expected", Axis::time(&backtest.dates), Axis::linear("Days"))
        .layer(Layer::horizontals("As promised", Ink::Muted, Dash::Thin, [0.0]).unlisted())
        .layers(drawn.iter().rev().map(line))
}

/// A table whose rows start with a method and a level.
fn table(title: &str, backtest: &Backtest, columns: [Column; 5], cells: impl Fn(&Forecast) -> [Cell; 5]) -> Table {
    let record = |forecast: &Forecast| Record {
        cells: super::key_cells(forecast.method, forecast.alpha).into_iter().chain(cells(forecast)).collect(),
        link: None,
        stands_out: !forecast.coverage.held(),
    };
    Table::new(title, super::key_columns().into_iter().chain(columns).collect(), backtest.results.iter().map(record))
}

fn tests_table(backtest: &Backtest) -> Table {
    let columns = [
        Column::new("Exceeded", "The share of days on which the loss was larger than the VaR"),
        Column::new("Error", "That share less the level, over the level: positive if the risk was understated"),
        Column::new("Kupiec p", "Small if the VaR was exceeded too often or too seldom"),
        Column::new("Christoffersen p", "Small if an exceedance depends on whether the day before had one"),
        Column::new("Light", "The Basel traffic light over all days, which judges only too many exceedances"),
    ];
    let title = format!("Backtest over {}", format::counted(backtest.dates.len(), "day"));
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

fn sizes_table(backtest: &Backtest) -> Table {
    let columns = [
        Column::new("Mean VaR", "The mean forecast over all days, as a share of the value; negative for a loss"),
        Column::new("Mean shortfall", "The mean over all days of the P&L expected if the VaR is exceeded"),
        Column::new("Last VaR", "The forecast for the last day"),
        Column::new("Last shortfall", "The P&L expected on the last day if its VaR is exceeded"),
        Column::new("Last light", "The Basel traffic light over the last 250 days"),
    ];
    let last = backtest.dates.len() - 1;
    table("Size of the risk", backtest, columns, |Forecast { var, shortfall, coverage, .. }| {
        let share = |value: f64| Cell::Percent(value, 2);
        [
            share(mean(var)),
            share(mean(shortfall)),
            share(var[last]),
            share(shortfall[last]),
            light(coverage.recent_traffic_light),
        ]
    })
}

fn light(light: TrafficLight) -> Cell {
    Cell::text(match light {
        TrafficLight::Green => "Green",
        TrafficLight::Yellow => "Yellow",
        TrafficLight::Red => "Red",
    })
}
