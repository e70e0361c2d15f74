//! The scenario builder's preview: the dependence that was asked for, and the series that it gives.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::Result;
use crate::chart::format;
use crate::chart::{Axis, Cell, Chart, Column, Dash, Ink, Layer, Mark, Scale, Table};
use crate::copula::scenario::{Entry, Scenario, Segment};
use crate::copula::{Family, Recipe};
use crate::data::{Dataset, Dependence, SeriesId, TrueRow, Truth};
use crate::pages::{Context, Figure, Prominence, Verdict};

/// More lines than this cannot be told apart.
const MOST_LINES: usize = 6;

/// The data that the preview shows, and that "Send to all views" opens.
pub fn dataset(context: &Context) -> Result<Arc<Dataset>> {
    let (scenario, seed) = (&context.settings.scenario, context.settings.seed);
    let bytes = |_: &Dataset| scenario.rows() * (scenario.series * size_of::<f64>() + size_of::<TrueRow>());
    context
        .progress
        .kept(&(), (scenario.clone(), seed), bytes, |(), (scenario, seed), progress| scenario.simulate(*seed, progress))
}

pub fn figure(context: &Context) -> Result<Figure> {
    let (scenario, dataset) = (&context.settings.scenario, dataset(context)?);
    let truth = dataset.truth().ok_or_else(|| crate::Error::Internal("a scenario has no truth".into()))?;
    Ok(finding(scenario, truth)
        .row(
            Prominence::Main,
            [true_path(scenario, &dataset, truth)].into_iter().chain(membership(&dataset, truth)).map(Into::into),
        )
        .row(Prominence::Support, [series(&dataset, truth).into()])
        .row(Prominence::Detail, [segments(scenario, truth).into()])
        .notes(notes(scenario)))
}

fn finding(scenario: &Scenario, truth: &Truth) -> Figure {
    let who = match scenario.group_size() {
        size if size == scenario.series => format!("All {} simulated series", format::count(size)),
        size => format!("{} of {} simulated series", format::count(size), format::count(scenario.series)),
    };
    let law =
        |segment: &Segment| format!("{} with τ = {}", name(&segment.recipe), format::fixed(segment.recipe.tau, 2));
    let regroups = |[before, after]: &[Segment; 2]| scenario.members(before.shift) != scenario.members(after.shift);
    // A segment that repeats the one before it is no change.
    let steps = scenario.segments.array_windows().zip(&truth.changes);
    let changes: Vec<_> = steps.filter(|(pair, _)| law(&pair[0]) != law(&pair[1]) || regroups(pair)).collect();
    let from = scenario.segments.first().map(law).unwrap_or_default();
    let (headline, evidence) = match changes[..] {
        [] => (format!("{who} keep their ties, so there is no change to find"), format!("They stay {from}.")),
        [(pair @ [before, after], date)] => {
            let (date, rise) = (date.readable(), after.recipe.tau - before.recipe.tau);
            let how = if rise > 0.0 {
                "more closely together"
            } else if rise < 0.0 {
                "less closely together"
            } else {
                "together in another way"
            };
            match after.entry {
                _ if regroups(pair) && law(after) == from => (
                    format!("The simulated series regroup on {date}, and their average correlation stays"),
                    format!("The group is {from} throughout."),
                ),
                _ if regroups(pair) => (
                    format!("The simulated series regroup on {date}"),
                    format!("The group goes from {from} to {}.", law(after)),
                ),
                Entry::Jump => {
                    (format!("{who} move {how} from {date}"), format!("They jump from {from} to {}.", law(after)))
                }
                Entry::Smooth => (
                    format!("{who} come to move {how} after {date}"),
                    format!("They go smoothly from {from} to {}.", law(after)),
                ),
            }
        }
        [(_, date), .., ([_, last], _)] => {
            let regroupings = match truth.regroupings.iter().map(|(date, _)| date.readable()).collect::<Vec<_>>() {
                dates if dates.is_empty() => String::new(),
                dates => format!(" Other series form the group from {}.", format::list(dates, 3)),
            };
            let headline = format!("The simulated series change {} times from {} on", changes.len(), date.readable());
            (headline, format!("{who} start as {from}, and end as {}.{regroupings}", law(last)))
        }
    };
    Figure::new(Verdict::Described, headline).evidence(evidence)
}

/// Which series form the group when, if that changes. The chart of τ cannot show it.
fn membership(dataset: &Dataset, truth: &Truth) -> Option<Chart> {
    let (first, last) = (dataset.stamps().first()?, dataset.stamps().last().filter(|_| !truth.regroupings.is_empty())?);
    let dates = [first].into_iter().chain(truth.regroupings.iter().map(|(date, _)| date)).chain([last]);
    let edges: Vec<f64> = dates.map(|date| date.position()).collect();
    let lanes = truth.groups().zip(edges.array_windows()).flat_map(|(group, &[from, to])| {
        group.iter().map(move |&SeriesId(lane)| {
            let band = Mark::Band([from, to].map(|x| [x, lane as f64 - 0.35, lane as f64 + 0.35]).into());
            [
                Layer::new("In the group", Ink::Primary, band),
                Layer::line("In the group", Ink::Primary, Dash::Solid, [from, to].map(|x| [x, lane as f64])),
            ]
        })
    });
    Some(
        Chart::new("Who is in the group", Axis::time(dataset.stamps()), Axis::categories("", dataset.names()))
            .layers(lanes.flatten()),
    )
}

