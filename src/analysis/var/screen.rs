//! Finds the worst draws of a day without valuing the rest.
//!
//! Valuing a draw costs a logarithm and an exponential for each series, or d² products for RiskMetrics, and all but a
//! few draws in a hundred turn out not to matter. For a portfolio with no short position each draw has a floor under its
//! P&L that costs one product a series. A draw whose floor lies above the VaR cannot be in the tail, so the result is
//! the same to the last bit.

use super::clayton::Frailties;
use super::draws::Draws;
use super::lanes::{AT_ONCE, Block, LANES, bits, exp_m1, ln_1p, places_in, select};
use super::method::Method;
use super::noise::Noise;
use crate::Result;
use crate::stats::lanes::each;
use crate::stats::vector::widest;

/// Beyond this θ the powers of u leave single precision, and every draw is valued.
const LARGEST_THETA: f64 = 8.0;
/// Floors are lowered by this share of their terms' size, which is far more than rounding can move either side.
const SLACK: f32 = 2e-4;
/// The first guess of which draws to value is read from this many floors.
const SAMPLED_FLOORS: usize = 1_000;

/// The random numbers of all draws of a day.
struct Kept {
    /// For each copula and block.
    frailties: [Vec<Frailties>; 2],
    /// For each series and block.
    noise: Vec<Vec<Noise>>,
}

/// For each simulated method, the P&L of some of `count` draws, among which are the `needed` worst.
pub fn worst(draws: &mut Draws, count: usize, needed: usize, shares: &[f32]) -> Result<[Vec<f32>; 3]> {
    let blocks = count.div_ceil(LANES);
    let lines = draws.copulas.map(|copula| CopulaFloor::new(copula.theta, &draws.margins, shares));
    let normal = NormalFloor::new(&draws.factor, shares);
    let mut kept = Kept {
        frailties: [(); 2].map(|()| Vec::with_capacity(blocks)),
        noise: vec![Vec::with_capacity(blocks); shares.len()],
    };
    let mut floors = Method::SIMULATED.map(|_| Vec::with_capacity(blocks));
    let mut normal_sums = Block::ZERO;
    for block in 0..blocks {
        draws.progress.check()?;
        widest(
            #[inline(always)]
            || {
                draws.draw(|copula, frailties| kept.frailties[copula].push(frailties));
                for (copula, line) in lines.iter().enumerate() {
                    floors[copula].push(line.under(&kept.frailties[copula][block], &draws.noise).0);
                }
                normal_sums = match block % 2 {
                    0 => weighted_sum(&normal.loadings, &draws.noise, Noise::normals),
                    _ => Block::of(|lane| -normal_sums.0[lane]),
                };
                floors[Method::RiskMetrics as usize].push(each(|lane| normal_sums.0[lane] - normal.slack));
            },
        );
        kept.noise.iter_mut().zip(&draws.noise).for_each(|(kept, &noise)| kept.push(noise));
    }
    let [lcp, window, normal] = Method::SIMULATED.map(|method| {
        let floors = &floors[method as usize].as_flattened()[..count];
        screened(floors, needed, |chosen| kept.value(draws, method, chosen, shares))
    });
    Ok([lcp?, window?, normal?])
}

/// Values the draws with the lowest floors, and then those whose floor is no higher than the VaR that these give.
fn screened(floors: &[f32], needed: usize, mut value: impl FnMut(&[u32]) -> Result<Vec<f32>>) -> Result<Vec<f32>> {
    let mut sample = floors[..floors.len().min(SAMPLED_FLOORS)].to_vec();
    let expected = (needed * sample.len()) as f32 / floors.len() as f32;
    let guess = select(&mut sample, (expected + 2.5 * expected.sqrt()) as usize + 2);
    let mut pnl = value(&places_where(floors, |floor| floor <= guess))?;
    let var = if pnl.len() < needed { f32::INFINITY } else { select(&mut pnl, needed - 1) };
    pnl.truncate(needed);
    let further = value(&places_where(floors, |floor| (floor > guess) & (floor <= var)))?;
    pnl.extend(further.into_iter().filter(|&pnl| pnl < var));
    Ok(pnl)
}

fn places_where(floors: &[f32], is_chosen: impl Fn(f32) -> bool) -> Vec<u32> {
    let mut places = Vec::with_capacity(floors.len() / 4);
    widest(
        #[inline(always)]
        || {
            // Vectors compare a whole block at once, and only the chosen places then take a step each.
            let (blocks, rest) = floors.as_chunks::<LANES>();
            for (block, floors) in (0..).zip(blocks) {
                for lane in places_in(bits(|lane| is_chosen(floors[lane]))) {
                    places.push(block * LANES as u32 + lane as u32);
                }
            }
            let last = (floors.len() - rest.len()..floors.len()).filter(|&place| is_chosen(floors[place]));
            places.extend(last.map(|place| place as u32));
        },
    );
    places
}

