//! A sub-portfolio's rolling rho beside another's, and the change of each series.

use super::finding::when;
use super::inputs::Examined;
use super::rows::Nodes;
use crate::Result;
use crate::analysis::drill::{Drilldown, Subject, Verdict};
use crate::analysis::regimes::rho_with_others;
use crate::analysis::rho::{self, Measure};
use crate::chart::format::shortened;
use crate::chart::{Axis, Bar, Chart, Dash, Gesture, Ink, Layer, Mark};
use crate::data::Panel;
use crate::pages::Context;
use crate::pages::charts::{NamedBar, starred_bars};
use crate::pages::monitor::curve_layer;
use crate::session::Page;

/// The places of the selected sub-portfolio, or else of the most changed one, ascending.
pub fn members(context: &Context, found: &Drilldown) -> Result<Vec<usize>> {
    let mut selected = context.selected()?;
    selected.sort_unstable();
    selected.dedup();
    Ok(if selected.len() < 2 { found.evidence.lattice.members(found.evidence.ranking[0] as usize) } else { selected })
}

pub fn rolling(context: &Context, examined: &Examined, nodes: &Nodes) -> Result<Chart> {
    let (panel, found, options) = (context.panel()?, &examined.found.tests, &examined.options);
    let (evidence, members, window) = (&found.evidence, members(context, found)?, options.window.min(panel.rows()));
    rho::validate(panel, window)?;
    let dropped: Vec<usize> = (0..panel.width()).filter(|place| !members.contains(place)).collect();
    let curve = |role: &str, ink, dash, members: &[usize]| -> Result<Layer> {
        let name = format!("{role}: {}", shortened(&nodes.describe(members, 3), 32));
        let curves = rho::curves(&panel.select(members)?, window, options.estimator, context.progress)?;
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
    let compared = found.periods.map(|period| [period.from.position(), period.to.position()]);
    let title = format!("{measure} rho of {} series, over the last {}", members.len(), panel.step().counted(window));
    Ok(Chart::new(title, Axis::time(panel.stamps()), Axis::linear("Rho"))
        .gesture(Gesture::PickDate(Page::DrillTree.into()))
        .layer(Layer::new("Compared", Ink::Muted, Mark::Spans(compared.into())))
        .layer(Layer::selected_date(Some(found.date)).unlisted())
        .layers(rival.transpose()?)
        .layer(curve(role, Ink::Primary, Dash::Solid, &members)?)
        .layers(truth.map(|truth| Layer::line("Truth", Ink::Strong, Dash::Dashed, truth.pairwise_rho(&subject)))))
}

/// With bars for the `most` series that move most closely with the others.
pub fn closest(panel: &Panel, most: usize) -> Result<Chart> {
    panel.require("The drill-down", 0, "")?;
    let mut series: Vec<(&str, f64)> = panel.names().zip(rho_with_others(panel)).collect();
    series.sort_by(|a, b| b.1.total_cmp(&a.1));
    series.truncate(most);
    let bars = (0..).zip(&series).map(|(at, &(_, value))| Bar { at: f64::from(at), value, link: None }).collect();
    let names = Axis::categories("Series", series.iter().map(|(name, _)| shortened(name, 18)));
    Ok(Chart::new("The closest series", Axis::linear("Average rho with the other series"), names).layer(Layer::new(
        "All dates",
        Ink::Muted,
        Mark::Bars { bars, width: 0.7 },
    )))
}

/// With bars for the `most` series whose change is clearest.
pub fn drivers(panel: &Panel, examined: &Examined, most: usize) -> Chart {
    let (found, order) = (&examined.found, examined.found.clearest_first());
    let shown = &order[..order.len().min(most)];
    let bar = |&place: &usize| {
        let series = &found.tests.series[place];
        NamedBar {
            name: shortened(panel.name(place), 18),
            value: series.after - series.before,
            link: Some(examined.scatter_with_clearest(panel, &order, place)),
            stands_out: found.drives(place),
        }
    };
    let title = match (&examined.subject, found.verdict) {
        (Subject::LeadingChange(_), Verdict::WithinChance) => {
            "Each series, from the first half to the second".to_owned()
        }
        _ => format!("Each series {}", when(panel, &found.tests)),
    };
    let others = if found.verdict == Verdict::Unchecked { "Not checked" } else { "Within chance" };
    let title = if shown.len() < order.len() { format!("{title}: the {most} clearest") } else { title };
    let (x, bars) =
        (Axis::linear("Change of average rho with the other series"), Vec::from_iter(shown.iter().map(bar)));
    let y = if shown.len() < order.len() { format!("Top {most}") } else { "Series".to_owned() };
    starred_bars(&title, x, &y, &bars, "Drives the change", others)
}
