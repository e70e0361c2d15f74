//! Filtered historical simulation: each of the window's rows of residuals, at the day's volatilities, is one scenario.

use std::ops::Range;

use rayon::prelude::*;

use super::history::History;
use super::holdings::Holdings;
use super::options::LARGEST_RETURN;
use super::results::Tail;
use crate::analysis::common::pieces;
use crate::setting::naming;
use crate::stats::summary::mean;
use crate::stats::vector::{exp, widest};
use crate::work::Work;
use crate::{Progress, Result};

/// On most days, this many scenarios hold enough worse ones to show that the real P&L was no exceedance.
const FIRST_LOOK: usize = 64;

/// What a unit of each series gains in each scenario of one day.
pub struct Scenarios {
    /// Series after series.
    gains: Vec<f64>,
    count: usize,
}

/// For each day, the next included, and each level.
pub fn tails(history: &History, holdings: &Holdings, levels: &[f64], progress: &Progress) -> Result<Vec<Vec<Tail>>> {
    each_day(history, history.all_days(), 1, progress, |day, scenarios| {
        scenarios.tails(&holdings.on(day).shares, levels)
    })
}

/// Passes each day's row and scenarios to `measure`, which values about this many `portfolios`.
pub fn each_day<T: Send>(
    history: &History,
    days: Range<usize>,
    portfolios: usize,
    progress: &Progress,
    measure: impl Fn(usize, &Scenarios) -> T + Sync,
) -> Result<Vec<T>> {
    let (width, count) = (history.returns.width(), history.window);
    let work = Work::steps([days.len(), count, width + 4], 2.0 + 0.1 * portfolios as f64);
    progress.afford(work, "Historical simulation", naming!("Select fewer series " Columns " or dates " Dates ""))?;
    progress.begin("Replaying the days before each day", days.len())?;
    let replay = |scenarios: &mut Scenarios, day: usize| {
        progress.advance(1)?;
        scenarios.move_to(history, day);
        Ok(measure(day, scenarios))
    };
    days.into_par_iter().map_init(|| Scenarios { gains: vec![0.0; width * count], count }, replay).collect()
}

impl Scenarios {
    fn move_to(&mut self, history: &History, day: usize) {
        widest(
            #[inline(always)]
            || {
                for (series, gains) in self.gains.chunks_exact_mut(self.count).enumerate() {
                    let volatility = history.volatility(series, day);
                    let scenarios = gains.iter_mut().zip(&history.residuals.column(series)[day - self.count..]);
                    if history.is_pnl {
                        scenarios.for_each(|(gain, residual)| *gain = volatility * residual);
                        continue;
                    }
                    for (gain, residual) in scenarios {
                        *gain = exp((volatility * residual).clamp(-LARGEST_RETURN, LARGEST_RETURN)) - 1.0;
                    }
                }
            },
        );
    }

    fn pnl(&self, shares: &[f64], scenarios: Range<usize>) -> Vec<f64> {
        let mut pnl = vec![0.0; scenarios.len()];
        widest(
            #[inline(always)]
            || {
                for (share, gains) in shares.iter().zip(self.gains.chunks_exact(self.count)) {
                    for (pnl, gain) in pnl.iter_mut().zip(&gains[scenarios.clone()]) {
                        *pnl += share * gain;
                    }
                }
            },
        );
        pnl
    }

    /// Where the α-quantile stands among the scenarios, counted from 1 at the worst.
    fn place(&self, level: f64) -> f64 {
        (level * (self.count + 1) as f64).max(1.0)
    }

    /// How many of the worst scenarios the quantiles at these levels rest on.
    fn reach(&self, levels: &[f64]) -> usize {
        levels.iter().map(|&level| self.place(level).ceil() as usize).max().unwrap_or(1)
    }

    fn tails(&self, shares: &[f64], levels: &[f64]) -> Vec<Tail> {
        let (mut pnl, reach) = (self.pnl(shares, 0..self.count), self.reach(levels));
        pnl.select_nth_unstable_by(reach - 1, f64::total_cmp);
        pnl[..reach].sort_unstable_by(f64::total_cmp);
        let tail = |&level: &f64| {
            let place = self.place(level);
            let (below, above) = (pnl[place as usize - 1], pnl[place.ceil() as usize - 1]);
            // The nudge keeps a place that is whole on paper from losing a scenario.
            Tail { quantile: below + (above - below) * place.fract(), mean: mean(&pnl[..(place + 1e-9) as usize]) }
        };
        levels.iter().map(tail).collect()
    }

    /// The places among `levels` of those whose VaR the `realised` P&L falls below.
    pub fn exceeded(&self, shares: &[f64], realised: f64, levels: &[f64]) -> Vec<usize> {
        let (mut worse, reach) = (0, self.reach(levels));
        for scenarios in pieces(0..self.count, FIRST_LOOK) {
            worse += self.pnl(shares, scenarios).into_iter().filter(|&pnl| pnl <= realised).count();
            if worse >= reach {
                return Vec::new();
            }
        }
        let tails = self.tails(shares, levels);
        (0..levels.len()).filter(|&level| realised < tails[level].quantile).collect()
    }
}
