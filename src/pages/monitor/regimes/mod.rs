//! The page of regimes. The rolling rho is shown at once, and the regimes once the shuffles are done.

mod chart;
mod finding;
mod tables;

use super::inputs::{regime_options, rho_options};
use super::words::latest_level;
use crate::analysis::regimes::{self, Change};
use crate::analysis::rho;
use crate::chart::{Chart, Link};
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;
use crate::{Error, Result};

pub fn regimes(context: &Context) -> Result<Figure> {
    let (panel, settings, progress) = (context.panel()?, context.settings, context.progress);
    let (options, rho::Options { window, estimator, .. }) =
        (regime_options(settings), rho_options(settings, panel.rows()));
    // The curve is only the background, so the search goes on where the curve is refused, as for over 1,000 series.
    let curves = rho::validate(panel, window).and_then(|()| rho::curves(panel, window, estimator, progress));
    let rolling = chart::rolling(context, curves.as_deref().ok())?;
    let level = curves.as_deref().map(|curves| latest_level(panel, &curves.pairwise)).unwrap_or_default();
    let charted = |figure: Figure, chart: Chart| figure.row(Prominence::Main, [chart.into()]);
    context.show_early(|| {
        charted(Figure::new(Verdict::Described, "Looking for changes").evidence(&level), rolling.clone())
    });
    let found = match regimes::run(panel, &options, progress) {
        Err(short @ Error::TooFewRows { .. }) if curves.is_ok() => {
            let figure = Figure::new(Verdict::NothingFound, "Too little data to tell whether anything changed");
            return Ok(charted(figure.evidence(level).notes([short.to_string()]), rolling));
        }
        Err(refusal) if refusal.is_heavy_work() && curves.is_ok() => {
            let figure = Figure::new(Verdict::Described, "This much data has not been searched for changes yet");
            return Ok(charted(figure.evidence(level).notes([refusal.to_string()]), rolling));
        }
        found => found?,
    };
    let is_selected = |change: &&Change| settings.selection.two_periods() == Some(change.periods);
    let shown = found.changes.iter().find(is_selected).or(found.leading());
    let figure = match shown {
        Some(change) => finding::of_change(context, &found, change)?
            .lead("See what changed", Link::to(Page::Matrix).over(change.periods))
            .lead("Which series changed?", Link::to(Page::DrillRanking).over(change.periods)),
        None => finding::of_none(panel, &found),
    };
    let figure = charted(figure, chart::with_regimes(rolling, context, &found, shown)?)
        .notes(finding::notes(panel, &found))
        .notes(curves.err().map(|refusal| format!("The rolling rho is left out. {refusal}")));
    let changes = found.found().then(|| tables::changes(&found, shown));
    let tables = changes.into_iter().chain([tables::regimes(panel, &found)]);
    Ok(tables.fold(figure, |figure, table| figure.row(Prominence::Detail, [table.into()])))
}
