//! The standard normal distribution.

use std::f64::consts::{SQRT_2, TAU};

use statrs::function::erf::erfc_inv;

pub fn density(z: f64) -> f64 {
    (-0.5 * z * z).exp() / TAU.sqrt()
}

pub fn cdf(z: f64) -> f64 {
    // libm's erfc is good to the last digit, and statrs's to about ten.
    0.5 * libm::erfc(-z / SQRT_2)
}

/// Infinite at and beyond 0 and 1.
pub fn quantile(p: f64) -> f64 {
    -SQRT_2 * erfc_inv(2.0 * p)
}

/// P(|Z| ≥ |z|), taken from the tail so that small values keep their digits.
pub fn two_sided_p(z: f64) -> f64 {
    2.0 * cdf(-z.abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quantile_inverts_the_distribution_far_into_the_tail() {
        assert!((quantile(0.975) - 1.959_963_984_540_054).abs() < 1e-13);
        for p in [1e-200, 1e-12, 0.01, 0.5, 0.9] {
            assert!((cdf(quantile(p)) / p - 1.0).abs() < 1e-11, "{p}");
        }
    }
}