impl Kept {
    /// The P&L of the `chosen` draws, which are gathered into blocks of their own.
    fn value(&self, draws: &mut Draws, method: Method, chosen: &[u32], shares: &[f32]) -> Result<Vec<f32>> {
        let mut pnl = Vec::with_capacity(chosen.len());
        for batch in chosen.chunks(LANES) {
            draws.progress.check()?;
            let places: [usize; LANES] = each(|lane| batch[lane.min(batch.len() - 1)] as usize);
            widest(
                #[inline(always)]
                || {
                    match self.frailties.get(method as usize) {
                        Some(frailties) => {
                            let frailties = Frailties::gathered(frailties, &places);
                            for (series, noise) in self.noise.iter().enumerate() {
                                let exponentials = Noise::gathered_exponentials(noise, &places);
                                draws.set_copula_gains(method, series, &frailties, &exponentials.0);
                            }
                        }
                        None => {
                            // An odd block mirrors the one before it.
                            let (sources, signs) = (
                                each(|lane| places[lane] & !LANES),
                                Block::of(|lane| if places[lane] & LANES == 0 { 1.0 } else { -1.0 }),
                            );
                            for (normals, noise) in draws.normals.iter_mut().zip(&self.noise) {
                                *normals = Noise::gathered_normals(noise, &sources);
                            }
                            draws.correlate_normals();
                            draws.set_normal_gains(&signs);
                        }
                    }
                    pnl.extend_from_slice(&draws.pnl(method, shares).0[..batch.len()]);
                },
            );
        }
        Ok(pnl)
    }
}

#[inline(always)]
fn weighted_sum(weights: &[f32], noise: &[Noise], read: impl Fn(Noise) -> &'static [f32; LANES]) -> Block {
    let mut sum = Block::ZERO;
    for (&weight, &noise) in weights.iter().zip(noise) {
        let values = read(noise);
        sum = Block::of(|lane| sum.0[lane] + weight * values[lane]);
    }
    sum
}

/// A gain exp(x) − 1 is at least x, so the portfolio's log return Σ loading · normal is a floor.
struct NormalFloor {
    loadings: Vec<f32>,
    slack: f32,
}

impl NormalFloor {
    fn new(factor: &[Vec<[f32; AT_ONCE]>], shares: &[f32]) -> Self {
        let (mut loadings, mut sizes) = (vec![0.0; shares.len()], vec![0.0; shares.len()]);
        for (rows, shares) in factor.iter().zip(shares.chunks(AT_ONCE)) {
            let shares: [f32; AT_ONCE] = each(|row| shares.get(row).copied().unwrap_or(0.0));
            for ((loading, size), entries) in loadings.iter_mut().zip(&mut sizes).zip(rows) {
                let terms: [f32; AT_ONCE] = each(|row| shares[row] * entries[row]);
                *loading += terms.iter().sum::<f32>();
                *size += terms.iter().map(|term| term.abs()).sum::<f32>();
            }
        }
        Self { loadings, slack: SLACK * sizes.iter().sum::<f32>() }
    }
}

/// A series' gain falls in steps as x = √(E/V) grows. With a line under each series' steps, the portfolio gains at least
/// `height` − Σ slope · √E / √V.
struct CopulaFloor {
    height: f32,
    slopes: Vec<f32>,
}

impl CopulaFloor {
    fn new(theta: f64, margins: &[Vec<f32>], shares: &[f32]) -> Self {
        if theta > LARGEST_THETA {
            return Self { height: f32::NEG_INFINITY, slopes: Vec::new() };
        }
        let starts = step_starts(theta, margins[0].len());
        // The lines should lie close where the draws around the VaR do, at about the lowest fifth of each margin.
        let [far, middle, near] = [20, 5, 2].map(|part| starts.len() / part);
        let (mut height, mut slopes) = (0.0, Vec::with_capacity(shares.len()));
        for (margin, share) in margins.iter().zip(shares) {
            let chord = (margin[near] - margin[far]) / (starts[far] - starts[near]);
            let lines = [0.85, 1.1, 1.5, 2.2]
                .map(|steepness| (lowest_intercept(margin, &starts, steepness * chord), steepness * chord));
            let at_middle = |line: &(f32, f32)| line.0 - line.1 * starts[middle];
            let (intercept, slope) =
                lines.into_iter().max_by(|a, b| at_middle(a).total_cmp(&at_middle(b))).unwrap_or(lines[0]);
            height += share * (intercept - SLACK * (margin[0].abs() + margin[margin.len() - 1].abs()));
            slopes.push(share * slope * (1.0 + SLACK));
        }
        Self { height, slopes }
    }

    #[inline(always)]
    fn under(&self, frailties: &Frailties, noise: &[Noise]) -> Block {
        let (sums, roots) = (weighted_sum(&self.slopes, noise, Noise::root_exponentials), frailties.inverse_roots());
        Block::of(|lane| self.height - sums.0[lane] * roots.0[lane])
    }
}

/// The least x at which each of `count` ascending gains can be picked, less a little for the rounding of u.
fn step_starts(theta: f64, count: usize) -> Vec<f32> {
    let theta = theta as f32;
    let block = |first: usize| {
        let logs = Block(ln_1p(each(|lane| ((first + lane) as f32 + 1.05) / (count + 1) as f32 - 1.0)));
        exp_m1(Block::of(|lane| -theta * logs.0[lane])).0.map(f32::sqrt)
    };
    // The largest gain is picked for every u up to 1.
    (0..count).step_by(LANES).flat_map(block).take(count - 1).chain([0.0]).collect()
}

/// That of the highest line of this falling `slope` that passes under the start of every step.
fn lowest_intercept(margin: &[f32], starts: &[f32], slope: f32) -> f32 {
    let lower = |one: f32, other: f32| if other < one { other } else { one };
    let ((gains, last_gains), (starts, last_starts)) = (margin.as_chunks::<8>(), starts.as_chunks::<8>());
    let mut lowest = [f32::INFINITY; 8];
    for (gains, starts) in gains.iter().zip(starts) {
        lowest = each(|lane| lower(lowest[lane], gains[lane] + slope * starts[lane]));
    }
    last_gains
        .iter()
        .zip(last_starts)
        .map(|(gain, start)| gain + slope * start)
        .chain(lowest)
        .fold(f32::INFINITY, lower)
}
