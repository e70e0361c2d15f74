//! Blocks of single-precision draws, written so that the compiler vectorises them.
//!
//! A simulated quantile is good to about two digits, so seven are plenty, and twice as many fit a vector. Nothing
//! here fuses or reorders arithmetic, so every processor gives the same bits.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// The draws that are made together.
pub const LANES: usize = 64;

/// One number for each draw of a block.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Block(pub [f32; LANES]);

impl Block {
    pub const ZERO: Self = Self([0.0; LANES]);

    /// Σ weight · block.
    #[inline(always)]
    pub fn weighted_sum(weights: &[f32], blocks: &[Self]) -> Self {
        let mut sum = Self::ZERO;
        for (weight, block) in weights.iter().zip(blocks) {
            for lane in 0..LANES {
                sum.0[lane] += weight * block.0[lane];
            }
        }
        sum
    }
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
pub fn ln_1p(x: f32) -> f32 {
    // 1 + x = 2^exponent · (1 + f), with 1 + f between √½ and √2.
    let bits = (1.0 + x).to_bits() as i32;
    let exponent = bits.wrapping_sub(FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let reduced = f32::from_bits(bits.wrapping_sub(exponent << 23) as u32) - 1.0;
    let f = if exponent == 0 { x } else { reduced };
    let s = f / (2.0 + f);
    let square = s * s;
    exponent as f32 * LN_2 + s * (2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0))))
}

/// eˣ − 1, for x within ±80.
#[inline(always)]
pub fn exp_m1(x: f32) -> f32 {
    let rounded = x * LOG2_E + ROUNDER;
    let r = x - (rounded - ROUNDER) * LN_2;
    let mut series = 1.0 / 720.0;
    for factorial in [120.0, 24.0, 6.0, 2.0, 1.0] {
        series = series * r + 1.0 / factorial;
    }
    let power = f32::from_bits(rounded.to_bits().wrapping_add(127) << 23);
    power * (r * series) + (power - 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_functions_agree_with_the_standard_library() {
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
