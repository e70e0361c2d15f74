//! The settings of the monitor.

use serde::{Deserialize, Serialize};

use crate::analysis::monitor::Options;
use crate::analysis::rho;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    #[serde(flatten)]
    pub options: Options,
    /// λ of the weighted rho.
    pub decay: f64,
    pub show_pairwise: bool,
    pub show_multivariate: bool,
    pub show_weighted: bool,
    pub below: Below,
}

/// The chart under the rolling rho.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Below {
    #[default]
    Scan,
    ControlChart,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            options: Options::default(),
            decay: rho::Options::default().decay,
            show_pairwise: true,
            show_multivariate: true,
            show_weighted: false,
            below: Below::default(),
        }
    }
}
