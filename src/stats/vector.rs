//! Vector code chosen at run time, and branch-free `ln` and `exp` that the compiler can vectorise.
//!
//! Nothing here fuses or reorders arithmetic, so every processor gives the same bits.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use super::lanes::{each, polynomial};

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

/// 1/k!, from k = 12 down to 0.
const INVERSE_FACTORIALS: [f64; 13] = {
    let (mut terms, mut factorial, mut k) = ([1.0; 13], 1.0, 1);
    while k < terms.len() {
        factorial *= k as f64;
        terms[12 - k] = 1.0 / factorial;
        k += 1;
    }
    terms
};

/// The natural logarithm of a positive normal number, to a relative 1e-15.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    ln_each([x])[0]
}

/// eˣ to a relative 1e-15. The argument is clamped to ±708, where the result is still a normal number.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    exp_each([x])[0]
}

/// [`ln`] of several numbers. With 24 or more it is several times faster, as no vector has to wait for another.
#[inline(always)]
pub fn ln_each<const N: usize>(x: [f64; N]) -> [f64; N] {
    // x = 2^exponent · m, with m between √½ and √2.
    let biased: [u64; N] =
        each(|lane| x[lane].to_bits().wrapping_add(1.0_f64.to_bits() - FRAC_1_SQRT_2.to_bits()) >> 52);
    // ln m = 2 atanh s, and |s| < 0.172 lets ten terms of the series reach rounding error.
    let s: [f64; N] = each(|lane| {
        let m = f64::from_bits(x[lane].to_bits().wrapping_sub(biased[lane] << 52).wrapping_add(1.0_f64.to_bits()));
        (m - 1.0) / (m + 1.0)
    });
    let terms = &[2. / 19., 2. / 17., 2. / 15., 2. / 13., 2. / 11., 2. / 9., 2. / 7., 2. / 5., 2. / 3., 2.];
    let series: [f64; N] = polynomial(terms, each(|lane| s[lane] * s[lane]));
    each(|lane| (f64::from_bits(ROUNDER.to_bits() + biased[lane]) - (ROUNDER + 1023.0)) * LN_2 + s[lane] * series[lane])
}

/// [`exp`] of several numbers, in the same way.
#[inline(always)]
pub fn exp_each<const N: usize>(x: [f64; N]) -> [f64; N] {
    // ln 2 in two parts, the first so short that its product with the exponent is exact.
    const LN_2_HEAD: f64 = 0.693_145_751_953_125;
    const LN_2_REST: f64 = 1.428_606_820_309_417_3e-6;

    let x: [f64; N] = each(|lane| x[lane].clamp(-708.0, 708.0));
    let rounded: [f64; N] = each(|lane| x[lane] * LOG2_E + ROUNDER);
    let r: [f64; N] =
        each(|lane| x[lane] - (rounded[lane] - ROUNDER) * LN_2_HEAD - (rounded[lane] - ROUNDER) * LN_2_REST);
    let series = polynomial(&INVERSE_FACTORIALS, r);
    each(|lane| series[lane] * f64::from_bits(rounded[lane].to_bits().wrapping_add(1023) << 52))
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
