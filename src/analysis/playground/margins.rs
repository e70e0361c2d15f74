//! The laws that the playground can give to each series.

use serde::{Deserialize, Serialize};

use crate::stats::normal;
use crate::stats::student::Student;

const HEAVY_NU: f64 = 3.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Margins {
    /// The copula itself.
    Uniform,
    #[default]
    Normal,
    /// Student's t with three degrees of freedom.
    HeavyTailed,
    /// Exponential.
    Skewed,
}

impl Margins {
    #[cfg(any(feature = "gui", test))]
    pub const ALL: &[Self] = &[Self::Uniform, Self::Normal, Self::HeavyTailed, Self::Skewed];

    pub fn label(self) -> &'static str {
        match self {
            Self::Uniform => "Uniform",
            Self::Normal => "Normal",
            Self::HeavyTailed => "Heavy-tailed",
            Self::Skewed => "Skewed",
        }
    }

    /// Holds over 99.5% of the law.
    pub fn range(self) -> [f64; 2] {
        match self {
            Self::Uniform => [0.0, 1.0],
            Self::Normal => [-4.0, 4.0],
            Self::HeavyTailed => [-8.0, 8.0],
            Self::Skewed => [0.0, 6.0],
        }
    }

    pub(super) fn quantiles(self, uniforms: &[f64]) -> Vec<f64> {
        let heavy = Student::new(HEAVY_NU);
        let quantile = |&u: &f64| match self {
            Self::Uniform => u,
            Self::Normal => normal::quantile(u),
            Self::HeavyTailed => heavy.quantile(u),
            Self::Skewed => -(-u).ln_1p(),
        };
        uniforms.iter().map(quantile).collect()
    }

    /// Within the range.
    pub(super) fn cdf(self, x: f64) -> f64 {
        match self {
            Self::Uniform => x,
            Self::Normal => normal::cdf(x),
            Self::HeavyTailed => Student::new(HEAVY_NU).cdf(x),
            Self::Skewed => -(-x).exp_m1(),
        }
    }

    /// Within the range.
    pub(super) fn density(self, x: f64) -> f64 {
        match self {
            Self::Uniform => 1.0,
            Self::Normal => normal::density(x),
            Self::HeavyTailed => Student::new(HEAVY_NU).density(x),
            Self::Skewed => (-x).exp(),
        }
    }
}
