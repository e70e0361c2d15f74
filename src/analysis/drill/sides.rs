//! The ranks of the rows on each side of the date, in the sample and in its resamples.

use std::ops::Range;

use rayon::prelude::*;

use crate::analysis::rho::bootstrap::{Resamples, VARIANCE_DRAWS, Window};
use crate::data::Panel;
use crate::stats::lanes::each;
use crate::{Progress, Result};

/// The resamples in a block.
pub(super) const LANES: usize = 8;

/// One number for each resample of a block, on a cache line of its own.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Lane(pub [f64; LANES]);

/// Eight resamples. Each misses about 37% of the rows, so it keeps only the others, in slots of its own.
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

impl Lane {
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn of_ranks(ranks: [i16; LANES]) -> Self {
        Self(each(|lane| f64::from(ranks[lane])))
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl std::ops::$operator for Lane {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(each(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}
lane_by_lane!(Add add, Sub sub, Mul mul);

impl Side {
    pub fn new(panel: &Panel, rows: Range<usize>, seed: u64, progress: &Progress) -> Result<Self> {
        let window = Window::new(panel, rows.clone());
        let resamples = Resamples::<LANES>::new(rows.len(), VARIANCE_DRAWS, seed);
        let block = |counts: &Vec<[f64; LANES]>| progress.check().map(|()| Block::new(&window, panel.width(), counts));
        Ok(Self {
            observed: block(&vec![[1.0; LANES]; rows.len()])?,
            resampled: resamples.blocks.par_iter().map(block).collect::<Result<_>>()?,
        })
    }
}

impl Block {
    fn new(window: &Window, width: usize, counts: &[[f64; LANES]]) -> Self {
        let drawn: [Vec<usize>; LANES] =
            std::array::from_fn(|lane| (0..counts.len()).filter(|&row| counts[row][lane] > 0.0).collect());
        let slots = drawn.iter().map(Vec::len).max().unwrap_or(0);
        let gather = |by_row: &[[f64; LANES]], slot: usize| -> [f64; LANES] {
            each(|lane| drawn[lane].get(slot).map_or(0.0, |&row| by_row[row][lane]))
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
