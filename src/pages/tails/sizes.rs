//! Which basket sizes to compare: the chosen one, and then the cheapest others until the time is spent.

use std::collections::BTreeMap;

use super::basket_table::BasketRows;
use super::results;
use crate::Result;
use crate::analysis::tails::{Baskets, MOST_WORK, work};
use crate::chart::format;
use crate::pages::Context;

/// What the other sizes together may cost unless the slow ones are asked for: about a second.
const QUICK_WORK: f64 = MOST_WORK / 50.0;

pub struct Sizes {
    pub(super) chosen: BasketRows,
    /// By size, all with the γ of the chosen size.
    pub tested: BTreeMap<usize, Baskets>,
    /// The number of distinct series.
    pub(super) largest: usize,
    slow: bool,
}

impl Sizes {
    /// `watch` sees the sizes so far before each further one is fitted.
    pub fn new(context: &Context, watch: impl Fn(&Self)) -> Result<Self> {
        let (settings, panel) = (&context.settings.tails, context.panel()?);
        let largest = results::ranking(context, panel)?.distinct().len();
        // The size may have been chosen for wider data.
        let size = settings.basket_size.min(largest);
        let chosen = BasketRows::new(context, size)?;
        let tested = BTreeMap::from([(size, chosen.all.clone())]);
        let mut sizes = Self { chosen, tested, largest, slow: settings.slow_sizes };

        let cost = |size: usize| work(largest, size, panel.rows());
        let mut others: Vec<usize> = (2..=largest).filter(|&other| other != size).collect();
        others.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        let mut budget = if sizes.slow { MOST_WORK } else { QUICK_WORK };
        for other in others {
            if cost(other) <= budget && Baskets::require(panel, other).is_ok() {
                budget -= cost(other);
                watch(&sizes);
                sizes.tested.insert(other, results::unscaled_baskets(context, other)?.scaled(sizes.chosen.all.scaling));
            }
        }
        Ok(sizes)
    }

    /// The note on the sizes that were not tested.
    pub fn left_out(&self) -> Option<String> {
        let missing: Vec<usize> = (2..=self.largest).filter(|size| !self.tested.contains_key(size)).collect();
        let span = |run: &[usize]| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => run[0].to_string(),
        };
        let cause = if missing.last()? >= &self.chosen.panel.rows() { ", or they need more rows" } else { "" };
        let advice = if self.slow { "Select" } else { "Include the slow sizes (--slow-sizes), or select" };
        Some(format!(
            "Baskets of {} series are left out: fitting them all would take too long{cause}. {advice} fewer series (--columns).",
            format::list(missing.chunk_by(|a, b| a + 1 == *b).map(span), 4)
        ))
    }
}
