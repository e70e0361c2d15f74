//! A panel ranked once. Ranks within any window or shuffle follow from comparing these whole numbers.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::{Formula, Measure};
use crate::analysis::Estimator;
use crate::data::Panel;
use crate::setting::Setting::Columns;
use crate::stats::lanes::each;
use crate::{Error, Progress, Result};

/// A product of this many factors below 2, summed over a million rows, is still a finite float.
const MOST_SERIES: usize = 1000;
/// The consecutive rows that the kernels follow at once.
pub(super) const RUN: usize = 32;

pub(crate) struct Ranked {
    /// Twice the mid-rank of each value within its whole series.
    columns: Vec<Arc<[u32]>>,
}

/// A whole number that orders like the value it stands for. The narrower it is, the more fit in a vector.
pub(super) trait Key: Copy + Default + Ord {
    /// Keeps the low bits. Sums may wrap on the way, as long as their result fits.
    fn wrap(value: i32) -> Self;

    fn widen(self) -> i32;

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self::wrap(self.widen().wrapping_add(other.widen()))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self::wrap(self.widen().wrapping_sub(other.widen()))
    }
}

impl Key for i16 {
    #[inline(always)]
    fn wrap(value: i32) -> Self {
        value as Self
    }

    #[inline(always)]
    fn widen(self) -> i32 {
        self.into()
    }
}

impl Key for i32 {
    #[inline(always)]
    fn wrap(value: i32) -> Self {
        value
    }

    #[inline(always)]
    fn widen(self) -> i32 {
        self
    }
}

/// The keys of a run of rows, with room on both sides so that every row can be followed through `window` windows.
///
/// Row j has age a in the window that ends on row j + a, and that window holds the places from j + a on.
pub(super) struct Strip<K> {
    pub columns: Vec<Vec<K>>,
    pub rows: usize,
    pub window: usize,
}

impl Ranked {
    pub fn new(panel: &Panel, progress: &Progress) -> Result<Self> {
        require_width(panel)?;
        let rank = |series| progress.check().map(|()| panel.doubled_ranks(series));
        Ok(Self { columns: (0..panel.width()).into_par_iter().map(rank).collect::<Result<_>>()? })
    }

    /// Twice the mid-rank of each value, series after series.
    pub fn columns(&self) -> &[Arc<[u32]>] {
        &self.columns
    }

    pub fn rows(&self) -> usize {
        self.columns[0].len()
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The multivariate rho of all rows as one sample.
    pub fn overall(&self, estimator: Estimator) -> f64 {
        let formula = Formula::new(estimator, self.rows(), self.width());
        let top = formula.centre + self.rows() as f64 + 1.0;
        let mut products = vec![1.0; self.rows()];
        for column in &self.columns {
            for (product, &rank) in products.iter_mut().zip(column.iter()) {
                *product *= (top - f64::from(rank)) / formula.slots;
            }
        }
        // Adding in order of size makes the sum the same to the last bit in any order of the rows.
        products.sort_unstable_by(f64::total_cmp);
        formula.rho(Measure::Multivariate, products.iter().sum())
    }

    /// Whether 16 bits hold the keys, which span the number of rows.
    pub(super) fn has_short_keys(&self) -> bool {
        self.rows() <= 65_000
    }

    /// These rows in this order, with keys that lie within half the number of rows of zero.
    pub(super) fn strip<K: Key>(&self, rows: &[u32], window: usize) -> Strip<K> {
        let middle = (self.rows() / 2) as i32;
        let pad = |column: &Arc<[u32]>| {
            let mut keys = vec![K::default(); rows.len() + 2 * window + RUN];
            for (key, &row) in keys[window - 1..].iter_mut().zip(rows) {
                // The doubled ranks of different values differ by 2 or more, so their halves differ too.
                *key = K::wrap((column[row as usize] / 2) as i32 - middle);
            }
            keys
        };
        Strip { columns: self.columns.iter().map(pad).collect(), rows: rows.len(), window }
    }

    /// Computes every window in parallel parts, each given its rows. The parts do not depend on the threads.
    pub(super) fn in_parts<T: Send>(
        &self,
        window: usize,
        progress: &Progress,
        part: impl Fn(&[u32]) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let windows = self.rows() + 1 - window;
        // Neighbouring parts repeat the work on a window's length of rows, so each spans about four.
        let parts = (windows / (4 * window).max(512)).clamp(1, 64).next_power_of_two();
        progress.begin("Rolling rho", parts)?;
        let compute = |index: usize| {
            let (first, end) = (index * windows / parts, (index + 1) * windows / parts + window - 1);
            let values = part(&(first as u32..end as u32).collect::<Vec<_>>())?;
            progress.advance(1).map(|()| values)
        };
        (0..parts).into_par_iter().map(compute).collect()
    }
}

impl<K: Key> Strip<K> {
    /// The ages at which any of the `count` rows from `first` on lies in a whole window.
    pub fn ages(&self, first: usize, count: usize) -> Range<usize> {
        self.window.saturating_sub(first + count)..self.window.min(self.rows - first)
    }

    /// The rows on which a whole window ends.
    pub fn ends(&self) -> Range<usize> {
        self.window - 1..self.rows
    }
}

/// The keys just below and above those of `RUN` rows. Another key, clamped between them, is the row's own plus the
/// sign of their difference, which is how two vector instructions compare with ties.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Bracket<K> {
    below: [K; RUN],
    above: [K; RUN],
}

impl<K: Key> Bracket<K> {
    #[inline(always)]
    pub fn around(keys: &[K; RUN]) -> Self {
        Self { below: each(|lane| keys[lane].minus(K::wrap(1))), above: each(|lane| keys[lane].plus(K::wrap(1))) }
    }

    /// The keys of `column` from `place` on, each clamped to its lane's bracket.
    #[inline(always)]
    pub fn clamp(&self, column: &[K], place: usize) -> [K; RUN] {
        let keys: [K; RUN] = lanes_at(column, place);
        each(|lane| keys[lane].max(self.below[lane]).min(self.above[lane]))
    }
}

#[inline(always)]
pub(super) fn lanes_at<K: Copy + Default, const N: usize>(column: &[K], place: usize) -> [K; N] {
    let keys = &column[place..place + N];
    each(|lane| keys[lane])
}

/// Refuses a panel so wide that its products would leave the range of a float.
pub(crate) fn require_width(panel: &Panel) -> Result<()> {
    if panel.width() <= MOST_SERIES {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "Rho takes at most {MOST_SERIES} series, and the data has {}. Select fewer series {Columns}.",
        panel.width()
    )))
}
