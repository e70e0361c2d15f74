//! Ranks, with ties sharing the mean of theirs.

/// From this length on, sorting by the first three bytes of the keys saves most of the comparisons.
const RADIX_ROWS: usize = 400;

/// The rows from the smallest value to the largest; tied rows keep their order.
pub fn ascending_order(values: &[f64]) -> Vec<u32> {
    // Integers that order like the floats sort about twice as fast. Adding zero makes −0 tie with 0.
    let key = |value: f64| {
        let bits = (value + 0.0).to_bits();
        if bits >> 63 == 1 { !bits } else { bits | 1 << 63 }
    };
    // The row takes the place of the key's last bits, so that one word holds both. That nearly always settles the order.
    let row_mask = values.len().next_power_of_two() as u64 - 1;
    let mut keyed: Vec<u64> = values.iter().zip(0..).map(|(&value, row)| key(value) & !row_mask | row).collect();
    if keyed.len() < RADIX_ROWS {
        keyed.sort_unstable();
    } else {
        radsort::sort_by_key(&mut keyed, |entry| (entry >> 40) as u32);
        keyed.chunk_by_mut(|a, b| a >> 40 == b >> 40).filter(|close| close.len() > 1).for_each(<[u64]>::sort_unstable);
    }
    for close in keyed.chunk_by_mut(|a, b| a ^ b <= row_mask).filter(|close| close.len() > 1) {
        close.sort_by_key(|entry| key(values[(entry & row_mask) as usize]));
    }
    keyed.into_iter().map(|entry| (entry & row_mask) as u32).collect()
}

/// Twice the mid-rank of each value, which is a whole number from 2 to 2n.
pub fn doubled_ranks(values: &[f64]) -> Vec<u32> {
    along(values, &ascending_order(values))
}

/// The same, given the [`ascending_order`].
pub fn along(values: &[f64], order: &[u32]) -> Vec<u32> {
    let mut ranks = vec![0; values.len()];
    let mut below = 0;
    for tied in order.chunk_by(|&a, &b| values[a as usize] == values[b as usize]) {
        let count = tied.len() as u32;
        tied.iter().for_each(|&row| ranks[row as usize] = 2 * below + count + 1);
        below += count;
    }
    ranks
}

/// The mid-rank of each value, from 1 to n.
pub fn mid_ranks(values: &[f64]) -> Vec<f64> {
    doubled_ranks(values).into_iter().map(|rank| f64::from(rank) / 2.0).collect()
}

/// U = R/(n+1), strictly between 0 and 1.
#[cfg(any(feature = "cli", test))]
pub fn pseudo_observations(values: &[f64]) -> Vec<f64> {
    uniforms(&doubled_ranks(values))
}

/// The same from the doubled ranks of a whole series.
pub fn uniforms(doubled_ranks: &[u32]) -> Vec<f64> {
    let doubled_slots = 2.0 * (doubled_ranks.len() as f64 + 1.0);
    doubled_ranks.iter().map(|&rank| f64::from(rank) / doubled_slots).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_that_differ_only_in_their_last_bit_are_told_apart() {
        assert_eq!(ascending_order(&[1.0_f64.next_up(), 1.0, -1.0, (-1.0_f64).next_down(), 1.0]), [3, 2, 1, 4, 0]);
    }

    #[test]
    fn a_long_series_is_ordered_as_a_stable_sort_would() {
        for scale in [1.0, 1e-9] {
            let values: Vec<f64> = (0..5000).map(|row| 0.5 + scale * f64::from(row * 7919 % 1201 - 600)).collect();
            let mut plain: Vec<u32> = (0..5000).collect();
            plain.sort_by(|&a, &b| values[a as usize].total_cmp(&values[b as usize]));
            assert_eq!(ascending_order(&values), plain);
        }
    }

    #[test]
    fn ties_share_their_ranks_and_both_zeros_tie() {
        assert_eq!(mid_ranks(&[0.0, -2.0, 5.0, -0.0, -1.0, 5.0, 5.0]), [3.5, 1.0, 6.0, 3.5, 2.0, 6.0, 6.0]);
    }
}
