//! The settings of the monitor: its regimes, its curves and its signals.

use serde::{Deserialize, Serialize};

use crate::analysis::monitor::{LimitSource, Options};
use crate::analysis::regimes;
use crate::analysis::rho::{self, Measure};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub regimes: regimes::Options,
    #[serde(flatten)]
    pub options: Choices,
    /// λ of the weighted rho.
    pub decay: f64,
    pub show_pairwise: bool,
    pub show_multivariate: bool,
    pub show_weighted: bool,
    /// Whether the chart of signals also has the means, the waits for confirmation, pending alarms and lesser breaks.
    pub show_all_marks: bool,
    pub below: Below,
}

/// The fields of [`Options`]. Those that can be fitted to the data are absent until the user sets them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    pub window: Option<usize>,
    pub lag: usize,
    pub alpha: f64,
    pub measure: Measure,
    pub limits: LimitSource,
    pub fixed_limits: bool,
    pub presample: Option<usize>,
    pub shuffles: usize,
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
            regimes: regimes::Options::default(),
            options: Choices::default(),
            decay: rho::Options::default().decay,
            show_pairwise: true,
            show_multivariate: true,
            show_weighted: false,
            show_all_marks: false,
            below: Below::default(),
        }
    }
}

impl Default for Choices {
    fn default() -> Self {
        let Options { lag, alpha, measure, limits, fixed_limits, shuffles, .. } = Options::default();
        Self { window: None, lag, alpha, measure, limits, fixed_limits, presample: None, shuffles }
    }
}

impl Choices {
    /// These choices, with `rest` for all that is not set.
    pub fn over(&self, rest: Options) -> Options {
        let Self { window, lag, alpha, measure, limits, fixed_limits, presample, shuffles } = *self;
        let (window, presample) = (window.unwrap_or(rest.window), presample.unwrap_or(rest.presample));
        Options { window, lag, alpha, measure, limits, fixed_limits, presample, shuffles, ..rest }
    }
}
