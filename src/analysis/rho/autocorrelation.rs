//! How much a rolling rho and its steps remember (Gaisser, Memmel, Schmidt and Wehn, figure 5).

use serde::Serialize;

use crate::stats::serial::autocorrelations;
use crate::stats::summary::mean;

const LAGS: usize = 40;

/// The autocorrelations at lags 1 to 40, or as many as a quarter of the values. A flat curve has none.
///
/// Neighbouring windows share nearly all their rows, so rho remembers for long. Its steps hardly do, which is why the
/// control chart watches those.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Autocorrelation {
    /// Of rho itself.
    pub rho: Vec<f64>,
    /// Of its steps.
    pub steps: Vec<f64>,
    /// The size that 95% of the steps' autocorrelations stay within if the rows are independent.
    pub chance: f64,
}

impl Autocorrelation {
    /// Of every `lag`-th value of a curve.
    pub(crate) fn of(curve: &[f64], lag: usize) -> Self {
        let values: Vec<f64> = curve.iter().copied().step_by(lag).collect();
        let steps: Vec<f64> = values.array_windows().map(|[earlier, later]| later - earlier).collect();
        let size = values.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
        let of = |values: &[f64]| {
            // The multivariate rho of hundreds of series can be so small that its square vanishes.
            let centre = mean(values);
            let centred: Vec<f64> = values.iter().map(|value| (value - centre) / size).collect();
            let moves = centred.iter().any(|value| value.abs() > 1e-10);
            if moves { autocorrelations(&centred, LAGS.min(values.len() / 4)) } else { Vec::new() }
        };
        // A row that enters in one step leaves a window later, which correlates those two steps at −½. By Bartlett's
        // formula, that raises the variance of every other autocorrelation from 1/n to 1.5/n.
        Self { rho: of(&values), steps: of(&steps), chance: 1.96 * (1.5 / steps.len().max(1) as f64).sqrt() }
    }
}
