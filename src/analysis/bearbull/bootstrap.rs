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
use crate::stats::lanes::{each, keep_whole};
use crate::stats::random::{Generator, derive, stream};
use crate::stats::vector::widest;
use crate::{Progress, Result};

pub const LANES: usize = 16;
/// Single precision holds counts and ranks exactly, and sums this short to about seven digits.
const ROWS_A_SUM: usize = 256;

pub type Lanes = [f32; LANES];

/// Lanes that fill one cache line, and so are never fetched as two.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Line(Lanes);

/// Sixteen resamples of m rows.
#[derive(Default)]
pub struct Resamples {
    /// For each place from 0 to m, the draws that fell before it, less m/2. The sum of the entries at the two ends of
    /// a tie is then its centred, doubled mid-rank.
    running: Vec<Line>,
    /// The sum of the squares of those ranks in a series without ties. The order of its rows does not change it.
    untied_squares: [f64; LANES],
    /// m, which differs between resamples whose corners were cut again.
    sizes: [f64; LANES],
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
    // Corners with the same ranks have the same error. Copies of a series have them, and so do most small corners.
    let mut distinct: Vec<&Corner> = corners.iter().collect();
    distinct.sort_unstable_by_key(|corner| &corner.members);
    distinct.dedup_by(|a, b| a.members == b.members);
    let centres: Vec<f64> = distinct.iter().map(|corner| corner.rho(options.estimator).unwrap_or(0.0)).collect();
    let block = |block: usize| -> Result<Vec<Spread>> {
        progress.advance(rows * corners.len())?;
        let resamples = Resamples::draw(rows, &mut stream(derive(options.seed, rows as u64), block as u64));
        let wanted = LANES.min(options.resamples - block * LANES);
        let mut spreads = Vec::with_capacity(distinct.len());
        widest(
            #[inline(always)]
            || {
                for (corner, &centre) in distinct.iter().zip(&centres) {
                    spreads.push(Spread::of(resamples.rho(corner, options.estimator), wanted, centre));
                }
            },
        );
        Ok(spreads)
    };
    let blocks: Vec<_> = (0..options.resamples.div_ceil(LANES)).into_par_iter().map(block).collect::<Result<_>>()?;
    let total = |corner: usize| blocks.iter().fold(Spread::default(), |total, block| total.plus(block[corner]));
    let errors: Vec<Option<f64>> = (0..distinct.len()).map(|corner| total(corner).deviation()).collect();
    Ok(corners.iter().map(|corner| errors[distinct.partition_point(|other| other.members < corner.members)]).collect())
}

/// How often each of sixteen resamples draws each row.
pub fn draw_counts(rows: usize, generator: &mut Generator) -> Vec<[u8; LANES]> {
    // Bytes keep the scattered writes of a large corner in the cache. No row is ever drawn 256 times: the chance
    // is below 1/256!.
    let mut counts = vec![[0_u8; LANES]; rows];
    for _ in 0..rows {
        for lane in (0..LANES).step_by(2) {
            // Each half of a word picks a row. That favours none by more than m/2³² of its chance.
            let word = generator.next_u64();
            for (lane, half) in [(lane, word >> 32), (lane + 1, word & u64::from(u32::MAX))] {
                counts[((half * rows as u64) >> 32) as usize][lane] += 1;
            }
        }
    }
    counts
}

impl Resamples {
    pub fn draw(rows: usize, generator: &mut Generator) -> Self {
        let counts = draw_counts(rows, generator);
        let mut running = vec![Line([rows as f32 / -2.0; LANES]); rows + 1];
        widest(
            #[inline(always)]
            || {
                let mut total = running[0].0;
                for (line, counts) in running[1..].iter_mut().zip(&counts) {
                    keep_whole();
                    total = add(total, each(|lane| f32::from(counts[lane])));
                    *line = Line(total);
                }
            },
        );
        let resamples = Self { running, untied_squares: [0.0; LANES], sizes: [rows as f64; LANES] };
        Self { untied_squares: resamples.untied_cross(&(0..rows as u32).collect::<Vec<_>>()), ..resamples }
    }

    /// Becomes the resamples that hold each place so often.
    #[inline(always)]
    pub fn refill(&mut self, places: usize, counts: impl Fn(usize) -> Lanes) {
        self.running.resize(places + 1, Line([0.0; LANES]));
        let (mut total, mut cubes) = ([0.0; LANES], [0.0; LANES]);
        for (place, line) in self.running[..places].iter_mut().enumerate() {
            let count = counts(place);
            *line = Line(total);
            (total, cubes) = (add(total, count), add(cubes, times(times(count, count), count)));
        }
        self.running[places] = Line(total);
        let less_half = each(|lane| -0.5 * total[lane]);
        for line in &mut self.running {
            keep_whole();
            line.0 = add(line.0, less_half);
        }
        self.sizes = each(|lane| f64::from(total[lane]));
        // A row that is drawn c times is a tie, which takes (c³ − c)/3 from the (m³ − m)/3 of distinct ranks.
        self.untied_squares = each(|lane| (self.sizes[lane].powi(3) - f64::from(cubes[lane])) / 3.0);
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
        let (cross, own) = match &corner.untied {
            Some(places) => (self.untied_cross(places), self.untied_squares),
            None => {
                let [first, second, cross] = self.vector_sums(corner);
                (cross, each(|lane| (first[lane] * second[lane]).sqrt()))
            }
        };
        each(
            #[inline(always)]
            |lane| Products { cross: cross[lane], own: own[lane] }.rho(self.sizes[lane], estimator),
        )
    }

    /// The one sum that differs between corners without ties, from their places in the order of the second series.
    #[inline(never)]
    fn untied_cross(&self, places: &[u32]) -> [f64; LANES] {
        widest(
            #[inline(always)]
            || {
                let (mut total, mut before) = ([0.0; LANES], self.running[0].0);
                for places in places.chunks(ROWS_A_SUM) {
                    let mut cross = [0.0; LANES];
                    for &place in places {
                        let count = self.counts(place);
                        let rank = add(self.running[place as usize].0, self.running[place as usize + 1].0);
                        let after = add(before, count);
                        cross = add(cross, times(times(count, rank), add(before, after)));
                        before = after;
                    }
                    total = widened(total, cross);
                }
                total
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
    /// Of the first `wanted` values.
    #[inline(always)]
    fn of(values: [f64; LANES], wanted: usize, centre: f64) -> Self {
        let counts = each(|lane| f64::from((lane < wanted) & !values[lane].is_nan()));
        let offsets = each(|lane| if counts[lane] > 0.0 { values[lane] - centre } else { 0.0 });
        Self { count: total(counts), sum: total(offsets), squares: total(each(|lane| offsets[lane] * offsets[lane])) }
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

/// By halves, which vectorises where one running sum cannot.
#[inline(always)]
fn total(lanes: [f64; LANES]) -> f64 {
    let eight: [f64; 8] = each(|lane| lanes[lane] + lanes[lane + 8]);
    let four: [f64; 4] = each(|lane| eight[lane] + eight[lane + 4]);
    (four[0] + four[2]) + (four[1] + four[3])
}
