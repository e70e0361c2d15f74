//! From sums over the rows of a sample to rho.
//!
//! The kernels work with the centred rank c = 2R − (n + 1), which is the number of smaller values less the number of
//! larger ones, and with the factor 2(1 − U). Factors average 1, so a product of 1,000 of them stays within the range
//! of a float, where the product of the 1 − U themselves would vanish.

use super::Measure;
use crate::analysis::Estimator;

/// The constants of one estimator, for one number of rows and of series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Formula {
    pub rows: usize,
    pub width: usize,
    /// A factor is (`centre` − c) / `slots`.
    pub centre: f64,
    pub slots: f64,
    /// The mean product of the factors of identical series, less that of independent ones.
    span: f64,
    /// The same for two series.
    pair_span: f64,
}

impl Formula {
    pub fn new(estimator: Estimator, rows: usize, width: usize) -> Self {
        let n = rows as f64;
        let (centre, slots) = match estimator {
            Estimator::Corrected => (n + 1.0, n + 1.0),
            Estimator::Paper => (n - 1.0, n),
        };
        let span = |width: usize| match estimator {
            Estimator::Corrected => {
                (1..=rows).map(|rank| (2.0 * rank as f64 / slots).powi(width as i32)).sum::<f64>() / n - 1.0
            }
            Estimator::Paper => 2.0_f64.powi(width as i32) / (width as f64 + 1.0) - 1.0,
        };
        Self { rows, width, centre, slots, span: span(width), pair_span: span(2) }
    }

    /// Rho from the sum over all rows of the product of the factors (multivariate), or of the products of the centred
    /// ranks of every ordered pair of different series (pairwise).
    pub fn rho(&self, measure: Measure, sum: f64) -> f64 {
        let mean = sum / self.rows as f64;
        match measure {
            Measure::Multivariate => (mean - 1.0) / self.span,
            Measure::Pairwise => {
                let pair_mean = mean / (self.width * (self.width - 1)) as f64;
                (self.centre.powi(2) - self.slots.powi(2) + pair_mean) / (self.slots.powi(2) * self.pair_span)
            }
        }
    }

    /// By how much rho grows with its sum.
    pub fn slope(&self, measure: Measure) -> f64 {
        let divisor = match measure {
            Measure::Multivariate => self.span,
            Measure::Pairwise => (self.width * (self.width - 1)) as f64 * self.slots.powi(2) * self.pair_span,
        };
        1.0 / self.rows as f64 / divisor
    }

    /// `after − before`, or exactly 0 where they differ only by rounding, as along a peg or for identical series.
    pub fn change(&self, before: f64, after: f64) -> f64 {
        // A sum of products is good to about 1e-14 of its size, and that size is rho + 1/span on the scale of rho.
        let rounding = 1e-12 * (before.abs() + 1.0 / self.span);
        if (after - before).abs() <= rounding { 0.0 } else { after - before }
    }
}
