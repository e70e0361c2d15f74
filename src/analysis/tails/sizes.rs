//! Which basket sizes to compare: the chosen one, and then the cheapest others until the time is spent.

use std::collections::BTreeMap;

use super::baskets::{NANOSECONDS_A_TERM, work};
use super::ranking::Ranking;
use super::{Baskets, Options, run_baskets};
use crate::data::Panel;
use crate::work::Work;
use crate::{Progress, Result};

pub struct Sizes {
    pub chosen: usize,
    /// By size, all with the γ of the chosen size.
    pub tested: BTreeMap<usize, Baskets>,
    /// The number of distinct series.
    pub largest: usize,
}

impl Sizes {
    /// Only the chosen size, or the largest there is: the size may have been chosen for wider data.
    pub fn of_one(panel: &Panel, size: usize, options: &Options, progress: &Progress) -> Result<Self> {
        Baskets::require(panel, 2)?;
        let largest = Ranking::of_panel(panel, progress)?.distinct().len();
        let chosen = size.min(largest);
        Ok(Self { chosen, tested: BTreeMap::from([(chosen, run_baskets(panel, chosen, options, progress)?)]), largest })
    }

    /// Adds the other sizes that fit in about a second, or in about a minute if the `slow` ones are wanted.
    pub fn with_others(mut self, panel: &Panel, slow: bool, progress: &Progress) -> Result<Self> {
        let allowed = Work::steps([if slow { 50 } else { 1 }, 1_000_000_000], NANOSECONDS_A_TERM);
        let others = (2..=self.largest).filter(|&size| size != self.chosen);
        let mut others: Vec<(Work, usize)> =
            others.map(|size| (work(self.largest, size, panel.rows()), size)).collect();
        others.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let (scaling, mut spent) = (self.tested[&self.chosen].scaling, Work::steps([0], 0.0));
        for (cost, size) in others {
            if spent + cost <= allowed && Baskets::require(panel, size).is_ok() {
                spent = spent + cost;
                self.tested.insert(size, Baskets::of_panel(panel, size, progress)?.scaled(scaling));
            }
        }
        Ok(self)
    }

    /// The size from which on every basket tested rejects the Gaussian copula at level `alpha`.
    pub fn all_reject_from(&self, alpha: f64) -> Option<usize> {
        let all_reject = |(_, all): &(&usize, &Baskets)| all.rejected(alpha) == all.baskets.len();
        self.tested.iter().rev().take_while(all_reject).last().map(|(&size, _)| size)
    }
}
