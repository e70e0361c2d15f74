//! The mean gap in resamples of whole rows, with every corner cut again.
//!
//! Pairs share their series and their rows, so only resamples that all pairs share can tell how far their mean strays.
//! A resample moves the edge of each tail by a few rows. So each corner is found once, out to the furthest edge, and a
//! resample gives the rows beyond its own edge a count of 0.

use rayon::prelude::*;

use super::Options;
use super::bootstrap::{LANES, Resamples, draw_counts};
use super::corner::{Corner, Side, Sorted, Tail, limit};
use crate::analysis::{Estimator, pairs};
use crate::stats::lanes::each;
use crate::stats::random::{derive, stream};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// The pairs are summed in this many parts, whatever the number of threads.
const PARTS: usize = 256;
/// The rows that the search for an edge passes at once.
const STRIDE: usize = 32;
/// Sets these random streams apart from those of the resamples inside a corner, which go by its rows.
const STREAMS: u64 = u64::MAX;

/// For each row, how often each of sixteen resamples draws it.
pub type Block = Vec<[u8; LANES]>;

/// One end of one series.
struct Edges<'a> {
    tail: &'a Tail,
    /// For each block and resample, the depth at which its tail ends.
    limits: Vec<[u32; LANES]>,
    furthest: u32,
}

/// The gaps of the pairs that have one, in one resample.
#[derive(Clone, Copy, Default)]
struct Total {
    sum: f64,
    pairs: usize,
}

/// The draws go to the rows in the order of their values, so their order in the panel has no effect.
pub fn draw(sorted: &[Sorted], resamples: usize, seed: u64, progress: &Progress) -> Result<Vec<Block>> {
    let rows = sorted[0].tail(Side::Lower).order.len();
    let depths = |row: u32| sorted.iter().map(move |series| series.tail(Side::Lower).depth[row as usize]);
    let mut order = sorted[0].tail(Side::Lower).order.clone();
    order.sort_by(|&a, &b| depths(a).cmp(depths(b)));
    let block = |block: usize| {
        progress.check()?;
        let mut by_row = vec![[0; LANES]; rows];
        let counts = draw_counts(rows, &mut stream(derive(seed, STREAMS), block as u64));
        order.iter().zip(counts).for_each(|(&row, counts)| by_row[row as usize] = counts);
        Ok(by_row)
    };
    (0..resamples.div_ceil(LANES)).into_par_iter().map(block).collect()
}

/// The mean gap of each resample in `blocks`; absent where no pair has one.
pub fn mean_gaps(
    sorted: &[Sorted],
    blocks: &[Block],
    options: &Options,
    progress: &Progress,
) -> Result<Vec<Option<f64>>> {
    let all: Vec<[usize; 2]> = pairs(sorted.len()).collect();
    progress.begin("Resampling the mean gap", all.len())?;
    let ends = [(Side::Lower, options.p), (Side::Upper, options.upper_share())];
    let both_edges = |series| {
        progress.check().map(|()| ends.map(|(side, share)| Edges::new(Sorted::tail(series, side), share, blocks)))
    };
    let edges: Vec<[Edges; 2]> = sorted.par_iter().map(both_edges).collect::<Result<_>>()?;
    let part = |part: &[[usize; 2]]| -> Result<Vec<Total>> {
        let (mut totals, mut scratch) = (vec![Total::default(); blocks.len() * LANES], Resamples::default());
        for pair in part {
            progress.advance(1)?;
            let mut rhos = |end: usize| {
                corner_rhos(pair.map(|series| &edges[series][end]), blocks, options.estimator, &mut scratch, progress)
            };
            for (total, (lower, upper)) in totals.iter_mut().zip(rhos(0)?.into_iter().zip(rhos(1)?)) {
                if !(lower - upper).is_nan() {
                    *total = Total { sum: total.sum + lower - upper, pairs: total.pairs + 1 };
                }
            }
        }
        Ok(totals)
    };
    let parts: Vec<Vec<Total>> = all.par_chunks(all.len().div_ceil(PARTS)).map(part).collect::<Result<_>>()?;
    let mean = |resample: usize| {
        let totals = || parts.iter().map(|part| part[resample]);
        let pairs: usize = totals().map(|total| total.pairs).sum();
        (pairs > 0).then(|| totals().map(|total| total.sum).sum::<f64>() / pairs as f64)
    };
    Ok((0..blocks.len() * LANES).map(mean).collect())
}

impl<'a> Edges<'a> {
    fn new(tail: &'a Tail, share: f64, blocks: &[Block]) -> Self {
        let wanted = limit(tail.order.len(), share);
        // The row at which the draws reach the wanted number is the last of the tail, and takes its ties along.
        let of_block = |block: &Block| {
            let (mut drawn, mut limits) = ([0; LANES], [0; LANES]);
            let mut rows = &tail.order[..];
            // Most of the tail is far from every edge, and only needs adding up.
            while let Some((stride, rest)) = rows.split_first_chunk::<STRIDE>() {
                let add =
                    |sums: [u32; LANES], &row: &u32| each(|lane| sums[lane] + u32::from(block[row as usize][lane]));
                let further = stride.iter().fold(drawn, add);
                if further.iter().any(|&drawn| drawn >= wanted) {
                    break;
                }
                (drawn, rows) = (further, rest);
            }
            for &row in rows {
                let (counts, beyond) = (block[row as usize], tail.depth[row as usize] + 1);
                limits = each(|lane| if drawn[lane] < wanted { beyond } else { limits[lane] });
                drawn = each(|lane| drawn[lane] + u32::from(counts[lane]));
                if !limits.contains(&beyond) {
                    break;
                }
            }
            limits
        };
        let limits: Vec<[u32; LANES]> = blocks.iter().map(of_block).collect();
        Self { tail, furthest: limits.iter().flatten().copied().max().unwrap_or(0), limits }
    }
}

/// One corner's rho in every resample; NaN where it has none.
fn corner_rhos(
    edges: [&Edges; 2],
    blocks: &[Block],
    estimator: Estimator,
    scratch: &mut Resamples,
    progress: &Progress,
) -> Result<Vec<f64>> {
    let corner = Corner::within(edges.map(|edges| edges.tail), edges.map(|edges| edges.furthest));
    let (mut rhos, mut drawn) = (Vec::with_capacity(blocks.len() * LANES), Vec::new());
    for (number, block) in blocks.iter().enumerate() {
        progress.check()?;
        let [first, second] = edges.map(|edges| edges.limits[number]);
        // In a loop of their own, the scattered reads overlap their waits for memory.
        drawn.clear();
        drawn.extend(corner.entries.iter().map(|entry| block[entry.row as usize]));
        rhos.extend(widest(
            #[inline(always)]
            || {
                scratch.refill(
                    corner.entries.len(),
                    #[inline(always)]
                    |place| {
                        let (depths, counts) = (corner.entries[place].depths, drawn[place]);
                        // Vectors compare signed numbers in one step, and a mask then keeps or clears each count.
                        let inside = |lane: usize| {
                            ((depths[0] as i32) < first[lane] as i32) & ((depths[1] as i32) < second[lane] as i32)
                        };
                        each(|lane| (i32::from(counts[lane]) & -i32::from(inside(lane))) as f32)
                    },
                );
                scratch.rho(&corner, estimator)
            },
        ));
    }
    Ok(rhos)
}
