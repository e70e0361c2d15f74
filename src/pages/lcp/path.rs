//! θ through time, beside the moving window's and the global one.

use super::{Reading, change, fitted};
use crate::Result;
use crate::analysis::lcp::{Change, LARGEST_THETA, Path, Procedure};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Gesture, Ink, Layer, Link, Table, format};
use crate::data::Panel;
use crate::pages::words::{movement, subject};
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;

/// A change beats chance at or below this p-value.
const CHANCE_LEVEL: f64 = 0.05;

pub fn path(context: &Context) -> Result<Figure> {
    let (focus, path) = (context.focus()?, fitted(context)?);
    let (reading, subject) = (context.settings.lcp.reading, subject(context, &focus));
    let complete = |figure: Figure| {
        figure
            .row(Prominence::Main, [theta_chart(context, &focus, &path).into()])
            .row(Prominence::Support, [length_chart(context, &path).into()])
            .row(Prominence::Detail, [estimates(context, &focus, &path).into()])
            .row(Prominence::Detail, [critical_values(&path.procedure).into()])
            .notes(notes(&path))
    };
    let overall = format!("{} = {}", reading.symbol(), reading.shown(path.global_theta, focus.width()));
    let untested = || complete(Figure::new(Verdict::Described, format!("Over all rows, {subject} have {overall}.")));
    let Change { from, to, inside, outside, chance_p, .. } = *change(context, || context.show_early(untested))?;
    let chance = format::p_clause(chance_p);
    let figure = if inside == outside {
        let text =
            format!("No change shows for {subject}: θ stays at {}, the end of its range.", format::fixed(inside, 0));
        Figure::new(Verdict::NothingFound, text)
    } else if chance_p > CHANCE_LEVEL {
        let text = format!(
            "No change in the dependence of {subject} beats chance ({chance}): the path's swings around {overall} may \
             be noise alone."
        );
        Figure::new(Verdict::NothingFound, text)
    } else {
        let (reading, start) = (reading.telling_apart([inside, outside], focus.width()), from.readable());
        let what = if path.dates.last() == Some(&to) {
            format!(
                "{} around {start}",
                movement(reading.of(outside, focus.width()), reading.of(inside, focus.width()))
            )
        } else {
            let [inside, outside] = [inside, outside].map(|theta| reading.shown(theta, focus.width()));
            format!("was {inside} from {start} to {}, against {outside} at other times", to.readable())
        };
        let text =
            format!("For {subject}, {} {what}; shuffled rows seldom differ that much ({chance}).", reading.in_words());
        Figure::new(Verdict::Found, text).lead("Which series changed?", Link::to(Page::DrillTree).at(from))
    };
    Ok(complete(figure.lead("What it means for Value-at-Risk", Link::to(Page::Backtest))))
}

/// The caveats that hold for this path.
pub fn notes(path: &Path) -> Vec<String> {
    let days_at = |end: f64| path.theta.iter().filter(|&&theta| theta == end).count();
    let share = |days: usize| format!("{} of {}", format::count(days), format::counted(path.theta.len(), "day"));
    let mut notes = Vec::new();
    if days_at(0.0) > 0 {
        notes.push(format!(
            "θ is 0 on {}. That is independence, and also where series that move against each other end up.",
            share(days_at(0.0))
        ));
    }
    if days_at(LARGEST_THETA) > 0 {
        notes.push(format!(
            "θ is at its limit of {LARGEST_THETA} on {}: the series are all but identical or tied there.",
            share(days_at(LARGEST_THETA))
        ));
    }
    if path.window_theta.iter().all(Option::is_none) {
        notes.push("The moving window is longer than the data. Shorten it (--window) to see its θ.".into());
    }
    notes
}

pub(super) fn theta_chart(context: &Context, focus: &Panel, path: &Path) -> Chart {
    let reading = context.settings.lcp.reading;
    let read = |theta: f64| reading.of(theta, focus.width());
    let truth = context.truth().map(|truth| truth.shared(focus, |law| law.clayton_theta.map(read)));
    let from_first_day = truth.into_iter().flatten().filter(|point| point[0] >= path.dates[0].position());
    let windowed = path.window_theta.iter().map(|theta| theta.map(read));
    Chart::new("Dependence through time", Axis::time(&path.dates), Axis::linear(reading.title()))
        .layer(Layer::path("Adaptive", Ink::Primary, Dash::Thin, &path.dates, path.theta.iter().copied().map(read)))
        .layer(Layer::path("Moving window", Ink::Secondary, Dash::Solid, &path.dates, windowed))
        .layer(Layer::horizontals("All rows", Ink::Muted, Dash::Dotted, [read(path.global_theta)]))
        .layer(Layer::line("True value", Ink::Strong, Dash::Dashed, from_first_day))
        .layer(Layer::selected_date(context.settings.selection.date))
        .gesture(Gesture::PickDate(Page::LcpDay.into()))
}

fn length_chart(context: &Context, path: &Path) -> Chart {
    let lengths = path.length.iter().map(|&length| length as f64);
    let rows = Axis::linear("Rows").range(0.0, path.procedure.reach() as f64);
    Chart::new("Length of the chosen interval", Axis::time(&path.dates), rows)
        .layer(Layer::path("Interval length", Ink::Primary, Dash::Thin, &path.dates, lengths).unlisted())
        .layer(Layer::selected_date(context.settings.selection.date).unlisted())
        .gesture(Gesture::PickDate(Page::LcpDay.into()))
}

fn estimates(context: &Context, focus: &Panel, path: &Path) -> Table {
    let last = path.dates.len() - 1;
    let record = |name: &str, rows: usize, theta: Option<f64>| -> Vec<Cell> {
        let read = |reading: Reading| Cell::number(theta.map(|theta| reading.of(theta, focus.width())), 3);
        vec![Cell::text(name), Cell::Count(rows), read(Reading::Theta), read(Reading::Tau), read(Reading::Tail)]
    };
    Table::new(
        format!("Estimates on {}", path.dates[last].readable()),
        vec![
            Column::new("Estimate", "Which rows θ is fitted to"),
            Column::new("Rows", "How many rows that is"),
            Column::new("θ", "Clayton's parameter: 0 for independence, and larger the more the series fall together"),
            Column::new("τ", "Kendall's rank correlation of any pair at that θ"),
            Column::new("λ", "The chance that all the series crash, given that one does"),
        ],
        [
            record("Adaptive", path.length[last], Some(path.theta[last])),
            record("Moving window", context.settings.lcp.options.window, path.window_theta[last]),
            record("All rows", focus.rows(), Some(path.global_theta)),
        ],
    )
}

fn critical_values(procedure: &Procedure) -> Table {
    let title = match procedure.calibration_risk() {
        Some(risk) => format!("Critical values, calibrated by simulation (R = {})", format::fixed(risk, 2)),
        None => "Critical values, from the paper's table".to_owned(),
    };
    let record = |(step, &critical): (usize, &f64)| {
        vec![Cell::Count(step), Cell::Count(procedure.lengths()[step]), Cell::Number(critical, 2)]
    };
    Table::new(
        title,
        vec![step_column(), rows_column(), critical_column()],
        (1..).zip(procedure.critical()).map(record),
    )
}

pub(super) fn step_column() -> Column {
    Column::new("Step", "k: each step tries a longer interval")
}

pub(super) fn rows_column() -> Column {
    Column::new("Rows", "The length of the interval that the step would accept")
}

pub(super) fn critical_column() -> Column {
    Column::new("z", "The critical value: a statistic above it stops the search")
}
