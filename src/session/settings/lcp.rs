//! The settings of the adaptive copula.

use serde::{Deserialize, Serialize};

use crate::analysis::lcp::Options;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub options: Options,
    pub reading: Reading,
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
