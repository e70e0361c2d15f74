//! The sequence of tests that picks one day's interval.

use serde::Serialize;

use super::curve::Sums;
use super::split::best_split;
use super::{Options, critical};
use crate::{Progress, Result};

/// A grid of intervals with the critical value of each step.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Procedure {
    pub(super) lengths: Vec<usize>,
    pub(super) critical: Vec<f64>,
    pub(super) calibration_risk: Option<f64>,
}

impl Procedure {
    /// Takes the critical values from the paper's table, or simulates them for `width` series.
    pub(crate) fn new(options: &Options, width: usize, progress: &Progress) -> Result<Self> {
        let lengths = options.lengths()?;
        if let Some(critical) = critical::preset(options) {
            return Ok(Self { lengths, critical: critical.to_vec(), calibration_risk: None });
        }
        // A calibration outlives changes of the data and of the moving window.
        let inputs = (Options { window: Options::default().window, ..options.clone() }, width);
        let calibrated = progress.kept(
            &(),
            inputs,
            |_| 1 << 10,
            |(), (options, width), progress| critical::calibrate(options, *width, progress),
        )?;
        Ok(Self { lengths, critical: calibrated.critical.clone(), calibration_risk: Some(calibrated.risk) })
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
