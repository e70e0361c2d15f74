//! Blocks of single-precision draws, written so that the compiler vectorises them.
//!
//! A simulated quantile is good to about two digits, so seven are plenty, and twice as many fit a vector. Nothing
//! here fuses or reorders arithmetic, so every processor gives the same bits. Each step of a function is taken for
//! the whole block before the next, so that the processor always has several vectors that do not wait for each other.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};
use std::hint::black_box;

use crate::stats::lanes::{each, keep_whole, polynomial};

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

/// One bit for each lane. Written this way, it takes a few instructions a vector.
#[inline(always)]
pub fn bits(is_set: impl Fn(usize) -> bool) -> u64 {
    let bytes: [u8; LANES] = black_box(each(|lane| u8::from(is_set(lane))));
    let of_eight = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    bytes.as_chunks().0.iter().rfold(0, |bits, bytes| bits << 8 | of_eight(bytes))
}

/// The lanes whose bits are set, from the first.
#[inline(always)]
pub fn places_in(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// The value that would stand in this place in ascending order. It is put there, with the smaller ones before it.
pub fn select(values: &mut [f32], place: usize) -> f32 {
    // Integers that order like the floats select faster. The map is its own inverse.
    let flip = |bits: i32| bits ^ (bits >> 31 & i32::MAX);
    let mut keys: Vec<i32> = values.iter().map(|value| flip(value.to_bits().cast_signed())).collect();
    keys.select_nth_unstable(place);
    values.iter_mut().zip(keys).for_each(|(value, key)| *value = f32::from_bits(flip(key).cast_unsigned()));
    values[place]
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
pub fn ln_1p<const N: usize>(x: [f32; N]) -> [f32; N] {
    // 1 + x = 2^exponent · (1 + f), with 1 + f between √½ and √2.
    let bits: [i32; N] = each(|lane| (1.0 + x[lane]).to_bits() as i32);
    let exponent: [i32; N] = each(|lane| bits[lane].wrapping_sub(FRAC_1_SQRT_2.to_bits() as i32) >> 23);
    let f: [f32; N] = each(|lane| {
        let reduced = f32::from_bits(bits[lane].wrapping_sub(exponent[lane] << 23) as u32) - 1.0;
        if exponent[lane] == 0 { x[lane] } else { reduced }
    });
    let s: [f32; N] = each(|lane| f[lane] / (2.0 + f[lane]));
    let series: [f32; N] = polynomial(&[2.0 / 7.0, 2.0 / 5.0, 2.0 / 3.0, 2.0], each(|lane| s[lane] * s[lane]));
    each(|lane| exponent[lane] as f32 * LN_2 + s[lane] * series[lane])
}

/// eˣ − 1, for x within ±80.
#[inline(always)]
pub fn exp_m1(Block(x): Block) -> Block {
    let Block(rounded) = Block::of(|lane| x[lane] * LOG2_E + ROUNDER);
    let Block(r) = Block::of(|lane| x[lane] - (rounded[lane] - ROUNDER) * LN_2);
    let series = polynomial(&[1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 1.0 / 2.0, 1.0], r);
    Block::of(|lane| {
        let power = f32::from_bits(rounded[lane].to_bits().wrapping_add(127) << 23);
        power * (r[lane] * series[lane]) + (power - 1.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_functions_agree_with_the_standard_library() {
        let (exp_m1, ln_1p) = (|x| exp_m1(Block([x; LANES])).0[0], |x| ln_1p([x; LANES])[0]);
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
