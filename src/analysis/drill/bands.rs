//! The sums of the sub-portfolios that drop two head series, on a wide panel.
//!
//! These are nearly all the nodes of a default run, and each has one tail, which leaves the lattice's own split no
//! matrix to multiply. So the series are split anew after each band of first dropped series: the planes that lack one
//! series of the band meet the planes that lack one later series.
//!
//! With four series and a band of A and B, the rows of the product are B (lacking A) and A (lacking B), and its columns
//! are D (lacking C) and C (lacking D). That gives BD, BC, AD and AC. The node CD, which lacks both of the band, is left
//! for a second step.

use std::ops::Range;

use super::lattice::{BAND, Lattice};
use super::planes::{Plane, Rule, TILE, own_square, sum_of_squares, tile, weigh};
use super::sides::Block;
use crate::analysis::pieces;
use crate::stats::lanes::{Lane, each};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// Computes the sums of one band, keeping its planes from call to call.
pub(super) struct Band<'a> {
    lattice: &'a Lattice,
    /// The band: the series that its nodes drop first.
    firsts: Range<usize>,
    /// The later head series, a few at a time so that their planes stay in the processor's cache.
    groups: Vec<Group>,
    rows: EachLackingOne,
    columns: EachLackingOne,
}

struct Group {
    series: Range<usize>,
    /// The series after the band that are not in the group.
    others: Plane,
}

/// For each of some consecutive series, the plane of a set that lacks that one.
#[derive(Default)]
struct EachLackingOne {
    lacking: Range<usize>,
    planes: [Plane; BAND],
    /// For the pairwise measure: the sum of squares of each plane, plus that of the series that it lacks.
    squares: [Lane; BAND],
    /// Scratch: the series of `lacking` before the one at hand.
    earlier: Plane,
}

impl<'a> Band<'a> {
    pub fn new(lattice: &'a Lattice, firsts: Range<usize>) -> Self {
        let groups = pieces(firsts.end..lattice.head, BAND).map(|series| Group { series, others: Plane::new() });
        Self {
            lattice,
            groups: groups.collect(),
            firsts,
            rows: EachLackingOne::default(),
            columns: EachLackingOne::default(),
        }
    }

    /// Fills `sums` with what [`Formula::rho`](crate::analysis::rho::Formula::rho) takes, for each node of the band.
    pub fn sum(&mut self, rule: Rule, block: &Block, sums: &mut [Lane], progress: &Progress) -> Result<()> {
        widest(
            #[inline(always)]
            || self.fill(rule, block, sums),
        );
        progress.check()
    }

    #[inline(always)]
    fn fill(&mut self, rule: Rule, block: &Block, sums: &mut [Lane]) {
        let (firsts, &Lattice { head, width, .. }) = (self.firsts.clone(), self.lattice);
        let mut empty = Plane::new();
        rule.clear(&mut empty, block.counts.len());
        // These collect the series before the band, those between it and a group, and those after a group.
        let (mut below, mut between, mut above) = (empty.clone(), empty.clone(), empty);
        rule.absorb(&mut below, 0..firsts.start, block);
        rule.absorb(&mut above, head..width, block);
        for group in self.groups.iter_mut().rev() {
            group.others.clone_from(&above);
            rule.absorb(&mut above, group.series.clone(), block);
        }
        for group in &mut self.groups {
            rule.merge(&mut group.others, &between);
            rule.absorb(&mut between, group.series.clone(), block);
        }
        let mut all_squares = Lane::default();
        if rule.pairwise {
            for series in 0..width {
                all_squares = all_squares + own_square(series, block);
            }
        }

        self.rows.fill(firsts.clone(), &below, rule, block);
        self.rows.weigh(block);
        for group in &self.groups {
            self.columns.fill(group.series.clone(), &group.others, rule, block);
            self.multiply(rule, all_squares, sums);
        }
        // What is left are the nodes that drop two series of the band itself.
        for first in firsts.clone() {
            self.rows.fill(first..first + 1, &below, rule, block);
            self.rows.weigh(block);
            self.columns.fill(first + 1..firsts.end, &above, rule, block);
            self.multiply(rule, all_squares, sums);
            rule.absorb(&mut below, first..first + 1, block);
        }
    }

    #[inline(always)]
    fn multiply(&self, rule: Rule, all_squares: Lane, sums: &mut [Lane]) {
        let (rows, columns) = (&self.rows, &self.columns);
        let origin = self.lattice.node_of_pair(self.firsts.start, self.firsts.start + 1);
        for left in (0..columns.lacking.len()).step_by(TILE) {
            for top in (0..rows.lacking.len()).step_by(TILE) {
                let products = tile(rows.four(top), columns.four(left));
                for (row, products) in (top..rows.lacking.len()).zip(&products) {
                    let start = self.lattice.node_of_pair(rows.lacking.start + row, columns.lacking.start) - origin;
                    for (column, &product) in (left..columns.lacking.len()).zip(products) {
                        // The square of a row's total holds every ordered pair, and each series with itself.
                        sums[start + column] = if rule.pairwise {
                            product + product + rows.squares[row] + columns.squares[column] - all_squares
                        } else {
                            product
                        };
                    }
                }
            }
        }
    }
}

impl EachLackingOne {
    /// Each set holds the series of `base`, and all of `lacking` but one.
    #[inline(always)]
    fn fill(&mut self, lacking: Range<usize>, base: &Plane, rule: Rule, block: &Block) {
        // The planes that are not needed still pad the last tile.
        self.planes.iter_mut().for_each(|plane| plane.resize(base.len(), Lane::default()));
        self.lacking = lacking.clone();
        let Some(last) = lacking.len().checked_sub(1) else { return };
        self.planes[last].clone_from(base);
        for place in (0..last).rev() {
            let (planes, later) = self.planes.split_at_mut(place + 1);
            rule.extend(&mut planes[place], &later[0], block.ranks(lacking.start + place + 1));
        }
        rule.clear(&mut self.earlier, base.len());
        for ((series, plane), square) in lacking.zip(&mut self.planes).zip(&mut self.squares) {
            rule.merge(plane, &self.earlier);
            rule.absorb(&mut self.earlier, series..series + 1, block);
            if rule.pairwise {
                *square = sum_of_squares(plane.iter().copied(), block) + own_square(series, block);
            }
        }
    }

    #[inline(always)]
    fn weigh(&mut self, block: &Block) {
        for plane in &mut self.planes[..self.lacking.len()] {
            weigh(plane, block);
        }
    }

    #[inline(always)]
    fn four(&self, first: usize) -> [&[Lane]; TILE] {
        each(|place| &self.planes[first + place][..])
    }
}
