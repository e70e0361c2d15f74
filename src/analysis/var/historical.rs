//! Filtered historical simulation: each of the window's rows of residuals, at the day's volatilities, is one scenario.

use std::ops::Range;

use rayon::prelude::*;

use super::history::History;
use super::holdings::Holdings;
use super::options::LARGEST_RETURN;
use super::results::Tail;
use crate::setting::naming;
use crate::stats::lanes::{each, keep_whole};
use crate::stats::summary::mean;
use crate::stats::vector::{exp_each, widest};
use crate::work::Work;
use crate::{Progress, Result};

/// The scenarios that are computed side by side.
const PART: usize = 32;

/// What a unit of each series gains in each scenario of one day.
pub struct Scenarios {
    /// Series after series, each filled up with zeros to a `stride` of whole parts.
    gains: Vec<f64>,
    count: usize,
    stride: usize,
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
    let stride = count.next_multiple_of(PART);
    days.into_par_iter().map_init(|| Scenarios { gains: vec![0.0; width * stride], count, stride }, replay).collect()
}

impl Scenarios {
    fn move_to(&mut self, history: &History, day: usize) {
        widest(
            #[inline(always)]
            || {
                for (series, gains) in self.gains.chunks_exact_mut(self.stride).enumerate() {
                    let volatility = history.volatility(series, day);
                    let residuals = &history.residuals.column(series)[day - self.count..day];
                    gains.iter_mut().zip(residuals).for_each(|(gain, residual)| *gain = volatility * residual);
                    for gains in gains.as_chunks_mut::<PART>().0.iter_mut().filter(|_| !history.is_pnl) {
                        keep_whole();
                        let growth: [f64; PART] =
                            exp_each(each(|lane| gains[lane].clamp(-LARGEST_RETURN, LARGEST_RETURN)));
                        *gains = each(|lane| growth[lane] - 1.0);
                    }
                }
            },
        );
    }

    /// A portfolio's P&L in the scenarios from `first` on.
    #[inline(always)]
    fn pnl(&self, shares: &[f64], first: usize) -> [f64; PART] {
        let mut pnl = [0.0; PART];
        for (series, share) in shares.iter().enumerate() {
            keep_whole();
            let gains = &self.gains[series * self.stride + first..][..PART];
            pnl = each(|lane| pnl[lane] + share * gains[lane]);
        }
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
        let (mut pnl, reach) = (Vec::with_capacity(self.stride), self.reach(levels));
        widest(
            #[inline(always)]
            || {
                for first in (0..self.count).step_by(PART) {
                    pnl.extend(self.pnl(shares, first));
                }
            },
        );
        pnl.truncate(self.count);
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
        // On most days, the first few scenarios hold enough worse ones to show that there was no exceedance.
        widest(
            #[inline(always)]
            || {
                for first in (0..self.count).step_by(PART) {
                    let pnl = self.pnl(shares, first);
                    worse += pnl.iter().take(self.count - first).filter(|&&pnl| pnl <= realised).count();
                    if worse >= reach {
                        break;
                    }
                }
            },
        );
        if worse >= reach {
            return Vec::new();
        }
        let tails = self.tails(shares, levels);
        (0..levels.len()).filter(|&level| realised < tails[level].quantile).collect()
    }
}
