//! The correlation of every pair of centred series, as one matrix product.

use std::ops::{Add, Mul};

use crate::analysis::common::{pairs, pieces};
use crate::stats::lanes::{each, keep_whole};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// The series that one pass multiplies with a whole strip. Their sums then fill half the vector registers.
const AT_ONCE: usize = 4;
/// Sums move to double precision after this many rows, which also keeps two strips in the first cache.
const ROWS_AT_ONCE: usize = 200;

/// Double precision for what is reported, and single for resamples, where twice as many fit a vector.
pub trait Float: Copy + Default + Add<Output = Self> + Mul<Output = Self> + Into<f64> {
    fn of(value: f64) -> Self;
}

impl Float for f64 {
    fn of(value: f64) -> Self {
        value
    }
}

impl Float for f32 {
    fn of(value: f64) -> Self {
        value as f32
    }
}

/// Series in strips of `WIDE`, each stored row after row. `WIDE` is a multiple of 4.
pub struct Strips<T, const WIDE: usize> {
    strips: Vec<Vec<[T; WIDE]>>,
    /// The series that wait for their strip. Writing each straight into it would sweep all of it through the cache.
    waiting: Vec<T>,
    rows: usize,
    width: usize,
}

impl<T: Float, const WIDE: usize> Strips<T, WIDE> {
    pub fn new(rows: usize) -> Self {
        Self { strips: Vec::new(), waiting: Vec::new(), rows, width: 0 }
    }

    /// Adds a series whose mean has been taken off.
    pub fn push(&mut self, values: impl Iterator<Item = f64>) {
        self.waiting.extend(values.map(T::of));
        self.width += 1;
        if self.width.is_multiple_of(WIDE) {
            self.interleave();
        }
    }

    fn interleave(&mut self) {
        let mut strip = vec![[T::default(); WIDE]; self.rows];
        for rows in pieces(0..self.rows, ROWS_AT_ONCE) {
            for (lane, series) in self.waiting.chunks(self.rows).enumerate().take(WIDE) {
                strip[rows.clone()].iter_mut().zip(&series[rows.clone()]).for_each(|(row, &value)| row[lane] = value);
            }
        }
        self.strips.push(strip);
        self.waiting.clear();
    }

    /// Of each pair, in the order of [`pairs`]; NaN where a series is all zero.
    pub fn correlations(mut self, progress: &Progress) -> Result<Vec<f64>> {
        if !self.width.is_multiple_of(WIDE) {
            self.interleave();
        }
        let padded = self.strips.len() * WIDE;
        let mut sums = vec![0.0; padded * padded];
        for (place, strip) in self.strips.iter().enumerate() {
            let used = (self.width - place * WIDE).min(WIDE);
            for rows in pieces(0..self.rows, ROWS_AT_ONCE) {
                progress.check()?;
                for (later, other) in self.strips.iter().enumerate().skip(place) {
                    let corner = &mut sums[(place * padded + later) * WIDE..];
                    add_products(&strip[rows.clone()], &other[rows.clone()], used, corner, padded);
                }
            }
        }
        let scales: Vec<f64> = (0..self.width).map(|series| sums[series * (padded + 1)].sqrt().recip()).collect();
        Ok(pairs(self.width).map(|[a, b]| (sums[a * padded + b] * scales[a] * scales[b]).clamp(-1.0, 1.0)).collect())
    }
}

/// Adds the products of the first `used` series of `left` with all of `right` to rows of `sums` that lie `pitch` apart.
fn add_products<T: Float, const WIDE: usize>(
    left: &[[T; WIDE]],
    right: &[[T; WIDE]],
    used: usize,
    sums: &mut [f64],
    pitch: usize,
) {
    widest(
        #[inline(always)]
        || {
            for first in (0..used.min(WIDE)).step_by(AT_ONCE) {
                let [mut a, mut b, mut c, mut d] = [[T::default(); WIDE]; AT_ONCE];
                for (left, right) in left.iter().zip(right) {
                    let factors = &left[first..first + AT_ONCE];
                    a = each(|lane| a[lane] + factors[0] * right[lane]);
                    b = each(|lane| b[lane] + factors[1] * right[lane]);
                    c = each(|lane| c[lane] + factors[2] * right[lane]);
                    d = each(|lane| d[lane] + factors[3] * right[lane]);
                    keep_whole();
                }
                for (row, products) in [a, b, c, d].into_iter().enumerate() {
                    let sums = &mut sums[(first + row) * pitch..][..WIDE];
                    sums.iter_mut().zip(products).for_each(|(sum, product)| *sum += product.into());
                }
            }
        },
    )
}
