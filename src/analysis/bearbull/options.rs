//! Where the corners end, and the checks on that.

use serde::{Deserialize, Serialize};

use crate::analysis::Estimator;
use crate::data::Panel;
use crate::error::require_within;
use crate::setting::Setting::{P, Q};
use crate::setting::{WIDEN_DATES, naming};
use crate::stats::random::DEFAULT_SEED;
use crate::{Error, Result};

/// The method, as messages name it.
pub(crate) const METHOD: &str = "Bear and bull";
/// The smallest p or q.
pub(crate) const LEAST_SHARE: f64 = 0.001;
/// With fewer resamples, a standard error is itself uncertain by more than a tenth.
const FEWEST_RESAMPLES: usize = 50;
const MOST_RESAMPLES: usize = 100_000;
/// A corner with fewer rows has no rho.
pub const FEWEST_ROWS: usize = 3;
/// From this many rows on, the paper's p stays as it is.
const ENOUGH_ROWS: usize = 600;

/// Where the corners end, and how their rho is estimated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The share of each series' lowest values that makes a bear market. Default 0.2.
    pub p: f64,
    /// The share of its highest values that makes a bull market; `p` if absent.
    pub q: Option<f64>,
    /// Bootstrap resamples, from 50 to 100,000, or 0 for estimates without errors or tests. Default 1,000.
    pub resamples: usize,
    /// The version of the estimators.
    #[serde(skip)]
    pub estimator: Estimator,
    /// The seed of the resamples.
    #[serde(skip)]
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { p: 0.2, q: None, resamples: 1000, estimator: Estimator::default(), seed: DEFAULT_SEED }
    }
}

impl Options {
    /// The defaults, fitted to a panel of under 600 rows: p is the first whole percent from ln(n)/√n on, up to 50%.
    pub fn fitted(rows: usize) -> Self {
        let paper = Self::default();
        let sound = ((100.0 * smallest_sound_share(rows)).ceil() / 100.0).clamp(paper.p, 0.5);
        if rows < ENOUGH_ROWS { Self { p: sound, ..paper } } else { paper }
    }

    /// The same, for estimates without errors.
    pub(crate) fn without_resamples(&self) -> Self {
        Self { resamples: 0, ..self.clone() }
    }

    /// The share that makes a bull market: `q`, or else `p`.
    pub(crate) fn upper_share(&self) -> f64 {
        self.q.unwrap_or(self.p)
    }

    pub(super) fn check(&self, panel: &Panel) -> Result<()> {
        require_within(naming!("The bear share p " P ""), self.p, LEAST_SHARE..=1.0)?;
        require_within(naming!("The bull share q " Q ""), self.upper_share(), LEAST_SHARE..=1.0)?;
        if self.resamples > 0 {
            require_resamples(self.resamples)?;
        }
        panel.require(METHOD, FEWEST_ROWS, WIDEN_DATES)
    }

    /// The test takes the two corners as independent, so they must not overlap.
    pub(super) fn require_apart(&self) -> Result<()> {
        let (p, q) = (self.p, self.upper_share());
        if p + q > 1.0 + 4.0 * f64::EPSILON {
            return Err(Error::InvalidOption(format!(
                "The corners overlap: p + q must be at most 1, and they are {p} and {q}. Lower the bear share {P} \
                 or the bull share {Q}."
            )));
        }
        Ok(())
    }
}

/// The least p or q that leaves enough rows in a corner, by the paper's rule of thumb: ln(n)/√n.
pub(crate) fn smallest_sound_share(rows: usize) -> f64 {
    let rows = rows.max(1) as f64;
    rows.ln() / rows.sqrt()
}

pub(crate) fn require_resamples(resamples: usize) -> Result<()> {
    require_within(naming!("The number of resamples " Resamples ""), resamples, FEWEST_RESAMPLES..=MOST_RESAMPLES)
}

pub fn require_shares(shares: &[f64]) -> Result<()> {
    shares.iter().try_for_each(|&share| require_within("Each share of a curve", share, LEAST_SHARE..=1.0))
}

/// `count` times `share`, made whole where only rounding keeps it from being so: 100 × 0.07 is 7.000000000000001 in
/// floating point, and its ceiling would take in a row too many.
pub fn portion(count: usize, share: f64) -> f64 {
    let product = count as f64 * share;
    if (product - product.round()).abs() <= 4.0 * f64::EPSILON * product { product.round() } else { product }
}
