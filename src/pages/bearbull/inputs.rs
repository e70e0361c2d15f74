//! The options of all three pages, for the data at hand.

use super::Settings;
use crate::Result;
use crate::analysis::bearbull::{self, LEAST_SHARE, Options};
use crate::error::require_within;
use crate::pages::Context;
use crate::setting::naming;

/// The user's p, or else the default for `rows` rows, as far as a q of its own leaves room.
pub fn bear_share(settings: &crate::session::Settings, rows: usize) -> f64 {
    let fitted = Options::fitted(rows).p.min(*settings.bearbull.p_range().end());
    settings.bearbull.p.unwrap_or(settings.defaults.choose(Options::default().p, fitted, |_| true))
}

pub fn options(context: &Context) -> Result<Options> {
    let (shared, own) = (context.settings, &context.settings.bearbull);
    let p = bear_share(shared, context.panel()?.rows());
    require_within(naming!("The level of the tests " Alpha ""), own.alpha, Settings::ALPHAS)?;
    require_within(naming!("The number of values of p " P ""), own.levels.len(), 0..=Settings::MOST_LEVELS)?;
    for &p in [p].iter().chain(&own.levels) {
        require_within(naming!("The bear share p " P ""), p, LEAST_SHARE..=1.0)?;
    }
    bearbull::require_resamples(own.resamples)?;
    Ok(Options { p, q: own.q, resamples: own.resamples, estimator: shared.estimator, seed: shared.seed })
}
