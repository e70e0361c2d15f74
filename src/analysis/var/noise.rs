//! Blocks of exponential and normal draws, read from a table at random places.
//!
//! The table holds evenly spaced quantiles in shuffled order. A block that starts at a random place gives each of its
//! lanes an independent draw from those quantiles, for the price of one random number.

use std::sync::LazyLock;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::lanes::{Block, LANES};
use crate::stats::normal;
use crate::stats::random::{Generator, stream};

/// Few enough to stay in the processor's cache. The normal ones reach 4.2 and have a variance of 0.99996.
const QUANTILES: usize = 1 << 15;

/// Each list runs on into its own start, so that every place begins a whole block.
struct Table {
    exponentials: Vec<f32>,
    normals: Vec<f32>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut uniforms: Vec<f64> = (0..QUANTILES).map(|place| (place as f64 + 0.5) / QUANTILES as f64).collect();
    uniforms.shuffle(&mut stream(0, 0));
    uniforms.extend_from_within(..LANES);
    Table {
        exponentials: uniforms.iter().map(|u| -u.ln() as f32).collect(),
        normals: uniforms.iter().map(|&u| normal::quantile(u) as f32).collect(),
    }
});

/// One block of uniform draws u, to be read in either of two forms.
#[derive(Clone, Copy)]
pub struct Noise {
    start: usize,
}

impl Noise {
    #[inline(always)]
    pub fn draw(generator: &mut Generator) -> Self {
        Self { start: generator.random::<u32>() as usize % QUANTILES }
    }

    /// −ln u.
    #[inline(always)]
    pub fn exponentials(self) -> Block {
        self.read(&TABLE.exponentials)
    }

    /// Φ⁻¹(u).
    #[inline(always)]
    pub fn normals(self) -> Block {
        self.read(&TABLE.normals)
    }

    #[inline(always)]
    fn read(self, list: &[f32]) -> Block {
        let mut block = Block::ZERO;
        block.0.copy_from_slice(&list[self.start..self.start + LANES]);
        block
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::summary::{mean, variance};

    #[test]
    fn the_mean_of_a_block_varies_as_that_of_independent_draws() {
        let block = |start| Noise { start }.normals().0.map(f64::from);
        let (first_lanes, means): (Vec<f64>, Vec<f64>) =
            (0..QUANTILES).map(block).map(|lanes| (lanes[0], mean(&lanes))).unzip();
        assert!(mean(&first_lanes).abs() < 1e-9 && (variance(&first_lanes) - 1.0).abs() < 1e-4);
        // The table holds 512 separate blocks, so this ratio has a standard error of about 0.05.
        assert!((variance(&means) * LANES as f64 - 1.0).abs() < 0.15);
    }
}
