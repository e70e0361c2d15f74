//! A row comes from an asymmetric family or from the Gaussian of equal Spearman's rho (Dobrić, Frahm and Schmid, 2.3).

use std::sync::Arc;

use super::elliptical::Correlations;
use super::gaussian::Gaussian;
use super::law::{Law, inside, uniform};
use crate::stats::normal;
use crate::stats::random::Generator;

#[derive(Debug)]
pub struct Mixture {
    asymmetric: Arc<dyn Law>,
    gaussian: Gaussian,
    /// The share of rows that the asymmetric family gives.
    weight: f64,
}

impl Mixture {
    pub fn new(asymmetric: Arc<dyn Law>, weight: f64) -> Self {
        // At independence the integral behind rho can round to just below 0.
        let correlation = Correlations::of_gaussian_rho(asymmetric.rho().max(0.0));
        Self { asymmetric, gaussian: Gaussian(Correlations::Equal(correlation)), weight }
    }

    fn blend(&self, figure: impl Fn(&dyn Law) -> f64) -> f64 {
        self.weight * figure(&*self.asymmetric) + (1.0 - self.weight) * figure(&self.gaussian)
    }

    /// Kendall's τ between one row from each part: 4 E C(U, V) − 1, with C the asymmetric part and (U, V) Gaussian.
    fn cross_concordance(&self) -> f64 {
        // The trapezoid rule along the Gaussian's own axes, where C is smooth however strong the dependence.
        const STEP: f64 = 0.3;
        const HALF: i32 = 22;
        let correlation = self.gaussian.0.first();
        let (along, across) = (((1.0 + correlation) / 2.0).sqrt(), ((1.0 - correlation) / 2.0).sqrt());
        let nodes = || (-HALF..=HALF).map(|place| f64::from(place) * STEP);
        let term = |s: f64, t: f64| {
            let [u, v] = [t, -t].map(|t| inside(normal::cdf(along * s + across * t)));
            normal::density(s.hypot(t)) * self.asymmetric.distribution(u, v)
        };
        let sum: f64 = nodes().flat_map(|s| nodes().map(move |t| term(s, t))).sum();
        4.0 * sum * STEP * STEP * normal::density(0.0) - 1.0
    }
}

impl Law for Mixture {
    fn draw(&self, generator: &mut Generator, row: &mut [f64]) {
        let part: &dyn Law = if uniform(generator) < self.weight { &*self.asymmetric } else { &self.gaussian };
        part.draw(generator, row);
    }

    fn log_density(&self, u: f64, v: f64) -> f64 {
        self.blend(|part| part.log_density(part.score(u), part.score(v)).exp()).ln()
    }

    fn distribution(&self, u: f64, v: f64) -> f64 {
        self.blend(|part| part.distribution(u, v))
    }

    fn parameter(&self) -> f64 {
        self.asymmetric.parameter()
    }

    fn tau(&self) -> f64 {
        let (weight, rest) = (self.weight, 1.0 - self.weight);
        weight.powi(2) * self.asymmetric.tau()
            + rest.powi(2) * self.gaussian.tau()
            + 2.0 * weight * rest * self.cross_concordance()
    }

    fn rho(&self) -> f64 {
        self.gaussian.rho()
    }

    fn lower_tail(&self) -> f64 {
        self.blend(|part| part.lower_tail())
    }

    fn upper_tail(&self) -> f64 {
        self.blend(|part| part.upper_tail())
    }
}
