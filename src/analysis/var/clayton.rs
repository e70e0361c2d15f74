//! Blocks of draws from a Clayton copula, by its gamma frailty: u = (1 + E/V)^(−1/θ), with V of shape 1/θ.

use rand::RngExt;
use rand_distr::Gamma;

use super::lanes::{Block, LANES, exp_m1, ln_1p};
use super::noise::Noise;
use crate::stats::random::Generator;

/// A θ this small is independence to the last digit of a draw, and keeps 1/θ finite.
pub const SMALLEST_THETA: f64 = 1e-8;
/// Where 1/V is above e to this power, the 1 in 1 + E/V no longer counts, and the rest of it is kept as a logarithm.
const LARGEST_LOG: f32 = 40.0;

/// The random numbers behind one block of frailties, whatever θ is.
pub struct Seeds {
    normals: Block,
    acceptance: Block,
    boost: Block,
}

impl Seeds {
    #[inline(always)]
    pub fn draw(generator: &mut Generator) -> Self {
        Self {
            normals: Block(*Noise::draw(generator).normals()),
            acceptance: Block(*Noise::draw(generator).exponentials()),
            boost: Block(*Noise::draw(generator).exponentials()),
        }
    }
}

/// What all series share within each draw of a block.
#[derive(Clone, Copy)]
pub struct Frailties {
    /// 1/V, or as much of it as is safe.
    inverse: Block,
    /// The logarithm of the rest.
    excess: Block,
    inverse_theta: f32,
}

impl Frailties {
    /// To be drawn over.
    pub const UNDRAWN: Self = Self { inverse: Block::ZERO, excess: Block::ZERO, inverse_theta: 0.0 };

    /// V is a gamma of shape 1/θ + 1, by Marsaglia and Tsang, times a uniform to the power θ.
    #[inline(always)]
    pub fn new(theta: f64, seeds: &Seeds, generator: &mut Generator) -> Self {
        let theta = theta.max(SMALLEST_THETA);
        let shape = 1.0 / theta + 1.0;
        let centre = (shape - 1.0 / 3.0) as f32;
        let spread = 1.0 / (9.0 * centre).sqrt();
        // The candidate is centre · (1 + w)³. One that would not be positive is held just above 0, and rejected.
        let w = Block::of(|lane| (spread * seeds.normals.0[lane]).clamp(-0.999_999, f32::MAX));
        let (logs, mut gammas, mut rejected) = (ln_1p(w), Block::ZERO, 0_u64);
        for (lane, w) in w.0.into_iter().enumerate() {
            let log_chance = 3.0 * centre * (logs.0[lane] - w * (1.0 - w * (0.5 - w * (1.0 / 3.0))));
            rejected |= u64::from(-seeds.acceptance.0[lane] >= log_chance) << lane;
            gammas.0[lane] = centre * (1.0 + w) * (1.0 + w) * (1.0 + w);
        }
        // The few that are rejected are drawn afresh, one by one.
        let law = Gamma::new(shape, 1.0);
        while rejected != 0 {
            let redrawn = law.map_or(shape, |gamma| generator.sample(gamma));
            gammas.0[rejected.trailing_zeros() as usize] = redrawn as f32;
            rejected &= rejected - 1;
        }
        let Block(log) = Block::of(|lane| theta as f32 * seeds.boost.0[lane]);
        let safe = Block::of(|lane| if log[lane] < LARGEST_LOG { log[lane] } else { LARGEST_LOG });
        let growth = exp_m1(safe);
        Self {
            inverse: Block::of(|lane| (1.0 + growth.0[lane]) / gammas.0[lane]),
            excess: Block::of(|lane| log[lane] - safe.0[lane]),
            inverse_theta: (1.0 / theta) as f32,
        }
    }

    /// Those of the draws at these places, counted through all `blocks`.
    #[inline(always)]
    pub fn gathered(blocks: &[Self], places: &[usize; LANES]) -> Self {
        Self {
            inverse: Block::of(|lane| blocks[places[lane] / LANES].inverse.0[places[lane] % LANES]),
            excess: Block::of(|lane| blocks[places[lane] / LANES].excess.0[places[lane] % LANES]),
            inverse_theta: blocks[0].inverse_theta,
        }
    }

    /// 1/√V, or the largest number where 1/V is too large to hold.
    #[inline(always)]
    pub fn inverse_roots(&self) -> Block {
        Block::of(|lane| if self.excess.0[lane] > 0.0 { f32::MAX } else { self.inverse.0[lane].sqrt() })
    }

    /// One series' u, from exponential draws of its own.
    #[inline(always)]
    pub fn uniforms(&self, exponentials: &Block) -> Block {
        let logs = ln_1p(Block::of(|lane| exponentials.0[lane] * self.inverse.0[lane]));
        let falls = exp_m1(Block::of(|lane| -(logs.0[lane] + self.excess.0[lane]) * self.inverse_theta));
        Block::of(|lane| 1.0 + falls.0[lane])
    }
}
