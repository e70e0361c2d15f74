//! Each regime's rho as a step over the rolling rho.

use crate::Result;
use crate::analysis::regimes::{Change, Regimes};
use crate::analysis::rho::Curves;
use crate::chart::{Axis, Chart, Dash, Dot, Ink, Layer, Link, Mark, Shape};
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
    let halfway = |change: &Change| (change.before + change.after) / 2.0;
    let range = |change: &Change| {
        let ends = [change.earliest.position(), change.latest.position()];
        [[ends[0], halfway(change)], [ends[1], halfway(change)], [ends[1], f64::NAN]]
    };
    let dot = |change: &Change| Dot {
        at: [change.date.position(), halfway(change)],
        stamp: Some(change.date),
        link: Some(Box::new(Link::default().over(change.periods))),
    };
    let ringed = shown.filter(|_| found.changes.len() > 1).map(dot);
    Ok(chart.layers([
        Layer::path("Regime", Ink::Primary, Dash::Solid, context.panel()?.stamps(), steps),
        Layer::line("Range of its date", Ink::Alert, Dash::Solid, found.changes.iter().flat_map(range)).minor(),
        Layer::dots("Change in the finding", Ink::Strong, Shape::Ring, 9.0, ringed).unlisted(),
        Layer::dots("Change", Ink::Alert, Shape::Diamond, 4.0, found.changes.iter().map(dot)),
    ]))
}
