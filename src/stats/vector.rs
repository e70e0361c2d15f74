//! Vector code chosen at run time, and branch-free `ln` and `exp` that the compiler can vectorise.
//!
//! Nothing here fuses or reorders arithmetic, so every processor gives the same bits.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// Runs `kernel` compiled for the widest vectors this processor has.
///
/// Only inlined code is recompiled: mark the closure and everything it calls `#[inline(always)]`.
#[inline(always)]
pub fn widest<T>(kernel: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(kernel)
}

/// Whether [`widest`] has 32 registers of eight floats each. Elsewhere a kernel must keep far fewer sums going.
pub fn has_many_registers() -> bool {
    #[cfg(target_arch = "x86_64")]
    return pulp::x86::V4::is_available();
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// 1.5 · 2⁵²: adding it rounds a small number to a whole one, which then sits in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// The natural logarithm of a positive normal number, to a relative 1e-15.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    // x = 2^exponent · m, with m between √½ and √2.
    let biased = x.to_bits().wrapping_add(1.0_f64.to_bits() - FRAC_1_SQRT_2.to_bits()) >> 52;
    let m = f64::from_bits(x.to_bits().wrapping_sub(biased << 52).wrapping_add(1.0_f64.to_bits()));
    let exponent = f64::from_bits(ROUNDER.to_bits() + biased) - (ROUNDER + 1023.0);
    // ln m = 2 atanh s, and |s| < 0.172 lets ten terms of the series reach rounding error.
    let s = (m - 1.0) / (m + 1.0);
    let mut series = 2.0 / 19.0;
    for odd in [17.0, 15.0, 13.0, 11.0, 9.0, 7.0, 5.0, 3.0, 1.0] {
        series = series * (s * s) + 2.0 / odd;
    }
    exponent * LN_2 + s * series
}

/// eˣ to a relative 1e-15. The argument is clamped to ±708, where the result is still a normal number.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    // ln 2 in two parts, the first so short that its product with the exponent is exact.
    const LN_2_HEAD: f64 = 0.693_145_751_953_125;
    const LN_2_REST: f64 = 1.428_606_820_309_417_3e-6;

    let x = x.clamp(-708.0, 708.0);
    let rounded = x * LOG2_E + ROUNDER;
    let exponent = rounded - ROUNDER;
    let r = x - exponent * LN_2_HEAD - exponent * LN_2_REST;
    let mut series = 1.0 / 479_001_600.0;
    for factorial in [39_916_800.0, 3_628_800.0, 362_880.0, 40_320.0, 5040.0, 720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0] {
        series = series * r + 1.0 / factorial;
    }
    series * f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ln_and_exp_agree_with_the_standard_library() {
        for step in -70_000..70_000 {
            for x in [f64::from(step) * 0.010_01, f64::from(step) * 1e-7] {
                assert!((exp(x) / x.exp() - 1.0).abs() < 1e-15, "exp {x}");
                let y = x.exp();
                assert!((ln(y) - y.ln()).abs() <= 1e-15 * y.ln().abs(), "ln {y}");
            }
        }
    }
}
