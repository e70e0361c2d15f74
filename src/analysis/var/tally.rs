//! Which portfolios exceeded their simulated VaR on a day, from as few draws as can tell.
//!
//! A P&L is below the k-th smallest draw exactly if fewer than k draws are at or below it. The first draws are a random
//! sample of all, so on most days their count settles that long before the last is made.

use super::draws::Draws;
use super::lanes::{Block, LANES, bits, places_in};
use super::method::Method;
use crate::Result;
use crate::stats::lanes::{each, keep_whole};
use crate::stats::vector::widest;

/// The portfolios that are valued side by side.
const GROUP: usize = 32;
/// The bound on all portfolios' P&L is lowered by this share of the gains' size, which is far more than rounding can move.
const SLACK: f32 = 1e-3;
/// A count settles a level once the chance that all draws would say otherwise is under e to the minus this: 1e-13.
const CERTAINTY: f64 = 30.0;

/// A portfolio whose real P&L fell below one method's VaR at the level in this place.
pub struct Exceedance {
    pub method: Method,
    pub portfolio: usize,
    pub level: usize,
}

/// For each block and level, the counts so far that leave it open. A smaller one is an exceedance, and a larger one none.
pub struct Rule {
    open: Vec<Vec<std::ops::Range<usize>>>,
    draws: usize,
}

/// The portfolios that one method has not settled yet, in no order.
#[derive(Clone)]
pub struct Open {
    portfolios: Vec<usize>,
    /// By group of portfolios, then by series.
    shares: Vec<[f32; GROUP]>,
    /// The real P&L of each, and how many draws were at or below it.
    realised: Vec<[f32; GROUP]>,
    below: Vec<[u32; GROUP]>,
    width: usize,
    /// No portfolio is further than this from the equal one.
    radius: f32,
}

impl Rule {
    /// For levels whose VaR is the draw in these places among `draws`, counted from the worst.
    pub fn new(draws: usize, tail_sizes: &[usize]) -> Self {
        let open_after = |made: usize, size: usize| {
            let share = size as f64 / draws as f64;
            // To say otherwise, the draws so far must stray one way and those to come the other.
            let is_likely = |&count: &usize| {
                let (left, to_come) = (size.saturating_sub(count), draws - made);
                surprise(count, made, share) + surprise(left.min(to_come), to_come, share) < CERTAINTY
            };
            let usual = (share * made as f64) as usize;
            let least = (0..=usual).rev().take_while(is_likely).last().unwrap_or(usual);
            let most = (usual..=made).take_while(is_likely).last().unwrap_or(usual);
            // Whatever is likely, the draws to come can add no less than nothing and no more than their number.
            least.max(size.saturating_sub(draws - made)).min(size)..size.min(most + 2)
        };
        let block = |block: usize| tail_sizes.iter().map(|&size| open_after(draws.min(LANES * block), size)).collect();
        Self { open: (1..=draws.div_ceil(LANES)).map(block).collect(), draws }
    }

    pub fn exceedances(&self, draws: &mut Draws, all: &Open, realised: &[f32]) -> Result<Vec<Exceedance>> {
        let (mut by_method, mut found) = (Method::SIMULATED.map(|_| all.clone()), Vec::new());
        for portfolios in &mut by_method {
            portfolios.realised.as_flattened_mut()[..realised.len()].copy_from_slice(realised);
        }
        for (block, open) in self.open.iter().enumerate() {
            let wanted = by_method.each_ref().map(|open| !open.portfolios.is_empty());
            if wanted == [false; 3] {
                break;
            }
            draws.advance(wanted)?;
            for (method, portfolios) in Method::SIMULATED.into_iter().zip(&mut by_method) {
                if wanted[method as usize] {
                    portfolios.count(draws.gains(method), (self.draws - block * LANES).min(LANES));
                }
                for place in (0..portfolios.portfolios.len()).rev() {
                    let below = portfolios.below.as_flattened()[place] as usize;
                    if !open.iter().any(|counts| counts.contains(&below)) {
                        let portfolio = portfolios.settle(place);
                        let exceeded = (0..open.len()).filter(|&level| below < open[level].start);
                        found.extend(exceeded.map(|level| Exceedance { method, portfolio, level }));
                    }
                }
            }
        }
        Ok(found)
    }
}

