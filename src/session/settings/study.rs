//! The settings of the Lab's studies.

use serde::{Deserialize, Serialize};

use crate::analysis::study::Size;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub study: Study,
    pub size: Size,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Study {
    #[default]
    RhoDimension,
    MonitorErrors,
    RegimesAndScan,
    LcpBands,
    LcpDelay,
    LcpDivergence,
    NuRecovery,
    StatisticLaw,
    TDistance,
    CornerRho,
    CornerPower,
    FalseFindings,
}

impl Study {
    pub fn title(self) -> &'static str {
        match self {
            Self::RhoDimension => "Rho against dimension",
            Self::MonitorErrors => "False signals and break dates",
            Self::RegimesAndScan => "Regimes beside the scan",
            Self::LcpBands => "Adaptive copula: quantile bands",
            Self::LcpDelay => "Adaptive copula: detection delay",
            Self::LcpDivergence => "Kullback-Leibler curves",
            Self::NuRecovery => "Recovery of ν",
            Self::StatisticLaw => "The law of Λ",
            Self::TDistance => "Distance of t from the Gaussian",
            Self::CornerRho => "Corner rho by family",
            Self::CornerPower => "Bear-bull test: size and power",
            Self::FalseFindings => "False findings of the Overview",
        }
    }
}
