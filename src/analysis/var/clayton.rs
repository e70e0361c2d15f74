//! Blocks of draws from a Clayton copula, by its gamma frailty: u = (1 + E/V)^(−1/θ), with V of shape 1/θ.

use rand::RngExt;
use rand_distr::Gamma;

use super::lanes::{Block, LANES, Noise, exp_m1, ln_1p};
use crate::stats::random::Generator;
use crate::stats::vector::ln;

/// A θ this small is independence to the last digit of a draw, and keeps 1/θ finite.
const SMALLEST_THETA: f64 = 1e-8;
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
    pub fn draw(noise: &mut Noise) -> Self {
        let radii = noise.exponentials();
        Self { normals: noise.normals(&radii), acceptance: noise.exponentials(), boost: noise.exponentials() }
    }
}

/// What all series share within each draw of a block.
pub struct Frailties {
    /// 1/V, or as much of it as is safe.
    inverse: Block,
    /// The logarithm of the rest.
    excess: Block,
    inverse_theta: f32,
}

impl Frailties {
    /// V is a gamma of shape 1/θ + 1, by Marsaglia and Tsang, times a uniform to the power θ.
    #[inline(always)]
    pub fn new(theta: f64, seeds: &Seeds, generator: &mut Generator) -> Self {
        let theta = theta.max(SMALLEST_THETA);
        let shape = 1.0 / theta + 1.0;
        let centre = shape - 1.0 / 3.0;
        let spread = 1.0 / (9.0 * centre).sqrt();
        let (mut gammas, mut rejected) = (Block::ZERO, 0_u64);
        for lane in 0..LANES {
            // In double precision: the test multiplies a small difference by a shape that may be huge.
            let normal = f64::from(seeds.normals.0[lane]);
            let root = 1.0 + spread * normal;
            let cube = (root * root * root).max(1e-300);
            let log_chance = normal * normal / 2.0 + centre * (1.0 - cube + ln(cube));
            rejected |= u64::from(-f64::from(seeds.acceptance.0[lane]) >= log_chance) << lane;
            gammas.0[lane] = (centre * cube) as f32;
        }
        // The few that are rejected are drawn afresh, one by one.
        while rejected != 0 {
            let redrawn = Gamma::new(shape, 1.0).map_or(shape, |gamma| generator.sample(gamma));
            gammas.0[rejected.trailing_zeros() as usize] = redrawn as f32;
            rejected &= rejected - 1;
        }
        let (mut inverse, mut excess) = (Block::ZERO, Block::ZERO);
        for lane in 0..LANES {
            let log = theta as f32 * seeds.boost.0[lane];
            let safe = if log < LARGEST_LOG { log } else { LARGEST_LOG };
            inverse.0[lane] = (1.0 + exp_m1(safe)) / gammas.0[lane];
            excess.0[lane] = log - safe;
        }
        Self { inverse, excess, inverse_theta: (1.0 / theta) as f32 }
    }

    /// One series' u, from exponential draws of its own.
    #[inline(always)]
    pub fn uniforms(&self, exponentials: &Block) -> Block {
        let mut block = Block::ZERO;
        for lane in 0..LANES {
            let log = ln_1p(exponentials.0[lane] * self.inverse.0[lane]) + self.excess.0[lane];
            block.0[lane] = 1.0 + exp_m1(-log * self.inverse_theta);
        }
        block
    }
}
