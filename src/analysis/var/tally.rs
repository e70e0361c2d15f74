//! Which portfolios exceeded their simulated VaR on a day, from as few draws as can tell.
//!
//! A P&L is below the k-th smallest draw exactly if fewer than k draws are at or below it. The first draws are a random
//! sample of all, so on most days their count settles that long before the last is made.

use super::draws::Draws;
use super::lanes::{AT_ONCE, Block, LANES};
use super::method::Method;
use crate::Result;
use crate::stats::vector::widest;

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

/// The draws at or below a portfolio's real P&L.
struct Tally {
    method: Method,
    portfolio: usize,
    below: usize,
}

impl Rule {
    /// For levels whose VaR is the draw in these places among `draws`, counted from the worst.
    pub fn new(draws: usize, tail_sizes: &[usize]) -> Self {
        let open_after = |made: usize, size: usize| {
            let share = size as f64 / draws as f64;
            let is_likely = |count: &usize| made as f64 * divergence(*count as f64 / made as f64, share) < CERTAINTY;
            let usual = (share * made as f64) as usize;
            let least = (0..=usual).rev().take_while(is_likely).last().unwrap_or(usual);
            let most = (usual..=made).take_while(is_likely).last().unwrap_or(usual);
            // Whatever is likely, the draws to come can add no less than nothing and no more than their number.
            least.max(size.saturating_sub(draws - made)).min(size)..size.min(most + 2)
        };
        let block = |block: usize| tail_sizes.iter().map(|&size| open_after(draws.min(LANES * block), size)).collect();
        Self { open: (1..=draws.div_ceil(LANES)).map(block).collect(), draws }
    }

    pub fn exceedances(&self, draws: &mut Draws, shares: &[Vec<f32>], realised: &[f32]) -> Result<Vec<Exceedance>> {
        let tallies = |method| (0..shares.len()).map(move |portfolio| Tally { method, portfolio, below: 0 });
        let (mut tallies, mut found): (Vec<Tally>, _) =
            (Method::SIMULATED.into_iter().flat_map(tallies).collect(), Vec::new());
        for (block, open) in self.open.iter().enumerate() {
            if tallies.is_empty() {
                break;
            }
            let used = (self.draws - block * LANES).min(LANES);
            draws.advance(Method::SIMULATED.map(|method| tallies.iter().any(|tally| tally.method == method)))?;
            widest(
                #[inline(always)]
                || {
                    for of_method in tallies.chunk_by_mut(|one, other| one.method == other.method) {
                        for four in of_method.chunks_mut(AT_ONCE) {
                            // A last group of fewer repeats its last portfolio.
                            let held =
                                std::array::from_fn(|place| &shares[four[place.min(four.len() - 1)].portfolio][..]);
                            let pnl = draws.pnl_of_four(four[0].method, held);
                            for (tally, pnl) in four.iter_mut().zip(&pnl) {
                                tally.below += at_or_below(pnl, realised[tally.portfolio], used);
                            }
                        }
                    }
                },
            );
            let safe_from = open.iter().map(|counts| counts.start).max().unwrap_or(0);
            tallies.retain(|&Tally { method, portfolio, below }| {
                let is_open = open.iter().any(|counts| counts.contains(&below));
                if !is_open && below < safe_from {
                    let exceeded = (0..open.len()).filter(|&level| below < open[level].start);
                    found.extend(exceeded.map(|level| Exceedance { method, portfolio, level }));
                }
                is_open
            });
        }
        Ok(found)
    }
}

/// The rate in Hoeffding's bound on the chance of a sample's share, which holds for sampling without replacement too.
fn divergence(share: f64, of_all: f64) -> f64 {
    let term = |seen: f64, true_share: f64| if seen > 0.0 { seen * (seen / true_share).ln() } else { 0.0 };
    term(share, of_all) + term(1.0 - share, 1.0 - of_all)
}

/// Among the first `used` lanes.
#[inline(always)]
fn at_or_below(block: &Block, limit: f32, used: usize) -> usize {
    let count = |lanes: &[f32]| lanes.iter().map(|&pnl| u32::from(pnl <= limit)).sum::<u32>() as usize;
    // A length known to the compiler keeps the usual case in vector registers.
    if used == LANES { count(&block.0) } else { count(&block.0[..used]) }
}
