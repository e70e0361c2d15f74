//! The scan of a shuffle of hundreds of series, at a cost that hardly grows with their number.
//!
//! The pairwise rho needs only each row's total of centred ranks over all series. That is a sum, over the other rows of
//! the window, of how many more series are above than below, and a table of those counts serves every shuffle.
//!
//! The multivariate rho of so many series is ruled by the few rows on which everything falls. A product of factors is at
//! most their mean to the power d, and the total gives that mean. So the products are worked out from the highest bound
//! down, until the rest cannot move the largest change in its first eight digits.

use std::ops::Range;

use rayon::prelude::*;

use crate::analysis::rho::{ByMeasure, Curves, Formula, Measure, Ranked};
use crate::stats::lanes::{each, keep_whole};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// With fewer series, following every rank is as fast.
const FEWEST_SERIES: usize = 100;
/// The table of this many rows takes 72 MB.
const MOST_ROWS: usize = 6000;
const NEGLIGIBLE: f64 = 1e-8;

pub(super) struct Wide {
    /// For each row, its rank in each series.
    ranks: Vec<Vec<i16>>,
    /// For each row and each other, the number of series in which the first is above less the number in which it is below.
    above: Vec<Vec<i16>>,
    /// For each row, the numbers of the groups of tied values that it belongs to, in any series.
    ties: Vec<Vec<u32>>,
    tie_groups: usize,
}

/// The largest difference between two values that lie `side` apart.
pub(super) fn largest_change(curve: &[f64], side: usize) -> f64 {
    curve.iter().zip(&curve[side..]).fold(0.0, |largest: f64, (before, after)| largest.max((after - before).abs()))
}

impl Wide {
    pub fn suits(ranked: &Ranked) -> bool {
        ranked.width() >= FEWEST_SERIES && ranked.rows() <= MOST_ROWS
    }

    pub fn new(ranked: &Ranked, progress: &Progress) -> Result<Self> {
        let rows = ranked.rows();
        let columns: Vec<Vec<i16>> =
            ranked.columns().iter().map(|c| c.iter().map(|&rank| rank as i16).collect()).collect();
        let above = |row: usize| {
            let mut counts = vec![0; rows];
            widest(
                #[inline(always)]
                || {
                    for column in &columns {
                        let own = column[row];
                        counts.iter_mut().zip(column).for_each(|(count, other)| *count += (own - other).clamp(-1, 1));
                    }
                },
            );
            progress.check().map(|()| counts)
        };
        let (mut ties, mut tie_groups) = (vec![Vec::new(); rows], 0);
        for column in ranked.columns() {
            let (mut sizes, mut groups) = (vec![0_u32; 2 * rows + 1], vec![None; 2 * rows + 1]);
            column.iter().for_each(|&rank| sizes[rank as usize] += 1);
            for (ties, &rank) in ties.iter_mut().zip(column.iter()).filter(|&(_, &rank)| sizes[rank as usize] > 1) {
                ties.push(*groups[rank as usize].get_or_insert_with(|| {
                    tie_groups += 1;
                    tie_groups as u32 - 1
                }));
            }
        }
        Ok(Self {
            ranks: (0..rows).map(|row| columns.iter().map(|column| column[row]).collect()).collect(),
            above: (0..rows).into_par_iter().map(above).collect::<Result<_>>()?,
            ties,
            tie_groups,
        })
    }

