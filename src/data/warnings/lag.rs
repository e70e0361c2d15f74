//! Series that follow another a row later: markets close at different hours, or a file is dated a day off.

use rayon::prelude::*;

use super::evidence::Evidence;
use super::remedy::Remedy;
use super::warning::{Warning, WarningKind};
use crate::data::{Frequency, Panel, Step};
use crate::stats::ranks::mid_ranks;
use crate::stats::{normal, pearson, vector};
use crate::words::quoted;
use crate::{Progress, Result};

const LEAST_RHO: f64 = 0.2;
/// The chance of a false warning, which all ordered pairs share.
const LEVEL: f64 = 0.01;
/// Every view waits for this search, so it takes only the latest rows of a panel with more products than this.
const MOST_PRODUCTS: usize = 2_500_000_000;
/// With this many rows, rho is known to 0.005.
const MOST_ROWS: usize = 50_000;
const LANES: usize = 8;
/// The leaders that share one pass over a follower.
const BLOCK: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Lag {
    pub leader: usize,
    pub follower: usize,
    /// Spearman's rho of the leader with the follower's next row.
    pub next: f64,
    pub same: f64,
}

/// The strongest pair first. Pairs that share the series at fault become one warning.
pub fn find(evidence: &Evidence, progress: &Progress) -> Result<Vec<Warning>> {
    let panel = evidence.residuals;
    let mut lags = lags(panel, progress)?;
    lags.sort_by(|a, b| b.next.abs().total_cmp(&a.next.abs()));
    let (mut leads, mut follows) = (vec![0; panel.width()], vec![0; panel.width()]);
    for lag in &lags {
        leads[lag.leader] += 1;
        follows[lag.follower] += 1;
    }
    let (mut is_named, mut warnings) = (vec![false; panel.width()], Vec::new());
    for lag in lags {
        if !is_named[lag.leader] && !is_named[lag.follower] {
            // The series that is out of step with more others is the one to move.
            let blames_leader = leads[lag.leader] > follows[lag.follower];
            is_named[if blames_leader { lag.leader } else { lag.follower }] = true;
            warnings.push(warning(evidence, lag, blames_leader, leads[lag.leader].max(follows[lag.follower]) - 1));
        }
    }
    Ok(warnings)
}

fn warning(evidence: &Evidence, lag: Lag, blames_leader: bool, others: usize) -> Warning {
    let panel = evidence.residuals;
    let (names, step) = ([lag.leader, lag.follower].map(|place| panel.name(place)), panel.step());
    let ([leader, follower], noun) = (names.map(quoted), step.noun());
    let others = match others {
        0 => String::new(),
        _ if blames_leader => format!(" {leader} leads {others} more series."),
        _ => format!(" {follower} follows {others} more series."),
    };
    // Different closing hours spread the dependence over two rows, whereas a wrong date moves all of it.
    let is_moved = lag.next.abs() > 3.0 * lag.same.abs();
    let is_misdated = is_moved && lag.next.abs() > 0.5;
    let cause = match step {
        _ if is_misdated => format!("One may be dated a {noun} off."),
        Step::Row | Step::Day if is_moved => format!("They may close at different hours, or be dated a {noun} apart."),
        Step::Row | Step::Day => "They may close at different hours.".into(),
        _ => format!("One may be slow to be priced, or an average over the {noun}."),
    };
    // The search ranks each series once, though its first or last row has no partner. The figure shown is exact.
    let (first, second) = (&panel.column(lag.leader)[..panel.rows() - 1], &panel.column(lag.follower)[1..]);
    let next = pearson::correlation(&mid_ranks(first), &mid_ranks(second)).unwrap_or(lag.next);
    let [next, same] = [next, lag.same].map(|rho| format!("{rho:.2}").replace('-', "−"));
    let fault = format!(
        "{follower} follows {leader} a {noun} later: rho is {next} then, and {same} on the same {noun}.{others} {cause}"
    );
    let place = if blames_leader { lag.leader } else { lag.follower };
    let (id, name) = (panel.id(place), panel.name(place).to_owned());
    let rows = evidence.preparation.shift_of(id).saturating_add(if blames_leader { 1 } else { -1 });
    let shift = Some(Remedy::Shift { id, name, later: blames_leader, rows });
    let coarser = match step {
        Step::Day => Some(Frequency::Weekly),
        Step::Week => Some(Frequency::Monthly),
        _ => None,
    };
    let coarser = coarser.map(Remedy::Coarsen);
    Warning::new(WarningKind::Lag, names, None, fault, if is_misdated { [shift, coarser] } else { [coarser, shift] })
}

