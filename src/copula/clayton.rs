//! Clayton's copula, C = (Σ u^−θ − d + 1)^(−1/θ): series fall together and rise apart.

use super::law::{Law, VANISHING_THETA, saturation, uniform};
use crate::stats::quadrature::over_unit;
use crate::stats::random::Generator;

#[derive(Clone, Copy, Debug)]
pub struct Clayton {
    theta: f64,
}

impl Clayton {
    pub fn new(theta: f64) -> Self {
        Self { theta: theta.max(VANISHING_THETA) }
    }

    pub fn theta_of_tau(tau: f64) -> f64 {
        2.0 * tau / (1.0 - tau)
    }

    /// ln(u^−θ + v^−θ − 1) less the logarithm of its largest term, from the scores; the powers would overflow.
    fn excess(&self, small: f64, large: f64) -> f64 {
        ((self.theta * (small - large)).exp() * saturation(self.theta * small)).ln_1p()
    }
}

impl Law for Clayton {
    /// Each series is drawn given the earlier ones. The usual gamma frailty underflows at large θ.
    fn draw(&self, generator: &mut Generator, row: &mut [f64]) {
        // ln(1 + Σ (u^−θ − 1)) over the series drawn so far.
        let mut log_sum = 0.0_f64;
        for (earlier, u) in row.iter_mut().enumerate() {
            let step = -uniform(generator).ln() * self.theta / (1.0 + self.theta * earlier as f64);
            // u^−θ = 1 + e^log_sum · (e^step − 1), with the largest factor kept outside the logarithm.
            let log_power = log_sum + step + (-(-step).exp() * saturation(log_sum)).ln_1p();
            *u = (-log_power / self.theta).exp();
            log_sum += step;
        }
    }

    fn score(&self, u: f64) -> f64 {
        -u.ln()
    }

    fn log_density(&self, x: f64, y: f64) -> f64 {
        let (small, large, theta) = (x.min(y), x.max(y), self.theta);
        theta.ln_1p() + small - theta * (large - small) - (2.0 + 1.0 / theta) * self.excess(small, large)
    }

    fn distribution(&self, u: f64, v: f64) -> f64 {
        u.min(v) * (-self.excess(self.score(u.max(v)), self.score(u.min(v))) / self.theta).exp()
    }

    fn parameter(&self) -> f64 {
        self.theta
    }

    fn tau(&self) -> f64 {
        self.theta / (self.theta + 2.0)
    }

    /// 12 ∫∫ C − 3, over the triangle v = us so that the crease along the diagonal lies on an edge.
    fn rho(&self) -> f64 {
        let along_ray = |s: f64| {
            let power = s.powf(self.theta);
            s * over_unit(|u| u * u * (-(power * saturation(-self.theta * u.ln())).ln_1p() / self.theta).exp())
        };
        24.0 * over_unit(along_ray) - 3.0
    }

    fn lower_tail(&self) -> f64 {
        (-1.0 / self.theta).exp2()
    }
}
