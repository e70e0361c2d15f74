//! The Drill-down view: which series are behind a change, as a tree and as a ranking.

mod charts;
mod finding;
mod inputs;
mod rows;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use self::inputs::{Examined, options};
use self::rows::Nodes;
use crate::Result;
use crate::chart::{Link, format};
use crate::pages::view::{Description, Tab};
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;

pub const VIEW: Description = Description {
    title: "Drill-down",
    purpose: "Which series are behind a change",
    manual: include_str!("../../../docs/drill-down.md"),
    tabs: &[
        Tab::new(Page::DrillTree, "Tree", tree),
        Tab::new(Page::DrillRanking, "Ranking", ranking).answers(2, "In which series?").card(card),
    ],
};

/// More names than this cannot be read along an axis. The table below has them all.
const MOST_BARS: usize = 15;
const MOST_BARS_ON_CARD: usize = 5;

pub fn tree(context: &Context) -> Result<Figure> {
    let examined = Examined::new(context)?;
    let nodes = Arc::new(Nodes::new(context.panel()?, &examined.found));
    Ok(with_leads(context, &examined)?
        .lead("Rank the series", Link::to(Page::DrillRanking))
        .row(Prominence::Main, [charts::rolling(context, &examined, &nodes)?.into()])
        .row(Prominence::Support, [rows::tree(&nodes).into()]))
}

pub fn ranking(context: &Context) -> Result<Figure> {
    let (panel, examined) = (context.panel()?, Examined::new(context)?);
    let nodes = Arc::new(Nodes::new(panel, &examined.found));
    Ok(with_leads(context, &examined)?
        .row(Prominence::Main, [charts::drivers(panel, &examined, MOST_BARS).into()])
        .row(Prominence::Support, [rows::ranking(&nodes).into()])
        .row(Prominence::Detail, [rows::series(panel, &examined).into()]))
}

fn card(context: &Context) -> Result<Figure> {
    let panel = context.panel()?;
    // The change must be found first, and the other cards should not wait for that.
    let waiting = |_: &Context| {
        Ok(Figure::new(Verdict::Described, "Looking for a change, and the series behind it")
            .evidence("Until then, the series that move most closely with the others over all dates.")
            .row(Prominence::Main, [charts::closest(panel, MOST_BARS_ON_CARD)?.into()]))
    };
    context.in_stages(&[&waiting], &|context| {
        let examined = Examined::new(context)?;
        Ok(with_leads(context, &examined)?
            .row(Prominence::Main, [charts::drivers(panel, &examined, MOST_BARS_ON_CARD).into()]))
    })
}

/// The finding with its notes, and the ways on to a pair and to the tail test.
fn with_leads(context: &Context, examined: &Examined) -> Result<Figure> {
    let (panel, pair) = (context.panel()?, examined.found.tests.leading_pair.series);
    let [first, second] = pair.map(|place| format::shortened(panel.name(place), 16));
    let members = charts::members(context, &examined.found.tests)?.into_iter().map(|place| panel.id(place));
    Ok(finding::of(panel, examined)
        .notes(finding::notes(panel, examined))
        .lead(format!("Scatter of {first} and {second}"), examined.scatter_of(panel, pair))
        .lead("Tail test of this sub-portfolio", Link::to(Page::TailCurve).of(members)))
}