/// Every ordered pair whose rho a row apart is large, beyond chance, and not small beside its rho on the same row.
pub(super) fn lags(panel: &Panel, progress: &Progress) -> Result<Vec<Lag>> {
    let width = panel.width();
    let rows = panel.rows().min(MOST_ROWS).min(MOST_PRODUCTS / (width * width));
    if width < 2 || rows < 10 {
        return Ok(Vec::new());
    }
    let by_chance = -normal::quantile(LEVEL / (2 * width * (width - 1)) as f64) / ((rows - 2) as f64).sqrt();
    let least = LEAST_RHO.max(by_chance);
    let latest = |place| panel.doubled_ranks_within(place, panel.rows() - rows..panel.rows());
    let ranks = |place| progress.check().map(|()| unit_ranks(&latest(place)));
    let ranks: Vec<Vec<f32>> = (0..width).into_par_iter().map(ranks).collect::<Result<_>>()?;
    let length = rows.next_multiple_of(LANES);

    let of_block = |first: usize| {
        let leaders: [&[f32]; BLOCK] = std::array::from_fn(|offset| &ranks[(first + offset).min(width - 1)][..length]);
        let mut lags = Vec::new();
        for (follower, own) in ranks.iter().enumerate() {
            progress.check()?;
            let (next, mut same) = (products(leaders, &own[1..=length]), None);
            for (offset, leader) in (first..width).take(BLOCK).enumerate() {
                let next = next[offset];
                if leader != follower && next.abs() >= least {
                    let same = same.get_or_insert_with(|| products(leaders, &own[..length]))[offset];
                    // Prices that bounce between bid and ask give a negative rho too, but not one above the same row's.
                    let is_large = if next > 0.0 { 2.0 * next >= same.abs() } else { -next > same.abs() };
                    lags.extend(is_large.then_some(Lag { leader, follower, next, same }));
                }
            }
        }
        Ok(lags)
    };
    let blocks = (0..width.div_ceil(BLOCK)).into_par_iter().map(|block| of_block(block * BLOCK));
    Ok(blocks.collect::<Result<Vec<_>>>()?.concat())
}

/// Ranks about their mean, with squares that sum to 1, so that a sum of products is rho. Zeros follow, to fill the
/// last vector and one place more.
fn unit_ranks(doubled_ranks: &[u32]) -> Vec<f32> {
    let centred = |&rank: &u32| rank as i32 - doubled_ranks.len() as i32 - 1;
    let squares: i64 = doubled_ranks.iter().map(|rank| i64::from(centred(rank)).pow(2)).sum();
    let scale = 1.0 / (squares as f64).sqrt().max(1.0);
    let mut units = vec![0.0; doubled_ranks.len().next_multiple_of(LANES) + 1];
    units.iter_mut().zip(doubled_ranks).for_each(|(unit, rank)| *unit = (f64::from(centred(rank)) * scale) as f32);
    units
}

/// The sum of products of each leader with the follower.
fn products(leaders: [&[f32]; BLOCK], follower: &[f32]) -> [f64; BLOCK] {
    let sums = vector::widest(
        #[inline(always)]
        || {
            let follower = follower.as_chunks::<LANES>().0;
            let leaders = leaders.map(|leader| &leader.as_chunks::<LANES>().0[..follower.len()]);
            let mut sums = [[0.0_f32; LANES]; BLOCK];
            for (place, values) in follower.iter().enumerate() {
                for (sum, leader) in sums.iter_mut().zip(&leaders) {
                    for lane in 0..LANES {
                        sum[lane] += leader[place][lane] * values[lane];
                    }
                }
            }
            sums
        },
    );
    sums.map(|lanes| lanes.into_iter().map(f64::from).sum())
}
