//! What each family has to provide.

use std::fmt::Debug;

use rand::RngExt;
use rand::distr::Open01;

use crate::stats::random::Generator;

/// Stands in for θ = 0 in formulas that divide by θ. It gives independence to the last digit, and its cube is still
/// a normal number.
pub const VANISHING_THETA: f64 = 1e-100;

/// One family at checked parameters. All but `draw` describe a pair, and take arguments strictly between 0 and 1.
pub trait Law: Debug + Send + Sync {
    /// Fills `row` with one draw. From one state of the generator, it moves smoothly with the parameters.
    fn draw(&self, generator: &mut Generator, row: &mut [f64]);

    /// The part of the density's work that needs one coordinate only, so that grids and fits do it once.
    fn score(&self, u: f64) -> f64 {
        u
    }

    /// The log-density at two [scores](Self::score).
    fn log_density(&self, x: f64, y: f64) -> f64;

    fn distribution(&self, u: f64, v: f64) -> f64;

    /// The correlation, or θ.
    fn parameter(&self) -> f64;

    fn tau(&self) -> f64;

    fn rho(&self) -> f64;

    fn lower_tail(&self) -> f64 {
        0.0
    }

    fn upper_tail(&self) -> f64 {
        0.0
    }
}

/// A uniform number strictly between 0 and 1.
pub fn uniform(generator: &mut Generator) -> f64 {
    generator.sample(Open01)
}

/// Keeps both `u` and 1 − `u` strictly between 0 and 1, where every quantile is finite.
pub fn inside(u: f64) -> f64 {
    u.clamp(f64::EPSILON / 2.0, 1.0 - f64::EPSILON / 2.0)
}

/// 1 − e⁻ˣ, with all its digits near 0.
pub fn saturation(x: f64) -> f64 {
    -(-x).exp_m1()
}

/// Where an increasing function reaches `target` between `low` and `high`, by bisection.
pub fn solve(function: impl Fn(f64) -> f64, target: f64, mut low: f64, mut high: f64) -> f64 {
    // This leaves 4e-15 of the bracket, below the error of the integrals that are inverted.
    for _ in 0..48 {
        let middle = low.midpoint(high);
        *(if function(middle) < target { &mut low } else { &mut high }) = middle;
    }
    low.midpoint(high)
}
