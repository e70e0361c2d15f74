//! Portfolio ρ(p): how closely any number of series share their lowest ranks, and their highest.

use std::sync::Arc;

use serde::Serialize;

use super::joint::{Ends, Ranks, Scale};
use super::options::require_shares;
use super::results::{FEW_ROWS, LEAST_ERROR};
use super::{Asymmetry, Options, cost};
use crate::data::Panel;
use crate::stats::normal;
use crate::stats::random::replicate;
use crate::stats::summary::variance;
use crate::work::Work;
use crate::{Progress, Result};

/// ρ(p) at one end of the ranks.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PortfolioRho {
    /// The share of each series' ranks that counts as its tail.
    pub share: f64,
    /// 1 for identical series and near 0 for independent ones. Absent if the share is too small to hold a rank.
    pub rho: Option<f64>,
    /// The standard error, from resampling whole rows; absent without a rho or without resamples.
    pub error: Option<f64>,
    /// The rows on which every series is in its tail.
    pub rows: usize,
    /// C(p, p)/p: those rows as a share of the rows in one tail, and at most 1.
    pub joint_share: f64,
}

/// ρ(p) at both ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Portfolio {
    /// Of the lowest ranks.
    pub lower: PortfolioRho,
    /// Of the highest ranks.
    pub upper: PortfolioRho,
    /// The standard error of the [gap](Self::gap), from the same resamples.
    pub gap_error: Option<f64>,
}

impl Portfolio {
    /// The lower ρ(p) less the upper.
    pub fn gap(&self) -> Option<f64> {
        Some(self.lower.rho? - self.upper.rho?)
    }

    /// The two-sided chance of such a gap if the two ends are alike. Absent where p and q differ, since ρ(p) changes
    /// with the share even then, and where resampling does not move the gap.
    pub fn p_value(&self) -> Option<f64> {
        let error = self.gap_error.filter(|&error| error > LEAST_ERROR && self.lower.share == self.upper.share)?;
        Some(normal::two_sided_p(self.gap()? / error))
    }

    /// The verdict at level `alpha`. It needs 40 rows in the two tails together.
    pub fn asymmetry(&self, alpha: f64) -> Asymmetry {
        // If the two ends are alike, the mean of their rows is what each can expect. Going by the smaller would
        // dismiss the very gap that the test looks for.
        let has_enough_rows = self.lower.rows + self.upper.rows >= 2 * FEW_ROWS;
        Asymmetry::of(self.gap(), has_enough_rows, self.p_value().map(|p_value| p_value <= alpha))
    }
}

/// ρ(p) of all the panel's series: the lower at p, and the upper at q. Each may be as large as 1.
///
/// At a share of ln(n)/√n, the smallest that leaves enough of n rows in a tail, it estimates the tail coefficient.
///
/// # Errors
/// If an option is out of range; if the panel has a constant series, or fewer than 2 series or 3 rows; or if the
/// work is beyond the budget.
pub fn portfolio(panel: &Panel, options: &Options, progress: &Progress) -> Result<Portfolio> {
    options.check(panel)?;
    Ok(kept(panel, [&[options.p], &[options.upper_share()]], options, progress)?[0])
}

/// [`portfolio`] with p = q at each of `shares` in turn, all from one set of resamples.
///
/// # Errors
/// As for [`portfolio`].
pub fn portfolio_curve(
    panel: &Panel,
    shares: &[f64],
    options: &Options,
    progress: &Progress,
) -> Result<Vec<Portfolio>> {
    options.check(panel)?;
    require_shares(shares)?;
    kept(panel, [shares, shares], options, progress)
}

/// The key leaves out the p and q of `options`, so that a curve is still there when they move.
fn kept(panel: &Panel, shares: [&[f64]; 2], options: &Options, progress: &Progress) -> Result<Vec<Portfolio>> {
    let inputs = (shares.map(<[f64]>::to_vec), Options { p: 1.0, q: None, ..options.clone() });
    let bytes = |found: &Vec<Portfolio>| size_of_val(found.as_slice());
    let found = progress.kept(panel, inputs, bytes, |panel, ([lower, upper], options), progress| {
        measure(panel, [lower, upper], options, progress)
    });
    found.map(Arc::unwrap_or_clone)
}

/// `shares` holds those of the lower end and those of the upper, equally many.
fn measure(panel: &Panel, shares: [&[f64]; 2], options: &Options, progress: &Progress) -> Result<Vec<Portfolio>> {
    let (rows, width, levels) = (panel.rows(), panel.width(), shares[0].len());
    cost::afford([Work::steps([rows, width, options.resamples + 1, 8 + levels], 0.25)], progress)?;
    progress.begin("Resampling the portfolio", options.resamples)?;
    let ranks = Ranks::new(panel, progress)?;
    let scale = |&share: &f64| progress.check().map(|()| Scale::new(rows, width, share, options.estimator));
    let [lower, upper] = shares.map(|shares| shares.iter().map(scale).collect::<Result<Vec<Scale>>>());
    let scales = [lower?, upper?];
    let sample = ranks.resample(vec![1; rows], progress)?;
    let estimates = sample.rho(&scales, progress)?;
    let resampled = replicate(options.resamples, options.seed, progress, |generator| {
        ranks.draw(generator, progress)?.rho(&scales, progress)
    })?;

    let error = |figure: &dyn Fn(&Ends) -> Option<f64>| {
        let values: Vec<f64> = resampled.iter().filter_map(figure).collect();
        (!values.is_empty()).then(|| variance(&values).sqrt())
    };
    let end = |side: usize, level: usize| {
        let (share, joint) = (shares[side][level], sample.rows_within(side, shares[side][level]));
        PortfolioRho {
            share,
            rho: estimates[side][level],
            error: error(&|rho| rho[side][level]),
            rows: joint,
            joint_share: (joint as f64 / (share * rows as f64)).min(1.0),
        }
    };
    let at = |level: usize| Portfolio {
        lower: end(0, level),
        upper: end(1, level),
        gap_error: error(&|[lower, upper]| Some(lower[level]? - upper[level]?)),
    };
    Ok((0..levels).map(at).collect())
}
