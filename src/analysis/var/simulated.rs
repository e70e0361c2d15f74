//! One portfolio's forecasts by the three simulated methods.

use super::draws::{Draws, each_day};
use super::holdings::Holdings;
use super::lanes::{LANES, narrowed, select};
use super::method::Method;
use super::model::{Model, Thetas};
use super::options::Options;
use super::results::Tail;
use super::screen;
use crate::data::Panel;
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// For each day, the next included.
pub struct Simulated {
    pub thetas: Vec<Thetas>,
    /// By day, then by method, then by level.
    pub tails: Vec<[Vec<Tail>; 3]>,
    pub notes: Vec<String>,
}

pub fn simulate(returns: &Panel, options: &Options, progress: &Progress) -> Result<Simulated> {
    options.afford_draws(returns, 0, progress)?;
    let (model, holdings, sizes) =
        (Model::of(returns, options, progress)?, Holdings::new(returns, options)?, options.tail_sizes());
    let (days, needed) = (model.history.all_days(), sizes.iter().copied().max().unwrap_or(1));
    progress.begin("Simulating each day's P&L", days.len())?;
    let tails = each_day(&model, days, options.seed, progress, |day, draws| {
        let shares = narrowed(&holdings.on(day).shares);
        let pnl = match shares.iter().all(|&share| share >= 0.0) {
            true => screen::worst(draws, options.draws, needed, &shares)?,
            false => every_pnl(draws, options.draws, &shares)?,
        };
        Ok(pnl.map(|pnl| lower_tails(pnl, &sizes)))
    })?;
    Ok(Simulated { thetas: model.thetas.clone(), tails, notes: model.notes.clone() })
}

/// `count` draws of a portfolio's P&L by each method.
pub fn every_pnl(draws: &mut Draws, count: usize, shares: &[f32]) -> Result<[Vec<f32>; 3]> {
    let mut pnl = Method::SIMULATED.map(|_| Vec::with_capacity(count.next_multiple_of(LANES)));
    for _ in 0..count.div_ceil(LANES) {
        draws.advance([true; 3])?;
        widest(
            #[inline(always)]
            || {
                for method in Method::SIMULATED {
                    pnl[method as usize].extend_from_slice(&draws.pnl(method, shares).0);
                }
            },
        );
    }
    pnl.iter_mut().for_each(|pnl| pnl.truncate(count));
    Ok(pnl)
}

pub fn lower_tails(mut pnl: Vec<f32>, sizes: &[usize]) -> Vec<Tail> {
    let tail = |&size: &usize| {
        let quantile = select(&mut pnl, size - 1).into();
        // Sums of a few hundred single-precision numbers of like size are exact, so their order does not matter.
        Tail { quantile, mean: pnl[..size].iter().copied().map(f64::from).sum::<f64>() / size as f64 }
    };
    sizes.iter().map(tail).collect()
}
