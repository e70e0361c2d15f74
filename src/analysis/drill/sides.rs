//! The ranks of the rows on each side, in the sample and in its resamples.

use std::ops::Range;

use rayon::prelude::*;

use crate::analysis::rho::bootstrap::{Resamples, VARIANCE_DRAWS, Window};
use crate::data::Panel;
use crate::stats::lanes::{LANES, Lane, each};
use crate::{Progress, Result};

/// Eight resamples. Each misses about 37% of the rows, so it packs the others into *slots*. One slot can therefore hold
/// a different row in each resample, which does no harm to a sum over all of them.
pub(super) struct Block {
    /// How often each slot's row was drawn; 0 in the slots that a resample does not need.
    pub counts: Vec<Lane>,
    /// The centred rank in each slot, series after series.
    ranks: Vec<[i16; LANES]>,
}

pub(super) struct Side {
    /// The rows themselves, in every lane.
    pub observed: Block,
    pub resampled: Vec<Block>,
}

impl Side {
    pub fn new(panel: &Panel, rows: Range<usize>, seed: u64, progress: &Progress) -> Result<Self> {
        let window = Window::new(panel, rows.clone());
        let resamples = Resamples::new(rows.len(), VARIANCE_DRAWS, seed);
        let block = |counts: &Vec<Lane>| progress.check().map(|()| Block::new(&window, panel.width(), counts));
        Ok(Self {
            observed: block(&vec![Lane::splat(1.0); rows.len()])?,
            resampled: resamples.blocks.par_iter().map(block).collect::<Result<_>>()?,
        })
    }
}

impl Block {
    fn new(window: &Window, width: usize, counts: &[Lane]) -> Self {
        let drawn: [Vec<usize>; LANES] =
            std::array::from_fn(|lane| (0..counts.len()).filter(|&row| counts[row].0[lane] > 0.0).collect());
        let slots = drawn.iter().map(Vec::len).max().unwrap_or(0);
        let gather = |by_row: &[Lane], slot: usize| -> [f64; LANES] {
            each(|lane| drawn[lane].get(slot).map_or(0.0, |&row| by_row[row].0[lane]))
        };
        let mut ranks = Vec::with_capacity(width * slots);
        let mut by_row = counts.to_vec();
        for series in 0..width {
            window.visit_ranks(series, counts, counts.len(), |row, centred| by_row[row] = centred);
            ranks.extend((0..slots).map(|slot| gather(&by_row, slot).map(|rank| rank as i16)));
        }
        Self { counts: (0..slots).map(|slot| Lane(gather(counts, slot))).collect(), ranks }
    }

    #[inline(always)]
    pub fn ranks(&self, series: usize) -> &[[i16; LANES]] {
        &self.ranks[series * self.counts.len()..][..self.counts.len()]
    }
}
