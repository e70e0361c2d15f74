//! Whether θ changed, in words.

use super::Reading;
use crate::analysis::lcp::{Change, Course};
use crate::chart::{Link, format};
use crate::data::Panel;
use crate::pages::words::subject;
use crate::pages::{Context, Figure, Verdict};
use crate::session::Page;

pub fn before_test() -> Figure {
    Figure::new(Verdict::Described, "Testing whether their tendency to fall together has changed")
}

pub fn of(context: &Context, focus: &Panel, steady: &Course, change: &Change) -> Figure {
    let Change { from, to, inside, outside, chance_p, .. } = *change;
    let chance = format::p_clause(chance_p);
    if inside == outside {
        let headline =
            if inside == 0.0 { "They show no shared tendency to fall together" } else { "They move as one throughout" };
        let (names, theta) = (subject(context, focus), format::fixed(inside, 0));
        return Figure::new(Verdict::NothingFound, headline)
            .evidence(format!("For {names}, Clayton θ stays at {theta}, the end of its range."));
    }
    if !change.beats_chance() {
        return Figure::new(Verdict::NothingFound, "No clear change in their tendency to fall together")
            .evidence(format!("{}; chance can explain its swings ({chance}).", overall(context, focus, steady)));
    }
    let reading = context.settings.lcp.reading.telling_apart([inside, outside], focus.width());
    let strength = if inside > outside { "stronger" } else { "weaker" };
    let [inside, outside] = [inside, outside].map(|theta| reading.shown(theta, focus.width()));
    let (when, figures) = if focus.stamps().last() == Some(&to) {
        (format!("has been {strength} since {}", from.readable()), format!("{outside} → {inside}"))
    } else {
        let when = format!("was {strength} from {} to {}", from.readable(), to.readable());
        (when, format!("{inside} then, and {outside} at other times"))
    };
    let names = subject(context, focus);
    Figure::new(Verdict::Found, format!("Their tendency to fall together {when}"))
        .evidence(format!("{} of {names}: {figures}; beyond chance ({chance}).", reading.title()))
        .lead("Which series changed?", Link::to(Page::DrillTree).at(from))
}

fn overall(context: &Context, focus: &Panel, steady: &Course) -> String {
    let reading: Reading = context.settings.lcp.reading;
    let value = reading.shown(steady.global_theta, focus.width());
    format!(
        "{} of {} is {value} over all {}",
        reading.title(),
        subject(context, focus),
        focus.step().counted(focus.rows())
    )
}
