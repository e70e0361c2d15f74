//! The pages of the tail test.

mod basket_table;
mod baskets;
mod curve;
mod notes;
mod pairs;
mod results;
mod sizes;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use self::baskets::{baskets, baskets_of_size};
pub use self::curve::{curve, tested_points};
pub use self::notes::{basket_notes, fit_notes};
pub use self::pairs::pairs;
pub use self::results::{fit, fitted_baskets, unscaled_fit};
pub use self::sizes::Sizes;
use crate::analysis::tails::{GAUSSIAN_NU, Gamma, Scaling};
use crate::figure::{Dash, Ink, Layer, format};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub gamma: Gamma,
    /// The level of the tests.
    pub alpha: f64,
    /// The ν₀ that is marked and tested beside the Gaussian.
    pub nu0: f64,
    /// The ν₀ of the table; chosen around the estimate if empty.
    pub table_nus: Vec<f64>,
    pub matrix: PairMeasure,
    pub basket_size: usize,
    /// Whether the comparison of sizes takes in every size within the limit, or only the quick ones.
    pub slow_sizes: bool,
}

/// What the cells of the pair matrix show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum PairMeasure {
    #[default]
    Nu,
    Rho,
    Lambda,
    P,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            gamma: Gamma::default(),
            alpha: 0.01,
            nu0: GAUSSIAN_NU,
            table_nus: Vec::new(),
            matrix: PairMeasure::default(),
            basket_size: 2,
            slow_sizes: false,
        }
    }
}

impl PairMeasure {
    pub fn title(self) -> &'static str {
        match self {
            Self::Nu => "Degrees of freedom ν",
            Self::Rho => "Correlation ρ",
            Self::Lambda => "Tail dependence λ",
            Self::P => "p-value of the Gaussian",
        }
    }
}

/// A ν to the digits that mean something.
pub fn nu_text(nu: f64) -> String {
    format::fixed(nu, nu_decimals(nu))
}

fn nu_decimals(nu: f64) -> usize {
    usize::from(nu < 100.0 && nu.fract() != 0.0)
}

/// Where a log axis of Λ begins. Smaller values are drawn there.
const LEAST_STATISTIC: f64 = 0.1;
/// The second, stricter level that the charts mark.
const STRICT_LEVEL: f64 = 1e-4;

/// The Λ above which the test rejects, at the chosen level and at the strict one.
fn critical_lines(scaling: Scaling, alpha: f64) -> Vec<Layer> {
    let line = |level: f64, dash: Dash| {
        Layer::horizontals(format!("p = {}", format::level(level)), Ink::Alert, dash, [scaling.critical(level)])
    };
    let strict = (alpha != STRICT_LEVEL).then(|| line(STRICT_LEVEL, Dash::Dotted));
    [line(alpha, Dash::Dashed)].into_iter().chain(strict).collect()
}
