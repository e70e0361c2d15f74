//! The sum behind rho, for a batch of sub-portfolios in a block of resamples.
//!
//! Every head [`Plane`] against every tail plane is one matrix product.

use super::lattice::{Batch, Lattice};
use super::planes::{Plane, Rule, TILE, own_square, sum_of_squares, tile, weigh};
use super::sides::Block;
use crate::stats::lanes::{Lane, each, keep_whole};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// Computes sums, keeping its planes from call to call.
pub(super) struct Summer<'a> {
    lattice: &'a Lattice,
    rule: Rule,
    /// At place i, the head series from i on.
    suffixes: Vec<Plane>,
    /// At place k, the kept series below the current head's dropped series k.
    prefixes: Vec<Plane>,
    heads: [Plane; TILE],
    /// By the bits of the series dropped, and weighted by the counts.
    tails: Vec<Plane>,
    /// For the pairwise measure: the sum of squared ranks of each series, and the pairs within each tail.
    squares: Vec<Lane>,
    within_tails: Vec<Lane>,
}

impl<'a> Summer<'a> {
    pub fn new(lattice: &'a Lattice, rule: Rule) -> Self {
        let masks = 1 << (lattice.width - lattice.head);
        Self {
            lattice,
            rule,
            suffixes: vec![Plane::new(); lattice.head + 1],
            prefixes: vec![Plane::new(); lattice.most_dropped()],
            heads: Default::default(),
            tails: vec![Plane::new(); masks],
            squares: vec![Lane::default(); lattice.width],
            within_tails: vec![Lane::default(); masks],
        }
    }

    /// Fills `sums` with what [`Formula::rho`](crate::analysis::rho::Formula::rho) takes, for each node of the batch.
    pub fn sum(&mut self, batch: &Batch, block: &Block, sums: &mut [Lane], progress: &Progress) -> Result<()> {
        widest(
            #[inline(always)]
            || {
                self.prepare(block);
                let mut previous = None;
                for (heads, sums) in batch.heads.chunks(TILE).zip(sums.chunks_mut(TILE * batch.tails)) {
                    progress.check()?;
                    for (place, dropped) in heads.iter().enumerate() {
                        self.build_head(place, dropped, previous.replace(dropped.as_slice()), block);
                    }
                    self.multiply(heads.len(), batch.tails, sums);
                    if self.rule.pairwise {
                        self.add_pairs_within(heads, batch.tails, block, sums);
                    }
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn prepare(&mut self, block: &Block) {
        let (rule, head, slots) = (self.rule, self.lattice.head, block.counts.len());
        rule.clear(&mut self.suffixes[head], slots);
        for series in (0..head).rev() {
            let (plane, later) = self.suffixes.split_at_mut(series + 1);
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
            for (series, square) in self.squares.iter_mut().enumerate() {
                *square = own_square(series, block);
            }
            for (mask, within) in self.within_tails.iter_mut().enumerate() {
                *within = sum_of_squares(self.tails[mask].iter().copied(), block);
                for (_, &square) in self.squares[head..].iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 0) {
                    *within = *within - square;
                }
            }
        }
        for &mask in &self.lattice.tails {
            weigh(&mut self.tails[mask as usize], block);
        }
    }

    /// Builds the head plane at `place`, from as many prefixes of the previous head as still hold.
    #[inline(always)]
    fn build_head(&mut self, place: usize, dropped: &[usize], previous: Option<&[usize]>, block: &Block) {
        let rule = self.rule;
        let Some(&last) = dropped.last() else { return self.heads[place].copy_from_slice(&self.suffixes[0]) };
        let changed = previous.and_then(|previous| previous.iter().zip(dropped).position(|(old, new)| old != new));
        for level in changed.unwrap_or(0)..dropped.len() {
            let (earlier, rest) = self.prefixes.split_at_mut(level);
            let first = match (previous, earlier.last()) {
                (Some(previous), _) if changed == Some(level) => previous[level],
                (_, Some(shorter)) => {
                    rest[0].clone_from(shorter);
                    dropped[level - 1] + 1
                }
                (_, None) => {
                    rule.clear(&mut rest[0], block.counts.len());
                    0
                }
            };
            rule.absorb(&mut rest[0], first..dropped[level], block);
        }
        let parts = self.prefixes[dropped.len() - 1].iter().zip(&self.suffixes[last + 1]);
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
        for &square in &self.squares[..self.lattice.head] {
            all_squares = all_squares + square;
        }
        for ((dropped, plane), sums) in heads.iter().zip(&self.heads).zip(sums.chunks_mut(tails)) {
            let mut within = sum_of_squares(plane.iter().copied(), block) - all_squares;
            for &series in dropped {
                within = within + self.squares[series];
            }
            for (sum, &mask) in sums.iter_mut().zip(&self.lattice.tails) {
                keep_whole();
                *sum = *sum + *sum + within + self.within_tails[mask as usize];
            }
        }
    }
}
