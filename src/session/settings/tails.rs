//! The settings of the tail test.

use serde::{Deserialize, Serialize};

use crate::analysis::tails::{ChanceOptions, GAUSSIAN_NU, Gamma};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub gamma: Gamma,
    /// The level of the tests.
    pub alpha: f64,
    /// The Gaussian panels that are simulated for the verdict; 0 leaves it out.
    pub samples: usize,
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
            samples: ChanceOptions::default().samples,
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
