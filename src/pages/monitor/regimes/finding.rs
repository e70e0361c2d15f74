//! The regimes in words.

use crate::analysis::matrix::{self, Move};
use crate::analysis::regimes::{Change, Kind, Regimes};
use crate::chart::format::{self, count, fixed};
use crate::data::Panel;
use crate::pages::monitor::words::{by_chance, closeness, in_shuffles, shift, they};
use crate::pages::{Context, Figure, Verdict};
use crate::work::Work;
use crate::{Error, Result};

/// With fewer rows, a reader should know that “no change” is a weak statement.
const FEW_ROWS: usize = 250;

pub fn of_change(context: &Context, found: &Regimes, change: &Change) -> Result<Figure> {
    let panel = context.panel()?;
    let (they, date, way) = (they(panel), change.date.readable(), closeness(change.before, change.after));
    let headline = match change.kind {
        Kind::Regrouping => format!("{they} regrouped around {date}, at about the same average"),
        _ if found.changes.last() == Some(change) => format!("{they} have moved {way} since {date}"),
        _ => format!("{they} began to move {way} around {date}"),
    };
    let rho = if panel.width() == 2 { "Rho" } else { "Average rho" };
    let moved = if change.kind == Kind::Regrouping { moved_most(context, change)? } else { None };
    let what = moved.unwrap_or_else(|| format!("{rho} {}", shift(change.before, change.after)));
    let rest = match found.changes.len() {
        1 if change.earliest == change.latest => "No other change was found.".to_owned(),
        1 => format!(
            "It came between {} and {}, and no other change was found.",
            change.earliest.readable(),
            change.latest.readable()
        ),
        _ => latest_regime(found),
    };
    Ok(Figure::new(Verdict::Found, headline).evidence(format!("{what}; {}. {rest}", by_chance(change.chance_p))))
}

pub fn of_none(panel: &Panel, found: &Regimes) -> Figure {
    let rho = if panel.width() == 2 { "Rho" } else { "Average rho" };
    Figure::new(Verdict::NothingFound, "No change found in how closely they move together").evidence(format!(
        "{rho} {} over all {}. Even at the likeliest date, {}.",
        fixed(found.regimes[0].rho, 2),
        panel.step().counted(panel.rows()),
        in_shuffles(panel, found.chance_p)
    ))
}

/// Where the regime that lasts to the end stands among all.
fn latest_regime(found: &Regimes) -> String {
    let (last, all) = (found.regimes.len() - 1, found.regimes.len());
    let standing = match found.rank(last) {
        1 => "highest".to_owned(),
        rank if rank == all => "lowest".to_owned(),
        rank if 2 * rank <= all + 1 => format!("{} highest", ordinal(rank)),
        rank => format!("{} lowest", ordinal(all + 1 - rank)),
    };
    format!("The latest regime, at {}, is the {standing} of {}.", fixed(found.regimes[last].rho, 2), count(all))
}

fn ordinal(number: usize) -> String {
    let suffix = match (number % 10, number % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}

/// The block of pairs that the Matrix names first, if its test backs one and can be afforded.
fn moved_most(context: &Context, change: &Change) -> Result<Option<String>> {
    let panel = context.panel()?;
    let options = matrix::Options { periods: change.periods.into(), seed: context.settings.seed, ..Default::default() };
    // The names are a courtesy, so they must not hold up the finding on a wide panel.
    let comparison = match matrix::comparison(panel, &options, &context.progress.with_budget(Work::steps([2], 1e9))) {
        Err(Error::Cancelled) => return Err(Error::Cancelled),
        outcome => outcome.ok().flatten(),
    };
    let names =
        |places: &[usize]| format::list(places.iter().map(|&place| format::shortened(panel.name(place), 16)), 3);
    Ok(comparison.as_ref().and_then(|comparison| comparison.moved.first()).map(
        |Move { group, against, before, after }| {
            let between = match against.len() {
                0 => format!("among {}", names(group)),
                others if others + group.len() == panel.width() => {
                    format!("of {} with the rest", names(group))
                }
                _ => format!("of {} with {}", names(group), names(against)),
            };
            format!("Rho {between} {}", shift(*before, *after))
        },
    ))
}

pub fn notes(panel: &Panel, found: &Regimes) -> Vec<String> {
    let mut notes = Vec::new();
    if found.found() {
        notes.push(
            "Dependence also drifts, and a drift is cut into steps: a change need not be an event on its date."
                .to_owned(),
        );
    } else if panel.rows() < FEW_ROWS {
        notes.push(format!("In {}, only a large change can beat chance.", panel.step().counted(panel.rows())));
    }
    notes
}
