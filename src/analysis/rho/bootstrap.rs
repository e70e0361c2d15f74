//! Rho of bootstrap resamples, several at a time.
//!
//! A resample is a count for each row. Its mid-ranks are a running sum of counts along an order that is sorted once.

use std::ops::Range;

use rand::RngExt;
use rayon::prelude::*;

use super::{Formula, Measure};
use crate::data::Panel;
use crate::stats::lanes::{LANES, Lane, keep_whole};
use crate::stats::random::stream;
use crate::stats::ranks::ascending_order;
use crate::stats::summary::variance;
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// Measured for one value of one resample.
pub(crate) const NANOSECONDS_A_VALUE: f64 = 0.4;
/// The paper's number of resamples for a variance.
pub(crate) const VARIANCE_DRAWS: usize = 500;

/// Resamples in blocks of eight, side by side. Lanes of the last block past `count` are to be ignored.
pub(crate) struct Resamples {
    /// For each block and row, how often each resample holds the row.
    pub blocks: Vec<Vec<Lane>>,
    pub count: usize,
}

impl Resamples {
    /// `count` resamples of `rows` rows.
    pub fn new(rows: usize, count: usize, seed: u64) -> Self {
        Self::part(rows, 0..rows, count, seed)
    }

    /// Only the draws at these places of each resample. Parts that share a seed are parts of the same resamples.
    pub fn part(rows: usize, draws: Range<usize>, count: usize, seed: u64) -> Self {
        let block = |index: usize| {
            let mut counts = vec![Lane::default(); rows];
            for (lane, replicate) in (index * LANES..).take(LANES).enumerate() {
                let mut generator = stream(seed, replicate as u64);
                for place in 0..draws.end {
                    let row = generator.random_range(0..rows as u32);
                    counts[row as usize].0[lane] += f64::from(place >= draws.start);
                }
            }
            counts
        };
        Self { blocks: (0..count.div_ceil(LANES)).into_par_iter().map(block).collect(), count }
    }
}

/// Some consecutive rows of a panel, sorted once for each series.
pub(crate) struct Window {
    orders: Vec<Vec<Entry>>,
}

#[derive(Clone, Copy)]
struct Entry {
    row: u32,
    /// The number of rows with this value.
    tied: u32,
}

impl Window {
    pub fn new(panel: &Panel, rows: Range<usize>) -> Self {
        let sort = |column: &[f64]| {
            let values = &column[rows.clone()];
            let mut entries = Vec::with_capacity(values.len());
            for run in ascending_order(values).chunk_by(|&a, &b| values[a as usize] == values[b as usize]) {
                entries.extend(run.iter().map(|&row| Entry { row, tied: run.len() as u32 }));
            }
            entries
        };
        Self { orders: panel.columns().map(sort).collect() }
    }

    /// Passes each row of a series to `visit`, with its centred rank in each of a block of resamples of `size` draws.
    #[inline(always)]
    pub fn visit_ranks(&self, series: usize, counts: &[Lane], size: usize, mut visit: impl FnMut(usize, Lane)) {
        // The draws passed so far, less those still to come.
        let mut balance = Lane::splat(-(size as f64));
        let mut rest = self.orders[series].as_slice();
        while let [first, later @ ..] = rest {
            let mut tied = counts[first.row as usize];
            // Most values are untied. A branch keeps their next entry from waiting for this one's length.
            if first.tied == 1 {
                rest = later;
                visit(first.row as usize, balance + tied);
            } else {
                let run;
                (run, rest) = rest.split_at(first.tied as usize);
                for entry in &run[1..] {
                    tied = tied + counts[entry.row as usize];
                }
                for entry in run {
                    visit(entry.row as usize, balance + tied);
                }
            }
            balance = balance + (tied + tied);
        }
    }

    /// The rho of each resample.
    pub fn resampled(
        &self,
        resamples: &Resamples,
        formula: &Formula,
        measure: Measure,
        progress: &Progress,
    ) -> Result<Vec<f64>> {
        let mut values = Vec::with_capacity(resamples.blocks.len() * LANES);
        let mut rows = vec![Lane::default(); self.orders[0].len()];
        for counts in &resamples.blocks {
            progress.check()?;
            let sums = widest(
                #[inline(always)]
                || match measure {
                    Measure::Multivariate => self.products(counts, formula, &mut rows),
                    Measure::Pairwise => self.cross_products(counts, formula, &mut rows),
                },
            );
            values.extend(sums.0.map(|sum| formula.rho(measure, sum)));
        }
        values.truncate(resamples.count);
        Ok(values)
    }

    #[inline(always)]
    fn products(&self, counts: &[Lane], formula: &Formula, rows: &mut [Lane]) -> Lane {
        let (centre, unit) = (Lane::splat(formula.centre), Lane::splat(1.0 / formula.slots));
        for (product, &count) in rows.iter_mut().zip(counts) {
            keep_whole();
            *product = count;
        }
        for series in 0..formula.width {
            self.visit_ranks(
                series,
                counts,
                formula.rows,
                #[inline(always)]
                |row, centred| rows[row] = rows[row] * ((centre - centred) * unit),
            );
        }
        let mut sum = Lane::default();
        for &product in &*rows {
            keep_whole();
            sum = sum + product;
        }
        sum
    }

    #[inline(always)]
    fn cross_products(&self, counts: &[Lane], formula: &Formula, rows: &mut [Lane]) -> Lane {
        rows.fill(Lane::default());
        let mut sum = Lane::default();
        for series in 0..formula.width {
            self.visit_ranks(
                series,
                counts,
                formula.rows,
                #[inline(always)]
                |row, centred| {
                    sum = sum + counts[row] * centred * rows[row];
                    rows[row] = rows[row] + centred;
                },
            );
        }
        sum + sum
    }
}

/// The root of the summed variances of two sets of resampled values.
pub(crate) fn joint_error(before: &[f64], after: &[f64]) -> f64 {
    // The multivariate rho of hundreds of series can be so small that its square vanishes.
    let size = before.iter().chain(after).fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()));
    let scaled = |values: &[f64]| variance(&values.iter().map(|value| value / size).collect::<Vec<_>>());
    size * (scaled(before) + scaled(after)).sqrt()
}
