//! Each day's simulated gains of every series under the three methods. They serve every portfolio and level.

use std::ops::Range;

use rayon::prelude::*;

use super::clayton::{Clayton, Frailties, Seeds};
use super::covariance::Factor;
use super::lanes::{AT_ONCE, Block, LANES, exp_m1, whole_part};
use super::method::Method;
use super::model::{Model, runs};
use super::noise::Noise;
use super::options::LARGEST_RETURN;
use crate::stats::random::{Generator, derive, stream};
use crate::stats::summary::sorted;
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// The part of the seed that the draws use.
const DAILY_DRAWS: u64 = u64::MAX - 1;

/// The draws of one day, made a block at a time so that they stay in the processor's cache.
pub struct Draws<'a> {
    /// For each series, the gain that each of the window's residuals would bring today, in ascending order.
    pub margins: Vec<Vec<f32>>,
    pub copulas: [Clayton; 2],
    /// Of each series. The methods share it, so that chance moves them together and their differences show.
    pub noise: Vec<Noise>,
    /// The rows of the covariance's factor, four by four.
    pub factor: Vec<Vec<[f32; AT_ONCE]>>,
    pub generator: Generator,
    /// Independent, one block a series.
    pub normals: Vec<Block>,
    pub progress: &'a Progress,
    /// The log returns of RiskMetrics. Every other block is the last one negated, which halves their cost of d² a draw.
    normal_returns: Vec<[Block; AT_ONCE]>,
    mirrors_next: bool,
    /// By method, then by series.
    gains: [Vec<Block>; 3],
}

impl Draws<'_> {
    /// Draws the next block's random numbers: the frailties of each copula, and the [`noise`](Self::noise).
    #[inline(always)]
    pub fn draw(&mut self, mut keep: impl FnMut(usize, Frailties)) {
        let seeds = Seeds::draw(&mut self.generator);
        for (place, copula) in self.copulas.iter().enumerate() {
            keep(place, copula.frailties(&seeds, &mut self.generator));
        }
        self.noise.iter_mut().for_each(|noise| *noise = Noise::draw(&mut self.generator));
    }

    /// Replaces the block of draws with the next one, for each method that is still `wanted`.
    pub fn advance(&mut self, wanted: [bool; 3]) -> Result<()> {
        widest(
            #[inline(always)]
            || {
                let mut drawn = [None, None];
                self.draw(|copula, frailties| drawn[copula] = wanted[copula].then_some(frailties));
                for (method, frailties) in Method::SIMULATED.into_iter().zip(&drawn) {
                    let Some(frailties) = frailties else { continue };
                    for series in 0..self.noise.len() {
                        self.set_copula_gains(method, series, frailties, self.noise[series].exponentials());
                    }
                }
                if !wanted[Method::RiskMetrics as usize] {
                    return;
                }
                if !self.mirrors_next {
                    self.normals.iter_mut().zip(&self.noise).for_each(|(normals, noise)| normals.0 = *noise.normals());
                    self.correlate_normals();
                }
                self.set_normal_gains(&Block([if self.mirrors_next { -1.0 } else { 1.0 }; LANES]));
            },
        );
        self.mirrors_next = !self.mirrors_next;
        self.progress.check()
    }

    #[inline(always)]
    pub fn set_copula_gains(
        &mut self,
        method: Method,
        series: usize,
        frailties: &Frailties,
        exponentials: &[f32; LANES],
    ) {
        look_up(&self.margins[series], &frailties.uniforms(exponentials), &mut self.gains[method as usize][series]);
    }

    /// Turns the independent normals into the log returns of RiskMetrics.
    #[inline(always)]
    pub fn correlate_normals(&mut self) {
        for (returns, rows) in self.normal_returns.iter_mut().zip(&self.factor) {
            *returns = Block::weighted_sums(rows.iter().copied(), &self.normals);
        }
    }

    #[inline(always)]
    pub fn set_normal_gains(&mut self, signs: &Block) {
        for (gains, returns) in
            self.gains[Method::RiskMetrics as usize].iter_mut().zip(self.normal_returns.as_flattened())
        {
            *gains = gain(Block::of(|lane| signs.0[lane] * returns.0[lane]));
        }
    }

    /// A portfolio's P&L in each draw of the block.
    #[inline(always)]
    pub fn pnl(&self, method: Method, shares: &[f32]) -> Block {
        Block::weighted_sum(shares, &self.gains[method as usize])
    }

    /// What a unit of each series gains in each draw of the block.
    pub fn gains(&self, method: Method) -> &[Block] {
        &self.gains[method as usize]
    }
}

