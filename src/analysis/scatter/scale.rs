//! The scales on which a cloud can be drawn.

use serde::{Deserialize, Serialize};

use crate::stats::ranks::pseudo_observations;
use crate::stats::{normal, pearson};

/// What the axes of a cloud measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Scale {
    /// The normal quantiles of the ranks
    #[default]
    NormalScores,
    /// Ranks, as shares between 0 and 1
    Ranks,
    /// The values themselves, in standard deviations from their mean
    Returns,
}

impl Scale {
    #[cfg(any(feature = "gui", test))]
    pub const ALL: &[Self] = &[Self::NormalScores, Self::Ranks, Self::Returns];

    #[cfg(feature = "gui")]
    pub fn label(self) -> &'static str {
        match self {
            Self::NormalScores => "Normal scores",
            Self::Ranks => "Ranks",
            Self::Returns => "Standardised returns",
        }
    }

    pub(super) fn apply(self, values: &[f64]) -> Vec<f64> {
        match self {
            Self::NormalScores => pseudo_observations(values).into_iter().map(normal::quantile).collect(),
            Self::Ranks => pseudo_observations(values),
            Self::Returns => pearson::standard_scores(values).unwrap_or_else(|| vec![0.0; values.len()]),
        }
    }
}