impl Open {
    /// For portfolios whose shares sum to 1.
    pub fn new(all: &[Vec<f32>]) -> Self {
        let (width, groups) = (all[0].len(), all.len().div_ceil(GROUP));
        let distance = |shares: &Vec<f32>| shares.iter().map(|share| (share - 1.0 / width as f32).powi(2)).sum::<f32>();
        let of_series = |group: &[Vec<f32>], series: usize| each(|lane| group.get(lane).map_or(0.0, |one| one[series]));
        Self {
            portfolios: (0..all.len()).collect(),
            shares: all.chunks(GROUP).flat_map(|group| (0..width).map(|series| of_series(group, series))).collect(),
            realised: vec![[0.0; GROUP]; groups],
            below: vec![[0; GROUP]; groups],
            width,
            radius: all.iter().map(distance).fold(0.0, f32::max).sqrt(),
        }
    }

    /// Counts the first `used` draws of a block, of which most are too good to matter for any portfolio.
    fn count(&mut self, gains: &[Block], used: usize) {
        let open = self.portfolios.len();
        let highest = self.realised.as_flattened()[..open].iter().copied().fold(f32::NEG_INFINITY, f32::max);
        widest(
            #[inline(always)]
            || {
                let Block(floors) = self.floor(gains);
                let chosen = bits(|lane| floors[lane] <= highest) & (u64::MAX >> (LANES - used));
                let groups = self.shares.chunks(self.width).zip(&self.realised).zip(&mut self.below);
                for ((shares, realised), below) in groups.take(open.div_ceil(GROUP)) {
                    for draw in places_in(chosen) {
                        let mut pnl = [0.0; GROUP];
                        for (shares, gains) in shares.iter().zip(gains) {
                            keep_whole();
                            pnl = each(|lane| pnl[lane] + shares[lane] * gains.0[draw % LANES]);
                        }
                        *below = each(|lane| below[lane] + u32::from(pnl[lane] <= realised[lane]));
                    }
                }
            },
        );
    }

    /// By Cauchy and Schwarz, no portfolio gains less than the mean gain less the radius times the gains' distance from it.
    #[inline(always)]
    fn floor(&self, gains: &[Block]) -> Block {
        let (mut sums, mut squares) = (Block::ZERO, Block::ZERO);
        for gains in gains {
            keep_whole();
            sums = Block::of(|lane| sums.0[lane] + gains.0[lane]);
            squares = Block::of(|lane| squares.0[lane] + gains.0[lane] * gains.0[lane]);
        }
        let (even, reach) = (1.0 / self.width as f32, self.radius + SLACK);
        Block::of(|lane| {
            let mean = even * sums.0[lane];
            mean - reach * ((1.0 + SLACK) * squares.0[lane] - mean * sums.0[lane]).sqrt()
        })
    }

    /// Gives the portfolio in this place, which the last one takes.
    fn settle(&mut self, place: usize) -> usize {
        let last = self.portfolios.len() - 1;
        self.realised.as_flattened_mut().swap(place, last);
        self.below.as_flattened_mut().swap(place, last);
        for series in 0..self.width {
            self.shares[place / GROUP * self.width + series][place % GROUP] =
                self.shares[last / GROUP * self.width + series][last % GROUP];
        }
        self.portfolios.swap_remove(place)
    }
}

/// The exponent in Chernoff's bound on the chance of `count` among so many `draws`, if their true `share` is as given.
fn surprise(count: usize, draws: usize, share: f64) -> f64 {
    let term = |seen: usize, share: f64| {
        if seen > 0 { seen as f64 * (seen as f64 / (share * draws as f64)).ln() } else { 0.0 }
    };
    term(count, share) + term(draws - count, 1.0 - share)
}
