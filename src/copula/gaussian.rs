//! The Gaussian copula: correlation and nothing more, so that extremes come alone.

use std::f64::consts::PI;

use super::elliptical::Correlations;
use super::law::Law;
use crate::stats::normal;
use crate::stats::random::Generator;

#[derive(Debug)]
pub struct Gaussian(pub Correlations);

impl Law for Gaussian {
    fn draw(&self, generator: &mut Generator, row: &mut [f64]) {
        self.0.draw_normals(generator, row);
        row.iter_mut().for_each(|value| *value = normal::cdf(*value));
    }

    fn score(&self, u: f64) -> f64 {
        normal::quantile(u)
    }

    fn log_density(&self, x: f64, y: f64) -> f64 {
        0.5 * (x * x + y * y - self.0.squared_distance(x, y) - self.0.determinant().ln())
    }

    fn distribution(&self, u: f64, v: f64) -> f64 {
        self.0.distribution(u, v, normal::quantile, |squared| (-0.5 * squared).exp())
    }

    fn parameter(&self) -> f64 {
        self.0.first()
    }

    fn tau(&self) -> f64 {
        self.0.tau()
    }

    fn rho(&self) -> f64 {
        6.0 / PI * (self.0.first() / 2.0).asin()
    }
}
