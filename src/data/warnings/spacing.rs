//! Dates whose step changes for good, as from months to days.

use std::ops::Range;

use super::evidence::narrowing;
use super::remedy::Remedy;
use super::warning::{Warning, WarningKind};
use crate::data::{Frequency, Panel, Step};

/// This many steps of one size in a row are no accident of holidays or gaps.
const FEWEST_STEPS: usize = 6;
/// Of steps longer than a week, fewer are enough.
const FEWEST_LONG_STEPS: usize = 4;

/// The sizes of a step: the most days in each, its name, and the finest frequency that evens it out.
const SIZES: [(f64, &str, Frequency); 7] = [
    (0.9, "hours or less", Frequency::Daily),
    (4.5, "days", Frequency::Daily),
    (10.0, "weeks", Frequency::Weekly),
    (20.0, "fortnights", Frequency::Monthly),
    (45.0, "months", Frequency::Monthly),
    (135.0, "quarters", Frequency::Quarterly),
    (f64::INFINITY, "years", Frequency::Yearly),
];

/// Rows that each come a step of one size after the row before.
struct Stretch {
    /// A place in [`SIZES`].
    size: usize,
    rows: Range<usize>,
}

pub fn find(returns: &Panel) -> Option<Warning> {
    let stamps = returns.stamps();
    stamps[0].calendar()?;
    let days: Vec<f64> = stamps.iter().map(|stamp| stamp.position()).collect();
    let sizes: Vec<usize> =
        days.windows(2).map(|pair| SIZES.partition_point(|size| size.0 < pair[1] - pair[0])).collect();
    let (mut stretches, mut row): (Vec<Stretch>, _) = (Vec::new(), 1);
    for run in sizes.chunk_by(|a, b| a == b) {
        let rows = row..row + run.len();
        row = rows.end;
        let fewest = if SIZES[run[0]].2.step() > Step::Week { FEWEST_LONG_STEPS } else { FEWEST_STEPS };
        match stretches.last_mut() {
            Some(last) if last.size == run[0] => last.rows.end = rows.end,
            _ if run.len() >= fewest => stretches.push(Stretch { size: run[0], rows }),
            _ => {}
        }
    }
    let [before, after, ..] = &stretches[..] else { return None };
    let date = stamps[after.rows.start];
    let fault = format!(
        "The step between dates changes from {} to {} at {}. Returns over different spans do not compare.",
        SIZES[before.size].1,
        SIZES[after.size].1,
        date.readable()
    );
    let coarsest = stretches.iter().map(|stretch| stretch.size).max()?;
    let longest = &stretches.iter().max_by_key(|stretch| stretch.rows.len())?.rows;
    let start = if longest.start > 1 { longest.start } else { 0 };
    let others = [0..start, longest.end..returns.rows()];
    let remedies = [Some(Remedy::Coarsen(SIZES[coarsest].2)), narrowing(returns, &others)];
    Some(Warning::new(WarningKind::Spacing, returns.names(), Some(date), fault, remedies))
}
