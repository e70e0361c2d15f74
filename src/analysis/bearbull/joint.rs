//! The kernel of portfolio ρ(p): the mean over rows of Π max(p − U, 0), for a sample or a resample.
//!
//! As printed, every term has a factor p^d, which is 0 in floating point for a few hundred series. So each p − U is
//! divided by the largest it can be. No product then exceeds 1, and that of identical series keeps a sound size.

use rand::RngExt;
use rayon::prelude::*;

use super::options::portion;
use crate::analysis::{Estimator, pieces};
use crate::data::Panel;
use crate::stats::lanes::{add_to, each};
use crate::stats::random::Generator;
use crate::stats::recount::Standing;
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// The shares that go through the lanes of a vector together.
const LANES: usize = 8;
/// The rows between two looks at whether the work is cancelled.
const ROWS_A_CHECK: usize = 1024;

/// ρ(p) on each scale of the lower end, and on each of the upper.
pub type Ends = [Vec<Option<f64>>; 2];

/// The ranks of each series. The rows are sorted by them, so their order in the panel has no effect.
pub struct Ranks {
    series: Vec<Standing>,
    rows: usize,
}

/// Rows of the panel with how often each is drawn, ranked again.
pub struct Resample {
    counts: Vec<u8>,
    /// Doubled mid-ranks from the lower end.
    columns: Vec<Vec<u32>>,
    /// For each end and row, the doubled rank from that end of the series that is least extreme.
    mildest: [Vec<u32>; 2],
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
        let sorted = |series: usize| order.iter().map(|&row| ranks[series][row]).collect::<Vec<u32>>();
        let series = (0..panel.width()).into_par_iter().map(|series| Standing::new(&sorted(series))).collect();
        Ok(Self { series, rows: panel.rows() })
    }

    pub fn draw(&self, generator: &mut Generator, progress: &Progress) -> Result<Resample> {
        let (rows, mut counts) = (self.rows as u32, vec![0; self.rows]);
        (0..rows).for_each(|_| counts[generator.random_range(0..rows) as usize] += 1);
        self.resample(counts, progress)
    }

    /// The counts must sum to the number of rows.
    pub fn resample(&self, counts: Vec<u8>, progress: &Progress) -> Result<Resample> {
        let rows = counts.len();
        let (mut highest, mut lowest) = (vec![0; rows], vec![u32::MAX; rows]);
        let mut columns = Vec::with_capacity(self.series.len());
        for standing in &self.series {
            progress.check()?;
            let new = standing.recount(&counts).doubled_ranks();
            widest(
                #[inline(always)]
                || {
                    for ((high, low), &rank) in highest.iter_mut().zip(&mut lowest).zip(&new) {
                        (*high, *low) = (rank.max(*high), rank.min(*low));
                    }
                },
            );
            columns.push(new);
        }
        lowest.iter_mut().for_each(|rank| *rank = 2 * (rows as u32 + 1) - *rank);
        Ok(Resample { counts, columns, mildest: [highest, lowest] })
    }
}

impl Resample {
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
        let within = self.mildest[side].iter().zip(&self.counts).filter(|&(&rank, _)| f64::from(rank) <= reach);
        within.map(|(_, &count)| count as usize).sum()
    }

    #[inline(always)]
    fn add_products(&self, side: usize, rows: std::ops::Range<usize>, groups: &mut [Group]) {
        let (origin, direction) = if side == 0 { (0.0, 1.0) } else { (2.0 * (self.counts.len() + 1) as f64, -1.0) };
        for row in rows {
            let (count, mildest) = (self.counts[row], f64::from(self.mildest[side][row]));
            // One series outside the tail makes the product 0, and that is so on most rows.
            for group in groups.iter_mut().filter(|group| (count > 0) & (mildest < group.farthest)) {
                let mut products = [f64::from(count); LANES];
                for column in &self.columns {
                    let rank = origin + direction * f64::from(column[row]);
                    products = each(|lane| products[lane] * ((group.reach[lane] - rank).max(0.0) * group.unit[lane]));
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
