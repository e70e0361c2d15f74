//! The settings of the data view.

use crate::analysis::diagnostics::Options;

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Settings {
    pub diagnostics: Options,
}
