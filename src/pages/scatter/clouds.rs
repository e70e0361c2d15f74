//! The page of the three clouds.

use super::inputs::Pick;
use super::scene::{Highlight, Scene, rho_text};
use super::{charts, corners};
use crate::Result;
use crate::analysis::scatter::Stretch;
use crate::chart::format;
use crate::pages::monitor::closeness;
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::{Page, Settings};

pub fn clouds(context: &Context) -> Result<Figure> {
    let scene = Scene::new(context)?;
    let (pair, counts) = (&scene.pair, &scene.comparison.corners);
    let mut figure = match &scene.highlight {
        Highlight::Corners => corners::finding(&scene),
        Highlight::Split { before, after } => split(&scene, before, after),
        Highlight::Window(window) => {
            let headline = format!("{} from {}", pair.names().join(" and "), window.period.readable());
            Figure::new(Verdict::Described, headline).evidence(format!("Rho {}.", over(&scene, window)))
        }
    };
    figure.finding.evidence += &pair.how_picked();
    let charts::Charts { observed, models, sides } = charts::charts(&scene);
    let models_below = sides.is_some().then(|| models.clone());
    let figure = figure
        .row(Prominence::Main, [observed].into_iter().chain(sides.unwrap_or(models)))
        .row(Prominence::Support, [corners::chart(counts, &pair.panel).into()]);
    Ok(models_below
        .into_iter()
        .fold(figure, |figure, models| figure.row(Prominence::Detail, models))
        .row(Prominence::Detail, [corners::table(counts, &pair.names()).into()])
        .notes(notes(&scene, context.settings))
        .lead("Rank the families", pair.link(Page::Families))
        .lead("Test this pair's tails", pair.link(Page::TailCurve)))
}

fn split(scene: &Scene, before: &Stretch, after: &Stretch) -> Figure {
    let names = scene.pair.names().join(" and ");
    let (when, later) = match before.rows.end == after.rows.start {
        true => {
            (format!("after {}", after.period.from.readable()), format!("from {} on", after.period.from.readable()))
        }
        false => ("in the later period".to_owned(), format!("from {}", after.period.readable())),
    };
    let pairs_tried = if let Some(Pick::MostChanged { pairs }) = scene.pair.pick { pairs } else { 1 };
    let headline = match before.rho.zip(after.rho) {
        Some((earlier, later)) if before.differs_from(after, &scene.pair.panel, pairs_tried) => {
            format!("{names} moved {} {when}", closeness(earlier, later))
        }
        _ => format!("{names} show no clear difference {when}"),
    };
    Figure::new(Verdict::Described, headline).evidence(format!(
        "Rho {} up to {}, and {} {later}.",
        over(scene, before),
        before.period.to.readable(),
        over(scene, after)
    ))
}

/// `0.35 in the 149 days`.
fn over(scene: &Scene, stretch: &Stretch) -> String {
    format!("{} in the {}", rho_text(stretch), scene.pair.panel.step().counted(stretch.rows.len()))
}

fn notes(scene: &Scene, Settings { scatter, selection, .. }: &Settings) -> Vec<String> {
    let (panel, mut notes) = (&scene.pair.panel, Vec::new());
    let unsplit = matches!(scene.highlight, Highlight::Corners) && scatter.split_at_date;
    if let Highlight::Split { .. } = scene.highlight {
        notes.push("Before and after is a description, with no allowance for picking the dates; the Monitor says whether a change beats chance. The corner counts use all dates.".to_owned());
    } else if unsplit && !selection.periods.is_empty() {
        notes.push("A selected period holds none of the data, so the cloud is not split.".to_owned());
    } else if let Some(date) = selection.date.filter(|_| unsplit) {
        notes.push(format!("The data has no rows on one side of {}, so it is not split there.", date.readable()));
    } else if scene.comparison.found() {
        let allowed = match scene.options.pairs_tried {
            1 => "four corners, but not for trying many thresholds or pairs".to_owned(),
            pairs => format!("four corners of {} pairs, but not for trying many thresholds", format::count(pairs)),
        };
        notes.push(format!(
            "The p-values allow for {allowed}. A correlation that changes over time also fills the corners."
        ));
    }
    if panel.rows() > charts::MOST_DOTS {
        let rows = panel.step().counted(panel.rows());
        notes.push(format!(
            "Each cloud shows its extremes and an even selection of its {rows}. The counts use all of them."
        ));
    }
    notes
}
