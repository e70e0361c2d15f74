//! Corner rho with its error: for all pairs at one share, or for one pair at many.

use rayon::prelude::*;

use super::bootstrap::{self, LANES};
use super::corner::{Bounds, Corner, Side, Sorted};
use super::{AllPairs, CornerRho, Options, Pair, require_shares};
use crate::analysis::{is_wide, pairs};
use crate::data::Panel;
use crate::stats::pair_count;
use crate::stats::random::derive;
use crate::{Error, Progress, Result};

/// The most work of one request, in rows of one resample. It is under a minute of one core.
const MOST_WORK: f64 = 2e11;
/// The same on a [wide](is_wide) panel. It takes several seconds.
const MOST_WORK_IF_WIDE: f64 = 9e10;
/// What a wide panel may take on top of that, for values of p that are only there to compare with.
#[cfg(feature = "cli")]
const SPARE_WORK_IF_WIDE: f64 = 2e10;
/// A row that a tie brings into a tail costs about as much as this many others: it is nearly always in the corner too,
/// and takes the slower kernel.
const COST_OF_A_TIE: f64 = 3.0;
/// The rows of each series in which ties are looked for, to reckon the work.
const ROWS_SAMPLED: usize = 128;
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
    if shares.iter().map(|&share| work(&pair, [share; 2], options.resamples)).sum::<f64>() > MOST_WORK {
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
    within(panel, runs, MOST_WORK_IF_WIDE)
}

/// Whether these runs may be added to the one that was asked for.
#[cfg(feature = "cli")]
pub(crate) fn affordable_as_extras(panel: &Panel, runs: &[Options]) -> bool {
    within(panel, runs, SPARE_WORK_IF_WIDE)
}

fn within(panel: &Panel, runs: &[Options], most_if_wide: f64) -> bool {
    let total: f64 = runs.iter().map(|run| work(panel, [run.p, run.upper_share()], run.resamples)).sum();
    total <= if is_wide(panel.width(), panel.rows()) { most_if_wide } else { MOST_WORK }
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

/// The work for both corners of every pair, reckoned before any is known: as if each held the whole tail, and as if
/// their sizes, each of which needs its own draws, spread over a quarter of what is possible.
fn work(panel: &Panel, [p, q]: [f64; 2], resamples: usize) -> f64 {
    let pairs = pair_count(panel.width()) as f64;
    let corner = |share: f64, sign: f64| {
        let tied = panel.columns().map(|values| tied_share(values, share, sign)).sum::<f64>() / panel.width() as f64;
        let rows = (share + COST_OF_A_TIE * tied) * panel.rows() as f64 + COST_OF_A_CORNER;
        rows * (pairs * COST_OF_FINDING + resamples as f64 * (pairs + COST_OF_DRAWING * pairs.min(rows / 4.0)))
    };
    corner(p, 1.0) + corner(q, -1.0)
}

/// About the share of the values that a tie at its edge adds to the lower tail of `sign` times them, as a peg does.
fn tied_share(values: &[f64], share: f64, sign: f64) -> f64 {
    let stride = values.len().div_ceil(ROWS_SAMPLED).max(1);
    // A scattered place in each stride, since an even step can keep time with a series that moves once a week.
    let pick = |(part, number): (&[f64], u64)| sign * part[(derive(0, number) % part.len() as u64) as usize];
    let mut sample: Vec<f64> = values.chunks(stride).zip(0..).map(pick).collect();
    let (size, edge) = (sample.len(), (share * sample.len() as f64) as usize);
    if edge >= size {
        return 0.0;
    }
    let (_, &mut edge, beyond) = sample.select_nth_unstable_by(edge, f64::total_cmp);
    beyond.iter().filter(|&&value| value == edge).count() as f64 / size as f64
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
