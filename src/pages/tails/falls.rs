//! Joint falls in the data beside those of its Gaussian twin, which is the tail test's card.

use super::finding::Outcome;
use super::inputs::chance_options;
use crate::Result;
use crate::analysis::tails::{self, JointFall, Shifts};
use crate::chart::{Axis, Chart, Scale, format};
use crate::data::Panel;
use crate::pages::charts::paired_bars;
use crate::pages::{Context, Figure, Prominence};

pub fn card(context: &Context) -> Result<Figure> {
    let focus = context.focus()?;
    let built = |context: &Context, outcome: Outcome| {
        Ok(outcome.figure(context, &focus).row(Prominence::Main, [chart(context, &focus, &outcome)?.into()]))
    };
    context.in_stages(&[&|context| built(context, Outcome::Running)], &|context| {
        built(context, Outcome::new(context, &focus)?)
    })
}

/// The twin has the data's shifts in correlation once the verdict has found them.
pub fn chart(context: &Context, focus: &Panel, outcome: &Outcome) -> Result<Chart> {
    let shifts = if outcome.chance().is_some() { Shifts::Kept } else { Shifts::Ignored };
    let falls = tails::joint_falls(focus, &chance_options(context)?, shifts, context.progress)?;
    let label = format!("One series' worst {}s", focus.step().noun());
    let x = Axis::categories(label, falls.iter().map(|fall| format::level(fall.share)));
    let heights = |of: fn(&JointFall) -> f64| falls.iter().map(of).collect();
    let bars = paired_bars(["Gaussian", "Observed"], [heights(|fall| fall.gaussian), heights(|fall| fall.observed)]);
    Ok(Chart::new("How often a second series falls as hard", x, Axis::new("Another falls too", Scale::Percent))
        .layers(bars))
}
