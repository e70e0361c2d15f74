//! The kernel of portfolio ρ(p): the mean over rows of Π max(p − U, 0), for a sample or a resample.
//!
//! As printed, every term has a factor p^d, which is 0 in floating point for a few hundred series. So each p − U is
//! divided by the largest it can be. No product then exceeds 1, and that of identical series keeps a sound size.

use std::ops::Range;
use std::sync::Arc;

use rand::RngExt;
use rayon::prelude::*;

use super::options::portion;
use crate::analysis::{Estimator, pieces};
use crate::data::Panel;
use crate::stats::lanes::{add_to, each};
use crate::stats::random::Generator;
use crate::stats::recount::{Recount, Standing};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// The shares that go through the lanes of a vector together.
const LANES: usize = 8;
/// The rows between two looks at whether the work is cancelled.
const ROWS_A_CHECK: usize = 256;

/// ρ(p) on each scale of the lower end, and on each of the upper.
pub type Ends = [Vec<Option<f64>>; 2];

/// The ranks of each series. The rows are sorted by them, so their order in the panel has no effect.
pub struct Ranks {
    series: Vec<Standing>,
    rows: usize,
}

/// Rows of the panel with how often each is drawn, ranked again.
pub struct Resample<'a> {
    counts: Vec<u8>,
    series: Vec<Recount<'a>>,
}

/// Turns doubled ranks into factors at one share, and their mean product into ρ(p).
#[derive(Clone, Copy)]
pub struct Scale {
    /// The doubled rank at which U = p.
    reach: f64,
    /// One over the largest distance from there.
    unit: f64,
    /// The mean product of independent series.
    independent: f64,
    /// The mean product of identical series.
    identical: f64,
}

impl Scale {
    pub fn new(rows: usize, width: usize, share: f64, estimator: Estimator) -> Self {
        let power = width as i32;
        match estimator {
            Estimator::Paper => {
                let reach = 2.0 * portion(rows, share);
                let (independent, identical) = ((share / 2.0).powi(power), share / (width + 1) as f64);
                Self { reach, unit: 1.0 / reach, independent, identical }
            }
            Estimator::Corrected => {
                let reach = 2.0 * portion(rows + 1, share);
                let unit = if reach > 2.0 { 1.0 / (reach - 2.0) } else { 0.0 };
                let factors = (1..=rows).map(|rank| (reach - 2.0 * rank as f64) * unit).take_while(|&g| g > 0.0);
                let (sum, powers) = factors.fold((0.0, 0.0), |(sum, powers), g| (sum + g, powers + g.powi(power)));
                Self { reach, unit, independent: (sum / rows as f64).powi(power), identical: powers / rows as f64 }
            }
        }
    }

    fn rho(&self, mean_product: f64) -> Option<f64> {
        let range = self.identical - self.independent;
        (range > 0.0).then(|| (mean_product - self.independent) / range)
    }
}

impl Ranks {
    pub fn new(panel: &Panel, progress: &Progress) -> Result<Self> {
        let rank = |series| progress.check().map(|()| panel.doubled_ranks(series));
        let ranks: Vec<_> = (0..panel.width()).into_par_iter().map(rank).collect::<Result<_>>()?;
        let row = |row: usize| ranks.iter().map(move |column| column[row]);
        let mut order: Vec<usize> = (0..panel.rows()).collect();
        order.sort_unstable_by(|&a, &b| row(a).cmp(row(b)));
        let standing = |column: &Arc<[u32]>| {
            progress.check().map(|()| Standing::new(&order.iter().map(|&row| column[row]).collect::<Vec<_>>()))
        };
        Ok(Self { series: ranks.par_iter().map(standing).collect::<Result<_>>()?, rows: panel.rows() })
    }

    pub fn draw(&self, generator: &mut Generator, progress: &Progress) -> Result<Resample<'_>> {
        let mut counts = vec![0; self.rows];
        (0..self.rows).for_each(|_| counts[generator.random_range(0..self.rows as u32) as usize] += 1);
        self.resample(counts, progress)
    }

    /// The counts must sum to the number of rows.
    pub fn resample(&self, counts: Vec<u8>, progress: &Progress) -> Result<Resample<'_>> {
        let series = self.series.iter().map(|series| progress.check().map(|()| series.recount(&counts)));
        Ok(Resample { series: series.collect::<Result<_>>()?, counts })
    }
}

