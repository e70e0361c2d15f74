//! Standard errors of corner rho, from resamples inside the corner.
//!
//! A resample is a vector of counts, and its mid-ranks are running sums of them. Drawing the counts costs several
//! times more than using them, so all corners of one size share their resamples, and sixteen resamples go through the
//! lanes of a vector together. A corner's error therefore depends on its rows and the seed, and on no other corner.

use rand::Rng;
use rayon::prelude::*;

use super::Options;
use super::corner::{Corner, Products};
use crate::analysis::Estimator;
use crate::stats::lanes::each;
use crate::stats::random::{Generator, derive, stream};
use crate::stats::vector::widest;
use crate::{Progress, Result};

pub const LANES: usize = 16;
/// Single precision holds counts and ranks exactly, and sums this short to about seven digits.
const ROWS_A_SUM: usize = 256;

type Lanes = [f32; LANES];

/// Lanes that fill one cache line, and so are never fetched as two.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line(Lanes);

/// Sixteen resamples of m rows.
pub struct Resamples {
    /// For each place from 0 to m, the draws that fell before it, less m/2. The sum of the entries at the two ends of
    /// a tie is then its centred, doubled mid-rank.
    running: Vec<Line>,
}

/// Running sums of resampled values, each less the estimate so that their squares do not cancel.
#[derive(Clone, Copy, Default)]
struct Spread {
    count: f64,
    sum: f64,
    squares: f64,
}

/// The standard error of each corner, all of which have the same number of rows. Resamples in which a series is
/// constant are left out. Each corner, in each block of sixteen resamples, is as many steps as it has rows.
pub fn errors(corners: &[Corner], options: &Options, progress: &Progress) -> Result<Vec<Option<f64>>> {
    let rows = corners.first().map_or(0, |corner| corner.members.len());
    let centres: Vec<f64> = corners.iter().map(|corner| corner.rho(options.estimator).unwrap_or(0.0)).collect();
    let block = |block: usize| -> Result<Vec<Spread>> {
        progress.advance(rows * corners.len())?;
        let resamples = Resamples::draw(rows, &mut stream(derive(options.seed, rows as u64), block as u64));
        let wanted = LANES.min(options.resamples - block * LANES);
        let mut spreads = Vec::with_capacity(corners.len());
        widest(
            #[inline(always)]
            || {
                for (corner, &centre) in corners.iter().zip(&centres) {
                    spreads.push(Spread::of(&resamples.rho(corner, options.estimator)[..wanted], centre));
                }
            },
        );
        Ok(spreads)
    };
    let blocks: Vec<_> = (0..options.resamples.div_ceil(LANES)).into_par_iter().map(block).collect::<Result<_>>()?;
    let total = |corner: usize| blocks.iter().fold(Spread::default(), |total, block| total.plus(block[corner]));
    Ok((0..corners.len()).map(|corner| total(corner).deviation()).collect())
}

impl Resamples {
    pub fn draw(rows: usize, generator: &mut Generator) -> Self {
        let mut running = vec![Line::default(); rows + 1];
        for _ in 0..rows {
            for lane in (0..LANES).step_by(2) {
                // Each half of a word picks a row. That favours none by more than m/2³² of its chance.
                let word = generator.next_u64();
                for (lane, half) in [(lane, word >> 32), (lane + 1, word & u64::from(u32::MAX))] {
                    running[1 + ((half * rows as u64) >> 32) as usize].0[lane] += 1.0;
                }
            }
        }
        let mut total = [rows as f32 / -2.0; LANES];
        for Line(counts) in &mut running {
            total = add(total, *counts);
            *counts = total;
        }
        Self { running }
    }

    /// How often each resample holds the row at `place`.
    #[inline(always)]
    pub fn counts(&self, place: u32) -> Lanes {
        let (before, after) = (self.running[place as usize].0, self.running[place as usize + 1].0);
        each(|lane| after[lane] - before[lane])
    }

    /// The corner's rho in each resample; NaN where it has none.
    #[inline(always)]
    pub fn rho(&self, corner: &Corner, estimator: Estimator) -> [f64; LANES] {
        let [first, second, cross] = self.vector_sums(corner);
        each(
            #[inline(always)]
            |lane| {
                Products { first: first[lane], second: second[lane], cross: cross[lane] }
                    .rho(corner.members.len(), estimator)
            },
        )
    }

    /// Compiled apart: merged with what follows it, the loop is split into vectors of odd lengths, and slower.
    #[inline(never)]
    fn vector_sums(&self, corner: &Corner) -> [[f64; LANES]; 3] {
        widest(
            #[inline(always)]
            || self.sums(corner),
        )
    }

    /// One pass in the order of the second series, whose ranks are known once each of its ties is through.
    #[inline(always)]
    fn sums(&self, corner: &Corner) -> [[f64; LANES]; 3] {
        const ZERO: Lanes = [0.0; LANES];
        let mut totals = [[0.0; LANES]; 3];
        let (mut before_tie, mut tie_count, mut tie_ranks) = (self.running[0].0, ZERO, ZERO);
        let mut passed = 0;
        for members in corner.members.chunks(ROWS_A_SUM) {
            let (mut first, mut second, mut cross) = (ZERO, ZERO, ZERO);
            for member in members {
                let count = self.counts(member.place);
                let [start, end] = member.first_tie;
                let rank = add(self.running[start as usize].0, self.running[end as usize].0);
                let ranks = times(count, rank);
                first = add(first, times(ranks, rank));
                (tie_count, tie_ranks) = (add(tie_count, count), add(tie_ranks, ranks));
                passed += 1;
                if passed == member.second_tie[1] {
                    let after_tie = add(before_tie, tie_count);
                    let rank = add(before_tie, after_tie);
                    second = add(second, times(times(tie_count, rank), rank));
                    cross = add(cross, times(tie_ranks, rank));
                    (before_tie, tie_count, tie_ranks) = (after_tie, ZERO, ZERO);
                }
            }
            totals = [widened(totals[0], first), widened(totals[1], second), widened(totals[2], cross)];
        }
        totals
    }
}

impl Spread {
    #[inline(always)]
    fn of(values: &[f64], centre: f64) -> Self {
        let offsets = values.iter().filter(|value| !value.is_nan()).map(|value| value - centre);
        offsets.fold(Self::default(), |spread, sum| spread.plus(Self { count: 1.0, sum, squares: sum * sum }))
    }

    fn plus(self, other: Self) -> Self {
        Self { count: self.count + other.count, sum: self.sum + other.sum, squares: self.squares + other.squares }
    }

    fn deviation(self) -> Option<f64> {
        let squares = (self.squares - self.sum * self.sum / self.count).max(0.0);
        (self.count >= 2.0).then(|| (squares / (self.count - 1.0)).sqrt())
    }
}

#[inline(always)]
fn add(a: Lanes, b: Lanes) -> Lanes {
    each(|lane| a[lane] + b[lane])
}

#[inline(always)]
fn times(a: Lanes, b: Lanes) -> Lanes {
    each(|lane| a[lane] * b[lane])
}

#[inline(always)]
fn widened(total: [f64; LANES], part: Lanes) -> [f64; LANES] {
    each(|lane| total[lane] + f64::from(part[lane]))
}
