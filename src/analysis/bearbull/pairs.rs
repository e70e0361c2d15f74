//! Corner rho with its error: for all pairs at one share, or for one pair at many.

use std::sync::Arc;

use rayon::prelude::*;

use super::bootstrap::{self, LANES};
use super::corner::{Bounds, Corner, Sorted};
use super::options::require_shares;
use super::{CornerRho, Options, Pair, cost};
use crate::analysis::pairs;
use crate::data::Panel;
use crate::{Progress, Result};

/// The corners that are resampled together hold at most this many rows, unless one alone has more.
const ROWS_A_BATCH: usize = 1 << 17;

/// Both corners of every pair, for options that have been checked.
pub fn every_pair(panel: &Panel, options: &Options, progress: &Progress) -> Result<Arc<Vec<Pair>>> {
    let bytes = |pairs: &Vec<Pair>| size_of_val(pairs.as_slice());
    progress.kept(panel, options.clone(), bytes, |panel, options, progress| {
        let shares = [options.p, options.upper_share()];
        let bounds: Vec<Bounds> = pairs(panel.width()).flat_map(|series| Bounds::both(series, shares)).collect();
        measure(panel, &bounds, options, progress)
    })
}

/// The places of the pair whose corners differ most for their sizes, if any pair has two that can be compared.
#[cfg(feature = "cli")]
pub fn clearest_pair(panel: &Panel, options: &Options, progress: &Progress) -> Result<Option<[usize; 2]>> {
    let options = options.without_resamples();
    cost::require_runs(panel, std::slice::from_ref(&options), progress)?;
    // The variance of a corner's rho is about one over its rows, which spares resampling every pair.
    let clarity = |pair: &Pair| {
        let error = (1.0 / pair.lower.rows as f64 + 1.0 / pair.upper.rows as f64).sqrt();
        Some((pair.has_enough_rows(), pair.gap()?.abs() / error, pair.series))
    };
    let clearest =
        every_pair(panel, &options, progress)?.iter().filter_map(clarity).reduce(|a, b| if b > a { b } else { a });
    Ok(clearest.map(|(_, _, series)| series))
}

/// Both corners of the panel's first two series, with p = q at each of `shares` in turn.
///
/// Above 0.5 the corners overlap, and only their estimates and errors hold, not the test.
///
/// # Errors
/// As for [`run`](super::run).
pub fn curve(panel: &Panel, shares: &[f64], options: &Options, progress: &Progress) -> Result<Vec<Pair>> {
    let pair = panel.select(&[0, 1][..panel.width().min(2)])?;
    options.check(&pair)?;
    require_shares(shares)?;
    cost::afford(shares.iter().map(|&share| cost::of_pairs(&pair, [share; 2], options.resamples)), progress)?;
    // A curve has shares of its own, so it is still there when p or q moves.
    let inputs = (shares.to_vec(), Options { p: 1.0, q: None, ..options.clone() });
    let bytes = |curve: &Vec<Pair>| size_of_val(curve.as_slice());
    let curve = progress.kept(&pair, inputs, bytes, |pair, (shares, options), progress| {
        let bounds: Vec<Bounds> = shares.iter().flat_map(|&share| Bounds::both([0, 1], [share; 2])).collect();
        measure(pair, &bounds, options, progress)
    });
    curve.map(Arc::unwrap_or_clone)
}

/// The rows of the bear corner and of the bull corner of a checked pair, each in ascending order.
#[cfg(feature = "cli")]
pub fn rows_in_corners(pair: &Panel, options: &Options) -> [Vec<usize>; 2] {
    let sorted = [0, 1].map(|series| Sorted::new(pair, series));
    Bounds::both([0, 1], [options.p, options.upper_share()]).map(|bounds| {
        let mut rows: Vec<usize> =
            Corner::new(&sorted, bounds).entries.iter().map(|entry| entry.row as usize).collect();
        rows.sort_unstable();
        rows
    })
}

/// `bounds` holds a lower and an upper corner in turn.
pub fn measure(panel: &Panel, bounds: &[Bounds], options: &Options, progress: &Progress) -> Result<Vec<Pair>> {
    progress.begin("Finding the corners", bounds.len())?;
    let sorted = Sorted::of_each(panel, progress)?;
    let estimate = |&bounds: &Bounds| {
        progress.advance(1)?;
        let corner = Corner::new(&sorted, bounds);
        Ok(CornerRho { rows: corner.members.len(), rho: corner.rho(options.estimator), error: None })
    };
    let mut found: Vec<CornerRho> = bounds.par_iter().map(estimate).collect::<Result<_>>()?;
    if options.resamples > 0 {
        add_errors(&mut found, |corner| Corner::new(&sorted, bounds[corner]), options, progress)?;
    }
    let pair = |index: usize| Pair { series: bounds[index].series, lower: found[index], upper: found[index + 1] };
    Ok((0..bounds.len()).step_by(2).map(pair).collect())
}

/// Resamples the corners in batches of one size. They are found again, since all at once would not fit in memory.
fn add_errors(
    found: &mut [CornerRho],
    find: impl Fn(usize) -> Corner + Sync,
    options: &Options,
    progress: &Progress,
) -> Result<()> {
    let mut by_size: Vec<usize> = (0..found.len()).filter(|&corner| found[corner].rho.is_some()).collect();
    by_size.sort_by_key(|&corner| found[corner].rows);
    let blocks = options.resamples.div_ceil(LANES);
    let batches: Vec<&[usize]> = (by_size.chunk_by(|&a, &b| found[a].rows == found[b].rows))
        // A batch also keeps a result for each of its corners and blocks.
        .flat_map(|alike| alike.chunks(ROWS_A_BATCH.div_ceil(found[alike[0]].rows.max(blocks))))
        .collect();
    progress
        .begin("Resampling the corners", blocks * by_size.iter().map(|&corner| found[corner].rows).sum::<usize>())?;
    let resample = |batch: &&[usize]| {
        bootstrap::errors(&batch.iter().map(|&corner| find(corner)).collect::<Vec<_>>(), options, progress)
    };
    let errors: Vec<Vec<Option<f64>>> = batches.par_iter().map(resample).collect::<Result<_>>()?;
    for (&corner, error) in by_size.iter().zip(errors.into_iter().flatten()) {
        found[corner].error = error;
    }
    Ok(())
}
