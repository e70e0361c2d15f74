//! Polynomial interpolation on [−1, 1] at Chebyshev's points, which reaches a smooth function's digits in few nodes.

use std::f64::consts::PI;

#[derive(Clone, Debug, PartialEq)]
pub struct Chebyshev {
    coefficients: Vec<f64>,
}

/// Node `index` of the `degree + 1` that run from 1 down to −1. Doubling the degree keeps them all.
pub fn node(index: usize, degree: usize) -> f64 {
    (PI * index as f64 / degree as f64).cos()
}

impl Chebyshev {
    /// The polynomial with these two or more values at the [nodes](node).
    pub fn through(values: &[f64]) -> Self {
        let degree = values.len() - 1;
        let cosines: Vec<f64> = (0..2 * degree).map(|index| node(index, degree)).collect();
        let weight = |index: usize| if index == 0 || index == degree { 0.5 } else { 1.0 };
        let coefficient = |order: usize| {
            let terms = values.iter().enumerate();
            let sum: f64 = terms.map(|(at, value)| weight(at) * value * cosines[at * order % (2 * degree)]).sum();
            2.0 * weight(order) * sum / degree as f64
        };
        Self { coefficients: (0..=degree).map(coefficient).collect() }
    }

    pub fn at(&self, x: f64) -> f64 {
        self.at_each([x])[0]
    }

    /// Clenshaw's recurrence for several points side by side, which vectorises.
    #[inline(always)]
    pub fn at_each<const N: usize>(&self, x: [f64; N]) -> [f64; N] {
        let (mut last, mut before) = ([0.0; N], [0.0; N]);
        for coefficient in self.coefficients.iter().rev() {
            for lane in 0..N {
                (last[lane], before[lane]) = (2.0 * x[lane] * last[lane] + (coefficient - before[lane]), last[lane]);
            }
        }
        for lane in 0..N {
            last[lane] -= x[lane] * before[lane];
        }
        last
    }

    /// The size of the last two coefficients, which the error of a smooth function's interpolant stays below.
    pub fn error(&self) -> f64 {
        self.coefficients.iter().rev().take(2).map(|coefficient| coefficient.abs()).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stated_error_covers_the_real_one_and_falls_quickly() {
        for (degree, bound) in [(6, 1e-3), (12, 1e-10)] {
            let values: Vec<f64> = (0..=degree).map(|index| node(index, degree).exp()).collect();
            let polynomial = Chebyshev::through(&values);
            assert!(polynomial.error() < bound);
            for x in [-1.0, -0.77, 0.1, 0.93, 1.0] {
                assert!((polynomial.at(x) - x.exp()).abs() < polynomial.error());
            }
        }
    }
}
