//! The corner rho that a Gaussian copula has, by quadrature.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Options, curve};
use crate::analysis::Estimator;
use crate::copula::Correlations;
use crate::data::Panel;
use crate::stats::normal::{cdf, density, quantile};
use crate::{Progress, Result};

/// The cells along a side of the corner. They give about four decimals.
const CELLS: usize = 128;
/// The corner is cut off where its density has fallen to this share of that at its inner edge.
const NEGLIGIBLE: f64 = 1e-5;

/// At each share, the corner rho of the Gaussian copula that has the pair's own Spearman's rho.
pub fn gaussian_curve(pair: &Panel, shares: &[f64], progress: &Progress) -> Result<Arc<Vec<Option<f64>>>> {
    progress.kept(
        pair,
        shares.to_vec(),
        |_| size_of_val(shares),
        |pair, shares, progress| {
            let plain = Options { resamples: 0, estimator: Estimator::Corrected, ..Options::default() };
            let spearman = curve(pair, &[1.0], &plain, progress)?[0].lower.rho;
            let at = |share: f64| gaussian_corner_rho(Correlations::of_gaussian_rho(spearman?), share);
            shares.par_iter().map(|&share| progress.check().map(|()| at(share))).collect()
        },
    )
}

/// It is the same in both corners. `None` where the corner is as good as empty, near a correlation of −1.
pub fn gaussian_corner_rho(correlation: f64, share: f64) -> Option<f64> {
    let (fine, coarse) = (on_cells(correlation, share, CELLS)?, on_cells(correlation, share, CELLS / 2)?);
    // The error goes with the square of a cell's width, so this removes most of it.
    Some((fine + (fine - coarse) / 3.0).clamp(-1.0, 1.0))
}

fn on_cells(correlation: f64, share: f64, cells: usize) -> Option<f64> {
    let edge = quantile(share).min(5.0);
    let spread = (1.0 - correlation * correlation).max(1e-16).sqrt();
    let below = |y: f64, x: f64| cdf((y - correlation * x) / spread);
    let weight = |x: f64| density(x) * below(edge, x);
    let least = NEGLIGIBLE * weight(edge.min(0.0));
    if least < 1e-200 {
        return None;
    }
    // Under negative correlation the mass crowds against the edge, so the range is fitted to it.
    let reach = (-60..=16).map(|step| 1.2_f64.powi(step)).find(|reach| weight(edge.min(0.0) - reach) < least)?;
    let width = (reach + edge.max(0.0)) / cells as f64;
    let middles: Vec<f64> = (0..cells).rev().map(|cell| edge - (cell as f64 + 0.5) * width).collect();
    let total: f64 = middles.iter().map(|&x| weight(x)).sum();
    let masses: Vec<f64> = middles.iter().map(|&x| weight(x) / total).collect();

    // Both margins of the corner have the same law G. Rho is the slope of E[G(Y) | X] on G(X).
    let (mut passed, mut covariance, mut variance) = (0.0, 0.0, 0.0);
    for (&x, &mass) in middles.iter().zip(&masses).filter(|&(_, &mass)| mass > 0.0) {
        let rank = passed + mass / 2.0 - 0.5;
        let beneath: f64 = middles.iter().zip(&masses).map(|(&y, mass)| mass * below(y, x)).sum();
        covariance += mass * rank * (0.5 - beneath / below(edge, x));
        variance += mass * rank * rank;
        passed += mass;
    }
    Some(covariance / variance).filter(|rho| rho.is_finite())
}
