//! The matrix: which series move together in a period, and what differs between two.

mod charts;
mod finding;
mod tables;
#[cfg(test)]
mod tests;
mod timeline;
mod words;

use std::time::Duration;

use self::timeline::Timeline;
use crate::analysis::matrix::{self, Matrix, Options};
use crate::chart::Link;
use crate::data::Period;
use crate::pages::view::{Description, Tab};
use crate::pages::{Context, Figure, Prominence};
use crate::session::{Page, Settings};
use crate::work::Work;
use crate::{Error, Progress, Result};

pub const VIEW: Description = Description {
    title: "Matrix",
    purpose: "Which series move together in a period, and what differs between two",
    manual: include_str!("../../../docs/matrix.md"),
    tabs: &[Tab::new(Page::Matrix, "Matrix", page)],
};

/// The test waits this long for the periods to rest, so that its marks do not flicker during a drag.
const REST: Duration = Duration::from_millis(150);
/// Up to this many series the matrices say little, and the timeline gets as much room.
const FEW_SERIES: usize = 3;

pub fn options(settings: &Settings) -> Options {
    let (own, periods) = (&settings.matrix, settings.selection.periods.clone());
    Options { periods, correlation: own.correlation, alpha: own.alpha, resamples: own.resamples, seed: settings.seed }
}

fn page(context: &Context) -> Result<Figure> {
    let data = context.data()?;
    let (panel, returns, progress) = (&data.residuals, &data.returns, context.progress);
    let mut timeline = Timeline::new(context)?;
    let describe = |timeline: &Timeline| {
        let selected = options(context.settings);
        let opening = Options { periods: timeline.opening_periods(), ..selected.clone() };
        if selected.periods.is_empty() {
            return Ok((matrix::describe(panel, returns, &opening, progress)?, opening));
        }
        match matrix::describe(panel, returns, &selected, progress) {
            // The timeline has to stay, since it is where other periods are chosen.
            Err(unfit @ (Error::InvalidOption(_) | Error::UnsuitableData(_))) => {
                let all_rows = Options { periods: Vec::new(), ..selected };
                let mut matrix = matrix::describe(panel, returns, &all_rows, progress)?;
                matrix.notes.insert(0, format!("{unfit} Meanwhile the matrix is that of all the data."));
                Ok((matrix, all_rows))
            }
            described => Ok((described?, selected)),
        }
    };
    let draw = |matrix: &Matrix, timeline: &Timeline| figure(context, matrix, Some(timeline));
    if timeline.awaits_regimes {
        let first = draw(&describe(&timeline)?.0, &timeline)?;
        context.show_early(|| first);
        timeline.find_regimes()?;
    }
    let (untested, options) = describe(&timeline)?;
    // With no budget, only a test that was made before comes back.
    let mut tested = matrix::comparison(panel, &options, &progress.with_budget(Work::NONE));
    if tested.as_ref().is_err_and(Error::is_heavy_work) {
        if context.early.is_some() {
            let first = draw(&untested, &timeline)?;
            context.show_early(|| first);
            rest(progress)?;
        }
        tested = matrix::comparison(panel, &options, progress);
    }
    match tested {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        Err(refusal) => Ok(draw(&untested, &timeline)?.notes([refusal.to_string()])),
        Ok(comparison) => draw(&Matrix { comparison, ..untested }, &timeline),
    }
}

fn rest(progress: &Progress) -> Result<()> {
    const NAPS: u32 = 30;
    (0..NAPS).try_for_each(|_| progress.check().map(|()| std::thread::sleep(REST / NAPS)))
}

/// For the subcommand, which has no timeline.
pub fn summary(context: &Context, matrix: &Matrix) -> Result<Figure> {
    figure(context, matrix, None)
}

fn figure(context: &Context, matrix: &Matrix, timeline: Option<&Timeline>) -> Result<Figure> {
    let (data, selected) = (context.data()?, context.selected()?);
    let panel = &data.residuals;
    let periods: Vec<Period> = matrix.periods.iter().map(|summary| summary.period()).collect();
    let mut figure = finding::figure(data, matrix).notes(matrix.notes.iter().cloned());
    if let Some(timeline) = timeline {
        let here = |page: Page| Link::to(page).over(periods.clone());
        figure = match timeline.comparison_with(periods[0]).filter(|_| periods.len() == 1) {
            Some(both) => figure.lead("Compare two periods", Link::default().over(both)),
            None if periods.len() == 1 => figure,
            None if panel.width() == 2 => figure.lead("See the pair before and after", here(Page::Scatter)),
            None => figure.lead("Which sub-portfolios changed?", here(Page::DrillTree)),
        };
        let group = matrix.comparison.as_ref().and_then(|test| Some(&test.moved.first()?.group));
        if let Some(group) = group.filter(|group| (2..panel.width()).contains(&group.len()) && **group != selected) {
            let link = Link::default().of(group.iter().map(|&series| panel.id(series)));
            figure = figure.lead(format!("Select these {} series", group.len()), link);
        }
        let matrices =
            charts::matrices(panel, matrix, &selected, context.settings.matrix.enlarged, &here(Page::Scatter));
        let prominence = if panel.width() <= FEW_SERIES { Prominence::Main } else { Prominence::Support };
        figure = figure.row(Prominence::Main, matrices).row(prominence, [timeline.chart(&periods).into()]);
    }
    if periods.len() == 2 {
        figure = figure.notes([match timeline.is_some_and(|timeline| timeline.are_regimes(&periods)) {
            true => "These periods were picked because they differ, so the test marks pairs too readily.",
            false => "The test holds for periods chosen beforehand. If you picked them by looking, it marks pairs too readily.",
        }]);
    }
    Ok(figure
        .notes(timeline.and_then(|timeline| timeline.note.clone()))
        .row(Prominence::Detail, [tables::periods(data, matrix).into()])
        .row(Prominence::Detail, [tables::pairs(panel, matrix).into()])
        .row(Prominence::Detail, [tables::order(panel, matrix).into()]))
}
