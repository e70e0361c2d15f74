//! The page of the three clouds.

use std::sync::Arc;

use super::periods::Highlight;
use super::{charts, corners, link, names};
use crate::Result;
use crate::analysis::scatter::{Clouds, CornerCount, METHOD, Models, Threshold};
use crate::chart::format;
use crate::data::Panel;
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;

/// Every number on the page.
pub struct Comparison {
    pub pair: Panel,
    pub models: Arc<Models>,
    pub clouds: Arc<Clouds>,
    pub threshold: Threshold,
    pub corners: [CornerCount; 4],
    pub highlight: Highlight,
}

impl Comparison {
    pub fn new(context: &Context) -> Result<Self> {
        let (settings, seed, pair) = (&context.settings.scatter, context.settings.seed, context.pair(METHOD)?);
        let threshold = Threshold::new(settings.corner, settings.scale)?;
        let models = context.cached(&pair, &seed, || Models::fit(&pair, seed, context.progress))?;
        let clouds = context.cached(&pair, &(seed, settings.scale), || Ok(models.clouds(&pair, settings.scale)))?;
        let (corners, highlight) = (models.corners(&clouds, threshold), Highlight::new(context, &pair)?);
        Ok(Self { pair, models, clouds, threshold, corners, highlight })
    }

    /// Those that hold for the numbers, however they are shown.
    pub fn notes(&self, context: &Context) -> Vec<String> {
        let mut notes = Vec::new();
        let date = context.settings.selection.date.filter(|_| context.settings.scatter.split_at_date);
        match (&self.highlight, date) {
            (Highlight::Split { .. }, _) => notes.push(
                "The two values of rho are not tested here; the Monitor says whether a change beats chance. The corner \
                 counts use all rows."
                    .to_owned(),
            ),
            (Highlight::Corners, Some(date)) => {
                notes.push(format!("The data has no rows on one side of {}, so it is not split there.", date.readable()));
            }
            _ => {}
        }
        if self.corners.iter().any(|count| count.gaussian.is_rejected()) && notes.is_empty() {
            notes.push(
                "The p-values allow for four corners, but not for trying many thresholds or pairs. A correlation that \
                 changes over time also fills the corners."
                    .to_owned(),
            );
        }
        notes
    }
}

pub fn clouds(context: &Context) -> Result<Figure> {
    let (settings, comparison) = (&context.settings.scatter, Comparison::new(context)?);
    let (pair, names) = (&comparison.pair, names(&comparison.pair));
    let (verdict, finding) = match comparison.highlight.sentence(&names) {
        Some(sentence) => (Verdict::Described, sentence),
        None => corners::finding(&comparison, settings, &names),
    };
    let thinned = (pair.rows() > charts::MOST_DOTS).then(|| {
        let rows = format::count(pair.rows());
        format!("Each cloud shows its extremes and an even selection of its {rows} rows. The counts use all of them.")
    });
    let charts::Charts { observed, models, sides } = charts::charts(&comparison, settings.scale);
    let models_below = sides.is_some().then(|| models.clone());
    let figure = Figure::new(verdict, finding)
        .row(Prominence::Main, [observed].into_iter().chain(sides.unwrap_or(models)))
        .row(Prominence::Support, [corners::chart(&comparison.corners, pair).into()]);
    Ok(models_below
        .into_iter()
        .fold(figure, |figure, models| figure.row(Prominence::Detail, models))
        .row(Prominence::Detail, [corners::table(&comparison.corners, &names).into()])
        .notes(comparison.notes(context))
        .notes(thinned)
        .lead("Rank the families", link(Page::Families, pair))
        .lead("Test this pair's tails", link(Page::TailCurve, pair)))
}
