//! Rho of bootstrap resamples, several at a time.
//!
//! A resample is a count for each row. Its mid-ranks are a running sum of counts along an order that is sorted once.

use std::ops::Range;

use rand::RngExt;

use super::{Formula, Measure};
use crate::data::Panel;
use crate::stats::lanes::each;
use crate::stats::random::stream;
use crate::stats::ranks::ascending_order;
use crate::stats::summary::variance;
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// The paper's number of resamples for a variance.
pub(crate) const VARIANCE_DRAWS: usize = 500;
/// Enough resamples side by side to hide the delay of the running sum.
pub(crate) const WIDE: usize = 16;

/// Resamples in blocks of `N`, one a lane. Lanes of the last block past `count` are to be ignored.
pub(crate) struct Resamples<const N: usize> {
    /// For each block and row, how often each resample holds the row.
    pub blocks: Vec<Vec<[f64; N]>>,
    pub count: usize,
}

impl<const N: usize> Resamples<N> {
    /// `count` resamples of `rows` rows.
    pub fn new(rows: usize, count: usize, seed: u64) -> Self {
        Self::part(rows, 0..rows, count, seed)
    }

    /// Only the draws at these places of each resample. Parts that share a seed are parts of the same resamples.
    pub fn part(rows: usize, draws: Range<usize>, count: usize, seed: u64) -> Self {
        let block = |index: usize| {
            let mut counts = vec![[0.0; N]; rows];
            for (lane, replicate) in (index * N..).take(N).enumerate() {
                let mut generator = stream(seed, replicate as u64);
                for place in 0..draws.end {
                    let row = generator.random_range(0..rows as u32);
                    counts[row as usize][lane] += f64::from(place >= draws.start);
                }
            }
            counts
        };
        Self { blocks: (0..count.div_ceil(N)).map(block).collect(), count }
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

    /// Passes each row of a series to `visit`, with its centred rank in each of `N` resamples of `size` draws.
    #[inline(always)]
    pub fn visit_ranks<const N: usize>(
        &self,
        series: usize,
        counts: &[[f64; N]],
        size: usize,
        mut visit: impl FnMut(usize, [f64; N]),
    ) {
        // The draws passed so far, less those still to come.
        let mut balance = [-(size as f64); N];
        let mut rest = self.orders[series].as_slice();
        while let [first, ..] = rest {
            let run;
            (run, rest) = rest.split_at(first.tied as usize);
            let mut tied = counts[first.row as usize];
            for entry in &run[1..] {
                let more = counts[entry.row as usize];
                tied = each(|lane| tied[lane] + more[lane]);
            }
            let centred: [f64; N] = each(|lane| balance[lane] + tied[lane]);
            balance = each(|lane| balance[lane] + (tied[lane] + tied[lane]));
            visit(first.row as usize, centred);
            for entry in &run[1..] {
                visit(entry.row as usize, centred);
            }
        }
    }

    /// The rho of each resample.
    pub fn resampled(
        &self,
        resamples: &Resamples<WIDE>,
        formula: &Formula,
        measure: Measure,
        progress: &Progress,
    ) -> Result<Vec<f64>> {
        let mut values = Vec::with_capacity(resamples.blocks.len() * WIDE);
        let mut rows = Vec::new();
        for counts in &resamples.blocks {
            progress.check()?;
            let sums = widest(
                #[inline(always)]
                || match measure {
                    Measure::Multivariate => self.products(counts, formula, &mut rows),
                    Measure::Pairwise => self.cross_products(counts, formula, &mut rows),
                },
            );
            values.extend(sums.map(|sum| formula.rho(measure, sum)));
        }
        values.truncate(resamples.count);
        Ok(values)
    }

    #[inline(always)]
    fn products(&self, counts: &[[f64; WIDE]], formula: &Formula, rows: &mut Vec<[f64; WIDE]>) -> [f64; WIDE] {
        let (centre, unit) = (formula.centre, 1.0 / formula.slots);
        rows.clear();
        rows.extend_from_slice(counts);
        let rows = rows.as_mut_slice();
        for series in 0..formula.width {
            self.visit_ranks(
                series,
                counts,
                formula.rows,
                #[inline(always)]
                |row, centred| {
                    let product = rows[row];
                    rows[row] = each(|lane| product[lane] * ((centre - centred[lane]) * unit));
                },
            );
        }
        let mut sum = [0.0; WIDE];
        for product in rows {
            sum = each(|lane| sum[lane] + product[lane]);
        }
        sum
    }

    #[inline(always)]
    fn cross_products(&self, counts: &[[f64; WIDE]], formula: &Formula, rows: &mut Vec<[f64; WIDE]>) -> [f64; WIDE] {
        rows.clear();
        rows.resize(counts.len(), [0.0; WIDE]);
        let rows = rows.as_mut_slice();
        let mut sum = [0.0; WIDE];
        for series in 0..formula.width {
            self.visit_ranks(
                series,
                counts,
                formula.rows,
                #[inline(always)]
                |row, centred| {
                    let (earlier, count) = (rows[row], counts[row]);
                    sum = each(|lane| sum[lane] + count[lane] * centred[lane] * earlier[lane]);
                    rows[row] = each(|lane| earlier[lane] + centred[lane]);
                },
            );
        }
        each(|lane| 2.0 * sum[lane])
    }
}

/// The root of the summed variances of two sets of resampled values.
pub(crate) fn joint_error(before: &[f64], after: &[f64]) -> f64 {
    // The multivariate rho of hundreds of series can be so small that its square vanishes.
    let size = before.iter().chain(after).fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()));
    let scaled = |values: &[f64]| variance(&values.iter().map(|value| value / size).collect::<Vec<_>>());
    size * (scaled(before) + scaled(after)).sqrt()
}
