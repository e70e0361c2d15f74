//! All pairs, and the test of their mean gap that gives the verdict on a panel.

use super::corner::Sorted;
use super::cost::{self, GAP_RESAMPLES};
use super::pairs::every_pair;
use super::{AllPairs, MeanGap, Options, recut};
use crate::data::Panel;
use crate::stats::summary::variance;
use crate::{Progress, Result};

/// Rho in the bear and the bull corner of every pair, with the test of each difference and that of their mean.
///
/// # Errors
/// If an option is out of range or p + q exceeds 1; if the panel has a constant series, or fewer than 2 series or
/// 3 rows; or if the work is beyond the budget.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<AllPairs> {
    cost::require_runs(panel, std::slice::from_ref(options), progress)?;
    let mean_gap = mean_gap(panel, options, progress)?;
    Ok(AllPairs {
        p: options.p,
        q: options.upper_share(),
        pairs: every_pair(panel, options, progress)?.to_vec(),
        mean_gap,
    })
}

/// The mean over pairs of bear rho less bull rho, with its error from up to 200 resamples of whole rows.
///
/// It is several times quicker than [`run`], which also tests each pair.
///
/// # Errors
/// As for [`run`].
pub fn mean_gap(panel: &Panel, options: &Options, progress: &Progress) -> Result<MeanGap> {
    cost::require_pairs(panel, options)?;
    let options = Options { resamples: options.resamples.min(GAP_RESAMPLES), ..options.clone() };
    let found = progress.kept(panel, options, size_of_val, |panel, options, progress| {
        cost::afford([cost::of_mean_gap(panel, options)], progress)?;
        let estimate = MeanGap::of(&every_pair(panel, &options.without_resamples(), progress)?);
        if options.resamples == 0 || estimate.gap.is_none() {
            return Ok(estimate);
        }
        let sorted = Sorted::of_each(panel, progress)?;
        let blocks = recut::draw(&sorted, options.resamples, options.seed, progress)?;
        let gaps = recut::mean_gaps(&sorted, &blocks, options, progress)?;
        let gaps: Vec<f64> = gaps.into_iter().take(options.resamples).flatten().collect();
        Ok(MeanGap { error: (gaps.len() > 1).then(|| variance(&gaps).sqrt()), ..estimate })
    })?;
    Ok(*found)
}
