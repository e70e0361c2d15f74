//! Student's t distribution, with every loop bounded.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::normal;

/// The t distribution with unit scale. Probabilities keep about eleven digits for ν from 1 to 10⁵.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Student {
    nu: f64,
    /// The log-density at 0.
    ln_peak: f64,
}

impl Student {
    pub fn new(nu: f64) -> Self {
        Self { nu, ln_peak: ln_gamma_step(nu / 2.0) - 0.5 * TAU.ln() }
    }

    pub fn ln_density(&self, x: f64) -> f64 {
        let scaled = x.abs() / self.nu.sqrt();
        // Far out the square would overflow, and the 1 no longer counts.
        let ln_kernel = if scaled < 1e100 { (scaled * scaled).ln_1p() } else { 2.0 * scaled.ln() };
        self.ln_peak - 0.5 * (self.nu + 1.0) * ln_kernel
    }

    pub fn density(&self, x: f64) -> f64 {
        self.ln_density(x).exp()
    }

    pub fn cdf(&self, x: f64) -> f64 {
        let tail = self.beyond(x.abs());
        if x < 0.0 { tail } else { 1.0 - tail }
    }

    /// Infinite at and beyond 0 and 1.
    pub fn quantile(&self, p: f64) -> f64 {
        const MOST_STEPS: usize = 30;

        let tail = p.min(1.0 - p);
        if tail <= 0.0 {
            return f64::INFINITY.copysign(p - 0.5);
        }
        let mut x = self.rough_quantile(tail);
        for _ in 0..MOST_STEPS {
            let newton = (self.beyond(x) - tail) / self.density(x);
            if !newton.is_finite() {
                break;
            }
            // Halley's step triples the correct digits, so after one this small the next would change nothing.
            let bend = 0.5 * newton * (self.nu + 1.0) / (self.nu / x + x);
            x = (x + newton / (1.0 - bend.min(0.5))).max(x / 2.0);
            if newton.abs() <= 1e-6 * x.max(1e-9) {
                break;
            }
        }
        x.copysign(p - 0.5)
    }

    /// P(T > x) for x ≥ 0.
    fn beyond(&self, x: f64) -> f64 {
        // Either expansion converges in under a hundred terms on its own side of the switch.
        const MOST_TERMS: u32 = 300;

        if x == f64::INFINITY {
            return 0.0;
        }
        let (half, square) = (self.nu / 2.0, x * x);
        if square < self.nu.min(9.0) {
            // The hypergeometric series of P(0 < T < x), whose terms are all positive.
            let ratio = square / (self.nu + square);
            let (mut term, mut sum) = (1.0, 1.0);
            for k in (0..MOST_TERMS).map(f64::from) {
                term *= ratio * (half + 0.5 + k) / (1.5 + k);
                sum += term;
                if term < 1e-17 * sum {
                    break;
                }
            }
            return 0.5 - x * self.density(x) * sum;
        }
        // The continued fraction of the incomplete beta function I(ν/2, ½), by Lentz's method.
        let ratio = self.nu / (self.nu + square);
        let (mut upper, mut lower) = (1.0, (half + 1.0) / (0.5 + (half + 0.5) / (1.0 + self.nu / square)));
        let mut fraction = lower;
        for k in (1..MOST_TERMS).map(f64::from) {
            let middle = half + 2.0 * k;
            let before = fraction;
            for numerator in [k * (0.5 - k) / (middle - 1.0), -(half + k) * (half + 0.5 + k) / (middle + 1.0)] {
                let coefficient = numerator * ratio / middle;
                lower = 1.0 / (1.0 + coefficient * lower);
                upper = 1.0 + coefficient / upper;
                fraction *= lower * upper;
            }
            if (fraction - before).abs() < 1e-15 * fraction {
                break;
            }
        }
        (self.ln_density(x) + x.ln()).exp() * fraction / self.nu
    }

