//! A sub-portfolio's rolling rho beside another's, and the change of each series.

use super::Examined;
use super::rows::Nodes;
use crate::Result;
use crate::analysis::drill::Drilldown;
use crate::analysis::rho::Measure;
use crate::chart::format::shortened;
use crate::chart::{Axis, Chart, Dash, Gesture, Ink, Layer, Link, Mark};
use crate::data::Panel;
use crate::pages::Context;
use crate::pages::charts::{NamedBar, starred_bars};
use crate::pages::monitor::{curve_layer, curves};
use crate::session::Page;

/// More names than this cannot be read along an axis. The table below has them all.
const MOST_BARS: usize = 15;

/// The places of the selected sub-portfolio, or else of the most changed one, ascending.
pub fn subject(context: &Context, found: &Drilldown) -> Result<Vec<usize>> {
    let mut selected = context.selected()?;
    selected.sort_unstable();
    selected.dedup();
    Ok(if selected.len() < 2 { found.evidence.lattice.members(found.evidence.ranking[0] as usize) } else { selected })
}

pub fn rolling(context: &Context, examined: &Examined, nodes: &Nodes) -> Result<Chart> {
    let (panel, Examined { found, options, .. }) = (context.panel()?, examined);
    let (evidence, members) = (&found.evidence, subject(context, found)?);
    let dropped: Vec<usize> = (0..panel.width()).filter(|place| !members.contains(place)).collect();
    let curve = |role: &str, ink, dash, members: &[usize]| -> Result<Layer> {
        let name = format!("{role}: {}", shortened(&nodes.describe(members, 3), 32));
        let curves = curves(context, &panel.select(members)?, options.window)?;
        Ok(curve_layer(&name, ink, dash, panel, &curves[options.measure]))
    };
    let role = if context.selected()?.len() < 2 { "Most changed" } else { "Selected" };
    let rival = match evidence.lattice.node_without(&dropped) {
        Some(node) => evidence.least_changed_like(node).map(|rival| ("Least changed", rival)),
        // A selection smaller than any tested has no rival of its size.
        None => Some(("Portfolio", 0)),
    };
    let rival = rival.map(|(role, node)| curve(role, Ink::Secondary, Dash::Thin, &evidence.lattice.members(node)));
    let (measure, truth) = match options.measure {
        Measure::Multivariate => ("Multivariate", context.truth().filter(|_| members.len() == 2)),
        Measure::Pairwise => ("Pairwise", context.truth()),
    };
    let subject = panel.select(&members)?;
    let row = panel.row_from(found.date);
    let compared = [row - options.window, row + options.window - 1].map(|row| panel.stamps()[row].position());
    let title = format!("{measure} rho of {} series, on the last {} rows", members.len(), options.window);
    Ok(Chart::new(title, Axis::time(panel.stamps()), Axis::linear("Rho"))
        .gesture(Gesture::PickDate(Page::DrillTree.into()))
        .layer(Layer::new("Rows compared", Ink::Muted, Mark::Spans(vec![compared])))
        .layer(Layer::selected_date(Some(found.date)).unlisted())
        .layers(rival.transpose()?)
        .layer(curve(role, Ink::Primary, Dash::Solid, &members)?)
        .layers(truth.map(|truth| Layer::line("Truth", Ink::Strong, Dash::Dashed, truth.pairwise_rho(&subject)))))
}

/// The places of the series, from the clearest change down.
pub fn clearest_first(found: &Drilldown) -> Vec<usize> {
    let mut places: Vec<usize> = (0..found.series.len()).collect();
    places.sort_by(|&a, &b| found.series[b].statistic.abs().total_cmp(&found.series[a].statistic.abs()));
    places
}

/// Opens the scatter of a series with the clearest of the others.
pub fn scatter_link(panel: &Panel, found: &Drilldown, order: &[usize], place: usize) -> Link {
    let partner = order[usize::from(order[0] == place)];
    Link::to(Page::Scatter).at(found.date).of([place, partner].map(|place| panel.id(place)))
}

pub fn drivers(panel: &Panel, found: &Drilldown) -> Chart {
    let order = clearest_first(found);
    let shown = &order[..order.len().min(MOST_BARS)];
    let bar = |&place: &usize| {
        let series = &found.series[place];
        NamedBar {
            name: shortened(panel.name(place), 18),
            value: series.after - series.before,
            link: Some(scatter_link(panel, found, &order, place)),
            stands_out: series.drives,
        }
    };
    let title = format!("Which series changed around {}", found.date.readable());
    let title = if shown.len() < order.len() { format!("{title}: the top {MOST_BARS}") } else { title };
    let (x, bars) =
        (Axis::linear("Change of average rho with the other series"), Vec::from_iter(shown.iter().map(bar)));
    starred_bars(&title, x, "Series", &bars, "Drives the change", "Not significant")
}
