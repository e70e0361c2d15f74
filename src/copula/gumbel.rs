//! Gumbel's copula, C = exp(−(Σ (−ln u)^θ)^(1/θ)): series rise together and fall apart.

use std::f64::consts::PI;

use super::law::{Law, uniform};
use crate::stats::quadrature::over_unit;
use crate::stats::random::Generator;

#[derive(Clone, Copy, Debug)]
pub struct Gumbel {
    pub theta: f64,
}

impl Gumbel {
    pub fn theta_of_tau(tau: f64) -> f64 {
        1.0 / (1.0 - tau)
    }

    /// Fills `row` given the frailty V that its series share, passed as (ln V)/θ.
    pub fn draw_given(&self, frailty: f64, generator: &mut Generator, row: &mut [f64]) {
        row.fill_with(|| (-((-uniform(generator).ln()).ln() / self.theta - frailty).exp()).exp());
    }

    /// (x^θ + y^θ)^(1/θ), without the powers that would overflow.
    fn norm(&self, x: f64, y: f64) -> f64 {
        x.max(y) * ((x.min(y) / x.max(y)).powf(self.theta).ln_1p() / self.theta).exp()
    }
}

/// α ln V for a positive stable V of index α, by Kanter's formula. V itself overflows at small α.
pub fn scaled_log_stable(alpha: f64, generator: &mut Generator) -> f64 {
    let (angle, wait) = (PI * uniform(generator), -uniform(generator).ln());
    if alpha >= 1.0 {
        return 0.0;
    }
    alpha * (alpha * angle).sin().ln() - angle.sin().ln() + (1.0 - alpha) * (((1.0 - alpha) * angle).sin() / wait).ln()
}

impl Law for Gumbel {
    fn draw(&self, generator: &mut Generator, row: &mut [f64]) {
        self.draw_given(scaled_log_stable(1.0 / self.theta, generator), generator, row);
    }

    fn score(&self, u: f64) -> f64 {
        -u.ln()
    }

    fn log_density(&self, x: f64, y: f64) -> f64 {
        let (norm, beyond) = (self.norm(x, y), self.theta - 1.0);
        x + y - norm + beyond * (x / norm * (y / norm)).ln() + (beyond / norm).ln_1p()
    }

    fn distribution(&self, u: f64, v: f64) -> f64 {
        (-self.norm(self.score(u), self.score(v))).exp()
    }

    fn parameter(&self) -> f64 {
        self.theta
    }

    fn tau(&self) -> f64 {
        1.0 - 1.0 / self.theta
    }

    /// 12 ∫ (1 + A)⁻² − 3 for the Pickands function A, which is symmetric about its bend at ½.
    fn rho(&self) -> f64 {
        12.0 * over_unit(|s| (1.0 + self.norm(s / 2.0, 1.0 - s / 2.0)).powi(-2)) - 3.0
    }

    fn upper_tail(&self) -> f64 {
        2.0 - (1.0 / self.theta).exp2()
    }
}
