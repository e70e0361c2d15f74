//! The page of rolling rho. The curve is shown first, then the scan, and last what needs the shuffles.

use super::{Below, chance, charts, control_chart, curves, finding, monitoring, options, scan, tables, weighted};
use crate::analysis::monitor::{Monitoring, Options};
use crate::analysis::rho::{Curves, Measure};
use crate::chart::{Chart, Dash, Ink, Layer, Link};
use crate::data::Panel;
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;
use crate::stats::summary::mean;
use crate::{Error, Result};

pub fn rolling(context: &Context) -> Result<Figure> {
    let (panel, options) = (context.panel()?, options(context.settings));
    let curves = curves(context, panel, options.window)?;
    let main = rho_chart(context, &curves, options.window)?;
    let level = || Figure::new(Verdict::Described, finding::level(&curves.pairwise, options.window));
    if let Err(short @ Error::TooFewRows { .. }) = options.validate(panel) {
        return Ok(level().notes([short.to_string()]).row(Prominence::Main, [main.into()]));
    }
    let scan = scan(context, &options)?;
    let early =
        |below: Chart| level().row(Prominence::Main, [main.clone().into()]).row(Prominence::Support, [below.into()]);
    let below = match context.settings.monitor.below {
        Below::Scan => {
            context.show_early(|| early(charts::scan(context, panel, &scan, None)));
            charts::scan(context, panel, &scan, Some(&*chance(context, &options)?))
        }
        Below::ControlChart => {
            context.show_early(|| early(charts::control(context, panel, None)));
            let below = charts::control(context, panel, Some(&*control_chart(context, &options)?));
            context.show_early(|| early(below.clone()));
            below
        }
    };
    let found = monitoring(context)?;
    let headline = found.largest_break(Measure::Pairwise);
    let verdict = Verdict::of_test(headline.is_some_and(|headline| headline.beats_chance));
    let mut figure = Figure::new(verdict, finding::headline(&found, &options))
        .notes(finding::notes(panel, &found, &options))
        .notes(
            (panel.width() == 2).then_some("For two series both measures are the same, so one line covers the other."),
        )
        .row(Prominence::Main, [annotated(main, context, &curves, &found, &options)?.into()])
        .row(Prominence::Support, [below.into()])
        .row(Prominence::Detail, [tables::breaks(&found).into()])
        .row(Prominence::Detail, [tables::signals(&found, &options).into()]);
    if let Some(headline) = headline {
        let label = if headline.beats_chance { "Which series changed?" } else { "Look at the largest change" };
        figure = figure.lead(label, Link::to(Page::DrillTree).at(headline.date));
    }
    Ok(figure)
}

/// A curve of one value a window, dated by the last row of each.
pub fn curve_layer(name: &str, ink: Ink, dash: Dash, panel: &Panel, curve: &[f64]) -> Layer {
    Layer::path(name, ink, dash, &panel.stamps()[panel.rows() - curve.len()..], curve.iter().copied())
}

fn rho_chart(context: &Context, whole: &Curves, window: usize) -> Result<Chart> {
    let (panel, focus, settings) = (context.panel()?, context.focus()?, &context.settings.monitor);
    let mut chart = charts::on_time_axis(
        format!("Spearman's rho of the last {window} rows, with its mean dotted"),
        "Rho",
        context,
        panel,
    );
    for measure in charts::shown(settings) {
        let (name, ink, dash) = charts::style(measure);
        let average = Layer::horizontals(format!("{name}, mean"), ink, Dash::Dotted, [mean(&whole[measure])]);
        chart = chart.layer(average.unlisted()).layer(curve_layer(name, ink, dash, panel, &whole[measure]));
    }
    if settings.show_weighted {
        let dates = &panel.stamps()[window - 1..];
        chart = chart.layer(Layer::path(
            "Weighted",
            Ink::Tertiary,
            Dash::Dashed,
            dates,
            weighted(context)?.iter().copied(),
        ));
    }
    if focus.width() < panel.width() {
        let selected = curves(context, &focus, window)?;
        chart = chart.layer(curve_layer("Selection, pairwise", Ink::Strong, Dash::Thin, panel, &selected.pairwise));
    }
    let truth = context.truth().filter(|_| settings.show_pairwise);
    Ok(chart
        .layers(truth.map(|truth| Layer::line("True pairwise", Ink::Strong, Dash::Dashed, truth.pairwise_rho(panel)))))
}

/// Adds the signals behind the curves, and the breaks and alarms on them.
fn annotated(
    mut chart: Chart,
    context: &Context,
    curves: &Curves,
    found: &Monitoring,
    options: &Options,
) -> Result<Chart> {
    let marks = charts::Marks { panel: context.panel()?, curves, found, options };
    chart.layers.splice(0..0, marks.signal_spans());
    Ok(chart.layers(marks.dots(&charts::shown(&context.settings.monitor))))
}
