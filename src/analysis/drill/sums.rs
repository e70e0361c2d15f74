//! The sum behind rho, for a batch of sub-portfolios in a block of resamples.
//!
//! Every head [`Plane`] against every tail plane is one matrix product. The [module above](super) works an example.

use super::lattice::{Batch, Lattice};
use super::planes::{Plane, Rule, TILE, own_square, sum_of_squares, tile, weigh};
use super::sides::Block;
use crate::stats::lanes::{Lane, each, keep_whole};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// Computes sums, keeping its planes from call to call.
pub(super) struct Summer<'a> {
    lattice: &'a Lattice,
    /// Plane i holds the head series from i on. They are all kept by a node whose last dropped series is i − 1.
    from_series: Vec<Plane>,
    /// Plane k holds the series that the current node keeps before the k-th one that it drops. For a node that drops B
    /// and D, plane 0 holds A, and plane 1 holds A and C.
    kept_before_drop: Vec<Plane>,
    /// The planes of the four heads that are multiplied next.
    heads: [Plane; TILE],
    /// The plane of each tail, found by the bits of the series that it drops, and weighted by how often each row counts.
    tails: Vec<Plane>,
    /// For the pairwise measure, the sum of the squared ranks of each series.
    own_squares: Vec<Lane>,
    /// For the pairwise measure, the sum over the ordered pairs within each tail.
    within_tails: Vec<Lane>,
}

impl<'a> Summer<'a> {
    pub fn new(lattice: &'a Lattice) -> Self {
        let masks = 1 << (lattice.width - lattice.head);
        Self {
            lattice,
            from_series: vec![Plane::new(); lattice.head + 1],
            kept_before_drop: vec![Plane::new(); lattice.most_dropped()],
            heads: Default::default(),
            tails: vec![Plane::new(); masks],
            own_squares: vec![Lane::default(); lattice.width],
            within_tails: vec![Lane::default(); masks],
        }
    }

    /// Fills `sums` with what [`Formula::rho`](crate::analysis::rho::Formula::rho) takes, for each node of the batch.
    pub fn sum(
        &mut self,
        batch: &Batch,
        rule: Rule,
        block: &Block,
        sums: &mut [Lane],
        progress: &Progress,
    ) -> Result<()> {
        widest(
            #[inline(always)]
            || {
                self.prepare(rule, block);
                let mut previous = None;
                for (heads, sums) in batch.heads.chunks(TILE).zip(sums.chunks_mut(TILE * batch.tails)) {
                    progress.check()?;
                    for (place, dropped) in heads.iter().enumerate() {
                        self.build_head(place, dropped, previous.replace(dropped.as_slice()), rule, block);
                    }
                    self.multiply(heads.len(), batch.tails, sums);
                    if rule.pairwise {
                        self.add_pairs_within(heads, batch.tails, block, sums);
                    }
                }
                Ok(())
            },
        )
    }

    /// Builds the planes that do not depend on the node, each from one that lacks a single series.
    #[inline(always)]
    fn prepare(&mut self, rule: Rule, block: &Block) {
        let (head, slots) = (self.lattice.head, block.counts.len());
        rule.clear(&mut self.from_series[head], slots);
        for series in (0..head).rev() {
            let (plane, later) = self.from_series.split_at_mut(series + 1);
            rule.extend(&mut plane[series], &later[0], block.ranks(series));
        }
        self.heads.iter_mut().for_each(|plane| plane.resize(slots, Lane::default()));
        let all = self.tails.len() - 1;
        rule.clear(&mut self.tails[all], slots);
        for mask in (0..all).rev() {
            let kept = mask.trailing_ones() as usize;
            let (plane, later) = self.tails.split_at_mut(mask + 1);
            rule.extend(&mut plane[mask], &later[(1 << kept) - 1], block.ranks(head + kept));
        }
        if rule.pairwise {
            for (series, square) in self.own_squares.iter_mut().enumerate() {
                *square = own_square(series, block);
            }
            for (mask, within) in self.within_tails.iter_mut().enumerate() {
                *within = sum_of_squares(self.tails[mask].iter().copied(), block);
                for (_, &square) in self.own_squares[head..].iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 0)
                {
                    *within = *within - square;
                }
            }
        }
        for &mask in &self.lattice.tails {
            weigh(&mut self.tails[mask as usize], block);
        }
    }

    /// Builds the plane of the head that lacks the `dropped` series, as the head at `place` of the next four.
    ///
    /// Heads come in dictionary order, so the planes before the first drop that differs from the `previous` head's
    /// still hold, and the plane at that drop only has to take in the series in between.
    #[inline(always)]
    fn build_head(&mut self, place: usize, dropped: &[usize], previous: Option<&[usize]>, rule: Rule, block: &Block) {
        let Some(&last) = dropped.last() else { return self.heads[place].copy_from_slice(&self.from_series[0]) };
        let first_difference =
            previous.and_then(|previous| previous.iter().zip(dropped).position(|(old, new)| old != new));
        for drop in first_difference.unwrap_or(0)..dropped.len() {
            let (earlier, rest) = self.kept_before_drop.split_at_mut(drop);
            let first_missing = match (previous, earlier.last()) {
                (Some(previous), _) if first_difference == Some(drop) => previous[drop],
                (_, Some(shorter)) => {
                    rest[0].clone_from(shorter);
                    dropped[drop - 1] + 1
                }
                (_, None) => {
                    rule.clear(&mut rest[0], block.counts.len());
                    0
                }
            };
            rule.absorb(&mut rest[0], first_missing..dropped[drop], block);
        }
        let parts = self.kept_before_drop[dropped.len() - 1].iter().zip(&self.from_series[last + 1]);
        for (value, (&below, &above)) in self.heads[place].iter_mut().zip(parts) {
            keep_whole();
            *value = rule.join(below, above);
        }
    }

    #[inline(always)]
    fn multiply(&self, heads: usize, tails: usize, sums: &mut [Lane]) {
        let (tiles, rest) = self.lattice.tails[..tails].as_chunks::<TILE>();
        for (index, masks) in tiles.iter().enumerate() {
            for (head, row) in self.tile(masks).iter().enumerate().take(heads) {
                sums[head * tails + index * TILE..][..TILE].copy_from_slice(row);
            }
        }
        for (index, &mask) in (tails - rest.len()..).zip(rest) {
            for (head, row) in self.tile(&[mask]).iter().enumerate().take(heads) {
                sums[head * tails + index] = row[0];
            }
        }
    }

    #[inline(always)]
    fn tile<const TAILS: usize>(&self, masks: &[u32; TAILS]) -> [[Lane; TAILS]; TILE] {
        tile(each(|head| &self.heads[head][..]), each(|tail| &self.tails[masks[tail] as usize][..]))
    }

    /// The matrix product holds each pair of a head and a tail series once; rho wants every ordered pair.
    #[inline(always)]
    fn add_pairs_within(&self, heads: &[Vec<usize>], tails: usize, block: &Block, sums: &mut [Lane]) {
        let mut all_squares = Lane::default();
        for &square in &self.own_squares[..self.lattice.head] {
            all_squares = all_squares + square;
        }
        for ((dropped, plane), sums) in heads.iter().zip(&self.heads).zip(sums.chunks_mut(tails)) {
            let mut within = sum_of_squares(plane.iter().copied(), block) - all_squares;
            for &series in dropped {
                within = within + self.own_squares[series];
            }
            for (sum, &mask) in sums.iter_mut().zip(&self.lattice.tails) {
                keep_whole();
                *sum = *sum + *sum + within + self.within_tails[mask as usize];
            }
        }
    }
}