#[inline(always)]
fn gain(log_returns: Block) -> Block {
    exp_m1(Block::of(|lane| log_returns.0[lane].clamp(-LARGEST_RETURN as f32, LARGEST_RETURN as f32)))
}

/// Among n ascending gains, u picks number ⌈(n + 1) u⌉, or the last.
#[inline(always)]
fn look_up(margin: &[f32], uniforms: &Block, gains: &mut Block) {
    let Some(last) = margin.len().checked_sub(1) else { return };
    let slots = (margin.len() + 1) as f32;
    let mut places = [0; LANES];
    for (place, u) in places.iter_mut().zip(&uniforms.0) {
        *place = whole_part(slots * u).min(last as u32);
    }
    for (gain, &place) in gains.0.iter_mut().zip(&places) {
        *gain = margin[place as usize];
    }
}

/// Passes each forecast day's row and draws to `measure`, in parallel, and returns what it gives in the days' order.
pub fn each_day<T: Send>(
    model: &Model,
    days: Range<usize>,
    seed: u64,
    progress: &Progress,
    measure: impl Fn(usize, &mut Draws) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let history = &*model.history;
    let (returns, window) = (&history.returns, history.window);
    let simulate_run = |days: Range<usize>, mut factor: Factor| -> Result<Vec<T>> {
        let sort = |values: &[f64]| progress.check().map(|()| sorted(&values[days.start - window..days.start]));
        let mut ascending: Vec<Vec<f64>> = history.residuals.columns().map(sort).collect::<Result<_>>()?;
        let simulate_day = |day: usize| {
            progress.advance(1)?;
            factor.advance_to(day, returns, progress)?;
            if day > days.start {
                for (ascending, values) in ascending.iter_mut().zip(history.residuals.columns()) {
                    ascending.remove(ascending.partition_point(|&value| value < values[day - 1 - window]));
                    ascending.insert(ascending.partition_point(|&value| value < values[day - 1]), values[day - 1]);
                }
            }
            let blocks = vec![Block::ZERO; returns.width()];
            let mut draws = Draws {
                margins: (0..)
                    .zip(&ascending)
                    .map(|(series, values)| margin(values, history.volatility(series, day)))
                    .collect(),
                copulas: model.thetas[day - window].map(Clayton::new),
                noise: vec![Noise::default(); returns.width()],
                factor: factor.grouped_rows(),
                generator: stream(derive(seed, DAILY_DRAWS), day as u64),
                gains: Method::SIMULATED.map(|_| blocks.clone()),
                normal_returns: vec![[Block::ZERO; AT_ONCE]; returns.width().div_ceil(AT_ONCE)],
                mirrors_next: false,
                normals: blocks,
                progress,
            };
            measure(day, &mut draws)
        };
        days.clone().map(simulate_day).collect()
    };
    // The covariance is a recursion, so runs are handed out in order, each with a copy of it. Only those that are
    // being worked on hold one.
    let mut factor = Factor::new(returns);
    let starts = runs(days).map(|days| {
        factor.advance_to(days.start, returns, progress)?;
        Ok((days, factor.clone()))
    });
    let finish = |start: Result<(Range<usize>, Factor)>| {
        let (days, factor) = start?;
        Ok((days.start, simulate_run(days, factor)?))
    };
    let mut finished: Vec<(usize, Vec<T>)> = starts.par_bridge().map(finish).collect::<Result<_>>()?;
    finished.sort_by_key(|&(start, _)| start);
    Ok(finished.into_iter().flat_map(|(_, run)| run).collect())
}

fn margin(residuals: &[f64], volatility: f64) -> Vec<f32> {
    let mut gains = vec![0.0; residuals.len()];
    widest(
        #[inline(always)]
        || {
            for (slots, residuals) in gains.chunks_mut(LANES).zip(residuals.chunks(LANES)) {
                let mut returns = Block::ZERO;
                returns.0.iter_mut().zip(residuals).for_each(|(slot, residual)| *slot = (volatility * residual) as f32);
                slots.copy_from_slice(&gain(returns).0[..residuals.len()]);
            }
        },
    );
    gains
}
