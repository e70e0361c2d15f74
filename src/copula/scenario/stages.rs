//! A scenario cut into stretches of rows over which nothing changes.

use std::ops::Range;

use super::{Entry, Scenario, Segment};
use crate::copula::{Copula, Family, Recipe};
use crate::data::Dependence;
use crate::setting::Setting;
use crate::{Error, Progress, Result};

/// A smooth change is made in this many steps, since the true rho of each needs an integral. No estimator can see
/// a step of a hundredth of the change.
const MOST_STEPS: usize = 100;

pub const INDEPENDENCE: Dependence =
    Dependence { rho: 0.0, tau: 0.0, lower_tail: 0.0, clayton_theta: Some(0.0), nu: None };

pub struct Stage {
    pub rows: Range<usize>,
    /// Of the group.
    pub copula: Copula,
    pub dependence: Dependence,
    pub shift: usize,
}

impl Scenario {
    pub(super) fn stages(&self, progress: &Progress) -> Result<Vec<Stage>> {
        let (mut stages, mut start, mut previous) = (Vec::new(), 0, None);
        for (number, segment) in (1..).zip(&self.segments) {
            // The segment's own recipe goes first, so that a refusal quotes it and not a step on the way.
            self.copula(&segment.recipe).map_err(|error| Error::InvalidOption(format!("Segment {number}: {error}")))?;
            for (rows, recipe) in steps(segment, previous) {
                progress.check()?;
                let copula = self.copula(&recipe)?;
                let dependence = dependence(&recipe, &copula);
                stages.push(Stage {
                    rows: start + rows.start..start + rows.end,
                    copula,
                    dependence,
                    shift: segment.shift,
                });
            }
            (start, previous) = (start + segment.rows, Some(segment.recipe));
        }
        Ok(stages)
    }

    fn copula(&self, recipe: &Recipe) -> Result<Copula> {
        if recipe.family == Family::NestedGumbel {
            let cause = "The nested Gumbel copula treats pairs differently, and a group's pairs must be alike";
            return Err(Error::InvalidOption(format!("{cause}. Choose another family {}.", Setting::Family)));
        }
        recipe.copula(self.group_size())
    }
}

/// The rows within the segment, and the recipe, of each step.
fn steps(segment: &Segment, previous: Option<Recipe>) -> impl Iterator<Item = (Range<usize>, Recipe)> {
    let from = previous.filter(|_| segment.entry == Entry::Smooth);
    let count = if from.is_some() { segment.rows.min(MOST_STEPS) } else { 1 };
    (1..=count).map(move |step| {
        let on_the_way = from.filter(|_| step < count);
        let recipe = on_the_way.map(|from| between(from, segment.recipe, step as f64 / count as f64));
        (segment.rows * (step - 1) / count..segment.rows * step / count, recipe.unwrap_or(segment.recipe))
    })
}

/// The family is that of `to` throughout. Its other parameters move only if `from` has them too.
fn between(from: Recipe, to: Recipe, share: f64) -> Recipe {
    let blend = |from: f64, to: f64| from + share * (to - from);
    let taus = to.family.taus();
    let tau = blend(from.tau.clamp(*taus.start(), *taus.end()), to.tau);
    match to.family {
        family if family != from.family => Recipe { tau, ..to },
        // The tails thicken evenly in 1/ν.
        Family::Student => {
            Recipe { tau, nu: blend(from.nu.recip(), to.nu.recip()).recip().min(from.nu.max(to.nu)), ..to }
        }
        _ => Recipe { tau, weight: blend(from.weight, to.weight), ..to },
    }
}

pub fn dependence(recipe: &Recipe, copula: &Copula) -> Dependence {
    let nu = (recipe.family == Family::Student).then_some(recipe.nu);
    // Uncorrelated t series still share their extremes; every other family is independence at τ = 0.
    if recipe.tau == 0.0 && nu.is_none() {
        return INDEPENDENCE;
    }
    let clayton_theta = (recipe.family == Family::Clayton).then(|| copula.parameter());
    Dependence { rho: copula.spearman_rho(), tau: recipe.tau, lower_tail: copula.lower_tail(), clayton_theta, nu }
}
