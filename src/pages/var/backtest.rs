//! One portfolio: the next day's Value-at-Risk, and how each method's forecasts fared.

use super::inputs::{historical, in_two_steps, options};
use super::words::{in_order, names};
use super::{charts, finding, tables};
use crate::Result;
use crate::analysis::var::{self, Backtest, FEWEST_EXPECTED, Forecast, Method, Record, SIGNIFICANCE};
use crate::chart::{Chart, Gesture, Layer, Link, format};
use crate::data::Step;
use crate::pages::{Context, Figure, Prominence};
use crate::session::Page;
use crate::setting::Setting::Window;

pub fn page(context: &Context) -> Result<Figure> {
    in_two_steps(context, var::run, figure)
}

/// Historical simulation needs no draws, so the card is there at once.
pub fn card(context: &Context) -> Result<Figure> {
    figure(context, &var::run(&context.data()?.returns, &historical(&options(context)?), context.progress)?)
}

pub fn figure(context: &Context, backtest: &Backtest) -> Result<Figure> {
    let (returns, settings) = (&context.data()?.returns, &context.settings.var);
    let (step, level) = (returns.step(), settings.level);
    let forecasts = in_order(&backtest.results, |forecast| forecast.method, |forecast| forecast.alpha == level);
    let mut drawn: Vec<&Forecast> =
        forecasts.iter().copied().filter(|one| settings.drawn.contains(&one.method)).collect();
    if drawn.is_empty() {
        drawn.push(forecasts[0]);
    }
    let on_time_axis = |chart: Chart| {
        chart
            .layer(Layer::selected_date(context.settings.selection.date).unlisted())
            .gesture(Gesture::PickDate(Page::Backtest.into()))
    };
    let mut figure = finding::figure(backtest, &forecasts, step);
    let testable = (100.0 * FEWEST_EXPECTED / backtest.dates.len() as f64).ceil() / 100.0;
    if forecasts[0].coverage.record == Record::TooShort && testable <= 0.25 {
        figure = figure.remedy(format!("Test the {} level", format::level(testable)), move |settings| {
            settings.var.level = testable
        });
    }
    Ok(figure
        .lead("Does it hold for other weights?", Link::to(Page::Portfolios))
        .notes(notes(backtest, &forecasts, returns.rows() - backtest.dates.len(), step))
        .row(Prominence::Support, [tables::next(backtest, level, step).into()])
        .row(Prominence::Main, [on_time_axis(charts::pnl(backtest, &drawn)).into()])
        .row(Prominence::Support, [on_time_axis(charts::exceedances(backtest, &forecasts)).into()])
        .row(Prominence::Detail, [tables::tests(backtest, step).into()])
        .row(Prominence::Detail, [on_time_axis(charts::surplus(backtest, &forecasts)).into()])
        .row(Prominence::Detail, [tables::sizes(backtest).into()]))
}

/// The caveats that hold for these `forecasts` of one level.
fn notes(backtest: &Backtest, forecasts: &[&Forecast], window: usize, step: Step) -> Vec<String> {
    let (mut notes, noun) = (backtest.notes.clone(), step.noun());
    if backtest.is_pnl {
        let unit = "The data is P&L, so each figure is in its unit, for the sum of the series times their weights.";
        notes.push(format!("{unit} The simulated methods need prices or returns."));
    }
    let is_too_rare =
        |forecast: &&Forecast| forecast.method != Method::RiskMetrics && forecast.alpha * ((window + 1) as f64) < 1.0;
    if let Some(level) = backtest.results.iter().filter(is_too_rare).map(|forecast| forecast.alpha).reduce(f64::max) {
        notes.push(format!(
            "The last {} cannot show a loss as rare as {}, so the methods that replay them may understate it. A longer \
             window {Window} can.",
            step.counted(window),
            format::level(level)
        ));
    }
    let is_clustered = |forecast: &&&Forecast| {
        forecast.coverage.record != Record::TooShort && forecast.coverage.christoffersen_p < SIGNIFICANCE
    };
    let clustered = names(forecasts.iter().filter(is_clustered).map(|forecast| forecast.method));
    if !clustered.is_empty() {
        notes.push(format!(
            "For {clustered}, an exceedance depends on whether the {noun} before had one (Christoffersen's test)."
        ));
    }
    let independent = backtest.window_theta.iter().filter(|&&theta| theta == 0.0).count();
    let has_copula = forecasts.iter().any(|forecast| matches!(forecast.method, Method::Lcp | Method::Window));
    if has_copula && 10 * independent > backtest.dates.len() {
        notes.push(format!(
            "θ is 0 in {} of {noun}s. A Clayton copula cannot show series that move against each other, so it misses a hedge.",
            format::percent(independent as f64 / backtest.dates.len() as f64, 0)
        ));
    } else if has_copula && backtest.weights.iter().any(|&weight| weight < 0.0) {
        notes.push("The two copulas tie all pairs alike, so they misjudge what short positions hedge.".to_owned());
    }
    notes
}
