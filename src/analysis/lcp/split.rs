//! The test of one step: the best way to give an interval two values of θ.

use super::curve::Sums;
use crate::stats::vector::widest;

/// The split of an interval that gains most by having a θ for each part.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    /// T_k.
    pub statistic: f64,
    /// The rows of the newer part.
    #[cfg_attr(not(any(feature = "cli", test)), expect(dead_code))]
    pub newest: usize,
}

/// The test of step k, counted from 1, on the rows before `end`.
pub fn best_split(lengths: &[usize], step: usize, sums: &Sums, end: usize) -> Split {
    widest(
        #[inline(always)]
        || {
            let start = end - lengths[step + 1];
            let unsplit = sums.over(start..end).peak().value;
            let mut best = Split { statistic: 0.0, newest: lengths[step] };
            for newest in lengths[step - 1] + 1..=lengths[step] {
                let parts = sums.last(newest, end).peak().value + sums.over(start..end - newest).peak().value;
                // Where both parts have the θ of the whole, at 0 or 50, rounding must not exceed a critical value of 0.
                if parts - unsplit > best.statistic.max(1e-12 * unsplit) {
                    best = Split { statistic: parts - unsplit, newest };
                }
            }
            best
        },
    )
}
