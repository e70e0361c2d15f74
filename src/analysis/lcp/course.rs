//! θ on every day under one set of critical values, and how well it foretells the next day.

use std::ops::Range;

use rayon::prelude::*;

use super::Procedure;
use super::ranked::{Ranked, blocks};
use crate::data::{Panel, Stamp};
use crate::setting::naming;
use crate::work::Work;
use crate::{Progress, Result};

/// The lists run parallel to `dates`.
pub struct Course {
    pub dates: Vec<Stamp>,
    /// On the chosen interval.
    pub adaptive: Vec<Fit>,
    /// On the moving window, once that is full.
    pub window: Vec<Option<Fit>>,
    pub global_theta: f64,
    pub procedure: Procedure,
}

/// θ on the rows that end on one day.
#[derive(Clone, Copy)]
pub struct Fit {
    pub theta: f64,
    pub length: usize,
    /// The log-density of the next day at that θ; absent on the last day.
    pub next_day: Option<f64>,
}

impl Course {
    /// The panel must hold the longest interval.
    pub(super) fn new(panel: &Panel, procedure: Procedure, window: usize, progress: &Progress) -> Result<Self> {
        let (days, reach) = (procedure.reach() - 1..panel.rows(), procedure.reach().max(window));
        let work =
            Work::steps([days.len(), procedure.reach()], 50.0) + Work::steps([panel.rows(), panel.width()], 250.0);
        let advice = naming!("Narrow the dates " Dates " or lower the steps " Steps "");
        progress.afford(work, "Choosing an interval for every day", advice)?;
        progress.begin("Choosing intervals", days.len())?;
        let ranked = Ranked::new(panel, progress)?;
        let fit_block = |block: Range<usize>| -> Result<Vec<(Fit, Option<Fit>)>> {
            let first = (block.start + 1).saturating_sub(reach);
            // One more row, to score the block's last day on.
            let sums = ranked.sums(first..panel.rows().min(block.end + 1), progress)?;
            let fit_day = |day: usize| {
                progress.advance(1)?;
                let end = day + 1 - first;
                let fit = |length: usize| {
                    let place = sums.last(length, end).peak().place;
                    let next_day = (end < sums.rows()).then(|| sums.over(end..end + 1).value(place));
                    Fit { theta: ranked.likelihood.theta(place), length, next_day }
                };
                Ok((fit(procedure.choose(&sums, end)), (window <= end).then(|| fit(window))))
            };
            block.map(fit_day).collect()
        };
        let blocks: Vec<Range<usize>> = blocks(days.clone(), reach).collect();
        let fits: Vec<Vec<_>> = blocks.into_par_iter().map(fit_block).collect::<Result<_>>()?;
        let (adaptive, window) = fits.into_iter().flatten().unzip();
        let global_theta = ranked.theta(std::slice::from_ref(&(0..panel.rows())), progress)?;
        Ok(Self { dates: panel.stamps()[days].to_vec(), adaptive, window, global_theta, procedure })
    }
}
