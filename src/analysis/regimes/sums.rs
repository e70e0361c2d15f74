//! The correlations of any stretch of rows from running sums, and the two statistics that compare two stretches.
//!
//! Eight orders of the rows, shuffles or resamples, are followed side by side, one in each lane of a vector.

use super::scores::{MOST_SERIES, Scores};
use crate::stats::lanes::{LANES, each, keep_whole};
use crate::stats::pair_count;
use crate::stats::vector::ln;

/// One number for each of eight orders. Seven digits are plenty for a comparison with shuffles.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(super) struct Eight(pub [f32; LANES]);

/// The row that each of eight orders has at one place.
pub(super) type Rows = [u32; LANES];

/// A series with less than this share of its usual mean square stands still, and its correlations fade to zero.
const STANDING_STILL: f32 = 0.01;
/// Smaller differences are rounding, as between two stretches of identical series.
const ROUNDING: f32 = 1e-4;

/// What is compared across a split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Statistic {
    /// The average correlation, on a scale where its noise does not depend on its size.
    Level,
    /// Every pair's correlation, whichever way it moves.
    Pattern,
}

/// The sums of all products of scores over the rows so far, in the order of [`products`](super::scores::products).
///
/// Each product has its overall mean taken off, so the sums stay small and a difference of two keeps its digits.
#[derive(Clone)]
pub(super) struct Sums(Vec<Eight>);

/// The correlations of one stretch of rows.
#[derive(Clone)]
pub(super) struct Stretch {
    pairs: Vec<Eight>,
    level: Eight,
}

impl Statistic {
    pub const BOTH: [Self; 2] = [Self::Level, Self::Pattern];

    /// How much two stretches differ, times `weight`.
    #[inline(always)]
    pub fn between(self, before: &Stretch, after: &Stretch, weight: f32) -> Eight {
        let size: [f32; LANES] = match self {
            Self::Level => each(|lane| (after.level.0[lane] - before.level.0[lane]).abs()),
            Self::Pattern => {
                let mut squares = [0.0; LANES];
                for (before, after) in before.pairs.iter().zip(&after.pairs) {
                    keep_whole();
                    squares = each(|lane| {
                        let middle = 0.5 * (before.0[lane] + after.0[lane]);
                        // The noise of a correlation r goes as 1 − r², and the margin keeps duplicates finite.
                        let step = (after.0[lane] - before.0[lane]) / at_least(0.02, 1.02 - middle * middle);
                        squares[lane] + step * step
                    });
                }
                each(|lane| (squares[lane] / before.pairs.len() as f32).sqrt())
            }
        };
        Eight(each(|lane| if size[lane] > ROUNDING { weight * size[lane] } else { 0.0 }))
    }
}

/// √(ab/(a + b)), which gives a difference between `before` and `after` rows the same noise at any lengths.
#[inline(always)]
pub(super) fn weight(before: usize, after: usize) -> f32 {
    (before as f32 * after as f32 / (before + after) as f32).sqrt()
}

impl Sums {
    /// Of no rows, and so also of all rows in any order.
    pub fn zero(scores: &Scores) -> Self {
        Self(vec![Eight::default(); scores.means.len()])
    }

    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self) {
        self.0.copy_from_slice(&other.0);
    }

    /// Adds these rows, one after another.
    #[inline(always)]
    pub fn add(&mut self, scores: &Scores, places: &[Rows]) {
        let mut gathered = [Eight::default(); MOST_SERIES];
        for rows in places {
            for (lane, &row) in rows.iter().enumerate() {
                gathered.iter_mut().zip(scores.row(row)).for_each(|(series, &score)| series.0[lane] = score);
            }
            let mut first = 0;
            for (series, own) in gathered[..scores.width].iter().enumerate() {
                let (sums, means) = (&mut self.0[first..=first + series], &scores.means[first..=first + series]);
                sums[0] = Eight(each(|lane| sums[0].0[lane] + (own.0[lane] * own.0[lane] - means[0])));
                for ((sum, mean), other) in sums[1..].iter_mut().zip(&means[1..]).zip(&gathered) {
                    keep_whole();
                    *sum = Eight(each(|lane| sum.0[lane] + (own.0[lane] * other.0[lane] - mean)));
                }
                first += series + 1;
            }
        }
    }
}

impl Stretch {
    pub fn empty(scores: &Scores) -> Self {
        Self { pairs: vec![Eight::default(); pair_count(scores.width)], level: Eight::default() }
    }

    /// Becomes the stretch of the `rows` rows that took the sums from `start` to `end`.
    #[inline(always)]
    pub fn set(&mut self, scores: &Scores, start: &Sums, end: &Sums, rows: usize) {
        let rows = rows as f32;
        let mut scales = [Eight::default(); MOST_SERIES];
        // In a loop of their own, the slow roots and divisions overlap.
        for (series, scale) in scales[..scores.width].iter_mut().enumerate() {
            keep_whole();
            let square = pair_count(series + 1);
            let (start, end, usual) = (start.0[square].0, end.0[square].0, rows * scores.means[square]);
            *scale = Eight(each(|lane| 1.0 / at_least(STANDING_STILL * rows, end[lane] - start[lane] + usual).sqrt()));
        }
        let mut total = [0.0; LANES];
        let mut first = 0;
        for series in 0..scores.width {
            let own = first..first + series + 1;
            let (start, end, means) = (&start.0[own.clone()], &end.0[own.clone()], &scores.means[own]);
            let scale = scales[series].0;
            let pairs = &mut self.pairs[first - series..first];
            for ((((pair, start), end), mean), other) in
                pairs.iter_mut().zip(&start[1..]).zip(&end[1..]).zip(&means[1..]).zip(&scales)
            {
                keep_whole();
                let correlation: [f32; LANES] =
                    each(|lane| (end.0[lane] - start.0[lane] + rows * mean) * scale[lane] * other.0[lane]);
                total = each(|lane| total[lane] + correlation[lane]);
                *pair = Eight(correlation);
            }
            first += series + 1;
        }
        // Fisher's transformation for d series: half the log of the common variance over each series' own.
        let (share, others) = (1.0 / self.pairs.len() as f32, (scores.width - 1) as f32);
        let ratio: [f32; LANES] = each(|lane| {
            let mean = total[lane] * share;
            at_least(0.001, 1.0 + others * mean) / at_least(0.001, 1.0 - mean)
        });
        self.level = Eight(each(|lane| 0.5 * ln(ratio[lane].into()) as f32));
    }
}

/// Like `f32::max`, whose care for NaN costs two more vector instructions.
#[inline(always)]
pub(super) fn at_least(floor: f32, value: f32) -> f32 {
    if value > floor { value } else { floor }
}
