//! A pair beside Gaussian and t samples of equal size, correlation and margins (Mashal and Zeevi, figure 2).

mod corners;
mod models;
mod pick;
mod scale;
mod stretch;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use self::corners::{Corner, CornerCount, Expectation, Threshold};
pub use self::models::{Cloud, Clouds, METHOD, Models};
pub use self::pick::{most_changed, most_joint_falls};
pub use self::scale::Scale;
pub use self::stretch::Stretch;
use super::rho;
use crate::data::Panel;
use crate::stats::random::DEFAULT_SEED;
use crate::{Progress, Result};

#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    pub scale: Scale,
    /// The share of each series that counts as extreme at either end.
    pub corner: f64,
    /// The rows of a [`Stretch`] that moves through time, or lies beside a date.
    pub window: usize,
    /// The number of pairs from which this one was picked for its corners. The p-values allow for them.
    pub pairs_tried: usize,
    pub seed: u64,
}

/// A pair beside its two models.
pub struct Comparison {
    pub models: Arc<Models>,
    pub clouds: Arc<Clouds>,
    pub threshold: Threshold,
    pub corners: [CornerCount; 4],
}

impl Default for Options {
    fn default() -> Self {
        Self { scale: Scale::default(), corner: 0.05, window: rho::DEFAULT_WINDOW, pairs_tried: 1, seed: DEFAULT_SEED }
    }
}

impl Options {
    /// Under 600 rows, each end of a series keeps the 30 rows that 5% would give there, up to a fifth of all.
    pub fn fitted(rows: usize) -> Self {
        let corner = ((3000.0 / rows as f64).round() / 100.0).clamp(Self::default().corner, 0.2);
        Self { corner, window: rho::Options::fitted(rows).window, ..Self::default() }
    }
}

pub fn run(pair: &Panel, options: &Options, progress: &Progress) -> Result<Comparison> {
    let threshold = Threshold::new(options.corner, options.scale)?;
    let models = Models::of(pair, options.seed, progress)?;
    let clouds = pair.kept((options.seed, options.scale), progress, |pair, &(seed, scale), progress| {
        Ok(Models::of(pair, seed, progress)?.clouds(pair, scale))
    })?;
    Ok(Comparison { corners: models.corners(&clouds, threshold, options.pairs_tried), models, clouds, threshold })
}

impl Comparison {
    /// Whether the Gaussian copula fails in any corner.
    pub fn found(&self) -> bool {
        self.corners.iter().any(|count| count.gaussian.is_rejected())
    }
}
