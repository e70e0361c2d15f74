//! The settings of the drill-down.

use serde::{Deserialize, Serialize};

use crate::analysis::drill::Options;
use crate::analysis::rho::Measure;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The rows on each side of the date; the monitor's window if absent.
    pub window: Option<usize>,
    /// If absent, two fewer than there are series, or one fewer where that is fitted to a wide panel.
    pub min_size: Option<usize>,
    /// If absent, the multivariate rho, or the pairwise one where there are too many series for that.
    pub measure: Option<Measure>,
    pub beta: f64,
}

impl Default for Settings {
    fn default() -> Self {
        let Options { min_size, beta, .. } = Options::default();
        Self { window: None, min_size, measure: None, beta }
    }
}
