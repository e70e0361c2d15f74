//! What a set of series gives together on each row of a block of resamples, and the products of two such sets.

use std::ops::Range;

use super::sides::Block;
use crate::analysis::rho::{Formula, Measure};
use crate::stats::lanes::{LANES, Lane, each, keep_whole};
use crate::stats::vector::has_many_registers;

/// Four heads against four tails keep 16 sums in registers, where there are as many.
pub(super) const TILE: usize = 4;

/// For each slot, the product of the series' factors, or the sum of their centred ranks.
pub(super) type Plane = Vec<Lane>;

/// How series join in a plane.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub pairwise: bool,
    centre: Lane,
    unit: Lane,
}

impl Rule {
    pub fn new(measure: Measure, formula: &Formula) -> Self {
        let (centre, unit) = (Lane::splat(formula.centre), Lane::splat(1.0 / formula.slots));
        Self { pairwise: measure == Measure::Pairwise, centre, unit }
    }

    /// Makes `plane` that of no series.
    #[inline(always)]
    pub fn clear(self, plane: &mut Plane, slots: usize) {
        plane.clear();
        plane.resize(slots, Lane::splat(if self.pairwise { 0.0 } else { 1.0 }));
    }

    /// Makes `plane` that of `base` and one more series.
    #[inline(always)]
    pub fn extend(self, plane: &mut Plane, base: &[Lane], ranks: &[[i16; LANES]]) {
        plane.resize(base.len(), Lane::default());
        for ((value, &base), &ranks) in plane.iter_mut().zip(base).zip(ranks) {
            keep_whole();
            *value = self.join(base, self.term(ranks));
        }
    }

    /// Joins these series to `plane`.
    #[inline(always)]
    pub fn absorb(self, plane: &mut [Lane], series: Range<usize>, block: &Block) {
        for series in series {
            for (value, &ranks) in plane.iter_mut().zip(block.ranks(series)) {
                keep_whole();
                *value = self.join(*value, self.term(ranks));
            }
        }
    }

    /// Joins the series of `other` to `plane`.
    #[inline(always)]
    pub fn merge(self, plane: &mut [Lane], other: &[Lane]) {
        for (value, &other) in plane.iter_mut().zip(other) {
            keep_whole();
            *value = self.join(*value, other);
        }
    }

    #[inline(always)]
    fn term(self, ranks: [i16; LANES]) -> Lane {
        if self.pairwise { Lane::of_whole(ranks) } else { (self.centre - Lane::of_whole(ranks)) * self.unit }
    }

    #[inline(always)]
    pub fn join(self, a: Lane, b: Lane) -> Lane {
        if self.pairwise { a + b } else { a * b }
    }
}

/// Multiplies each slot by how often its row was drawn.
#[inline(always)]
pub(super) fn weigh(plane: &mut [Lane], block: &Block) {
    for (value, &count) in plane.iter_mut().zip(&block.counts) {
        keep_whole();
        *value = *value * count;
    }
}

/// The sum over the slots of each head times each tail.
#[inline(always)]
pub(super) fn tile<const TAILS: usize>(heads: [&[Lane]; TILE], tails: [&[Lane]; TAILS]) -> [[Lane; TAILS]; TILE] {
    if has_many_registers() {
        return tile_at_once(heads, tails);
    }
    let mut sums = [[Lane::default(); TAILS]; TILE];
    for (column, tail) in tails.into_iter().enumerate() {
        for (row, [sum]) in sums.iter_mut().zip(tile_at_once(heads, [tail])) {
            row[column] = sum;
        }
    }
    sums
}

#[inline(always)]
fn tile_at_once<const TAILS: usize>(heads: [&[Lane]; TILE], tails: [&[Lane]; TAILS]) -> [[Lane; TAILS]; TILE] {
    let slots = heads[0].len();
    let heads: [&[Lane]; TILE] = each(|head| &heads[head][..slots]);
    let tails: [&[Lane]; TAILS] = each(|tail| &tails[tail][..slots]);
    let [mut first, mut second, mut third, mut fourth] = [[Lane::default(); TAILS]; TILE];
    for (slot, &value) in heads[0].iter().enumerate() {
        add_products(&mut first, value, &tails, slot);
        add_products(&mut second, heads[1][slot], &tails, slot);
        add_products(&mut third, heads[2][slot], &tails, slot);
        add_products(&mut fourth, heads[3][slot], &tails, slot);
    }
    [first, second, third, fourth]
}

#[inline(always)]
fn add_products<const TAILS: usize>(sums: &mut [Lane; TAILS], head: Lane, tails: &[&[Lane]; TAILS], slot: usize) {
    for (sum, tail) in sums.iter_mut().zip(tails) {
        *sum = *sum + head * tail[slot];
    }
}

#[inline(always)]
pub(super) fn sum_of_squares(values: impl Iterator<Item = Lane>, block: &Block) -> Lane {
    let mut sum = Lane::default();
    for (value, &count) in values.zip(&block.counts) {
        sum = sum + count * value * value;
    }
    sum
}

/// The sum of the squared centred ranks of one series.
#[inline(always)]
pub(super) fn own_square(series: usize, block: &Block) -> Lane {
    sum_of_squares(block.ranks(series).iter().map(|&ranks| Lane::of_whole(ranks)), block)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tile_has_the_same_bits_at_once_and_tail_by_tail() {
        let plane = |seed: usize| -> Plane {
            (0..37).map(|slot| Lane(each(|lane| ((seed * 300 + slot * LANES + lane) as f64).sin()))).collect()
        };
        let planes: Vec<Plane> = (0..2 * TILE).map(plane).collect();
        let [heads, tails] = [0, TILE].map(|first| each::<_, TILE>(|place| &planes[first + place][..]));
        let (chosen, at_once) = (tile(heads, tails), tile_at_once(heads, tails));
        for (head, tail) in (0..TILE).flat_map(|head| (0..TILE).map(move |tail| (head, tail))) {
            let plain = heads[head].iter().zip(tails[tail]).fold(Lane::default(), |sum, (&a, &b)| sum + a * b);
            assert_eq!([chosen[head][tail].0, at_once[head][tail].0], [plain.0; 2]);
        }
    }
}
