//! θ and the length of its interval, through time.

use crate::analysis::lcp::{Change, Course, Path, Sketch};
use crate::chart::{Axis, Chart, Dash, Gesture, Ink, Layer, Mark};
use crate::data::Panel;
use crate::pages::Context;
use crate::session::Page;

const TITLE: &str = "Dependence through time";
pub const STEADY: &str = "Steady";
pub const PAPER: &str = "The paper's";
pub const WINDOW: &str = "Moving window";

/// The paper's path is drawn, behind the steady one, if it is given.
pub fn theta(context: &Context, focus: &Panel, steady: &Course, paper: Option<&Path>) -> Chart {
    let (reading, dates) = (context.settings.lcp.reading, &steady.dates);
    let read = |theta: f64| reading.of(theta, focus.width());
    let truth = context.truth().map(|truth| truth.shared(focus, |law| law.clayton_theta.map(read)));
    let from_first_day = truth.into_iter().flatten().filter(|point| point[0] >= dates[0].position());
    let windowed = steady.window.iter().map(|fit| fit.map(|fit| read(fit.theta)));
    let of_paper = paper.iter().flat_map(|path| &path.theta).copied().map(read);
    Chart::new(TITLE, Axis::time(dates), Axis::linear(reading.title()))
        .layer(Layer::path(PAPER, Ink::Muted, Dash::Thin, dates, of_paper))
        .layer(Layer::path(WINDOW, Ink::Secondary, Dash::Thin, dates, windowed))
        .layer(Layer::path(STEADY, Ink::Primary, Dash::Solid, dates, steady.adaptive.iter().map(|fit| read(fit.theta))))
        .layer(Layer::horizontals("Overall", Ink::Strong, Dash::Dotted, [read(steady.global_theta)]).minor())
        .layer(Layer::line("True value", Ink::Strong, Dash::Dashed, from_first_day).minor())
        .layer(Layer::selected_date(context.settings.selection.date).unlisted())
        .gesture(Gesture::PickDate(Page::LcpDay.into()))
}

pub fn sketch(context: &Context, focus: &Panel, Sketch { dates, theta }: &Sketch) -> Chart {
    let reading = context.settings.lcp.reading;
    let read = theta.iter().map(|&theta| reading.of(theta, focus.width()));
    Chart::new(TITLE, Axis::time(dates), Axis::linear(reading.title())).layer(Layer::path(
        WINDOW,
        Ink::Secondary,
        Dash::Thin,
        dates,
        read,
    ))
}

/// Shades the stretch that the finding names, behind the paths.
pub fn with_change(mut chart: Chart, change: &Change) -> Chart {
    if change.beats_chance() {
        let stretch = Mark::Spans(vec![[change.from.position(), change.to.position()]]);
        chart.layers.insert(0, Layer::new("The stretch that stands out", Ink::Muted, stretch).unlisted());
    }
    chart
}

pub fn lengths(context: &Context, focus: &Panel, steady: &Course, paper: Option<&Path>) -> Chart {
    let dates = &steady.dates;
    let of_paper = paper.iter().flat_map(|path| &path.length).map(|&length| length as f64);
    let of_steady =
        Layer::path(STEADY, Ink::Primary, Dash::Thin, dates, steady.adaptive.iter().map(|fit| fit.length as f64));
    let length =
        Axis::linear(format!("Length, in {}s", focus.step().noun())).range(0.0, steady.procedure.reach() as f64);
    Chart::new("The interval behind each estimate", Axis::time(dates), length)
        .layer(Layer::path(PAPER, Ink::Muted, Dash::Thin, dates, of_paper))
        .layer(Layer { in_legend: paper.is_some(), ..of_steady })
        .layer(Layer::selected_date(context.settings.selection.date).unlisted())
        .gesture(Gesture::PickDate(Page::LcpDay.into()))
}
