//! The backtest through time.

use super::finding::ratio;
use super::words::look;
use crate::analysis::var::{Backtest, Forecast};
use crate::chart::{Axis, Chart, Dash, Dot, Ink, Layer, Scale, Shape, format};

/// Up to this many days, dots can be larger without hiding one another.
const FEW_DAYS: usize = 400;

/// Without its label, since several of these charts share a screen.
fn dates_axis(backtest: &Backtest) -> Axis {
    Axis { label: String::new(), ..Axis::time(&backtest.dates) }
}

fn exceeded_days(forecast: &Forecast) -> impl Iterator<Item = usize> {
    (0..forecast.exceeded.len()).filter(|&day| forecast.exceeded[day])
}

/// The P&L under the VaR of one or more methods. Only the first has its exceedances marked, so none hides another's.
pub fn pnl(backtest: &Backtest, drawn: &[&Forecast]) -> Chart {
    let Backtest { dates, pnl, .. } = backtest;
    let dot = |day: usize| Dot { at: [dates[day].position(), pnl[day]], stamp: Some(dates[day]), link: None };
    let line = |forecast: &&Forecast| {
        let (ink, dash, _) = look(forecast.method);
        Layer::path(forecast.method.title(), ink, dash, dates, forecast.var.iter().copied())
    };
    let (lead, radius) = (drawn[0], if dates.len() <= FEW_DAYS { 2.0 } else { 1.1 });
    let exceeded = if drawn.len() == 1 { "Exceeded".to_owned() } else { format!("{} exceeded", lead.method.title()) };
    let size = match backtest {
        Backtest { is_pnl: true, .. } => Axis::linear("Total P&L"),
        Backtest { is_gross: true, .. } => Axis::new("Share of gross value", Scale::Percent),
        _ => Axis::new("Share of value", Scale::Percent),
    };
    Chart::new(format!("P&L against the {} VaR", format::level(lead.alpha)), dates_axis(backtest), size)
        .layer(Layer::dots("P&L", Ink::Muted, Shape::Circle, radius, (0..dates.len()).map(dot)))
        .layers(drawn.iter().map(line))
        .layer(Layer::dots(exceeded, Ink::Alert, Shape::Circle, radius + 0.9, exceeded_days(lead).map(dot)))
}

/// One lane a method, named by how often it was exceeded. Longer names would push the time axis out of line.
pub fn exceedances(backtest: &Backtest, forecasts: &[&Forecast]) -> Chart {
    let dates = &backtest.dates;
    let lanes = (0..forecasts.len()).map(|lane| lane as f64);
    let marks = lanes.clone().zip(forecasts).map(|(lane, forecast)| {
        let (ink, _, shape) = look(forecast.method);
        let dots = exceeded_days(forecast).map(|day| Dot {
            at: [dates[day].position(), lane],
            stamp: Some(dates[day]),
            link: None,
        });
        Layer::dots(forecast.method.title(), ink, shape, if dates.len() <= FEW_DAYS { 3.0 } else { 1.9 }, dots)
    });
    let rates = Axis::categories("Exceeded", forecasts.iter().copied().map(ratio));
    Chart::new("When each method's VaR was exceeded", dates_axis(backtest), rates).layers(marks)
}

pub fn surplus(backtest: &Backtest, forecasts: &[&Forecast]) -> Chart {
    let line = |forecast: &&Forecast| {
        let (ink, dash, _) = look(forecast.method);
        let surplus = forecast.exceeded.iter().scan(0.0, |surplus, &exceeded| {
            *surplus += f64::from(exceeded) - forecast.alpha;
            Some(*surplus)
        });
        Layer::path(forecast.method.title(), ink, dash, &backtest.dates, surplus)
    };
    Chart::new("Exceedances so far, less those expected", dates_axis(backtest), Axis::linear("Surplus"))
        .layer(Layer::horizontals("As promised", Ink::Muted, Dash::Thin, [0.0]).unlisted())
        .layers(forecasts.iter().map(line))
}
