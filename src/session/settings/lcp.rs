//! The settings of the adaptive copula.

use serde::{Deserialize, Serialize};

use crate::analysis::lcp::Options;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub options: Choices,
    pub reading: Reading,
    /// Whether the paper's path is drawn beside the steady one, and explained day by day. Workspaces that lack this
    /// knew no other path.
    #[serde(default = "shown")]
    pub paper_path: bool,
}

fn shown() -> bool {
    true
}

/// The fields of [`Options`]. Those that can be fitted to the data are absent until the user sets them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    pub shortest: Option<usize>,
    pub growth: f64,
    pub steps: Option<usize>,
    pub rho: f64,
    pub calibration_theta: f64,
    pub calibrate: bool,
    pub paths: usize,
    pub window: Option<usize>,
}

impl Default for Choices {
    fn default() -> Self {
        let Options { growth, rho, calibration_theta, calibrate, paths, .. } = Options::default();
        Self { shortest: None, growth, steps: None, rho, calibration_theta, calibrate, paths, window: None }
    }
}

impl Choices {
    /// These choices, with the paper's values for the rest.
    pub fn over_paper(&self, seed: u64) -> Options {
        self.over(Options { seed, ..Options::default() })
    }

    /// These choices, with the rest fitted to `rows`.
    pub fn over_fitted(&self, rows: usize, seed: u64) -> Options {
        let options = self.over(Options { seed, steps: Options::default().steps, ..Options::fitted(rows) });
        if self.steps.is_some() { options } else { options.shortened_for(rows) }
    }

    fn over(&self, rest: Options) -> Options {
        let Self { shortest, growth, steps, rho, calibration_theta, calibrate, paths, window } = *self;
        let (shortest, steps) = (shortest.unwrap_or(rest.shortest), steps.unwrap_or(rest.steps));
        let window = window.unwrap_or(rest.window);
        Options { shortest, growth, steps, rho, calibration_theta, calibrate, paths, window, seed: rest.seed }
    }
}

/// The scale on which θ is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Reading {
    /// Clayton's θ, from 0 to 50
    #[default]
    Theta,
    /// Kendall's τ of any pair
    Tau,
    /// The chance that all series crash, given that one does
    Tail,
}
