//! Each regime's rho as a step over the rolling rho.

use crate::Result;
use crate::analysis::regimes::{Change, Regime, Regimes};
use crate::analysis::rho::Curves;
use crate::chart::{Axis, Chart, Dash, Dot, Ink, Layer, Link, Mark, Shape, Stretch};
use crate::pages::Context;
use crate::pages::monitor::charts::curve_layer;

/// The background, which needs no shuffles.
pub fn rolling(context: &Context, curves: Option<&Curves>) -> Result<Chart> {
    let panel = context.panel()?;
    let curve = curves.map(|curves| {
        let name = format!("Last {}", panel.step().counted(panel.rows() + 1 - curves.pairwise.len()));
        curve_layer(&name, Ink::Muted, Dash::Thin, panel, &curves.pairwise)
    });
    let truth =
        context.truth().map(|truth| Layer::line("True rho", Ink::Strong, Dash::Dashed, truth.pairwise_rho(panel)));
    let label = if panel.width() == 2 { "Rho" } else { "Average rho" };
    Ok(Chart::new("How closely the series move together", Axis::time(panel.stamps()), Axis::linear(label))
        .layers(curve)
        .layers(truth.map(Layer::minor)))
}

/// `shown` is the change that the finding is about.
pub fn with_regimes(mut chart: Chart, context: &Context, found: &Regimes, shown: Option<&Change>) -> Result<Chart> {
    let selected: Vec<[f64; 2]> = context
        .settings
        .selection
        .periods
        .iter()
        .map(|period| [period.from.position(), period.to.position()])
        .collect();
    if !selected.is_empty() {
        chart.layers.insert(0, Layer::new("Selected", Ink::Muted, Mark::Spans(selected)).minor());
    }
    let steps = found.regimes.iter().flat_map(|regime| std::iter::repeat_n(regime.rho, regime.rows));
    // Each range is a box around its step. That of a regrouping would be flat without the margin.
    let range = |change: &Change| {
        let (from, to) = (change.earliest.position(), change.latest.position());
        let (low, high) = (change.before.min(change.after) - 0.01, change.before.max(change.after) + 0.01);
        [[from, low, high], [to, low, high], [to, f64::NAN, f64::NAN]]
    };
    let ranges = Mark::Band(found.changes.iter().flat_map(range).collect());
    // A click anywhere in a regime selects the change that started it, so nobody has to hit a small mark.
    let stretch = |(number, regime): (usize, &Regime)| Stretch {
        span: [regime.period.from.position(), regime.period.to.position()],
        value: regime.rho,
        link: match found.changes.get(number.saturating_sub(1)) {
            Some(change) => Link::default().over(change.periods),
            None => Link::default().over([regime.period]),
        },
    };
    let dot = |change: &Change| Dot {
        at: [change.date.position(), change.after],
        stamp: Some(change.date),
        link: Some(Box::new(Link::default().over(change.periods))),
    };
    let ringed = shown.filter(|_| found.changes.len() > 1).map(dot);
    Ok(chart.layers([
        Layer::new("Range of a date", Ink::Alert, ranges).minor(),
        Layer::path("Rho of the regime", Ink::Primary, Dash::Thin, context.panel()?.stamps(), steps).unlisted(),
        Layer::new("Regime", Ink::Primary, Mark::Stretches(found.regimes.iter().enumerate().map(stretch).collect())),
        Layer::dots("Change in the finding", Ink::Strong, Shape::Ring, 9.0, ringed).unlisted(),
        Layer::dots("Change", Ink::Alert, Shape::Diamond, 4.0, found.changes.iter().map(dot)),
    ]))
}
