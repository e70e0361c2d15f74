//! Which series drive a change, judged by each one's average rho with all the others.
//!
//! Large sub-portfolios share most of their series, so counting a series among the significant ones says little, and
//! nothing if none is significant. This test has one statistic a series, and does not depend on the sizes tested.

use rayon::prelude::*;

use super::sides::{Block, Side};
use crate::analysis::pairs;
use crate::analysis::rho::bootstrap::{VARIANCE_DRAWS, joint_error};
use crate::analysis::rho::{Formula, Measure};
use crate::stats::lanes::{LANES, Lane};
use crate::{Progress, Result};

/// The part that one series plays in a change.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct SeriesChange {
    /// The mean of its rho with each other series, on the earlier side.
    pub before: f64,
    /// The same on the later side.
    pub after: f64,
    /// Their difference in bootstrap standard errors.
    pub statistic: f64,
    /// Whether that is significant at β, with Bonferroni's allowance for the number of series. It does not allow for
    /// a date that was picked by looking, as [`Examination::drives`](super::Examination::drives) does.
    pub drives: bool,
    /// The number of significant sub-portfolios that hold it.
    pub occurrences: usize,
}

/// The rho of two series on each side.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct PairChange {
    /// Their places in the panel.
    pub series: [usize; 2],
    /// Their rho on the earlier side.
    pub before: f64,
    /// Their rho on the later side.
    pub after: f64,
}

/// The change of each series, not yet judged. `pair` holds each side's formula for two series.
pub(super) fn series_changes(
    sides: &[Side; 2],
    width: usize,
    pair: &[Formula; 2],
    progress: &Progress,
) -> Result<Vec<SeriesChange>> {
    let resample = |side: usize| -> Result<Vec<_>> {
        let rhos = |block| progress.check().map(|()| mean_rhos(block, width, &pair[side]));
        sides[side].resampled.par_iter().map(rhos).collect()
    };
    let resampled = [resample(0)?, resample(1)?];
    let observed = [0, 1].map(|side| mean_rhos(&sides[side].observed, width, &pair[side]));
    let change = |series: usize| {
        let [earlier, later]: [Vec<f64>; 2] = resampled
            .each_ref()
            .map(|blocks| blocks.iter().flat_map(|block| block[series]).take(VARIANCE_DRAWS).collect());
        let [before, after] = observed.each_ref().map(|rhos| rhos[series][0]);
        let error = joint_error(&earlier, &later);
        let statistic = if error > 0.0 { (after - before) / error } else { 0.0 };
        SeriesChange { before, after, statistic, drives: false, occurrences: 0 }
    };
    Ok((0..width).map(change).collect())
}

/// For each series and resample, the mean of its rho with each other series.
fn mean_rhos(block: &Block, width: usize, pair: &Formula) -> Vec<[f64; LANES]> {
    let own = |series| block.ranks(series).iter().map(|&ranks| Lane::of_whole(ranks));
    let mut totals = vec![Lane::default(); block.counts.len()];
    for series in 0..width {
        totals.iter_mut().zip(own(series)).for_each(|(total, rank)| *total = *total + rank);
    }
    let mean_rho = |series| {
        let terms =
            own(series).zip(&totals).zip(&block.counts).map(|((rank, &total), &count)| count * rank * (total - rank));
        let sum = terms.fold(Lane::default(), |sum, term| sum + term);
        sum.0.map(|sum| pair.rho(Measure::Pairwise, 2.0 * sum / (width - 1) as f64))
    };
    (0..width).map(mean_rho).collect()
}

pub(super) fn pair_changes(
    sides: &[Side; 2],
    width: usize,
    pair: &[Formula; 2],
    progress: &Progress,
) -> Result<Vec<PairChange>> {
    let ranks: [Vec<Vec<i32>>; 2] = sides.each_ref().map(|side| {
        (0..width).map(|series| side.observed.ranks(series).iter().map(|lanes| lanes[0].into()).collect()).collect()
    });
    let change = |series @ [first, second]: [usize; 2]| {
        progress.check()?;
        let [before, after] = [0, 1].map(|side| {
            let sum: i64 = ranks[side][first].iter().zip(&ranks[side][second]).map(|(a, b)| i64::from(a * b)).sum();
            pair[side].rho(Measure::Pairwise, 2.0 * sum as f64)
        });
        Ok(PairChange { series, before, after })
    };
    pairs(width).collect::<Vec<_>>().into_par_iter().map(change).collect()
}

/// Of the pairs with the most driving series, the one whose rho changed most. There is at least one pair.
pub(super) fn leading_pair(pairs: &[PairChange], series: &[SeriesChange]) -> PairChange {
    let claim = |pair: &PairChange| {
        (pair.series.iter().filter(|&&place| series[place].drives).count(), (pair.after - pair.before).abs())
    };
    pairs.iter().fold(pairs[0], |best, pair| if claim(pair) > claim(&best) { *pair } else { best })
}
