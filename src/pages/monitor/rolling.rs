//! The page of signals. The curves are shown first, then the scan, and last what needs the shuffles.

use super::charts::{self, Marks, curve_layer};
use super::inputs::options;
use super::words::latest_level;
use super::{finding, tables};
use crate::analysis::monitor::{self, Chance, ControlChart, Options, Scan};
use crate::analysis::rho::{self, Curves, Measure};
use crate::chart::{Chart, Dash, Ink, Layer, Link};
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;
use crate::session::settings::monitor::Below;
use crate::stats::summary::mean;
use crate::{Error, Result};

pub fn rolling(context: &Context) -> Result<Figure> {
    let (panel, settings, progress) = (context.panel()?, &context.settings.monitor, context.progress);
    let options = options(context.settings, panel.rows());
    rho::validate(panel, options.window)?;
    let curves = rho::curves(panel, options.window, options.estimator, progress)?;
    let mut main = rho_chart(context, &curves, &options)?;
    let untested = |headline: &str| {
        let figure = Figure::new(Verdict::Described, headline).evidence(latest_level(panel, &curves.pairwise));
        figure.row(Prominence::Main, [main.clone().into()])
    };
    let scan = match Scan::of(panel, &options, progress) {
        Err(short @ Error::TooFewRows { .. }) => {
            let figure = untested("Too little data to look for breaks with this window").notes([short.to_string()]);
            let fitted = Options::fitted(panel.rows());
            if fitted.validate(panel).is_err() {
                return Ok(figure);
            }
            return Ok(figure.remedy(format!("Use a window of {}", panel.step().counted(fitted.window)), |settings| {
                let choices = &mut settings.monitor.options;
                (choices.window, choices.presample, choices.lag) = (None, None, 1);
            }));
        }
        scan => scan?,
    };
    let below = |chance: Option<&Chance>, control: Option<&ControlChart>| match settings.below {
        Below::Scan => charts::scan(context, panel, &scan, chance),
        Below::ControlChart => charts::control(context, panel, control),
    };
    let early = |headline: &str| untested(headline).row(Prominence::Support, [below(None, None).into()]);
    context.show_early(|| early("Looking for breaks"));
    let found = match monitor::run(panel, &options, progress) {
        Err(refusal) if refusal.is_heavy_work() => {
            return Ok(early("This much data has not been searched for breaks yet").notes([refusal.to_string()]));
        }
        found => found?,
    };
    let marks = Marks { panel, curves: &curves, found: &found, options: &options, all: settings.show_all_marks };
    main.layers.splice(0..0, marks.signal_spans());
    let figure = finding::of(panel, &found, &options)
        .notes(finding::notes(panel, &found, &options))
        .notes(
            (panel.width() == 2).then_some("For two series both measures are the same, so one line covers the other."),
        )
        .row(Prominence::Main, [main.layers(marks.dots(&charts::shown(settings))).into()])
        .row(Prominence::Support, [below(Some(&*Chance::of(panel, &options, progress)?), Some(&found.chart)).into()])
        .row(Prominence::Detail, [tables::breaks(&found).into()])
        .row(Prominence::Detail, [tables::signals(&found, &options).into()]);
    Ok(match found.largest_break(Measure::Pairwise).filter(|_| found.found()) {
        Some(largest) => figure.lead("Which series changed?", Link::to(Page::DrillTree).at(largest.date)),
        None => figure.lead("Try changes of every length", Link::to(Page::Regimes)),
    })
}

fn rho_chart(context: &Context, whole: &Curves, &Options { window, estimator, .. }: &Options) -> Result<Chart> {
    let (panel, focus, settings) = (context.panel()?, context.focus()?, &context.settings.monitor);
    let title = format!("Spearman's rho of the last {}", panel.step().counted(window));
    let mut chart = charts::on_time_axis(title, "Rho", context, panel);
    for measure in charts::shown(settings) {
        let (name, ink, dash) = charts::style(measure);
        let average = settings.show_all_marks.then(|| mean(&whole[measure]));
        chart = chart
            .layer(Layer::horizontals(format!("{name}, mean"), ink, Dash::Dotted, average))
            .layer(curve_layer(name, ink, dash, panel, &whole[measure]));
    }
    if settings.show_weighted {
        let weighted = rho::weighted(panel, window, settings.decay, context.progress)?;
        let dates = &panel.stamps()[window - 1..];
        chart = chart.layer(Layer::path("Weighted", Ink::Tertiary, Dash::Dashed, dates, weighted.iter().copied()));
    }
    if focus.width() < panel.width() {
        let selected = rho::curves(&focus, window, estimator, context.progress)?;
        chart = chart.layer(curve_layer("Selection, pairwise", Ink::Strong, Dash::Thin, panel, &selected.pairwise));
    }
    let truth = context.truth().filter(|_| settings.show_pairwise);
    Ok(chart
        .layers(truth.map(|truth| Layer::line("True pairwise", Ink::Strong, Dash::Dashed, truth.pairwise_rho(panel)))))
}
