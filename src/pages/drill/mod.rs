//! The Drill-down view: its settings, the date it examines, and its two pages.

mod charts;
mod finding;
mod rows;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::rows::Nodes;
use super::monitor;
use crate::analysis::drill::{Drilldown, Evidence, Options};
use crate::analysis::monitor as monitoring;
use crate::analysis::rho::Measure;
use crate::chart::Link;
use crate::pages::view::{Description, Tab};
use crate::pages::{Context, Figure, Prominence};
use crate::session::Page;
pub use crate::session::settings::drill::Settings;
use crate::{Error, Result};

pub const VIEW: Description = Description {
    title: "Drill-down",
    purpose: "Which series are behind a change",
    manual: include_str!("../../../docs/drill-down.md"),
    tabs: &[
        Tab::new(Page::DrillTree, "Tree", tree),
        Tab::new(Page::DrillRanking, "Ranking", ranking).answers(2, "In which series?"),
    ],
};

/// A drill-down, and how its date came about.
pub struct Examined {
    pub found: Drilldown,
    options: Options,
    origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    Selected,
    /// The selected date lacks a whole window on one side, so the nearest that has one stands in.
    Moved,
    /// No date is selected. The size is that of the largest pairwise break.
    LargestBreak {
        size: f64,
    },
}

/// The options in force for a panel of `width` series.
pub fn options(settings: &crate::session::Settings, width: usize) -> Options {
    let Settings { window, min_size, measure, beta } = settings.drill;
    let window = window.unwrap_or(settings.monitor.options.window);
    let measure = measure.unwrap_or(if width > monitor::WIDE { Measure::Pairwise } else { Measure::Multivariate });
    Options { window, min_size, measure, beta, estimator: settings.estimator, seed: settings.seed }
}

/// The drill-down at the selected date, or else at the monitor's headline break.
pub fn examine(context: &Context) -> Result<Examined> {
    let panel = context.panel()?;
    let options = options(context.settings, panel.width());
    options.validate(panel)?;
    let inside = |row: usize| row.clamp(options.window, panel.rows() - options.window);
    let (row, origin) = match context.settings.selection.date.map(|date| panel.row_from(date)) {
        Some(row) => (inside(row), if inside(row) == row { Origin::Selected } else { Origin::Moved }),
        None => {
            let scan = monitor::scan(context, &scan_options(context, &options))?;
            let row = scan.breaks(Measure::Pairwise).first().copied().unwrap_or(panel.rows() / 2);
            (inside(row), Origin::LargestBreak { size: scan.change(Measure::Pairwise, row).abs() })
        }
    };
    let inputs = (panel.digest(), row, Options { beta: 0.0, ..options.clone() });
    let evidence =
        context.cached_sized(&inputs, Evidence::bytes, || Evidence::gather(panel, row, &options, context.progress))?;
    Ok(Examined { found: Drilldown::judge(evidence, options.beta), options, origin })
}

pub fn tree(context: &Context) -> Result<Figure> {
    let examined = examine(context)?;
    let nodes = Arc::new(Nodes::new(context.panel()?, &examined.found));
    let chart = charts::rolling(context, &examined, &nodes)?;
    page(context, &examined, |figure| {
        figure
            .lead("Rank the series", Link::to(Page::DrillRanking))
            .row(Prominence::Main, [chart.clone().into()])
            .row(Prominence::Support, [rows::tree(&nodes).into()])
    })
}

pub fn ranking(context: &Context) -> Result<Figure> {
    let (panel, examined) = (context.panel()?, examine(context)?);
    let nodes = Arc::new(Nodes::new(panel, &examined.found));
    page(context, &examined, |figure| {
        figure
            .row(Prominence::Main, [charts::drivers(panel, &examined.found).into()])
            .row(Prominence::Support, [rows::ranking(&nodes).into()])
            .row(Prominence::Detail, [rows::series(panel, &examined.found).into()])
    })
}

/// Puts the finding, its leads and its notes on a page.
///
/// The largest break of any panel looks significant once it is picked out. So where this view picked the date and
/// found something, the monitor's shuffles have the last word, after the page is shown.
fn page(context: &Context, examined: &Examined, fill: impl Fn(Figure) -> Figure) -> Result<Figure> {
    let (panel, found) = (context.panel()?, &examined.found);
    let pair = found.leading_pair.series;
    let names = pair.map(|place| crate::chart::format::shortened(panel.name(place), 16));
    let members = charts::subject(context, found)?.into_iter().map(|place| panel.id(place));
    let to_pair = Link::to(Page::Scatter).at(found.date).of(pair.map(|place| panel.id(place)));
    let to_tails = Link::to(Page::TailCurve).of(members);
    let finish = |figure: Figure| {
        let figure = figure
            .notes(examined.notes(panel))
            .lead(format!("Scatter of {} and {}", names[0], names[1]), to_pair.clone())
            .lead("Tail test of this sub-portfolio", to_tails.clone());
        fill(figure)
    };
    let Origin::LargestBreak { size } = examined.origin else { return Ok(finish(finding::of(panel, found))) };
    if !finding::is_any(found) {
        return Ok(finish(finding::of(panel, found)));
    }
    context.show_early(|| finish(finding::unjudged(found)));
    let options = scan_options(context, &examined.options);
    let chance_p = match monitor::chance(context, &options) {
        Ok(chance) => Some(chance.p_value(Measure::Pairwise, size)),
        // Too much data to shuffle; the note on a date picked by looking still stands.
        Err(Error::Limit(_)) => None,
        Err(error) => return Err(error),
    };
    Ok(finish(match chance_p {
        Some(p) if p > options.alpha => finding::within_chance(found, p),
        _ => finding::of(panel, found),
    }))
}

/// The monitor's options on this view's window, so that both views share the scan when their windows agree.
fn scan_options(context: &Context, options: &Options) -> monitoring::Options {
    let own = monitor::options(context.settings);
    monitoring::Options { window: options.window, lag: own.lag.min(options.window / 2), ..own }
}
