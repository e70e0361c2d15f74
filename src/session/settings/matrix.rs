//! The settings of the matrix. Its periods are part of the selection.

use serde::{Deserialize, Serialize};

use crate::analysis::matrix::{Correlation, Options};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub correlation: Correlation,
    pub alpha: f64,
    pub resamples: usize,
    /// The one matrix of a comparison that fills the view; all three if absent.
    pub enlarged: Option<Part>,
}

/// One of the three matrices of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Part {
    First,
    Second,
    Change,
}

impl Default for Settings {
    fn default() -> Self {
        let Options { correlation, alpha, resamples, .. } = Options::default();
        Self { correlation, alpha, resamples, enlarged: None }
    }
}
