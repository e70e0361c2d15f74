//! The options of the adaptive copula, for the data at hand.

use crate::analysis::lcp::Options;
use crate::session::Settings;

/// For a panel of `rows` rows.
pub fn options(settings: &Settings, rows: usize) -> Options {
    let (choices, seed) = (&settings.lcp.options, settings.seed);
    settings.defaults.choose(choices.over_paper(seed), choices.over_fitted(rows, seed), |paper| paper.reach() <= rows)
}
