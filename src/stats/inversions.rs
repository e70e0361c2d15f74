//! Counting the pairs of rows that are in rising order, which is the heart of Kendall's τ.

use pulp::{Arch, Simd, WithSimd};

/// The rows of a series from the smallest value to the largest. Tied rows stay in their own order.
#[derive(Clone, Debug)]
pub struct Order {
    pub rows: Vec<u32>,
    /// For each row, its place in `rows`.
    pub positions: Vec<u32>,
}

impl Order {
    pub fn new(rows: Vec<u32>) -> Self {
        let mut positions = vec![0; rows.len()];
        rows.iter().zip(0..).for_each(|(&row, position)| positions[row as usize] = position);
        Self { rows, positions }
    }

    /// The pairs of `rows` that this order leaves as they are.
    pub fn agreeing(&self, rows: &[u32]) -> u64 {
        let positions = &self.positions;
        // For a few rows, visiting every pair is quicker than clearing a counter.
        if rows.len() * rows.len() <= positions.len() / 8 {
            let position = |row: &u32| positions[*row as usize];
            let smaller =
                |later: usize| rows[..later].iter().filter(|row| position(row) < position(&rows[later])).count();
            return (1..rows.len()).map(smaller).sum::<usize>() as u64;
        }
        match positions.len() {
            ..=0x4000 => Arch::new().dispatch(Rising::<2> { rows, positions }),
            0x4001..=0x40_0000 => Arch::new().dispatch(Rising::<4> { rows, positions }),
            _ => Arch::new().dispatch(Rising::<7> { rows, positions }),
        }
    }
}

/// Counts the pairs of `rows` in which the earlier has the smaller position.
struct Rising<'a, const LEVELS: usize> {
    rows: &'a [u32],
    positions: &'a [u32],
}

impl<const LEVELS: usize> WithSimd for Rising<'_, LEVELS> {
    type Output = u64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> u64 {
        let Self { rows, positions } = self;
        let words = positions.len() / 64 + 1;
        let mut bits = vec![0; words];
        let mut nodes: [Vec<Node>; LEVELS] =
            std::array::from_fn(|level| vec![Node::default(); (words >> (4 * level + 4)) + 1]);
        let mut seen = Counter { bits: &mut bits, levels: nodes.each_mut().map(Vec::as_mut_slice) };
        let mut count = 0;
        // Four rows are looked up before any is entered, so that their look-ups need not wait for each other.
        let (fours, rest) = rows.as_chunks::<4>();
        for &[a, b, c, d] in fours {
            let (a, b, c, d) =
                (positions[a as usize], positions[b as usize], positions[c as usize], positions[d as usize]);
            count += seen.below(a) + seen.below(b) + seen.below(c) + seen.below(d);
            let rises = |earlier: u32, later: u32| u64::from(earlier < later);
            count += rises(a, b) + rises(a, c) + rises(a, d) + rises(b, c) + rises(b, d) + rises(c, d);
            for position in [a, b, c, d] {
                seen.insert(simd, position);
            }
        }
        for &row in rest {
            count += seen.below(positions[row as usize]);
            seen.insert(simd, positions[row as usize]);
        }
        count
    }
}

const FAN: usize = 16;

/// The running totals of sixteen children, in one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Node([u32; FAN]);

/// Node k holds a 1 for each child after the k-th.
static LATER: [Node; FAN] = {
    let mut table = [Node([0; FAN]); FAN];
    let mut cell = 0;
    while cell < FAN * FAN {
        table[cell / FAN].0[cell % FAN] = (cell % FAN > cell / FAN) as u32;
        cell += 1;
    }
    table
};

/// A set of positions that counts its members below a bound: a bit a position, under a tree of running totals.
/// One vector addition updates a node, and one load reads it.
struct Counter<'a, const LEVELS: usize> {
    bits: &'a mut [u64],
    levels: [&'a mut [Node]; LEVELS],
}

impl<const LEVELS: usize> Counter<'_, LEVELS> {
    #[inline(always)]
    fn insert<S: Simd>(&mut self, simd: S, position: u32) {
        let mut child = position as usize / 64;
        self.bits[child] |= 1 << (position % 64);
        for level in &mut self.levels {
            let totals = S::as_mut_simd_u32s(&mut level[child / FAN].0).0;
            for (total, &later) in totals.iter_mut().zip(S::as_simd_u32s(&LATER[child % FAN].0).0) {
                *total = simd.add_u32s(*total, later);
            }
            child /= FAN;
        }
    }

    #[inline(always)]
    fn below(&self, bound: u32) -> u64 {
        let mut child = bound as usize / 64;
        let mut count = (self.bits[child] & ((1 << (bound % 64)) - 1)).count_ones();
        for level in &self.levels {
            count += level[child / FAN].0[child % FAN];
            child /= FAN;
        }
        u64::from(count)
    }
}
