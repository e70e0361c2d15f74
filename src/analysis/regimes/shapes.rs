//! One pass through the rows that tries splits of every shape: a number of rows before, against a number after.
//!
//! A scale cuts the rows into blocks, counted from the last row so that the newest rows are always tried. Its shapes
//! set 5 blocks against 5, 11 or 25, on either side. With the shortest regime at 20 rows, blocks hold 4, 6, 9, 14, …
//! rows, so the first scale compares 20 rows with 20, 44 and 100, every 4 rows. Blocks grow by half from scale to
//! scale, so all scales together have about 0.75 block ends for each row, and the work is linear in the rows.

use super::scores::Scores;
use super::sums::{Eight, Rows, Statistic, Stretch, Sums, weight};
use crate::{Progress, Result};

/// The lengths of a scale's sides, in blocks.
const SIDES: [usize; 3] = [5, 11, 25];
/// The shapes of a scale, as the places in [`SIDES`] of the side before and the side after.
const SHAPES: [[usize; 2]; 5] = [[0, 0], [1, 0], [2, 0], [0, 1], [0, 2]];
/// About how many splits of the whole sample are tried.
const WHOLE_SPLITS: usize = 200;
/// The number of the shape that splits the whole sample. Those of the scales follow it.
pub(super) const WHOLE: usize = 0;

/// The rows from `start` up to `at`, against those from `at` up to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Split {
    pub start: usize,
    pub at: usize,
    pub end: usize,
}

/// The memory of a pass, which can be used again.
pub(super) struct Sweep<'a> {
    scores: &'a Scores,
    shortest: usize,
    scales: Vec<Scale>,
}

struct Scale {
    /// The rows in a block.
    block: usize,
    /// The running sums at the last few ends of blocks.
    sums: Ring<Sums>,
    /// For each of the [`SIDES`], the stretches of that length that ended there.
    stretches: [Ring<Stretch>; 3],
}

/// The last few items of a sequence, by their number in it.
struct Ring<T>(Vec<T>);

/// The rows in a block at each scale that has room for two sides.
pub(super) fn blocks(rows: usize, shortest: usize) -> impl Iterator<Item = usize> {
    let finest = shortest.div_ceil(SIDES[0]) as f64;
    (0..)
        .map(move |scale| (finest * 1.5_f64.powi(scale)).round() as usize)
        .take_while(move |b| 2 * SIDES[0] * b <= rows)
}

impl<'a> Sweep<'a> {
    pub fn new(scores: &'a Scores, shortest: usize) -> Self {
        let scale = |block| Scale {
            block,
            sums: Ring::new(SIDES[2], Sums::zero(scores)),
            // A short side waits for the longest to follow it, and a longer one only for a short one.
            stretches: [SIDES[2], SIDES[0], SIDES[0]].map(|wait| Ring::new(wait, Stretch::empty(scores))),
        };
        Self { scores, shortest, scales: blocks(scores.rows(), shortest).map(scale).collect() }
    }

    pub fn shapes(&self) -> usize {
        1 + self.scales.len() * SHAPES.len()
    }

    /// Passes the number of each split's shape, the split and [both](Statistic::BOTH) its statistics to `visit`.
    #[inline(always)]
    pub fn run(
        &mut self,
        order: &[Rows],
        progress: &Progress,
        mut visit: impl FnMut(usize, Split, [Eight; 2]),
    ) -> Result<()> {
        let (scores, rows) = (self.scores, order.len());
        let (zero, mut sums) = (Sums::zero(scores), Sums::zero(scores));
        let (mut before, mut after) = (Stretch::empty(scores), Stretch::empty(scores));
        let mut block_ends: Vec<usize> = self.scales.iter().map(|scale| rows % scale.block).collect();
        let mut whole_splits = (self.shortest..=rows - self.shortest).step_by(rows.div_ceil(WHOLE_SPLITS)).peekable();
        let mut row = 0;
        while let Some(next) = block_ends.iter().chain(whole_splits.peek()).copied().min().filter(|&next| next <= rows)
        {
            progress.check()?;
            sums.add(scores, &order[row..next]);
            row = next;
            if whole_splits.next_if_eq(&row).is_some() {
                before.set(scores, &zero, &sums, row);
                after.set(scores, &sums, &zero, rows - row);
                // The other shapes look after the ends, so this one can favour the middle, where it sees most.
                let central = (row as f32 * (rows - row) as f32).sqrt() / rows as f32;
                let statistics = both(&before, &after, weight(row, rows - row) * central);
                visit(WHOLE, Split { start: 0, at: row, end: rows }, statistics);
            }
            for (number, (scale, end)) in self.scales.iter_mut().zip(&mut block_ends).enumerate() {
                if *end == row {
                    scale.end_block(scores, &sums, row, 1 + number * SHAPES.len(), &mut visit);
                    *end += scale.block;
                }
            }
        }
        Ok(())
    }
}

impl Scale {
    /// Tries the splits whose later side ends before row `end`, which the running `sums` have just reached.
    #[inline(always)]
    fn end_block(
        &mut self,
        scores: &Scores,
        sums: &Sums,
        end: usize,
        first_shape: usize,
        visit: &mut impl FnMut(usize, Split, [Eight; 2]),
    ) {
        let blocks = end / self.block;
        self.sums.at_mut(blocks).copy_from(sums);
        for (stretches, side) in self.stretches.iter_mut().zip(SIDES) {
            if side <= blocks {
                stretches.at_mut(blocks).set(scores, self.sums.at(blocks - side), sums, side * self.block);
            }
        }
        for (shape, [earlier, later]) in (first_shape..).zip(SHAPES) {
            if SIDES[earlier] + SIDES[later] <= blocks {
                let (before, after) = (SIDES[earlier] * self.block, SIDES[later] * self.block);
                let sides = (self.stretches[earlier].at(blocks - SIDES[later]), self.stretches[later].at(blocks));
                let split = Split { start: end - after - before, at: end - after, end };
                visit(shape, split, both(sides.0, sides.1, weight(before, after)));
            }
        }
    }
}

#[inline(always)]
fn both(before: &Stretch, after: &Stretch, weight: f32) -> [Eight; 2] {
    [Statistic::Level.between(before, after, weight), Statistic::Pattern.between(before, after, weight)]
}

impl<T: Clone> Ring<T> {
    /// With room for the newest item and `older` more.
    fn new(older: usize, item: T) -> Self {
        Self(vec![item; older + 1])
    }

    #[inline(always)]
    fn at(&self, number: usize) -> &T {
        &self.0[number % self.0.len()]
    }

    #[inline(always)]
    fn at_mut(&mut self, number: usize) -> &mut T {
        let length = self.0.len();
        &mut self.0[number % length]
    }
}
