//! The Farlie-Gumbel-Morgenstern copula of a pair, C = uv(1 + θ(1 − u)(1 − v)): a slight tilt of independence.

use super::law::{Law, uniform};
use crate::stats::random::Generator;

#[derive(Clone, Copy, Debug)]
pub struct Fgm {
    pub theta: f64,
}

impl Fgm {
    /// τ at θ = 1.
    pub const MOST_TAU: f64 = 2.0 / 9.0;
}

impl Law for Fgm {
    fn draw(&self, generator: &mut Generator, row: &mut [f64]) {
        let (u, level) = (uniform(generator), uniform(generator));
        let tilt = self.theta * (1.0 - 2.0 * u);
        // The root of v + tilt·v(1 − v) = level, in the form that holds at no tilt too.
        let root = ((1.0 + tilt).powi(2) - 4.0 * tilt * level).max(0.0).sqrt();
        row.copy_from_slice(&[u, 2.0 * level / (1.0 + tilt + root)]);
    }

    fn log_density(&self, u: f64, v: f64) -> f64 {
        (self.theta * (1.0 - 2.0 * u) * (1.0 - 2.0 * v)).ln_1p()
    }

    fn distribution(&self, u: f64, v: f64) -> f64 {
        u * v * (1.0 + self.theta * (1.0 - u) * (1.0 - v))
    }

    fn parameter(&self) -> f64 {
        self.theta
    }

    fn tau(&self) -> f64 {
        Self::MOST_TAU * self.theta
    }

    fn rho(&self) -> f64 {
        self.theta / 3.0
    }
}
