//! What the corners of a panel will cost, reckoned before any is known.

use super::Options;
use crate::data::Panel;
use crate::setting::Setting::Columns;
use crate::setting::naming;
use crate::stats::pair_count;
use crate::stats::random::derive;
use crate::work::Work;
use crate::{Error, Progress, Result};

/// The resamples of whole rows behind the error of the mean gap, unless fewer are asked for.
pub const GAP_RESAMPLES: usize = 200;
/// The pairs of more series would take gigabytes.
const MOST_SERIES: usize = 5_000;
/// What one row of a tail costs in one resample of its corner.
const NANOSECONDS_A_ROW: f64 = 0.22;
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

/// Refuses at once what [`run`](super::run) would refuse for any of `runs`, or for all of them together.
pub fn require_runs(panel: &Panel, runs: &[Options], progress: &Progress) -> Result<()> {
    runs.iter().try_for_each(|run| require_pairs(panel, run))?;
    let work = |run: &Options| of_pairs(panel, [run.p, run.upper_share()], run.resamples) + of_mean_gap(panel, run);
    afford(runs.iter().map(work), progress)
}

pub fn require_pairs(panel: &Panel, options: &Options) -> Result<()> {
    options.check(panel)?;
    if panel.width() > MOST_SERIES {
        return Err(Error::Limit(format!(
            "The corners of at most {MOST_SERIES} series fit in memory, and the data has {}. Select fewer series {Columns}.",
            panel.width()
        )));
    }
    options.require_apart()
}

pub fn afford(parts: impl IntoIterator<Item = Work>, progress: &Progress) -> Result<()> {
    let advice =
        naming!("Select fewer series " Columns ", narrow the dates " Dates " or lower the resamples " Resamples "");
    let total = parts.into_iter().fold(Work::steps([0], 0.0), |total, part| total + part);
    progress.afford(total, "Comparing the corners", advice)
}

/// For both corners of every pair: as if each held the whole tail, and as if their sizes, each of which needs its own
/// draws, spread over a quarter of what is possible.
pub fn of_pairs(panel: &Panel, shares: [f64; 2], resamples: usize) -> Work {
    let pairs = pair_count(panel.width()) as f64;
    let corners = |rows: f64| {
        rows * (pairs * COST_OF_FINDING + resamples as f64 * (pairs + COST_OF_DRAWING * pairs.min(rows / 4.0)))
    };
    Work::steps([tail_rows(panel, shares).map(corners).iter().sum::<f64>() as usize], NANOSECONDS_A_ROW)
}

pub fn of_mean_gap(panel: &Panel, options: &Options) -> Work {
    let rows = tail_rows(panel, [options.p, options.upper_share()]).iter().sum::<f64>() as usize;
    let passes = 2 * COST_OF_FINDING as usize + options.resamples.min(GAP_RESAMPLES);
    Work::steps([pair_count(panel.width()), rows, passes], NANOSECONDS_A_ROW)
}

/// The rows of the lower tail and of the upper, with what their ties and their fixed costs are worth.
fn tail_rows(panel: &Panel, [p, q]: [f64; 2]) -> [f64; 2] {
    [(p, 1.0), (q, -1.0)].map(|(share, sign)| {
        let tied = panel.columns().map(|values| tied_share(values, share, sign)).sum::<f64>() / panel.width() as f64;
        (share + COST_OF_A_TIE * tied) * panel.rows() as f64 + COST_OF_A_CORNER
    })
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
