//! What the tail test is run on, and with which options.

use crate::Result;
use crate::analysis::tails::{self, ChanceOptions, Fit, Options, require_level};
use crate::data::Panel;
use crate::pages::Context;
use crate::session::Defaults;

pub fn options(context: &Context) -> Result<Options> {
    require_level(context.settings.tails.alpha)?;
    Ok(Options { gamma: context.settings.tails.gamma, seed: context.settings.seed })
}

pub fn chance_options(context: &Context) -> Result<ChanceOptions> {
    let settings = context.settings;
    require_level(settings.tails.alpha)?;
    Ok(ChanceOptions {
        standardizing: context.data()?.standardizing,
        samples: settings.tails.samples,
        seed: settings.seed,
    })
}

/// The series of `panel` that one t copula is fitted to. With fitted defaults, a panel that is too wide for that gives
/// way to the series that the verdict tests.
pub fn fitted_panel(context: &Context, panel: &Panel) -> Result<Panel> {
    match Fit::require(panel) {
        Err(_) if context.settings.defaults == Defaults::Fitted => panel.select(&tails::tested_series(panel)),
        allowed => allowed.map(|()| panel.clone()),
    }
}
