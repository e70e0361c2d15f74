//! The t copula: a Gaussian one whose series share a random scale, so that extremes come together.

use std::f64::consts::{PI, TAU};

use rand::RngExt;
use rand_distr::ChiSquared;

use super::elliptical::Correlations;
use super::law::Law;
use crate::stats::random::Generator;
use crate::stats::student::Student as Margin;
use crate::{Error, Result};

#[derive(Debug)]
pub struct Student {
    correlations: Correlations,
    nu: f64,
    margin: Margin,
    scale: ChiSquared<f64>,
    /// The part of the log-density that is the same at every point.
    log_constant: f64,
}

impl Student {
    pub fn new(correlations: Correlations, nu: f64) -> Result<Self> {
        let scale = ChiSquared::new(nu).map_err(|error| Error::InvalidOption(format!("ν = {nu}: {error}.")))?;
        let margin = Margin::new(nu);
        let log_constant = -TAU.ln() - 0.5 * correlations.determinant().ln() - 2.0 * margin.ln_density(0.0);
        Ok(Self { correlations, nu, margin, scale, log_constant })
    }
}

impl Law for Student {
    fn draw(&self, generator: &mut Generator, row: &mut [f64]) {
        // The scale comes last: its sampler rejects, so the numbers it uses up vary with ν.
        self.correlations.draw_normals(generator, row);
        let stretch = (self.nu / generator.sample(self.scale).max(f64::MIN_POSITIVE.sqrt())).sqrt();
        row.iter_mut().for_each(|value| *value = self.margin.cdf(*value * stretch));
    }

    fn score(&self, u: f64) -> f64 {
        self.margin.quantile(u)
    }

    fn log_density(&self, x: f64, y: f64) -> f64 {
        let nu = self.nu;
        let margins = (x * x / nu).ln_1p() + (y * y / nu).ln_1p();
        let joint = (self.correlations.squared_distance(x, y) / nu).ln_1p();
        self.log_constant + 0.5 * ((nu + 1.0) * margins - (nu + 2.0) * joint)
    }

    fn distribution(&self, u: f64, v: f64) -> f64 {
        let beyond = |squared: f64| (-0.5 * self.nu * (squared / self.nu).ln_1p()).exp();
        self.correlations.distribution(u, v, |p| self.score(p), beyond)
    }

    fn parameter(&self) -> f64 {
        self.correlations.first()
    }

    fn tau(&self) -> f64 {
        self.correlations.tau()
    }

    /// (6/π) E arcsin(r √(s(x) s(y))), where s is the logistic function, and x and y are the logarithms of two χ²
    /// variables over a third. Their law is smooth and bell-shaped, which suits the trapezoid rule.
    fn rho(&self) -> f64 {
        let shape = self.nu / 2.0;
        let step = 0.6 / shape.sqrt();
        // Out to where the law has fallen by e⁻²⁵, whether its tails are exponential (small ν) or normal.
        let half = ((15.0 / shape + 11.0 / shape.sqrt()) / step) as i32;
        let logs: Vec<f64> = (-half..=half).map(|place| f64::from(place) * step).collect();
        let ratios: Vec<f64> = logs.iter().map(|log| log.exp()).collect();
        let (mut sum, mut total) = (0.0, 0.0);
        for (place, (x, a)) in logs.iter().zip(&ratios).enumerate() {
            for (y, b) in logs.iter().zip(&ratios).take(place + 1) {
                let copies = if x == y { 1.0 } else { 2.0 };
                let weight = copies * (shape * (x + y - 3.0 * ((1.0 + a + b) / 3.0).ln())).exp();
                sum += weight * (self.parameter() * (a / (1.0 + a) * b / (1.0 + b)).sqrt()).asin();
                total += weight;
            }
        }
        6.0 / PI * sum / total
    }

    fn lower_tail(&self) -> f64 {
        let (nu, correlation) = (self.nu + 1.0, self.parameter());
        2.0 * Margin::new(nu).cdf(-(nu * (1.0 - correlation) / (1.0 + correlation)).sqrt())
    }

    fn upper_tail(&self) -> f64 {
        self.lower_tail()
    }
}