    /// The x ≥ 0 with P(T > x) near `tail`, by the two expansions of Hill (1970).
    fn rough_quantile(&self, tail: f64) -> f64 {
        let nu = self.nu;
        if nu < 1.5 && tail > 0.05 {
            return (FRAC_PI_2 - PI * tail).tan();
        }
        // Far out, the tail is a power of x.
        let power = (2.0 / nu * ((tail * nu.sqrt()).ln() - self.ln_peak)).exp();
        if power < 0.2 {
            return (nu * (1.0 / power - (nu + 1.0) / (nu + 2.0))).sqrt().min(f64::MAX);
        }
        let (z, shifted) = (normal::quantile(tail), nu - 0.5);
        let corrected = z * (1.0 + (z * z + 3.0) / (48.0 * shifted * shifted));
        (nu * (corrected * corrected / shifted).exp_m1()).sqrt()
    }
}

/// ln Γ(a + ½) − ln Γ(a) − ½ ln a, which tends to 0. Subtracting the logarithms would lose its digits for a large a.
pub fn ln_gamma_step(a: f64) -> f64 {
    if a < 20.0 {
        return libm::lgamma(a + 0.5) - libm::lgamma(a) - 0.5 * a.ln();
    }
    let series = [-31.0 / 18432.0, 17.0 / 14336.0, -1.0 / 640.0, 1.0 / 192.0, -1.0 / 8.0];
    series.iter().fold(0.0, |sum, coefficient| sum / (a * a) + coefficient) / a
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Continuous, ContinuousCDF, StudentsT};

    use super::*;

    const NUS: [f64; 12] = [1.0, 1.3, 1.6, 2.0, 2.5, 4.0, 8.9, 12.0, 41.0, 300.0, 1e4, 1e5];

    #[test]
    fn agrees_with_statrs() {
        for nu in NUS {
            let (ours, theirs) = (Student::new(nu), StudentsT::new(0.0, 1.0, nu).unwrap());
            for x in (-120..=120).map(|step| f64::from(step) / 10.0) {
                assert!((ours.cdf(x) / theirs.cdf(x) - 1.0).abs() < 1e-8, "cdf {nu} {x}");
                assert!((ours.ln_density(x) - theirs.ln_pdf(x)).abs() < 1e-9, "density {nu} {x}");
            }
        }
    }

    #[test]
    fn matches_the_closed_forms_of_one_and_two_degrees() {
        for x in [1e-3_f64, 0.9, 1.5, 3.1, 40.0, 1e9] {
            assert!((Student::new(1.0).cdf(-x) * PI / x.recip().atan() - 1.0).abs() < 1e-13, "{x}");
            let root = (2.0 + x * x).sqrt();
            assert!((Student::new(2.0).cdf(-x) * root * (root + x) - 1.0).abs() < 1e-13, "{x}");
        }
    }

    #[test]
    fn the_quantile_inverts_the_distribution_far_into_the_tail() {
        for student in NUS.map(Student::new) {
            for p in [1e-100, 1e-30, 1e-12, 1e-6, 1e-3, 0.01, 0.049, 0.06, 0.2, 0.4, 0.499_999, 0.5, 0.7, 0.999] {
                assert!((student.cdf(student.quantile(p)) / p - 1.0).abs() < 1e-10, "{student:?} {p}");
            }
        }
    }

    #[test]
    fn the_ends_and_nonsense_return() {
        let student = Student::new(4.0);
        assert_eq!(
            [-1.0, 0.0, 0.5, 1.0].map(|p| student.quantile(p)),
            [-f64::INFINITY, -f64::INFINITY, 0.0, f64::INFINITY]
        );
        assert_eq!([-f64::INFINITY, -1e308, 1e308].map(|x| student.cdf(x)), [0.0, 0.0, 1.0]);
        assert!(student.quantile(f64::NAN).is_nan() && Student::new(f64::NAN).cdf(1.0).is_nan());
    }
}
