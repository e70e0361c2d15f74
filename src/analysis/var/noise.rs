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
/// Above −ln u of the smallest u in the table.
pub const LARGEST_EXPONENTIAL: f32 = (QUANTILES.ilog2() + 2) as f32 * std::f32::consts::LN_2;

/// Each list runs on into its own start, so that every place begins a whole block.
struct Table {
    exponentials: List,
    root_exponentials: List,
    normals: List,
}

type List = Box<[f32; QUANTILES + LANES]>;

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut uniforms: Vec<f64> = (0..QUANTILES).map(|place| (place as f64 + 0.5) / QUANTILES as f64).collect();
    uniforms.shuffle(&mut stream(0, 0));
    uniforms.extend_from_within(..LANES);
    let list = |value: fn(f64) -> f64| Box::new(std::array::from_fn(|place| value(uniforms[place]) as f32));
    Table {
        exponentials: list(|u| -u.ln()),
        root_exponentials: list(|u| (-u.ln()).sqrt()),
        normals: list(normal::quantile),
    }
});

/// One block of uniform draws u, to be read in any of the table's forms.
#[derive(Clone, Copy, Default)]
pub struct Noise {
    start: u16,
}

impl Noise {
    #[inline(always)]
    pub fn draw(generator: &mut Generator) -> Self {
        Self { start: (generator.random::<u32>() % QUANTILES as u32) as u16 }
    }

    /// −ln u.
    #[inline(always)]
    pub fn exponentials(self) -> &'static [f32; LANES] {
        self.read(&TABLE.exponentials)
    }

    /// √(−ln u).
    #[inline(always)]
    pub fn root_exponentials(self) -> &'static [f32; LANES] {
        self.read(&TABLE.root_exponentials)
    }

    /// Φ⁻¹(u).
    #[inline(always)]
    pub fn normals(self) -> &'static [f32; LANES] {
        self.read(&TABLE.normals)
    }

    /// The exponentials of the draws at these places, counted through all `blocks`.
    #[inline(always)]
    pub fn gathered_exponentials(blocks: &[Self], places: &[usize; LANES]) -> Block {
        Self::gather(blocks, places, &TABLE.exponentials)
    }

    #[inline(always)]
    pub fn gathered_normals(blocks: &[Self], places: &[usize; LANES]) -> Block {
        Self::gather(blocks, places, &TABLE.normals)
    }

    #[inline(always)]
    fn gather(blocks: &[Self], places: &[usize; LANES], list: &'static List) -> Block {
        Block::of(|lane| blocks[places[lane] / LANES].read(list)[places[lane] % LANES])
    }

    #[inline(always)]
    fn read(self, list: &'static List) -> &'static [f32; LANES] {
        // The remainder shows the compiler that a whole block follows, so no check is left.
        list[usize::from(self.start) % QUANTILES..].first_chunk().unwrap_or(&[0.0; LANES])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::summary::{mean, variance};

    #[test]
    fn the_mean_of_a_block_varies_as_that_of_independent_draws() {
        let block = |start| Noise { start }.normals().map(f64::from);
        let (first_lanes, means): (Vec<f64>, Vec<f64>) =
            (0..QUANTILES as u16).map(block).map(|lanes| (lanes[0], mean(&lanes))).unzip();
        assert!(mean(&first_lanes).abs() < 1e-9 && (variance(&first_lanes) - 1.0).abs() < 1e-4);
        // The table holds 512 separate blocks, so this ratio has a standard error of about 0.05.
        assert!((variance(&means) * LANES as f64 - 1.0).abs() < 0.15);
    }
}
