//! Two Gumbel pairs joined by a third, weaker Gumbel copula (Gaisser, Memmel, Schmidt and Wehn, eq. 15).

use super::gumbel::{Gumbel, scaled_log_stable};
use super::law::Law;
use crate::stats::random::Generator;

/// Its measures are those of the first pair.
#[derive(Debug)]
pub struct NestedGumbel {
    pub pairs: [Gumbel; 2],
    pub across: Gumbel,
}

impl Law for NestedGumbel {
    /// Each pair's frailty is stable given the one that all four series share.
    fn draw(&self, generator: &mut Generator, row: &mut [f64]) {
        let shared = scaled_log_stable(1.0 / self.across.theta, generator);
        for (pair, values) in self.pairs.iter().zip(row.chunks_mut(2)) {
            let own = scaled_log_stable(self.across.theta / pair.theta, generator) / self.across.theta;
            pair.draw_given(shared + own, generator, values);
        }
    }

    fn score(&self, u: f64) -> f64 {
        self.pairs[0].score(u)
    }

    fn log_density(&self, x: f64, y: f64) -> f64 {
        self.pairs[0].log_density(x, y)
    }

    fn distribution(&self, u: f64, v: f64) -> f64 {
        self.pairs[0].distribution(u, v)
    }

    fn parameter(&self) -> f64 {
        self.pairs[0].theta
    }

    fn tau(&self) -> f64 {
        self.pairs[0].tau()
    }

    fn rho(&self) -> f64 {
        self.pairs[0].rho()
    }

    fn upper_tail(&self) -> f64 {
        self.pairs[0].upper_tail()
    }
}