impl Resample<'_> {
    pub fn rho(&self, scales: &[Vec<Scale>; 2], progress: &Progress) -> Result<Ends> {
        let rows = self.counts.len();
        let end = |side: usize| -> Result<Vec<Option<f64>>> {
            let mut groups: Vec<Group> = scales[side].chunks(LANES).map(Group::new).collect();
            for piece in pieces(0..rows, ROWS_A_CHECK) {
                progress.check()?;
                widest(
                    #[inline(always)]
                    || self.add_products(side, piece, &mut groups),
                );
            }
            let sums = groups.iter().flat_map(|group| group.sums);
            Ok(scales[side].iter().zip(sums).map(|(scale, sum)| scale.rho(sum / rows as f64)).collect())
        };
        Ok([end(0)?, end(1)?])
    }

    /// The rows on which R/n is at most `share` in every series, counted from one end.
    pub fn rows_within(&self, side: usize, share: f64) -> usize {
        let reach = portion(2 * self.counts.len(), share);
        let is_within =
            |&row: &usize| self.series.iter().all(|series| f64::from(self.depth(series, side, row)) <= reach);
        (0..self.counts.len()).filter(is_within).map(|row| usize::from(self.counts[row])).sum()
    }

    /// A row's doubled rank from one end of a series.
    #[inline(always)]
    fn depth(&self, series: &Recount, side: usize, row: usize) -> u32 {
        if side == 0 { series.doubled_rank(row) } else { 2 * (self.counts.len() as u32 + 1) - series.doubled_rank(row) }
    }

    #[inline(always)]
    fn add_products(&self, side: usize, rows: Range<usize>, groups: &mut [Group]) {
        // One series outside the tail makes the product 0, and that is so on most rows. So each series in turn thins
        // them out, and without a branch, since whether a row stays is a coin toss.
        let farthest = groups.iter().map(|group| group.farthest).fold(0.0, f64::max).ceil() as u32;
        // The rows are in the order of the first series, so most pieces lie outside its tail altogether.
        if [rows.start, rows.end - 1].iter().all(|&row| self.depth(&self.series[0], side, row) >= farthest) {
            return;
        }
        let mut rows: Vec<usize> = rows.collect();
        for series in &self.series {
            let mut kept = 0;
            for place in 0..rows.len() {
                let row = rows[place];
                rows[kept] = row;
                kept += usize::from((self.counts[row] > 0) & (self.depth(series, side, row) < farthest));
            }
            rows.truncate(kept);
        }
        let mut depths = vec![0; self.series.len()];
        for row in rows {
            depths.iter_mut().zip(&self.series).for_each(|(depth, series)| *depth = self.depth(series, side, row));
            let mildest = f64::from(depths.iter().copied().max().unwrap_or(0));
            for group in groups.iter_mut().filter(|group| mildest < group.farthest) {
                let mut products = [f64::from(self.counts[row]); LANES];
                for depth in depths.iter().copied().map(f64::from) {
                    products = each(|lane| products[lane] * ((group.reach[lane] - depth).max(0.0) * group.unit[lane]));
                }
                add_to(&mut group.sums, products);
            }
        }
    }
}

/// Up to eight scales side by side, with their running sums.
struct Group {
    reach: [f64; LANES],
    unit: [f64; LANES],
    farthest: f64,
    sums: [f64; LANES],
}

impl Group {
    fn new(scales: &[Scale]) -> Self {
        let reach = each(|lane| scales.get(lane).map_or(0.0, |scale| scale.reach));
        let unit = each(|lane| scales.get(lane).map_or(0.0, |scale| scale.unit));
        Self { reach, unit, farthest: reach.into_iter().fold(0.0, f64::max), sums: [0.0; LANES] }
    }
}
