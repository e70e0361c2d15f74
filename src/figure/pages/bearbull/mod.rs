//! Bear and bull: one pair's corners, all pairs, and the portfolio.

mod corners;
mod curves;
mod pair_finding;
mod pair_tables;
mod pairs;
mod portfolio;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

pub use self::corners::corners;
pub use self::pairs::pairs;
pub use self::portfolio::portfolio;
use crate::Result;
use crate::analysis::bearbull::{self, LEAST_SHARE, Options, smallest_sound_share};
use crate::data::Panel;
use crate::error::require_within;
use crate::figure::{Context, format};

/// With fewer rows in a corner, the normal law is a poor guide to the statistic, and no finding rests on it.
const FEW_ROWS: usize = 20;
/// The characters of a series' name in a title or on an axis.
const NAME_LENGTH: usize = 16;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// p, q and the number of resamples.
    #[serde(flatten)]
    pub options: Options,
    /// The level of the tests. Bands cover 1 − α.
    pub alpha: f64,
    /// The values of p = q at which all pairs are compared, beside the chosen p and q.
    pub levels: Vec<f64>,
    /// What the matrix of pairs shows, and their table is ranked by.
    pub pair_value: PairValue,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum PairValue {
    /// The gap in standard errors
    #[default]
    Statistic,
    /// Bear rho less bull rho
    Gap,
    /// Bear rho
    Lower,
    /// Bull rho
    Upper,
}

impl Default for Settings {
    fn default() -> Self {
        let levels = vec![0.1, 0.2, 0.3, 0.4, 0.5];
        Self { options: Options::default(), alpha: 0.05, levels, pair_value: PairValue::default() }
    }
}

impl Settings {
    pub const ALPHAS: RangeInclusive<f64> = 0.0001..=0.5;
    pub const MOST_LEVELS: usize = 50;

    /// The values of p that a slider should offer: the corners must not overlap.
    pub fn p_range(&self) -> RangeInclusive<f64> {
        room_beside(self.options.q.unwrap_or(0.5))
    }

    /// The same for a q of its own.
    pub fn q_range(&self) -> RangeInclusive<f64> {
        room_beside(self.options.p)
    }

    /// Moves p to the whole percent nearest to `share` that q leaves room for.
    pub fn drag_p(&mut self, share: f64) {
        let range = self.p_range();
        self.options.p = ((100.0 * share).round() / 100.0).max(*range.start()).min(*range.end());
    }
}

fn room_beside(other: f64) -> RangeInclusive<f64> {
    0.01..=((100.0 * (1.0 - other) + 1e-9).floor() / 100.0).max(0.01)
}

/// The checked options of all three pages.
pub fn options(context: &Context) -> Result<Options> {
    let (shared, own) = (context.settings, &context.settings.bearbull);
    require_within("The level of the tests (--alpha)", own.alpha, Settings::ALPHAS)?;
    require_within("The number of values of p (--p)", own.levels.len(), 0..=Settings::MOST_LEVELS)?;
    for &p in [own.options.p].iter().chain(&own.levels) {
        require_within("The bear share p (--p)", p, LEAST_SHARE..=1.0)?;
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
