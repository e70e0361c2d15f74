//! Portfolio ρ(p): how closely any number of series share their lowest ranks, and their highest.

use super::joint::{Ends, Ranks, Scale};
use super::pairs::too_much;
use super::{LEAST_ERROR, Options, require_shares};
use crate::data::Panel;
use crate::stats::normal;
use crate::stats::random::replicate;
use crate::stats::summary::variance;
use crate::{Progress, Result};

/// The most values that one request ranks again and multiplies, which takes about a minute of one core.
const MOST_WORK: f64 = 3e10;

/// ρ(p) at one end of the ranks.
#[derive(Clone, Copy, Debug, PartialEq)]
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
#[derive(Clone, Copy, Debug, PartialEq)]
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
}

/// ρ(p) of all the panel's series: the lower at p, and the upper at q. Each may be as large as 1.
///
/// At a share of ln(n)/√n, the smallest that leaves enough of n rows in a tail, it estimates the tail coefficient.
///
/// # Errors
/// If an option is out of range; if the panel has a constant series, or fewer than 2 series or 3 rows; or if the
/// request would take minutes.
pub fn portfolio(panel: &Panel, options: &Options, progress: &Progress) -> Result<Portfolio> {
    options.check(panel)?;
    Ok(measure(panel, [&[options.p], &[options.upper_share()]], options, progress)?[0])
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
    measure(panel, [shares, shares], options, progress)
}

/// `shares` holds those of the lower end and those of the upper, equally many.
fn measure(panel: &Panel, shares: [&[f64]; 2], options: &Options, progress: &Progress) -> Result<Vec<Portfolio>> {
    let (rows, width, levels) = (panel.rows(), panel.width(), shares[0].len());
    if (rows * width) as f64 * (options.resamples + 1) as f64 * (1.0 + levels as f64 / 8.0) > MOST_WORK {
        return Err(too_much(panel, options));
    }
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
