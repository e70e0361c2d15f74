//! The sequence of tests that picks one day's interval.

use super::curve::Sums;
use super::{Options, critical};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// A grid of intervals with the critical value of each step.
#[derive(Clone, Debug, PartialEq)]
pub struct Procedure {
    pub(super) lengths: Vec<usize>,
    pub(super) critical: Vec<f64>,
    pub(super) calibration_risk: Option<f64>,
}

/// The split of an interval that gains most by having a θ for each part.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    /// T_k.
    pub statistic: f64,
    /// The rows of the newer part.
    pub newest: usize,
}

impl Procedure {
    /// Takes the critical values from the paper's table, or simulates them for `width` series.
    pub(crate) fn new(options: &Options, width: usize, progress: &Progress) -> Result<Self> {
        let lengths = options.lengths()?;
        match critical::preset(options) {
            Some(critical) => Ok(Self { lengths, critical: critical.to_vec(), calibration_risk: None }),
            None => critical::calibrate(lengths, options, width, progress),
        }
    }

    /// The rows of each interval, m₀ to m_{K+1}. The last is only tested on, and never chosen.
    pub fn lengths(&self) -> &[usize] {
        &self.lengths
    }

    /// The critical values z₁ to z_K.
    pub fn critical(&self) -> &[f64] {
        &self.critical
    }

    /// R, the risk of an estimate that does not adapt, if the critical values were simulated.
    pub fn calibration_risk(&self) -> Option<f64> {
        self.calibration_risk
    }

    /// The rows that one day's tests look at.
    pub(crate) fn reach(&self) -> usize {
        self.lengths[self.lengths.len() - 1]
    }

    /// The steps whose tests fit in `rows` rows, which must be at least m₂.
    pub(crate) fn within(&self, rows: usize) -> Self {
        let kept = self.lengths.partition_point(|&length| length <= rows);
        Self { lengths: self.lengths[..kept].to_vec(), critical: self.critical[..kept - 2].to_vec(), ..*self }
    }

    /// The length of the interval chosen for the rows before `end`.
    pub(crate) fn choose(&self, sums: &Sums, end: usize) -> usize {
        let accepts = |&step: &usize| best_split(&self.lengths, step, sums, end).statistic <= self.critical[step - 1];
        self.lengths[(1..=self.critical.len()).take_while(accepts).count()]
    }
}

/// The test of step k, counted from 1, on the rows before `end`.
pub(super) fn best_split(lengths: &[usize], step: usize, sums: &Sums, end: usize) -> Split {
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
