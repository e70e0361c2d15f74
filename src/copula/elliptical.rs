//! What the Gaussian and t copulas share: correlated normal draws, and the geometry of a pair.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use rand::RngExt;
use rand_distr::StandardNormal;

use crate::stats::correlation::Correlation;
use crate::stats::quadrature::over_unit;
use crate::stats::random::Generator;
use crate::stats::summary::mean;

#[derive(Clone, Debug)]
pub enum Correlations {
    /// One correlation for every pair.
    Equal(f64),
    Matrix(Correlation),
}

impl Correlations {
    pub fn of_tau(tau: f64) -> f64 {
        (FRAC_PI_2 * tau).sin()
    }

    /// The correlation of the Gaussian copula with this Spearman's rho.
    pub fn of_gaussian_rho(rho: f64) -> f64 {
        2.0 * (PI / 6.0 * rho).sin()
    }

    /// The correlation that two or more series must stay above if they all share it.
    pub fn floor(series: usize) -> f64 {
        -1.0 / (series.max(2) - 1) as f64
    }

    /// The correlation of the first two series.
    pub fn first(&self) -> f64 {
        match self {
            Self::Equal(correlation) => *correlation,
            Self::Matrix(matrix) => matrix.get(0, 1),
        }
    }

    pub fn tau(&self) -> f64 {
        self.first().asin() / FRAC_PI_2
    }

    pub fn draw_normals(&self, generator: &mut Generator, row: &mut [f64]) {
        row.fill_with(|| generator.sample(StandardNormal));
        match self {
            Self::Equal(correlation) => {
                // The matrix's square root scales the row's mean by one factor and the rest by another.
                let (centre, spread) = (mean(row), (1.0 - correlation).sqrt());
                let common = (1.0 + (row.len() - 1) as f64 * correlation).max(0.0).sqrt() * centre;
                row.iter_mut().for_each(|value| *value = common + spread * (*value - centre));
            }
            // From the last series back, so that each still finds the independent draws before it.
            Self::Matrix(matrix) => {
                for series in (0..row.len()).rev() {
                    row[series] =
                        matrix.factor_row(series).iter().zip(&*row).map(|(weight, value)| weight * value).sum();
                }
            }
        }
    }

    /// Of the first pair's matrix.
    pub fn determinant(&self) -> f64 {
        (1.0 - self.first()) * (1.0 + self.first())
    }

    /// The squared Mahalanobis distance of the first pair, as a sum of squares that cannot cancel.
    pub fn squared_distance(&self, x: f64, y: f64) -> f64 {
        x * x + (y - self.first() * x).powi(2) / self.determinant()
    }

    /// C(u, v) of the first pair, for a law with these margins and this chance of exceeding a squared distance.
    ///
    /// It integrates the derivative in the correlation from ±1, where C is known, in the angle arccos r.
    pub fn distribution(&self, u: f64, v: f64, quantile: impl Fn(f64) -> f64, beyond: impl Fn(f64) -> f64) -> f64 {
        let (sign, widest) = (self.first().signum(), self.first().abs().acos());
        let (x, y) = (quantile(u), sign * quantile(v));
        let slope = |angle: f64| beyond(((x - y) / angle.sin()).powi(2) + 2.0 * x * y / (1.0 + angle.cos()));
        // The slope climbs from 0 around the angle |x − y|, however small that is. Beyond it, it varies with the
        // logarithm of the angle.
        let bend = (x - y).abs().max(1e-12).min(widest);
        let span = (widest / bend).ln();
        let in_logarithm = |angle: f64| angle * slope(angle);
        let past_bend = span * over_unit(|share| in_logarithm(bend * (share * span).exp()));
        let change = (bend * over_unit(|share| slope(share * bend)) + past_bend) / TAU;
        if sign > 0.0 { u.min(v) - change } else { (u + v - 1.0).max(0.0) + change }
    }
}
