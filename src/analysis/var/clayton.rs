//! Blocks of draws from a Clayton copula, by its gamma frailty: u = (1 + E/V)^(−1/θ), with V of shape 1/θ.

use rand::RngExt;
use rand_distr::Gamma;

use super::lanes::{Block, LANES, bits, exp_m1, ln_1p, places_in};
use super::noise::{LARGEST_EXPONENTIAL, Noise};
use crate::stats::lanes::each;
use crate::stats::random::Generator;

/// A θ this small is independence to the last digit of a draw, and keeps 1/θ finite.
const SMALLEST_THETA: f64 = 1e-8;
/// Where 1/V is above e to this power, the 1 in 1 + E/V no longer counts, and the rest of it is kept as a logarithm.
const LARGEST_LOG: f32 = 40.0;

/// The random numbers behind one block of frailties, whatever θ is.
pub struct Seeds {
    normals: Noise,
    acceptance: Noise,
    boost: Noise,
}

impl Seeds {
    #[inline(always)]
    pub fn draw(generator: &mut Generator) -> Self {
        Self { normals: Noise::draw(generator), acceptance: Noise::draw(generator), boost: Noise::draw(generator) }
    }
}

/// The law of the frailty V: a gamma of shape 1/θ + 1, by Marsaglia and Tsang, times a uniform to the power θ.
#[derive(Clone, Copy)]
pub struct Clayton {
    pub theta: f64,
    shape: f64,
    gamma: Option<Gamma<f64>>,
}

/// What all series share within each draw of a block.
pub struct Frailties {
    /// 1/V, or as much of it as is safe.
    inverse: Block,
    /// The logarithm of the rest, which only a large θ leaves.
    excess: Option<Box<Block>>,
    inverse_theta: f32,
}

impl Clayton {
    pub fn new(theta: f64) -> Self {
        let theta = theta.max(SMALLEST_THETA);
        let shape = 1.0 / theta + 1.0;
        Self { theta, shape, gamma: Gamma::new(shape, 1.0).ok() }
    }

    #[inline(always)]
    pub fn frailties(&self, seeds: &Seeds, generator: &mut Generator) -> Frailties {
        let centre = (self.shape - 1.0 / 3.0) as f32;
        let spread = 1.0 / (9.0 * centre).sqrt();
        let (normals, acceptance) = (seeds.normals.normals(), seeds.acceptance.exponentials());
        // The candidate is centre · (1 + w)³. One that would not be positive is held just above 0, and rejected.
        let Block(w) = Block::of(|lane| (spread * normals[lane]).clamp(-0.999_999, f32::MAX));
        let mut gammas = Block::of(|lane| centre * (1.0 + w[lane]) * (1.0 + w[lane]) * (1.0 + w[lane]));
        // The few that are rejected are drawn afresh, one by one.
        for lane in places_in(bits(|lane| may_be_rejected(w[lane], centre, acceptance[lane]))) {
            if -acceptance[lane] >= log_acceptance(w[lane], centre) {
                gammas.0[lane] = self.gamma.map_or(self.shape, |gamma| generator.sample(gamma)) as f32;
            }
        }
        let (theta, boost) = (self.theta as f32, seeds.boost.exponentials());
        let Block(log) = Block::of(|lane| theta * boost[lane]);
        let Block(safe) = Block::of(|lane| if log[lane] < LARGEST_LOG { log[lane] } else { LARGEST_LOG });
        let excess =
            (theta * LARGEST_EXPONENTIAL > LARGEST_LOG).then(|| Box::new(Block::of(|lane| log[lane] - safe[lane])));
        let growth = exp_m1(Block(safe));
        Frailties {
            inverse: Block::of(|lane| (1.0 + growth.0[lane]) / gammas.0[lane]),
            excess,
            inverse_theta: (1.0 / self.theta) as f32,
        }
    }
}

/// The logarithm of the chance that the candidate of this w is kept.
#[inline(always)]
fn log_acceptance(w: f32, centre: f32) -> f32 {
    3.0 * centre * (ln_1p([w])[0] - w * (1.0 - w * (0.5 - w * (1.0 / 3.0))))
}

/// Clears nearly all candidates without a logarithm: after three terms, the series of ln(1 + w) leaves at most
/// w⁴ / (4 min(1, 1 + w)). The rest of the bound is room for rounding.
#[inline(always)]
fn may_be_rejected(w: f32, centre: f32, exponential: f32) -> bool {
    let (square, least) = (w * w, if w < 0.0 { 1.0 + w } else { 1.0 });
    exponential * least <= centre * (0.76 * (square * square) + 1e-5 * w.abs())
}

impl Frailties {
    /// Those of the draws at these places, counted through all `blocks`.
    #[inline(always)]
    pub fn gathered(blocks: &[Self], places: &[usize; LANES]) -> Self {
        let excess = |place: usize| blocks[place / LANES].excess.as_ref().map_or(0.0, |excess| excess.0[place % LANES]);
        Self {
            inverse: Block::of(|lane| blocks[places[lane] / LANES].inverse.0[places[lane] % LANES]),
            excess: blocks[0].excess.is_some().then(|| Box::new(Block::of(|lane| excess(places[lane])))),
            inverse_theta: blocks[0].inverse_theta,
        }
    }

    /// 1/√V, or the largest number where 1/V is too large to hold.
    #[inline(always)]
    pub fn inverse_roots(&self) -> Block {
        let roots = Block::of(|lane| self.inverse.0[lane].sqrt());
        let Some(excess) = &self.excess else { return roots };
        Block::of(|lane| if excess.0[lane] > 0.0 { f32::MAX } else { roots.0[lane] })
    }

    /// One series' u, from exponential draws of its own.
    #[inline(always)]
    pub fn uniforms(&self, exponentials: &[f32; LANES]) -> Block {
        let mut logs = Block(ln_1p(each(|lane| exponentials[lane] * self.inverse.0[lane])));
        if let Some(excess) = &self.excess {
            logs = Block::of(|lane| logs.0[lane] + excess.0[lane]);
        }
        let falls = exp_m1(Block::of(|lane| logs.0[lane] * -self.inverse_theta));
        Block::of(|lane| 1.0 + falls.0[lane])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_rejected_candidate_is_cleared_beforehand() {
        for centre in [0.68_f32, 1.7, 30.0, 1e4, 1e8] {
            for normal in (-4_300..4_300).map(|step| step as f32 / 1000.0) {
                let w = (normal / (9.0 * centre).sqrt()).max(-0.999_999);
                assert!(may_be_rejected(w, centre, -log_acceptance(w, centre)), "{w} at {centre}");
            }
        }
        assert!(!may_be_rejected(0.2, 1.7, 0.01));
    }
}
