//! Bear and bull: one pair's corners, all pairs, and the portfolio.

mod corners;
mod curves;
mod pair_finding;
mod pair_tables;
mod pairs;
mod portfolio;
#[cfg(test)]
mod tests;

pub use self::corners::corners;
pub use self::pairs::pairs;
pub use self::portfolio::portfolio;
use crate::Result;
use crate::analysis::bearbull::{self, LEAST_SHARE, Options, smallest_sound_share};
use crate::chart::format;
use crate::data::Panel;
use crate::error::require_within;
use crate::pages::Context;
use crate::pages::view::{Description, Tab};
use crate::session::Page;
pub use crate::session::settings::bearbull::{PairValue, Settings};
use crate::setting::naming;

pub const VIEW: Description = Description {
    title: "Bear and bull",
    purpose: "Whether they move together more in falling markets",
    manual: include_str!("../../../docs/bear-and-bull.md"),
    tabs: &[
        Tab::new(Page::Corners, "Corners", corners).drags(curves::drag),
        Tab::new(Page::CornerPairs, "All pairs", pairs)
            .answers(4, "Is it worse in falling markets?")
            .drags(curves::drag),
        Tab::new(Page::CornerPortfolio, "Portfolio", portfolio).drags(curves::drag),
    ],
};

/// With fewer rows in a corner, the normal law is a poor guide to the statistic, and no finding rests on it.
const FEW_ROWS: usize = 20;
/// The characters of a series' name in a title or on an axis.
const NAME_LENGTH: usize = 16;

/// The checked options of all three pages.
pub fn options(context: &Context) -> Result<Options> {
    let (shared, own) = (context.settings, &context.settings.bearbull);
    require_within(naming!("The level of the tests " Alpha ""), own.alpha, Settings::ALPHAS)?;
    require_within(naming!("The number of values of p " P ""), own.levels.len(), 0..=Settings::MOST_LEVELS)?;
    for &p in [own.options.p].iter().chain(&own.levels) {
        require_within(naming!("The bear share p " P ""), p, LEAST_SHARE..=1.0)?;
    }
    bearbull::require_resamples(own.options.resamples)?;
    Ok(Options { estimator: shared.estimator, seed: shared.seed, ..own.options.clone() })
}

/// The same options, for estimates without errors.
pub fn without_resamples(options: &Options) -> Options {
    Options { resamples: 0, ..options.clone() }
}

/// Warnings for a p or q below the rule of thumb, and for two that differ.
pub fn share_notes(panel: &Panel, options: &Options) -> impl Iterator<Item = String> + use<> {
    let (share, sound) = (options.p.min(options.upper_share()), smallest_sound_share(panel.rows()));
    let thin = (share < sound).then(|| {
        format!(
            "A share of {} is too thin for {}: below ln(n)/√n = {}, the corners may hold too few rows to trust.",
            format::level(share),
            format::counted(panel.rows(), "row"),
            format::percent(sound, 1)
        )
    });
    let unequal = "Rho changes with the share, so with q other than p there can be a gap even if falls mirror rises.";
    thin.into_iter().chain((options.upper_share() != options.p).then(|| unequal.to_owned()))
}

/// `p-value 0.012` or `p-value < 0.0001`, since a bare p is the share on these pages.
fn p_value_clause(p_value: f64) -> String {
    format!("p-value {}", format::p_value(p_value))
}

/// `p = 20%`, or `p = 20%, q = 10%`.
fn shares_clause(p: f64, q: f64) -> String {
    let own_q = if p == q { String::new() } else { format!(", q = {}", format::level(q)) };
    format!("p = {}{own_q}", format::level(p))
}
