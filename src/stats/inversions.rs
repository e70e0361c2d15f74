//! Counting the pairs of rows that are in rising order, which is the heart of Kendall's τ.

use pulp::{Arch, Simd, WithSimd};

use super::vector::widest;

#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    /// The row's position in the order.
    pub own: u32,
    /// The number of strictly smaller values.
    pub below: u32,
}

/// The pairs of `rows` in which the earlier has the strictly smaller value.
pub fn rising(rows: &[u32], places: &[Place]) -> u64 {
    // For a few rows, visiting every pair is quicker than clearing a counter.
    if rows.len() * rows.len() <= places.len() / 8 {
        let value = |row: &u32| places[*row as usize].below;
        let smaller = |later: usize| rows[..later].iter().filter(|row| value(row) < value(&rows[later])).count();
        return (1..rows.len()).map(smaller).sum::<usize>() as u64;
    }
    match places.len() {
        ..=0x1000 => widest(
            #[inline(always)]
            || rising_in_short(rows, places),
        ),
        0x1001..=0x4000 => Arch::new().dispatch(Rising::<2> { rows, places }),
        0x4001..=0x40_0000 => Arch::new().dispatch(Rising::<4> { rows, places }),
        _ => Arch::new().dispatch(Rising::<7> { rows, places }),
    }
}

/// The words of bits that hold the 4,096 positions of a short series.
const WORDS: usize = 64;

/// [`Counter`] for a short series. Its tree is then a single node, and its indexes need no checks.
#[inline(always)]
fn rising_in_short(rows: &[u32], places: &[Place]) -> u64 {
    // From the right place, a stretch of these has a 1 for each word after a given one.
    const STEP: [u16; 2 * WORDS] = {
        let (mut step, mut word) = ([0; 2 * WORDS], WORDS);
        while word < 2 * WORDS {
            step[word] = 1;
            word += 1;
        }
        step
    };
    let word = |position: u32| position as usize / 64 % WORDS;
    // Enters a row, and counts the smaller values in its word.
    let enter = |bits: &mut [u64; WORDS], place: Place| {
        let smaller = (bits[word(place.below)] & ((1 << (place.below % 64)) - 1)).count_ones();
        bits[word(place.own)] |= 1 << (place.own % 64);
        smaller
    };
    let (fours, rest) = rows.as_chunks::<4>();
    let (mut bits, mut totals, mut count) = ([0_u64; WORDS], [0_u16; WORDS], 0);
    for &[a, b, c, d] in fours {
        let four = [places[a as usize], places[b as usize], places[c as usize], places[d as usize]];
        for place in four {
            count += u32::from(totals[word(place.below)]);
        }
        // The bits are kept exact from row to row, so only pairs in different words are missing from the totals.
        for (turn, place) in four.into_iter().enumerate() {
            count += enter(&mut bits, place);
            for earlier in &four[..turn] {
                count += u32::from(earlier.own / 64 < place.below / 64);
            }
        }
        let later = |place: Place| &STEP[WORDS - 1 - word(place.own)..][..WORDS];
        let (a, b, c, d) = (later(four[0]), later(four[1]), later(four[2]), later(four[3]));
        for word in 0..WORDS {
            totals[word] += a[word] + b[word] + c[word] + d[word];
        }
    }
    for &row in rest {
        let place = places[row as usize];
        let earlier = &bits[..word(place.below)];
        count += earlier.iter().map(|bits| bits.count_ones()).sum::<u32>() + enter(&mut bits, place);
    }
    u64::from(count)
}

/// Counts the pairs of `rows` in which the earlier has the strictly smaller value.
struct Rising<'a, const LEVELS: usize> {
    rows: &'a [u32],
    places: &'a [Place],
}

impl<const LEVELS: usize> WithSimd for Rising<'_, LEVELS> {
    type Output = u64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> u64 {
        let Self { rows, places } = self;
        let words = places.len() / 64 + 1;
        let mut bits = vec![0; words];
        let mut nodes: [Vec<Node>; LEVELS] =
            std::array::from_fn(|level| vec![Node::default(); (words >> (4 * level + 4)) + 1]);
        let mut seen = Counter { bits: &mut bits, levels: nodes.each_mut().map(Vec::as_mut_slice) };
        let mut count = 0;
        // Four rows are looked up before any is entered, so that their look-ups need not wait for each other.
        let (fours, rest) = rows.as_chunks::<4>();
        for &[a, b, c, d] in fours {
            let (a, b, c, d) = (places[a as usize], places[b as usize], places[c as usize], places[d as usize]);
            count += seen.below(a.below) + seen.below(b.below) + seen.below(c.below) + seen.below(d.below);
            let rises = |earlier: Place, later: Place| u64::from(earlier.below < later.below);
            count += rises(a, b) + rises(a, c) + rises(a, d) + rises(b, c) + rises(b, d) + rises(c, d);
            for place in [a, b, c, d] {
                seen.insert(simd, place.own);
            }
        }
        for &row in rest {
            count += seen.below(places[row as usize].below);
            seen.insert(simd, places[row as usize].own);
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
