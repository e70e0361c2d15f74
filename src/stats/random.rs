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

#[cfg(test)]
mod tests {
    use rand::distr::Open01;
    use rand::seq::SliceRandom;
    use rand::{Rng, RngExt};
    use rand_distr::{ChiSquared, Exp1, Gamma, StandardNormal};

    use super::*;

    fn first<T>(draw: impl Fn(&mut Generator) -> T) -> [T; 3] {
        let mut generator = stream(DEFAULT_SEED, 7);
        std::array::from_fn(|_| draw(&mut generator))
    }

    /// If an update of a dependency fails this, it would change users' numbers: hold it back, or keep the old algorithm.
    #[test]
    fn the_first_values_of_every_kind_of_draw_are_pinned() {
        let shuffled = |generator: &mut Generator| {
            let mut rows: Vec<usize> = (0..1_000).collect();
            rows.shuffle(generator);
            rows[0]
        };
        let whole = [
            first(|generator| generator.next_u64()),
            first(|generator| generator.random::<u32>().into()),
            first(|generator| generator.random_range(0..1_000_u32).into()),
            first(|generator| generator.random_range(0..1_000_usize) as u64),
            first(|generator| shuffled(generator) as u64),
        ];
        let real: [[f64; 3]; 8] = [
            first(|generator| generator.random()),
            first(|generator| generator.random_range(-1.0..1.0)),
            first(|generator| generator.sample(Open01)),
            first(|generator| generator.sample(StandardNormal)),
            first(|generator| generator.sample(Exp1)),
            // A shape below 1 takes another algorithm than one above it.
            first(|generator| generator.sample(Gamma::new(0.5, 1.0).unwrap())),
            first(|generator| generator.sample(Gamma::new(2.5, 1.0).unwrap())),
            first(|generator| generator.sample(ChiSquared::new(4.0).unwrap())),
        ];
        let pinned = [
            [15775828502264291030, 13434091575585924257, 10616179810117455261],
            [3673096304, 3127868188, 2471771978],
            [855, 728, 575],
            [855, 728, 575],
            [686, 417, 713],
        ];
        assert_eq!(whole, pinned);
        let pinned = [
            [0.855209376746, 0.728263563581, 0.575504260681],
            [0.710418753491, 0.456527127162, 0.151008521363],
            [0.855209376746, 0.728263563581, 0.575504260681],
            [0.652802502210, 0.599823995254, 0.202475300866],
            [0.607721233957, 0.935441431593, 0.764820059604],
            [1.420258378516, 0.044205183853, 0.306709759712],
            [3.276616100793, 2.478576516100, 1.867581836823],
            [5.318924883526, 3.883929419075, 2.812305249519],
        ];
        // The last bits depend on the system's logarithm.
        assert!(real.as_flattened().iter().zip(pinned.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-11), "{real:?}");
    }
}
