//! Blocks of single-precision draws, written so that the compiler vectorises them.
//!
//! A simulated quantile is good to about two digits, so seven are plenty, and twice as many fit a vector. Nothing
//! here fuses or reorders arithmetic, so every processor gives the same bits. Each step of a function is taken for
//! the whole block before the next, so that the processor always has several vectors that do not wait for each other.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use crate::stats::lanes::{each, keep_whole};

/// The draws that are made together.
pub const LANES: usize = 64;
/// The weighted sums of the same blocks that are made together.
pub const AT_ONCE: usize = 4;

/// One number for each draw of a block.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Block(pub [f32; LANES]);

impl Block {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn of(value: impl Fn(usize) -> f32) -> Self {
        Self(each(value))
    }

    /// Σ weight · block.
    #[inline(always)]
    pub fn weighted_sum(weights: &[f32], blocks: &[Self]) -> Self {
        let mut sum = Self::ZERO;
        for (&weight, block) in weights.iter().zip(blocks) {
            sum.add(weight, block);
        }
        sum
    }

    /// Four such sums, with the same bits. They take a quarter of the lanes at a time, so that all four stay in
    /// registers and each number that is loaded serves them all.
    #[inline(always)]
    pub fn weighted_sums(weights: impl Iterator<Item = [f32; AT_ONCE]> + Clone, blocks: &[Self]) -> [Self; AT_ONCE] {
        const PART: usize = LANES / AT_ONCE;
        let mut sums = [Self::ZERO; AT_ONCE];
        for part in 0..AT_ONCE {
            let [mut a, mut b, mut c, mut d] = [[0.0; PART]; AT_ONCE];
            for (weights, block) in weights.clone().zip(blocks) {
                let values = &block.0.as_chunks::<PART>().0[part];
                a = each(|lane| a[lane] + weights[0] * values[lane]);
                b = each(|lane| b[lane] + weights[1] * values[lane]);
                c = each(|lane| c[lane] + weights[2] * values[lane]);
                d = each(|lane| d[lane] + weights[3] * values[lane]);
                keep_whole();
            }
            for (sum, values) in sums.iter_mut().zip([a, b, c, d]) {
                sum.0.as_chunks_mut::<PART>().0[part] = values;
            }
        }
        sums
    }

    #[inline(always)]
    fn add(&mut self, weight: f32, block: &Self) {
        for lane in 0..LANES {
            self.0[lane] += weight * block.0[lane];
        }
    }
}

pub fn narrowed(values: &[f64]) -> Vec<f32> {
    values.iter().map(|&value| value as f32).collect()
}

/// 1.5 · 2²³: adding it rounds a small number to a whole one, which then sits in the low bits.
const ROUNDER: f32 = 12_582_912.0;

/// The whole part of a number from 0 to 2²², which may be one less if it is whole already.
#[inline(always)]
pub fn whole_part(x: f32) -> u32 {
    ((x - 0.5) + ROUNDER).to_bits().saturating_sub(ROUNDER.to_bits())
}

/// ln(1 + x), for x above −1.
#[inline(always)]
pub fn ln_1p(Block(x): Block) -> Block {
    // 1 + x = 2^exponent · (1 + f), with 1 + f between √½ and √2.
    let bits: [i32; LANES] = each(|lane| (1.0 + x[lane]).to_bits() as i32);
    let exponent: [i32; LANES] = each(|lane| bits[lane].wrapping_sub(FRAC_1_SQRT_2.to_bits() as i32) >> 23);
    let Block(f) = Block::of(|lane| {
        let reduced = f32::from_bits(bits[lane].wrapping_sub(exponent[lane] << 23) as u32) - 1.0;
        if exponent[lane] == 0 { x[lane] } else { reduced }
    });
    let Block(s) = Block::of(|lane| f[lane] / (2.0 + f[lane]));
    let Block(square) = Block::of(|lane| s[lane] * s[lane]);
    let mut series = Block([2.0 / 7.0; LANES]);
    for odd in [5.0, 3.0, 1.0] {
        series = Block::of(|lane| 2.0 / odd + square[lane] * series.0[lane]);
    }
    Block::of(|lane| exponent[lane] as f32 * LN_2 + s[lane] * series.0[lane])
}

/// eˣ − 1, for x within ±80.
#[inline(always)]
pub fn exp_m1(Block(x): Block) -> Block {
    let Block(rounded) = Block::of(|lane| x[lane] * LOG2_E + ROUNDER);
    let Block(r) = Block::of(|lane| x[lane] - (rounded[lane] - ROUNDER) * LN_2);
    let mut series = Block([1.0 / 720.0; LANES]);
    for factorial in [120.0, 24.0, 6.0, 2.0, 1.0] {
        series = Block::of(|lane| series.0[lane] * r[lane] + 1.0 / factorial);
    }
    Block::of(|lane| {
        let power = f32::from_bits(rounded[lane].to_bits().wrapping_add(127) << 23);
        power * (r[lane] * series.0[lane]) + (power - 1.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_functions_agree_with_the_standard_library() {
        let (exp_m1, ln_1p) = (|x| exp_m1(Block([x; LANES])).0[0], |x| ln_1p(Block([x; LANES])).0[0]);
        for step in (-8_000..8_000).filter(|&step| step != 0) {
            for x in [step as f32 * 0.01, step as f32 * 1e-4, step as f32 * 1e-12] {
                let allowed = 1e-6 * (1.0 + f64::from(x.abs()) / 5.0);
                assert!((f64::from(exp_m1(x)) / f64::from(x).exp_m1() - 1.0).abs() < allowed, "exp {x}");
                let y = x.max(-10.0).exp_m1();
                assert!((f64::from(ln_1p(y)) / f64::from(y).ln_1p() - 1.0).abs() < 1e-6, "ln {y}");
            }
        }
        assert_eq!([0.0, 0.3, 0.7, 1.01, 249.9].map(whole_part), [0, 0, 0, 1, 249]);
    }
}
