//! Whether a series depends on its own past. Each function takes values whose mean is zero.

use nalgebra::{DMatrix, DVector};

use super::moments::chi_squared_p;
use super::summary::mean;

/// At lags 1 to `lags`, or as many of them as the series is long enough for.
pub fn autocorrelations(centred: &[f64], lags: usize) -> Vec<f64> {
    let total = dot(centred, centred);
    (1..centred.len()).take(lags).map(|lag| dot(centred, &centred[lag..]) / total).collect()
}

/// The Ljung-Box test that all these autocorrelations of `rows` values are zero.
pub fn ljung_box_p(autocorrelations: &[f64], rows: usize) -> f64 {
    let rows = rows as f64;
    let sum: f64 =
        autocorrelations.iter().zip(1_u32..).map(|(value, lag)| value * value / (rows - f64::from(lag))).sum();
    chi_squared_p(rows * (rows + 2.0) * sum, autocorrelations.len())
}

/// Engle's test: the rows times R² when the squares are regressed on their own last `lags` values.
/// `None` if the series is too short for that.
pub fn arch_p(centred: &[f64], lags: usize) -> Option<f64> {
    let rows = centred.len().checked_sub(lags).filter(|&rows| rows > lags + 1)?;
    let squares: Vec<f64> = centred.iter().map(|value| value * value).collect();
    let lagged = |lag: usize| &squares[lags - lag..][..rows];
    let means: Vec<f64> = (0..=lags).map(|lag| mean(lagged(lag))).collect();
    let covariance = |a: usize, b: usize| dot(lagged(a), lagged(b)) / rows as f64 - means[a] * means[b];
    // Squares that differ only by rounding have no clusters. The same margin keeps collinear lags solvable.
    let rounding = 1e-10 * mean(&squares).powi(2);
    let variance = covariance(0, 0);
    if variance <= rounding {
        return Some(1.0);
    }
    // Cholesky's method reads only the lower triangle.
    let entry = |a: usize, b: usize| if a < b { 0.0 } else { covariance(a + 1, b + 1) + f64::from(a == b) * rounding };
    let with_present = DVector::from_fn(lags, |lag, _| covariance(0, lag + 1));
    let explained = DMatrix::from_fn(lags, lags, entry).cholesky()?.solve(&with_present).dot(&with_present);
    Some(chi_squared_p(rows as f64 * explained / variance, lags))
}

/// Over the length of the shorter, in several running sums so that it vectorises.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<8>(), b[..length].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
