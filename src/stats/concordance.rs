//! The pairs of rows that two series put in the same order, for all pairs of many series at once.
//!
//! Each order is cut into blocks. Rows that share a block of one series are compared directly, for 32 other series in
//! one vector. For rows that share a block in neither series, it is enough to count how the blocks overlap.

use rayon::prelude::*;

use super::inversions::Order;
use super::lanes::{each, keep_whole};
use super::vector::widest;
use crate::{Progress, Result};

const LANES: usize = 32;

/// One number for each of [`LANES`] series.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Across([i16; LANES]);

/// Near half the root of the rows, which balances the two kinds of work.
/// At 128, the most that it comes to, the pairs of a block still fit in an `i16`.
fn block_length(rows: usize) -> usize {
    (rows / 4).isqrt().next_power_of_two().max(16)
}

/// Whether [`lower_triangle`] can take this shape, and fills enough of its lanes to beat counting pair by pair.
pub fn suits(rows: usize, width: usize) -> bool {
    rows <= i16::MAX as usize && 4 * width >= block_length(rows).max(64)
}

/// For each order, its concordant pairs of rows with every earlier one. Each pair of orders is a step of `progress`.
pub fn lower_triangle(orders: &[&Order], progress: &Progress) -> Result<Vec<Vec<u64>>> {
    let side_by_side = |group: &[&Order]| {
        let mut positions = vec![Across::default(); group[0].rows.len()];
        for (lane, order) in group.iter().enumerate() {
            positions.iter_mut().zip(&order.positions).for_each(|(row, &position)| row.0[lane] = position as i16);
        }
        positions
    };
    let groups: Vec<Vec<Across>> = orders.par_chunks(LANES).map(side_by_side).collect();
    let shares_of = |(series, order): (usize, &&Order)| {
        progress.advance(series)?;
        let of_group = |(group, positions): (usize, &Vec<Across>)| {
            widest(
                #[inline(always)]
                || shares(&order.rows, positions, series.saturating_sub(group * LANES).min(LANES)),
            )
        };
        Ok(groups.iter().enumerate().flat_map(of_group).collect())
    };
    let shares: Vec<Vec<i32>> = orders.par_iter().enumerate().map(shares_of).collect::<Result<_>>()?;
    Ok((0..orders.len()).map(|i| (0..i).map(|j| (shares[i][j] + shares[j][i]) as u64).collect()).collect())
}

/// The concordant pairs that the series with this `order` counts, with each series of a group.
///
/// It leaves to the first `earlier` series the pairs that share one of their blocks and none of its own. With the
/// others, those are the only ones that it counts.
#[inline(always)]
fn shares(order: &[u32], positions: &[Across], earlier: usize) -> [i32; LANES] {
    let length = block_length(order.len());
    let telling_bits: [i16; LANES] = each(|lane| if lane < earlier { -1 } else { -(length as i16) });
    // By block of the other series: the rows of this block, and those of the blocks before it.
    let mut fresh = vec![Across::default(); order.len().div_ceil(length)];
    let mut seen = fresh.clone();
    let (mut keys, mut counts) = (Vec::with_capacity(length), [0; LANES]);
    for block in order.chunks(length) {
        keys.clear();
        for &row in block {
            let Across(position) = &positions[row as usize];
            keys.push(Across(each(|lane| position[lane] & telling_bits[lane])));
            for (lane, &position) in position[..earlier].iter().enumerate() {
                fresh[position as u16 as usize >> length.ilog2()].0[lane] += 1;
            }
        }
        let within = rising(&keys);
        counts = each(|lane| counts[lane] + i32::from(within[lane]));

        let mut smaller = [0_i16; LANES];
        for (fresh, seen) in fresh.iter_mut().zip(&mut seen) {
            keep_whole();
            let (Across(new), Across(old)) = (std::mem::take(fresh), *seen);
            counts = each(|lane| counts[lane] + i32::from(new[lane]) * i32::from(smaller[lane]));
            smaller = each(|lane| smaller[lane] + old[lane]);
            seen.0 = each(|lane| old[lane] + new[lane]);
        }
    }
    counts
}

/// In each lane, the pairs of keys of which the earlier is the smaller.
#[inline(always)]
fn rising(mut keys: &[Across]) -> [i16; LANES] {
    let mut counts = [0; LANES];
    // Two keys at a time halves the loads.
    while let [before @ .., Across(one), Across(other)] = keys {
        let (one, other) = (*one, *other);
        let mut more: [i16; LANES] = each(|lane| i16::from(one[lane] < other[lane]));
        for &Across(key) in before {
            keep_whole();
            counts = each(|lane| if key[lane] < one[lane] { counts[lane] + 1 } else { counts[lane] });
            more = each(|lane| if key[lane] < other[lane] { more[lane] + 1 } else { more[lane] });
        }
        counts = each(|lane| counts[lane] + more[lane]);
        keys = before;
    }
    counts
}
