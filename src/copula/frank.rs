//! Frank's copula of a pair: dependence of either sign, strongest in the middle and absent from the tails.

use super::law::{Law, VANISHING_THETA, saturation, solve, uniform};
use crate::stats::quadrature::over_unit;
use crate::stats::random::Generator;

#[derive(Clone, Copy, Debug)]
pub struct Frank {
    theta: f64,
}

impl Frank {
    pub fn new(theta: f64) -> Self {
        Self { theta: theta.abs().max(VANISHING_THETA).copysign(theta) }
    }

    pub fn theta_of_tau(tau: f64) -> f64 {
        // τ lies between 1 − 4/θ and θ/9.
        let size = tau.abs();
        if size == 0.0 {
            0.0
        } else {
            solve(|theta| Self::new(theta).tau(), size, 0.0, 4.0 / (1.0 - size)).copysign(tau)
        }
    }

    /// At |θ|, C = min(u, v) − ln(1 + excess)/|θ|. Every factor here is positive, so nothing cancels.
    fn excess(&self, u: f64, v: f64) -> f64 {
        let size = self.theta.abs();
        let ends = saturation(size * u.min(v)) * saturation(size * (1.0 - u.max(v)));
        (-size * (u - v).abs()).exp() * ends / saturation(size)
    }

    /// t/(eᵗ − 1) − 1 + t/2 at t = θs: the integrand of the Debye functions, less the terms that cancel in τ and ρ.
    fn debye_remainder(&self, s: f64) -> f64 {
        let t = self.theta * s;
        // Below 0.05 the subtraction loses more digits than the series leaves out.
        if t.abs() < 0.05 {
            t.powi(2) / 12.0 - t.powi(4) / 720.0 + t.powi(6) / 30_240.0
        } else {
            t / 2.0 / (t / 2.0).tanh() - 1.0
        }
    }
}

impl Law for Frank {
    fn draw(&self, generator: &mut Generator, row: &mut [f64]) {
        let (u, level) = (uniform(generator), uniform(generator));
        let blend = |exponent: f64| (level * exponent.exp_m1()).ln_1p();
        row.copy_from_slice(&[u, (blend(self.theta * u) - blend(self.theta * (u - 1.0))) / self.theta]);
    }

    fn log_density(&self, u: f64, v: f64) -> f64 {
        let (size, v) = (self.theta.abs(), if self.theta < 0.0 { 1.0 - v } else { v });
        (size / saturation(size)).ln() - size * (u - v).abs() - 2.0 * self.excess(u, v).ln_1p()
    }

    fn distribution(&self, u: f64, v: f64) -> f64 {
        let positive = |v: f64| u.min(v) - self.excess(u, v).ln_1p() / self.theta.abs();
        if self.theta < 0.0 { u - positive(1.0 - v) } else { positive(v) }
    }

    fn parameter(&self) -> f64 {
        self.theta
    }

    fn tau(&self) -> f64 {
        4.0 / self.theta * over_unit(|s| self.debye_remainder(s))
    }

    fn rho(&self) -> f64 {
        12.0 / self.theta * over_unit(|s| (2.0 * s - 1.0) * self.debye_remainder(s))
    }
}