    /// Both measures on every window of the rows in this order. The multivariate one is only good for its largest change.
    pub fn curves_of(&self, order: &[u32], formula: &Formula, progress: &Progress) -> Result<Curves> {
        let (side, windows) = (formula.rows, order.len() + 1 - formula.rows);
        let starts_holding = |place: usize| (place + 1).saturating_sub(side)..windows.min(place + 1);
        let (mut squares, mut bounds, mut running) = (vec![0.0; windows], Vec::new(), Vec::new());
        let (mut places, mut above) = (vec![0; order.len()], vec![0; order.len()]);
        order.iter().enumerate().for_each(|(place, &row)| places[row as usize] = place);
        for (counts, place) in self.above.iter().zip(places) {
            // Copying the table row by row streams it into the cache, where picking from it would wait for each entry.
            above.copy_from_slice(counts);
            let starts = starts_holding(place);
            let mut sum = 0;
            running.clear();
            running.push(sum);
            running.extend(order[starts.start..starts.end + side - 1].iter().map(|&other| {
                sum += i32::from(above[other as usize]);
                sum
            }));
            let lowest = widest(
                #[inline(always)]
                || {
                    let mut lowest = i32::MAX;
                    for ((square, first), last) in squares[starts].iter_mut().zip(&running).zip(&running[side..]) {
                        *square += f64::from(last - first) * f64::from(last - first);
                        lowest = lowest.min(last - first);
                    }
                    lowest
                },
            );
            let mean_factor = (formula.centre - f64::from(lowest) / formula.width as f64) / formula.slots;
            bounds.push((mean_factor.powi(formula.width as i32), place));
        }
        bounds.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut products = vec![0.0; windows];
        for some in bounds.chunks(8) {
            progress.check()?;
            if side as f64 * some[0].0 <= NEGLIGIBLE * largest_change(&products, side) {
                break;
            }
            for &(_, place) in some {
                widest(
                    #[inline(always)]
                    || self.add_products(order, place, starts_holding(place), formula, &mut products),
                );
            }
        }
        let pairs = squares.iter().zip(self.own_squares(order, formula)).map(|(all, own)| all - own);
        Ok(ByMeasure {
            multivariate: products.iter().map(|&sum| formula.rho(Measure::Multivariate, sum)).collect(),
            pairwise: pairs.map(|sum| formula.rho(Measure::Pairwise, sum)).collect(),
        })
    }

    /// Adds the product of the factors of the row at `place` to each window that starts at one of `starts`.
    #[inline(always)]
    fn add_products(&self, order: &[u32], place: usize, starts: Range<usize>, formula: &Formula, products: &mut [f64]) {
        let ranks = |place: usize| &self.ranks[order[place] as usize];
        let (own, mut factors) = (ranks(place), vec![formula.centre as i16; formula.width]);
        for other in starts.start..starts.start + formula.rows - 1 {
            count_in(&mut factors, ranks(other), own);
        }
        for start in starts {
            count_in(&mut factors, ranks(start + formula.rows - 1), own);
            products[start] += product(&factors, 1.0 / formula.slots);
            count_in(&mut factors, own, ranks(start));
        }
    }

    /// For each window, the sum of all squared centred ranks. Each series gives (n³ − Σt³)/3 for its ties of t rows each.
    fn own_squares(&self, order: &[u32], formula: &Formula) -> Vec<f64> {
        let n = formula.rows as i64;
        let (mut sum, mut sizes) = (formula.width as i64 * (n * n * n - n) / 3, vec![0_i32; self.tie_groups]);
        let mut sums = Vec::with_capacity(order.len());
        for (place, &row) in order.iter().enumerate() {
            for &group in &self.ties[row as usize] {
                sum -= i64::from(sizes[group as usize] * (sizes[group as usize] + 1));
                sizes[group as usize] += 1;
            }
            let Some(start) = (place + 1).checked_sub(formula.rows) else { continue };
            sums.push(sum as f64);
            for &group in &self.ties[order[start] as usize] {
                sizes[group as usize] -= 1;
                sum += i64::from(sizes[group as usize] * (sizes[group as usize] + 1));
            }
        }
        sums
    }
}

/// Raises each series' whole factor where `first` is above `second`, and lowers it where it is below.
#[inline(always)]
fn count_in(factors: &mut [i16], first: &[i16], second: &[i16]) {
    for ((factor, first), second) in factors.iter_mut().zip(first).zip(second) {
        *factor += (first - second).clamp(-1, 1);
    }
}

/// The product of all `factors`, each times `unit`.
#[inline(always)]
fn product(factors: &[i16], unit: f64) -> f64 {
    let (chunks, rest) = factors.as_chunks::<16>();
    let mut lanes = [1.0; 16];
    for chunk in chunks {
        keep_whole();
        lanes = each(|lane| lanes[lane] * (f64::from(chunk[lane]) * unit));
    }
    lanes.iter().product::<f64>() * rest.iter().map(|&factor| f64::from(factor) * unit).product::<f64>()
}
