//! Corner rho with its error: for all pairs at one share, or for one pair at many.

use rayon::prelude::*;

use super::bootstrap::{self, LANES};
use super::corner::{Bounds, Corner, Side, Sorted};
use super::{AllPairs, CornerRho, Options, Pair, require_shares};
use crate::analysis::pairs;
use crate::data::Panel;
use crate::{Error, Progress, Result};

/// The most work of one request, in rows of one resample. It is under a minute of one core.
const MOST_WORK: f64 = 2e11;
/// Finding a corner costs about as much as this many resamples of it.
const COST_OF_FINDING: f64 = 50.0;
/// However small a corner is, each resample of it costs about as much as this many rows of a tail.
const COST_OF_A_CORNER: f64 = 64.0;
/// Drawing a resample costs about as much as using it for this many corners.
const COST_OF_DRAWING: f64 = 10.0;
/// The corners that are resampled together hold at most this many rows, unless one alone has more.
const ROWS_A_BATCH: usize = 1 << 17;

/// Rho in the bear and the bull corner of every pair, with the test of their difference.
///
/// # Errors
/// If an option is out of range or p + q exceeds 1; if the panel has a constant series, or fewer than 2 series or
/// 3 rows; or if the request would take minutes.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<AllPairs> {
    require_runs(panel, std::slice::from_ref(options))?;
    let (p, q) = (options.p, options.upper_share());
    let bounds: Vec<Bounds> = pairs(panel.width()).flat_map(|series| both_corners(series, p, q)).collect();
    Ok(AllPairs { p, q, pairs: measure(panel, &bounds, options, progress)? })
}

/// Both corners of the panel's first two series, with p = q at each of `shares` in turn.
///
/// Above 0.5 the corners overlap, and only their estimates and errors hold, not the test.
///
/// # Errors
/// As for [`run`].
pub fn curve(panel: &Panel, shares: &[f64], options: &Options, progress: &Progress) -> Result<Vec<Pair>> {
    let pair = panel.select(&[0, 1][..panel.width().min(2)])?;
    options.check(&pair)?;
    require_shares(shares)?;
    if shares.iter().map(|&share| 2.0 * work(&pair, share, options.resamples)).sum::<f64>() > MOST_WORK {
        return Err(too_much(&pair, options));
    }
    let bounds: Vec<Bounds> = shares.iter().flat_map(|&share| both_corners([0, 1], share, share)).collect();
    measure(&pair, &bounds, options, progress)
}

/// Refuses at once what [`run`] would refuse for any of `runs`, or what would take minutes for all of them.
pub(crate) fn require_runs(panel: &Panel, runs: &[Options]) -> Result<()> {
    runs.iter().try_for_each(|run| run.check(panel).and_then(|()| run.require_apart()))?;
    if affordable(panel, runs) { Ok(()) } else { Err(too_much(panel, &runs[0])) }
}

/// Whether all these runs together stay within the limit on work.
pub(crate) fn affordable(panel: &Panel, runs: &[Options]) -> bool {
    let corners = runs.iter().flat_map(|run| [run.p, run.upper_share()].map(|share| work(panel, share, run.resamples)));
    corners.sum::<f64>() <= MOST_WORK
}

/// The rows of the bear corner and of the bull corner of a checked pair, each in ascending order.
#[cfg(feature = "cli")]
pub(crate) fn rows_in_corners(pair: &Panel, options: &Options) -> [Vec<usize>; 2] {
    let sorted: Vec<Sorted> = pair.columns().map(Sorted::new).collect();
    both_corners([0, 1], options.p, options.upper_share()).map(|bounds| {
        let mut rows: Vec<usize> = bounds.rows(&sorted).into_iter().map(|row| row as usize).collect();
        rows.sort_unstable();
        rows
    })
}

/// The work for one corner of every pair, reckoned before any is known: as if each held the whole tail, and as if
/// their sizes, each of which needs its own draws, spread over a quarter of what is possible.
fn work(panel: &Panel, share: f64, resamples: usize) -> f64 {
    let pairs = (panel.width() * panel.width().saturating_sub(1) / 2) as f64;
    let rows = share * panel.rows() as f64 + COST_OF_A_CORNER;
    rows * (pairs * COST_OF_FINDING + resamples as f64 * (pairs + COST_OF_DRAWING * pairs.min(rows / 4.0)))
}

pub(super) fn too_much(panel: &Panel, options: &Options) -> Error {
    Error::Limit(format!(
        "Comparing the corners of {} series over {} rows with {} resamples would take too long. Select fewer series \
         (--columns), narrow the dates (--from, --to) or lower the number of resamples (--resamples).",
        panel.width(),
        panel.rows(),
        options.resamples
    ))
}

fn both_corners(series: [usize; 2], p: f64, q: f64) -> [Bounds; 2] {
    [Bounds { series, side: Side::Lower, share: p }, Bounds { series, side: Side::Upper, share: q }]
}

/// `bounds` holds a lower and an upper corner in turn.
fn measure(panel: &Panel, bounds: &[Bounds], options: &Options, progress: &Progress) -> Result<Vec<Pair>> {
    progress.begin("Finding the corners", bounds.len())?;
    let sort = |series| progress.check().map(|()| Sorted::new(panel.column(series)));
    let sorted: Vec<Sorted> = (0..panel.width()).into_par_iter().map(sort).collect::<Result<_>>()?;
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
