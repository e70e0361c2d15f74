//! Random streams that depend on the seed and the replicate, and never on the thread that draws them.

use rand::SeedableRng;
use rayon::prelude::*;

use crate::{Progress, Result};

/// A named algorithm, so that a seed gives the same numbers in every release.
pub type Generator = rand_xoshiro::Xoshiro256PlusPlus;

/// The seed of every procedure, unless the user sets another.
pub const DEFAULT_SEED: u64 = 1;

/// A seed of its own for one part of a procedure, unrelated to that of any other part.
pub fn derive(seed: u64, part: u64) -> u64 {
    // SplitMix64's finaliser, applied twice so that neighbouring seeds share no streams.
    let mix = |state: u64| {
        let state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let state = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let state = (state ^ (state >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        state ^ (state >> 31)
    };
    mix(mix(seed) ^ part)
}

/// The generator of one replicate.
pub fn stream(seed: u64, replicate: u64) -> Generator {
    Generator::seed_from_u64(derive(seed, replicate))
}

/// Runs `count` replicates in parallel, each on its own stream and as one step of `progress`, and keeps their order.
pub fn replicate<T: Send>(
    count: usize,
    seed: u64,
    progress: &Progress,
    draw: impl Fn(&mut Generator) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    (0..count as u64)
        .into_par_iter()
        .map(|index| progress.advance(1).and_then(|()| draw(&mut stream(seed, index))))
        .collect()
}
