//! The simulation studies of the papers, run live.

pub mod corner;
pub mod lcp;
pub mod regimes;
pub mod rho;
pub mod tails;
pub mod verdicts;

use serde::{Deserialize, Serialize};

use super::Estimate;

/// How many replicates a study draws.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Size {
    /// Enough to answer in a few seconds.
    #[default]
    Quick,
    /// As many as the paper drew.
    Paper,
}

/// What every study takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub size: Size,
    pub seed: u64,
}

/// One figure of ours, beside what others found for it.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub quantity: String,
    pub ours: Estimate,
    /// As the paper prints it.
    pub paper: Option<f64>,
    /// From theory, or from a separate implementation of the same procedure.
    pub reference: Option<f64>,
}

impl Comparison {
    /// Whether ours is more than three standard errors from the paper's, which has `paper_error` of its own.
    pub fn departs(&self, paper_error: f64) -> bool {
        self.paper.is_some_and(|paper| (self.ours.value - paper).abs() > 3.0 * self.ours.error.hypot(paper_error))
    }
}