fn name(recipe: &Recipe) -> String {
    match recipe.family {
        Family::Student => format!("{} (ν = {})", recipe.family.label(), format::fixed(recipe.nu, 1)),
        family if family.is_mixture() => format!("{} (mixture {})", family.label(), format::percent(recipe.weight, 0)),
        family => family.label().to_owned(),
    }
}

fn true_path(scenario: &Scenario, dataset: &Dataset, truth: &Truth) -> Chart {
    let path = |name: &str, ink, dash, figure: fn(&TrueRow) -> f64| {
        Layer::path(name, ink, dash, dataset.stamps(), truth.rows.iter().map(figure))
    };
    let lowest = truth.rows.iter().map(|row| row.group.tau).fold(0.0, f64::min);
    let has_rest = scenario.group_size() < scenario.series;
    Chart::new("True dependence", Axis::time(dataset.stamps()), Axis::linear("τ and λ").range(lowest - 0.05, 1.0))
        .layer(changes(truth))
        .layers(has_rest.then(|| path("Base τ", Ink::Muted, Dash::Thin, |row| row.others.tau)))
        .layer(path("Lower tail dependence λ", Ink::Bear, Dash::Dashed, |row| row.group.lower_tail))
        .layer(path("Kendall's τ", Ink::Primary, Dash::Solid, |row| row.group.tau))
}

fn changes(truth: &Truth) -> Layer {
    Layer::verticals("New segment", Ink::Muted, Dash::Dotted, truth.changes.iter().map(|stamp| stamp.position()))
}

fn series(dataset: &Dataset, truth: &Truth) -> Chart {
    // The group comes first, with room left for two of the rest to compare it with.
    let rest: Vec<SeriesId> = dataset.ids().filter(|id| !truth.group.contains(id)).collect();
    let members = truth.group.iter().take(MOST_LINES - rest.len().min(2)).map(|&id| (id, Dash::Solid));
    let lines = members.chain(rest.iter().map(|&id| (id, Dash::Thin))).take(MOST_LINES).map(|(id, dash)| {
        let series = &dataset.series()[id.0];
        let sums = series.values.0.iter().scan(0.0, |sum, value| {
            *sum += value;
            Some(*sum)
        });
        Layer::path(&series.name, Ink::Series(id), dash, dataset.stamps(), sums)
    });
    let title = match dataset.series().len() {
        ..=MOST_LINES => "Simulated series".to_owned(),
        count => format!("{MOST_LINES} of the {} simulated series", format::count(count)),
    };
    Chart::new(title, Axis::time(dataset.stamps()), Axis::new("Sum of returns", Scale::Percent))
        .layer(changes(truth).unlisted())
        .layers(lines)
}

fn segments(scenario: &Scenario, truth: &Truth) -> Table {
    let columns = vec![
        Column::new("From", "The segment's first date"),
        Column::new("Rows", "The segment's length"),
        Column::new("Family", "The copula of the series in the group"),
        Column::new("Start", "Whether τ jumps on the first row, or moves evenly through the segment"),
        Column::new("τ", "Kendall's τ on the segment's last row"),
        Column::new("Rho", "Spearman's rho on the segment's last row"),
        Column::new("Lower λ", "The chance that one series crashes given that another does, in the limit"),
    ];
    let records = scenario.segments.iter().scan(0, |end, segment| {
        let start = std::mem::replace(end, *end + segment.rows);
        let Dependence { tau, rho, lower_tail, .. } = truth.rows[*end - 1].group;
        let entry = if start == 0 { Cell::Missing } else { Cell::text(segment.entry.label()) };
        let about =
            [Cell::Date(truth.rows[start].stamp), Cell::Count(segment.rows), Cell::text(name(&segment.recipe)), entry];
        Some(about.into_iter().chain([tau, rho, lower_tail].map(|value| Cell::Number(value, 3))).collect::<Vec<_>>())
    });
    Table::new("Segments", columns, records)
}

fn notes(scenario: &Scenario) -> Vec<String> {
    let mut notes = Vec::new();
    if scenario.group_size() < scenario.series {
        let tau = format::fixed(scenario.base_tau, 2);
        notes.push(if scenario.ties_group_to_rest() {
            format!("Every pair with a series outside the group stays Gaussian with τ = {tau}.")
        } else {
            format!(
                "The series outside the group stay Gaussian with τ = {tau} among themselves. They are independent of \
                 the group, because not all its segments are Gaussian."
            )
        });
    }
    let switches = |pair: &[Segment]| pair[1].entry == Entry::Smooth && pair[0].recipe.family != pair[1].recipe.family;
    if scenario.segments.windows(2).any(switches) {
        notes.push("In a smooth change between two families τ moves gradually, but the family changes at once.".into());
    }
    notes
}
