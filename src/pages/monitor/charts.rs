//! The scan, the control chart, and the marks on the rolling rho.

use crate::analysis::monitor::{Break, Chance, ControlChart, Limits, Monitoring, Options, Outcome, Scan};
use crate::analysis::rho::{Curves, Measure};
use crate::chart::{Axis, Chart, Dash, Dot, Gesture, Ink, Layer, Link, Mark, Shape};
use crate::data::{Panel, Stamp};
use crate::pages::Context;
use crate::session::Page;
use crate::session::settings::monitor::Settings;

/// The name, colour and line of a measure on every chart.
pub fn style(measure: Measure) -> (&'static str, Ink, Dash) {
    match measure {
        Measure::Pairwise => ("Pairwise", Ink::Primary, Dash::Solid),
        Measure::Multivariate => ("Multivariate", Ink::Secondary, Dash::Thin),
    }
}

/// A curve of one value a window, dated by the last row of each.
pub fn curve_layer(name: &str, ink: Ink, dash: Dash, panel: &Panel, curve: &[f64]) -> Layer {
    Layer::path(name, ink, dash, &panel.stamps()[panel.rows() - curve.len()..], curve.iter().copied())
}

/// The measures that are switched on. With no curve at all switched on, the pairwise one stays.
/// From back to front: for two series the measures coincide, and the finding is about the pairwise one.
pub fn shown(settings: &Settings) -> Vec<Measure> {
    let pairwise = settings.show_pairwise || !(settings.show_multivariate || settings.show_weighted);
    [(Measure::Multivariate, settings.show_multivariate), (Measure::Pairwise, pairwise)]
        .into_iter()
        .filter_map(|(measure, on)| on.then_some(measure))
        .collect()
}

pub fn on_time_axis(title: impl Into<String>, label: &str, context: &Context, panel: &Panel) -> Chart {
    Chart::new(title, Axis::time(panel.stamps()), Axis::linear(label))
        .gesture(Gesture::PickDate(Page::DrillTree.into()))
        .layer(Layer::selected_date(context.settings.selection.date).unlisted())
}

/// The size of the change across every date, with the chance lines once the shuffles are done.
pub fn scan(context: &Context, panel: &Panel, scan: &Scan, chance: Option<&Chance>) -> Chart {
    let settings = &context.settings.monitor;
    let mut chart = on_time_axis("Scan: how much rho differs across each date", "Size of change", context, panel);
    let measures = Some(shown(settings)).filter(|measures| !measures.is_empty());
    for measure in measures.unwrap_or(vec![Measure::Pairwise]) {
        let (name, ink, dash) = style(measure);
        let sizes = scan.rows().map(|row| scan.change(measure, row).abs());
        let line = chance.and_then(|chance| chance.line(measure, settings.options.alpha));
        chart = chart
            .layer(Layer::path(name, ink, dash, &panel.stamps()[scan.rows()], sizes))
            .layer(Layer::horizontals(format!("{name} chance line"), ink, Dash::Dashed, line));
    }
    chart
}

/// The steps of rho against their limits; bare axes until the chart is computed.
pub fn control(context: &Context, panel: &Panel, control: Option<&ControlChart>) -> Chart {
    let name = style(context.settings.monitor.options.measure).0.to_lowercase();
    let chart = on_time_axis(format!("Control chart of {name} rho"), "Y, the scaled step", context, panel);
    let Some(control) = control else { return chart };
    let limit = |side: fn(Limits) -> f64| {
        let points = control.stretches.iter().flat_map(|stretch| {
            let (from, to, level) = (stretch.from.position(), stretch.to.position(), side(stretch.limits));
            [[from, level], [to, level], [to, f64::NAN]]
        });
        Layer::line("Limits", Ink::Alert, Dash::Dashed, points)
    };
    let alarms = |wanted: fn(Outcome) -> bool| {
        control
            .alarms
            .iter()
            .filter(move |alarm| wanted(alarm.outcome))
            .map(|alarm| linked(alarm.date, alarm.value, alarm.date))
    };
    chart.layers([
        Layer::path("Y", Ink::Muted, Dash::Thin, &control.dates, control.values.iter().copied()),
        limit(|limits| limits.lower),
        limit(|limits| limits.upper),
        Layer::dots("Alarm", Ink::Secondary, Shape::Circle, 1.5, alarms(|outcome| outcome == Outcome::Dismissed)),
        Layer::dots("Pending", Ink::Tertiary, Shape::Cross, 3.0, alarms(|outcome| outcome == Outcome::Pending)),
        Layer::dots(
            "Signal",
            Ink::Alert,
            Shape::Diamond,
            4.0,
            alarms(|outcome| matches!(outcome, Outcome::Confirmed { .. })),
        ),
    ])
}

/// What the monitor found, as layers for the chart of rolling rho.
pub struct Marks<'a> {
    pub panel: &'a Panel,
    pub curves: &'a Curves,
    pub found: &'a Monitoring,
    pub options: &'a Options,
    /// Whether the lesser marks are wanted too.
    pub all: bool,
}

impl Marks<'_> {
    /// Each signal from its alarm to its confirmation.
    pub fn signal_spans(&self) -> Option<Layer> {
        let spans: Vec<_> =
            self.found.signals.iter().map(|signal| [signal.date.position(), signal.confirmed.position()]).collect();
        (self.all && !spans.is_empty()).then(|| Layer::new("Alarm to confirmation", Ink::Muted, Mark::Spans(spans)))
    }

    /// Marks sit on the curve of their measure, so only those of the `shown` measures are drawn.
    pub fn dots(&self, shown: &[Measure]) -> Vec<Layer> {
        let breaks = |beats_chance: bool| {
            let wanted = move |found: &&Break| found.beats_chance == beats_chance && shown.contains(&found.measure);
            self.found.breaks.iter().filter(wanted).map(|found| self.on_curve(found.measure, found.date, found.date))
        };
        let mut layers = Vec::new();
        let measure = self.options.measure;
        if shown.contains(&measure) {
            for (name, shape, rising) in [("Signal up", Shape::Up, true), ("Signal down", Shape::Down, false)] {
                let signals = self.found.signals.iter().filter(|signal| (signal.statistic > 0.0) == rising);
                let dots = signals.map(|signal| self.on_curve(measure, signal.date, signal.break_date));
                layers.push(Layer::dots(name, Ink::Strong, shape, 3.0, dots));
            }
            let pending = self.found.chart.alarms.iter().filter(|alarm| alarm.outcome == Outcome::Pending);
            let dots = pending.map(|alarm| self.on_curve(measure, alarm.date, alarm.date));
            layers.extend(self.all.then(|| Layer::dots("Pending alarm", Ink::Tertiary, Shape::Cross, 2.5, dots)));
        }
        layers
            .extend(self.all.then(|| Layer::dots("Break within chance", Ink::Muted, Shape::Ring, 3.5, breaks(false))));
        layers.push(Layer::dots("Break that beats chance", Ink::Alert, Shape::Diamond, 5.0, breaks(true)));
        layers
    }

    fn on_curve(&self, measure: Measure, date: Stamp, opens: Stamp) -> Dot {
        let place = (self.panel.row_from(date) + 1).saturating_sub(self.options.window);
        linked(date, self.curves[measure][place], opens)
    }
}

fn linked(date: Stamp, value: f64, opens: Stamp) -> Dot {
    Dot { at: [date.position(), value], stamp: Some(date), link: Some(Box::new(Link::to(Page::DrillTree).at(opens))) }
}
