//! One day's nested intervals, and the test that stopped them growing.

use super::tables::{rows_column, step_column};
use super::{charts, options};
use crate::Result;
use crate::analysis::lcp::{self, Day, Step};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Ink, Layer, Link, Record, Shape, Table, format};
use crate::data::Panel;
use crate::pages::words::subject;
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;

/// What became of an interval.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Accepted,
    Chosen,
    Rejected,
    NotReached,
}

impl Outcome {
    const ALL: [Self; 4] = [Self::Accepted, Self::Chosen, Self::Rejected, Self::NotReached];

    fn of(day: &Day, step: usize) -> Self {
        let chosen = day.stopped_at.map_or(day.steps.len(), |stop| stop - 1);
        match step.checked_sub(chosen) {
            None => Self::Accepted,
            Some(0) => Self::Chosen,
            Some(1) => Self::Rejected,
            Some(_) => Self::NotReached,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Accepted => "Accepted",
            Self::Chosen => "Chosen",
            Self::Rejected => "Rejected",
            Self::NotReached => "Not reached",
        }
    }

    fn look(self) -> (Ink, Dash, Shape) {
        match self {
            Self::Accepted => (Ink::Primary, Dash::Thin, Shape::Circle),
            Self::Chosen => (Ink::Primary, Dash::Solid, Shape::Diamond),
            Self::Rejected => (Ink::Alert, Dash::Dashed, Shape::Cross),
            Self::NotReached => (Ink::Muted, Dash::Dotted, Shape::Ring),
        }
    }
}

/// The tests of the selected date, or of the last. They are the steady path's unless the paper's is ticked.
pub fn day(context: &Context) -> Result<Figure> {
    let (focus, settings, progress) = (context.focus()?, context.settings, context.progress);
    let options = options(settings, focus.rows());
    let steady = lcp::steady(&focus, &options, progress)?;
    let paper = settings.lcp.paper_path.then(|| lcp::run(&focus, &options, progress)).transpose()?;
    let procedure = paper.as_ref().map_or(&steady.procedure, |path| &path.procedure);
    let day = lcp::inspect(&focus, procedure, settings.selection.date, progress)?;
    let too_early = settings.selection.date.filter(|&date| date < steady.dates[0]);
    Ok(finding(context, &focus, &day)
        .notes(too_early.map(|date| format!("The path starts after {}, so this is its first day.", date.readable())))
        .row(Prominence::Main, [intervals(&focus, &day, procedure.lengths()).into(), tests(&day).into()])
        .row(Prominence::Support, [charts::theta(context, &focus, &steady, paper.as_ref()).into()])
        .row(Prominence::Detail, [table(context, &focus, &day, options.shortest).into()]))
}

fn finding(context: &Context, focus: &Panel, day: &Day) -> Figure {
    let (reading, width) = (context.settings.lcp.reading, focus.width());
    let headline = format!(
        "On {}, the {} estimate rests on the last {}",
        day.date.readable(),
        if context.settings.lcp.paper_path { "paper's" } else { "steady" },
        focus.step().counted(day.length)
    );
    let figure = Figure::new(Verdict::Described, headline);
    let estimate = format!("{} of {} is {}", reading.title(), subject(context, focus), reading.shown(day.theta, width));
    let Some(stop) = day.stopped_at else {
        return figure.evidence(format!("{estimate}; no test stopped the search before the longest interval."));
    };
    let step = &day.steps[stop - 1];
    let reading = reading.telling_apart([step.theta_before, step.theta_after], width);
    figure
        .evidence(format!(
            "{estimate}. Step {stop} stopped the search at {}, where {} goes {} → {}.",
            step.split.readable(),
            reading.symbol(),
            reading.shown(step.theta_before, width),
            reading.shown(step.theta_after, width)
        ))
        .notes(["A stop is no proof of change: the search stops early at times even when θ is constant."])
        .lead("Compare before and after", Link::to(Page::Scatter).at(step.split))
}

fn intervals(focus: &Panel, day: &Day, lengths: &[usize]) -> Chart {
    let (end, candidates) = (focus.row_from(day.date) + 1, &lengths[..=day.steps.len()]);
    let start = |step: usize| focus.stamps()[end - lengths[step]].position();
    let line = |outcome: Outcome| {
        let steps = (0..candidates.len()).filter(|&step| Outcome::of(day, step) == outcome);
        let ends = |step: usize| {
            let (height, last) = (step as f64, day.date.position());
            [[start(step), height], [last, height], [last, f64::NAN]]
        };
        let (ink, dash, _) = outcome.look();
        Layer::line(outcome.name(), ink, dash, steps.flat_map(ends))
    };
    let split = day.stopped_at.map(|stop| [day.steps[stop - 1].split.position(), stop as f64]);
    let time = Axis::time(&focus.stamps()[end - lengths[candidates.len()]..end]);
    Chart::new("Nested intervals", time, Axis::categories("Rows", candidates.iter().copied().map(format::count)))
        .layers(Outcome::ALL.map(line))
        .layer(Layer::dots("Best split", Ink::Alert, Shape::Cross, 4.0, split))
}

fn tests(day: &Day) -> Chart {
    let numbered = || (1_usize..).zip(&day.steps);
    let dots = |outcome: Outcome| {
        let steps = numbered().filter(|&(k, _)| Outcome::of(day, k) == outcome);
        let (ink, _, shape) = outcome.look();
        Layer::dots(outcome.name(), ink, shape, 4.0, steps.map(|(k, step)| [(k - 1) as f64, step.statistic]))
    };
    let critical = numbered().map(|(k, step)| [(k - 1) as f64, step.critical]);
    Chart::new(
        "Each test",
        Axis::categories("Step", numbered().map(|(k, _)| k.to_string())),
        Axis::linear("Statistic T"),
    )
    .layer(Layer::line("Critical z", Ink::Alert, Dash::Dashed, critical))
    .layers(Outcome::ALL.map(dots))
}

fn table(context: &Context, focus: &Panel, day: &Day, shortest: usize) -> Table {
    let reading = context.settings.lcp.reading;
    let record = |k: usize, length: usize, theta: f64, step: Option<&Step>| Record {
        cells: vec![
            Cell::Count(k),
            Cell::Count(length),
            Cell::Number(reading.of(theta, focus.width()), 3),
            Cell::number(step.map(|step| step.statistic), 2),
            Cell::number(step.map(|step| step.critical), 2),
            step.map_or(Cell::Missing, |step| Cell::Date(step.split)),
            Cell::text(Outcome::of(day, k).name()),
        ],
        link: step.map(|step| Link::to(Page::Scatter).at(step.split)),
        stands_out: Outcome::of(day, k) == Outcome::Chosen,
    };
    let tested = (1..).zip(&day.steps).map(|(k, step)| record(k, step.length, step.theta, Some(step)));
    let columns = vec![
        step_column(),
        rows_column(),
        Column::new(reading.symbol(), "The estimate on that interval"),
        Column::new("T", "The log-likelihood gained by splitting the next longer interval in two"),
        Column::new("z", "The critical value: a statistic above it stops the search"),
        Column::new("Best split", "The first row of the newer part, in the split that gains most"),
        Column::new("Outcome", "The search keeps the last interval accepted before the first rejection"),
    ];
    let records = std::iter::once(record(0, shortest, day.shortest_theta, None)).chain(tested);
    Table::new(format!("Tests on {}", day.date.readable()), columns, records)
}
