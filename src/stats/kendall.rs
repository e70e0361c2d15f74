//! Kendall's τ_b in O(n log n).

use std::ops::Range;

use rayon::prelude::*;

use super::inversions::{Place, rising};
use super::ranks;
use crate::{Progress, Result};

/// A series sorted once, to be compared with many others.
#[derive(Clone, Debug)]
pub struct Ranked {
    /// The rows from the smallest value to the largest.
    order: Vec<u32>,
    /// By row.
    places: Vec<Place>,
    /// The stretches of `order` that hold two or more equal values.
    ties: Vec<Range<usize>>,
    tied_pairs: u64,
}

impl Ranked {
    pub fn new(values: &[f64]) -> Self {
        let order = ranks::ascending_order(values);
        let (mut places, mut ties, mut below) = (vec![Place::default(); values.len()], Vec::new(), 0);
        for tied in order.chunk_by(|&a, &b| values[a as usize] == values[b as usize]) {
            for (&row, own) in tied.iter().zip(below as u32..) {
                places[row as usize] = Place { own, below: below as u32 };
            }
            if tied.len() > 1 {
                ties.push(below..below + tied.len());
            }
            below += tied.len();
        }
        let tied_pairs = ties.iter().map(|tie| pairs(tie.len())).sum();
        Self { order, places, ties, tied_pairs }
    }

    /// The most rows that share one value; 0 without ties.
    pub fn largest_tie(&self) -> usize {
        self.ties.iter().map(Range::len).max().unwrap_or(0)
    }

    /// Twice the mid-rank of each row.
    pub fn doubled_ranks(&self) -> Vec<u32> {
        let mut ranks: Vec<u32> = self.places.iter().map(|place| 2 * place.own + 2).collect();
        for tie in &self.ties {
            self.order[tie.clone()].iter().for_each(|&row| ranks[row as usize] = (tie.start + tie.end + 1) as u32);
        }
        ranks
    }

    /// τ_b with a series of the same length; 0 if either is constant.
    pub fn tau(&self, other: &Self) -> f64 {
        let all = pairs(self.order.len());
        if self.tied_pairs == all || other.tied_pairs == all {
            return 0.0;
        }
        // Rows that tie here are in no true order, so their pairs are taken off again.
        let within_ties: u64 = self.ties.iter().map(|tie| rising(&self.order[tie.clone()], &other.places)).sum();
        let concordant = rising(&self.order, &other.places) - within_ties;
        let untied = all + self.jointly_tied(other) - self.tied_pairs - other.tied_pairs;
        let scale = ((all - self.tied_pairs) as f64 * (all - other.tied_pairs) as f64).sqrt();
        ((2 * concordant as i64 - untied as i64) as f64 / scale).clamp(-1.0, 1.0)
    }

    /// The pairs of rows that are tied in both series.
    fn jointly_tied(&self, other: &Self) -> u64 {
        if self.ties.is_empty() || other.ties.is_empty() {
            return 0;
        }
        let (mut seen, mut count) = (vec![0_u32; self.order.len()], 0);
        for tie in &self.ties {
            let values = self.order[tie.clone()].iter().map(|&row| other.places[row as usize].below as usize);
            for value in values.clone() {
                count += u64::from(seen[value]);
                seen[value] += 1;
            }
            values.for_each(|value| seen[value] = 0);
        }
        count
    }
}

fn pairs(count: usize) -> u64 {
    count as u64 * (count as u64).saturating_sub(1) / 2
}

/// τ_b of every two series, row by row, with ones on the diagonal. Each pair is one step of `progress`.
pub fn matrix(series: &[Ranked], progress: &Progress) -> Result<Vec<f64>> {
    let size = series.len();
    let row = |i: usize| (0..i).map(|j| progress.advance(1).map(|()| series[i].tau(&series[j]))).collect();
    let lower: Vec<Vec<f64>> = (0..size).into_par_iter().map(row).collect::<Result<_>>()?;
    let entry = |i: usize, j: usize| if i == j { 1.0 } else { lower[i.max(j)][i.min(j)] };
    Ok((0..size * size).map(|cell| entry(cell / size, cell % size)).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn tau(x: &[f64], y: &[f64]) -> f64 {
        Ranked::new(x).tau(&Ranked::new(y))
    }

    fn plain_tau(x: &[f64], y: &[f64]) -> f64 {
        let sign = |values: &[f64], i: usize, j: usize| f64::from(values[i].total_cmp(&values[j]) as i8);
        let sum = |a: &[f64], b: &[f64]| -> f64 {
            (0..a.len()).map(|i| (0..i).map(|j| sign(a, i, j) * sign(b, i, j)).sum::<f64>()).sum()
        };
        if sum(x, y) == 0.0 { 0.0 } else { sum(x, y) / (sum(x, x) * sum(y, y)).sqrt() }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_counting_every_pair(
            rows in prop::collection::vec((0..5000_u32, 0..5000_u32), 0..1400),
            grain in prop::sample::select(vec![1, 20, 2000]),
        ) {
            let (x, y): (Vec<f64>, Vec<f64>) =
                rows.iter().map(|&(a, b)| (f64::from(a / grain), f64::from((a + b) / grain))).unzip();
            prop_assert_eq!(Ranked::new(&x).doubled_ranks(), ranks::doubled_ranks(&x));
            prop_assert!((tau(&x, &y) - plain_tau(&x, &y)).abs() < 1e-14);
        }
    }

    #[test]
    fn a_series_too_long_for_one_node_agrees_with_counting_every_pair() {
        let [x, y] =
            [7919, 104_729].map(|step| (0..4500_u64).map(|row| (row * row * step % 1009) as f64).collect::<Vec<_>>());
        assert!((tau(&x, &y) - plain_tau(&x, &y)).abs() < 1e-14);
    }

    #[test]
    fn a_long_rotated_series_has_the_known_number_of_inversions() {
        for rows in [0x1000, 0x1001, 0x4000, 0x4001, 300_000] {
            let x: Vec<f64> = (0..rows).map(f64::from).collect();
            let y: Vec<f64> = (0..rows).map(|row| f64::from((row + 3000) % rows)).collect();
            let inversions = 3000.0 * f64::from(rows - 3000);
            assert!((tau(&x, &y) - (1.0 - 2.0 * inversions / pairs(x.len()) as f64)).abs() < 1e-14);
        }
    }
}
