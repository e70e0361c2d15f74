//! Λ against ν₀ for the series in focus.

use super::finding::{Outcome, verdict};
use super::scales::{LEAST_STATISTIC, STRICT_LEVEL, critical_lines};
use super::{falls, inputs, tables};
use crate::Result;
use crate::analysis::tails::{self, Fit, GAUSSIAN_NU, Gamma, LEAST_NU, Options};
use crate::chart::{Axis, Chart, Dash, Gesture, Ink, Layer, Link, Mark, Scale, Shape};
use crate::data::Panel;
use crate::pages::charts::{padded, steady_truth};
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;

const DRAG: Gesture = Gesture::Drag { hint: "Drag to set ν₀" };

pub fn drag(settings: &mut crate::session::Settings, nu: f64) {
    let rounded = if nu < 100.0 { (10.0 * nu).round() / 10.0 } else { nu.round() };
    settings.tails.nu0 = rounded.clamp(LEAST_NU, GAUSSIAN_NU);
}

pub fn curve(context: &Context) -> Result<Figure> {
    let (focus, options) = (context.focus()?, inputs::options(context)?);
    let fitted = inputs::fitted_panel(context, &focus)?;
    let unscaled = |context: &Context| {
        let waits = options.gamma == Gamma::Simulated;
        let fit = tails::run(&fitted, &if waits { Options::default() } else { options.clone() }, context.progress)?;
        let note = waits.then_some("The paper's p-values use γ = 1 until the simulation of γ ends.");
        Ok(figure(context, &focus, &fitted, &fit, &Outcome::Running)?.notes(note))
    };
    context.in_stages(&[&unscaled], &|context| {
        let fit = tails::run(&fitted, &options, context.progress)?;
        figure(context, &focus, &fitted, &fit, &Outcome::new(context, &focus)?)
    })
}

fn figure(context: &Context, panel: &Panel, fitted: &Panel, fit: &Fit, outcome: &Outcome) -> Result<Figure> {
    let settings = &context.settings.tails;
    let (alpha, chosen) = (settings.alpha, fit.test(settings.nu0)?);
    let (low, high) = fit.not_rejected(alpha)?.into_inner();
    let whole = panel.width() == context.panel()?.width();
    let simulated = outcome.chance().filter(|chance| chance.series.len() == fit.series.len());
    let truth = steady_truth(context, panel, |law| law.nu);

    let chart = |title: &str, x: [f64; 2], y: Axis, floor: f64| -> Result<Chart> {
        let shown = |nu: &f64| (x[0]..=x[1]).contains(nu);
        let point = |nu: f64| Ok([nu, fit.test(nu)?.statistic.max(floor)]);
        let line: Vec<[f64; 2]> = grid(x, fit.nu).into_iter().map(point).collect::<Result<_>>()?;
        let marked = Some([chosen.nu, chosen.statistic.max(floor)]).filter(|point| shown(&point[0]));
        let by_chance =
            simulated.map(|chance| [GAUSSIAN_NU, chance.median.max(floor)]).filter(|point| shown(&point[0]));
        Ok(Chart::new(title, padded(Axis::new("Degrees of freedom ν₀", Scale::Log), x), y)
            .layer(Layer::new("Not rejected", Ink::Primary, Mark::Spans(vec![[low, high]])))
            .layers(critical_lines(fit.scaling, alpha))
            .layer(Layer::line("Λ", Ink::Primary, Dash::Solid, line).unlisted())
            .layer(Layer::verticals("True ν", Ink::Strong, Dash::Dashed, truth.filter(shown)))
            .layer(Layer::dots("By chance", Ink::Secondary, Shape::Ring, 5.0, by_chance))
            .layer(Layer::dots("Chosen ν₀", Ink::Strong, Shape::Diamond, 5.0, marked))
            .gesture(DRAG))
    };
    // The close view ends where Λ is well above both lines.
    let close_level = (alpha.min(STRICT_LEVEL) / 1000.0).max(1e-12);
    let close = <[f64; 2]>::from(fit.not_rejected(close_level)?.into_inner());
    let close_axis = padded(Axis::linear("Statistic Λ"), [0.0, fit.scaling.critical(close_level)]);
    let [far, near] = [
        chart("Out to the Gaussian", [LEAST_NU, GAUSSIAN_NU], Axis::new("Statistic Λ", Scale::Log), LEAST_STATISTIC)?,
        chart("Near the best ν", close, close_axis, 0.0)?,
    ];

    let mut figure = verdict(context, panel, fitted, fit, outcome)?
        .row(Prominence::Main, [far.into(), falls::chart(context, panel, outcome)?.into()])
        .row(Prominence::Detail, [near.into()]);
    let simulation = outcome.chance().map(tables::simulation);
    for table in simulation.into_iter().chain([tables::tests(fit, settings)?, tables::summary(fit, [low, high])?]) {
        figure = figure.row(Prominence::Detail, [table.into()]);
    }
    let found = figure.finding.verdict == Verdict::Found;
    if context.panel()?.width() > 2 {
        figure = figure.lead("See which pairs", Link::to(Page::TailPairs));
    }
    if panel.width() == 2 {
        figure = figure.lead("See the scatter", Link::to(Page::Scatter));
    }
    Ok(match (whole, found) {
        (false, _) => figure.lead("Test all series", Link::to(Page::TailCurve).of([])),
        (true, true) => figure.lead("See what it costs", Link::to(Page::JointFalls)),
        (true, false) => figure,
    })
}

/// Points even on a log axis, with more around the estimate, where the curve is sharp.
fn grid([low, high]: [f64; 2], estimate: f64) -> Vec<f64> {
    let even = (1..200).map(|step| low * (high / low).powf(f64::from(step) / 200.0));
    let near = (-30..=30).map(|step| estimate * 1.004_f64.powi(step));
    let mut nus: Vec<f64> = even.chain(near).filter(|nu| (low..high).contains(nu)).chain([low, high]).collect();
    nus.sort_by(f64::total_cmp);
    nus
}
