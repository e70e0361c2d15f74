//! Short arrays that the compiler keeps in vector registers, inside a kernel run by [`widest`](super::vector::widest).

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
