//! Short arrays that the compiler keeps in vector registers, inside a kernel run by [`widest`](super::vector::widest).

use std::hint::black_box;
use std::ops::{Add, Mul};

/// Like `std::array::from_fn`, but certain to be inlined, and so compiled for the kernel's vectors.
#[inline(always)]
pub fn each<T: Copy + Default, const N: usize>(value: impl Fn(usize) -> T) -> [T; N] {
    let mut lanes = [T::default(); N];
    for (lane, slot) in lanes.iter_mut().enumerate() {
        *slot = value(lane);
    }
    lanes
}

/// Adds `lanes` to the first `N` of `sums`.
#[inline(always)]
pub fn add_to<const N: usize>(sums: &mut [f64], lanes: [f64; N]) {
    let sums = &mut sums[..N];
    let added: [f64; N] = each(|lane| sums[lane] + lanes[lane]);
    sums.copy_from_slice(&added);
}

/// A polynomial at each `x`, by Horner's rule from the coefficient of the highest power.
#[inline(always)]
pub fn polynomial<T, const N: usize>(coefficients: &[T], x: [T; N]) -> [T; N]
where
    T: Copy + Default + Add<Output = T> + Mul<Output = T>,
{
    // If the compiler can unroll the loop, it finishes one vector before the next, and each step waits for the last.
    let lower = if N > 1 { black_box(&coefficients[2..]) } else { &coefficients[2..] };
    let mut sums = each(|lane| coefficients[0] * x[lane] + coefficients[1]);
    for &coefficient in lower {
        if N > 1 {
            keep_whole();
        }
        sums = each(|lane| sums[lane] * x[lane] + coefficient);
    }
    sums
}

/// The numbers in a [`Lane`].
pub const LANES: usize = 8;

/// Numbers that are computed side by side, on a cache line of their own.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Lane(pub [f64; LANES]);

impl Lane {
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn of_whole(values: [i16; LANES]) -> Self {
        Self(each(|lane| f64::from(values[lane])))
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl std::ops::$operator for Lane {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(each(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}
lane_by_lane!(Add add, Sub sub, Mul mul);

/// Call in a loop over [`Lane`]s. It emits no instruction, but stops the compiler from vectorising across the turns of
/// the loop, which takes every lane apart and is several times slower.
#[inline(always)]
pub fn keep_whole() {
    black_box(());
}
