//! The settings of the playground.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::analysis::playground::Margins;
use crate::copula::{Family, Recipe};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub recipe: Recipe,
    /// A second family, shown with the same τ, ν, weight and margins.
    pub beside: Option<Family>,
    pub margins: Margins,
    /// The size of each sample.
    pub points: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { recipe: Recipe::default(), beside: Some(Family::Clayton), margins: Margins::default(), points: 2000 }
    }
}

impl Settings {
    pub const POINTS: RangeInclusive<usize> = 100..=20_000;

    /// The one or two families shown.
    pub fn families(&self) -> impl Iterator<Item = Family> + use<> {
        let first = self.recipe.family;
        [first].into_iter().chain(self.beside.filter(|&second| second != first))
    }

    /// The values of τ that all the families shown can reach.
    pub fn taus(&self) -> RangeInclusive<f64> {
        let shared = |a: RangeInclusive<f64>, b: RangeInclusive<f64>| a.start().max(*b.start())..=a.end().min(*b.end());
        self.families().map(Family::taus).fold(-1.0..=1.0, shared)
    }
}
