//! Kendall's τ_b in O(n log n).

use std::ops::Range;

use rayon::prelude::*;

use super::concordance;
use super::inversions::Order;
use crate::{Progress, Result};

/// A series sorted once, to be compared with many others.
#[derive(Clone, Debug)]
pub struct Ranked {
    order: Order,
    /// The stretches of the order that hold two or more equal values.
    ties: Vec<Range<usize>>,
    /// For each row, its place among the ties counted from 1, or 0 if no other row has its value.
    tie_numbers: Vec<u32>,
    tied_pairs: u64,
}

impl Ranked {
    pub fn new(values: &[f64]) -> Self {
        Self::along(values, super::ranks::ascending_order(values))
    }

    /// For values whose ascending order is known.
    pub fn along(values: &[f64], order: Vec<u32>) -> Self {
        let order = Order::new(order);
        let (mut tie_numbers, mut ties, mut below) = (vec![0; values.len()], Vec::new(), 0);
        for tied in order.rows.chunk_by(|&a, &b| values[a as usize] == values[b as usize]) {
            if tied.len() > 1 {
                ties.push(below..below + tied.len());
                tied.iter().for_each(|&row| tie_numbers[row as usize] = ties.len() as u32);
            }
            below += tied.len();
        }
        let tied_pairs = ties.iter().map(|tie| pairs(tie.len())).sum();
        Self { order, ties, tie_numbers, tied_pairs }
    }

    /// The most rows that share one value; 0 without ties.
    pub fn largest_tie(&self) -> usize {
        self.ties.iter().map(Range::len).max().unwrap_or(0)
    }

    /// Twice the mid-rank of each row.
    pub fn doubled_ranks(&self) -> Vec<u32> {
        let mut ranks: Vec<u32> = self.order.positions.iter().map(|position| 2 * position + 2).collect();
        for (tie, rows) in self.ties.iter().zip(self.tied_rows()) {
            rows.iter().for_each(|&row| ranks[row as usize] = (tie.start + tie.end + 1) as u32);
        }
        ranks
    }

    /// τ_b with a series of the same length; 0 if either is constant.
    pub fn tau(&self, other: &Self) -> f64 {
        self.tau_given(other, other.order.agreeing(&self.order.rows))
    }

    /// τ_b from the pairs of rows on which the two orders agree.
    fn tau_given(&self, other: &Self, agreeing: u64) -> f64 {
        let all = pairs(self.order.rows.len());
        if self.tied_pairs == all || other.tied_pairs == all {
            return 0.0;
        }
        // Tied rows are in no true order, so their pairs are taken off again. Those tied in both series always agree,
        // and would be taken off twice.
        let within_ties =
            |one: &Self, other: &Self| one.tied_rows().map(|rows| other.order.agreeing(rows)).sum::<u64>();
        let jointly_tied = self.jointly_tied(other);
        let concordant = agreeing + jointly_tied - within_ties(self, other) - within_ties(other, self);
        let untied = all + jointly_tied - self.tied_pairs - other.tied_pairs;
        let scale = ((all - self.tied_pairs) as f64 * (all - other.tied_pairs) as f64).sqrt();
        ((2 * concordant as i64 - untied as i64) as f64 / scale).clamp(-1.0, 1.0)
    }

    fn tied_rows(&self) -> impl Iterator<Item = &[u32]> {
        self.ties.iter().map(|tie| &self.order.rows[tie.clone()])
    }

    /// The pairs of rows that are tied in both series.
    fn jointly_tied(&self, other: &Self) -> u64 {
        let (mut seen, mut count) = (vec![0_u32; other.ties.len() + 1], 0);
        for rows in self.tied_rows() {
            let numbers = rows.iter().map(|&row| other.tie_numbers[row as usize] as usize);
            for number in numbers.clone() {
                count += u64::from(seen[number]);
                seen[number] += u32::from(number > 0);
            }
            numbers.for_each(|number| seen[number] = 0);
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
    let orders: Vec<&Order> = series.iter().map(|ranked| &ranked.order).collect();
    let at_once = concordance::suits(orders.first().map_or(0, |order| order.rows.len()), size);
    let agreeing = at_once.then(|| concordance::lower_triangle(&orders, progress)).transpose()?;
    let tau = |i: usize, j: usize| match &agreeing {
        Some(agreeing) => progress.check().map(|()| series[i].tau_given(&series[j], agreeing[i][j])),
        None => progress.advance(1).map(|()| series[i].tau(&series[j])),
    };
    let row = |i: usize| (0..i).map(|j| tau(i, j)).collect();
    let lower: Vec<Vec<f64>> = (0..size).into_par_iter().map(row).collect::<Result<_>>()?;
    let entry = |i: usize, j: usize| if i == j { 1.0 } else { lower[i.max(j)][i.min(j)] };
    Ok((0..size * size).map(|cell| entry(cell / size, cell % size)).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::stats::{random, ranks};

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
    fn many_series_at_once_agree_with_each_pair_alone() {
        use rand::RngExt;
        for (rows, width, levels) in
            [(1, 16, 9), (21, 16, 3), (700, 33, 40), (2527, 70, 100_000), (32_767, 64, 1 << 30)]
        {
            assert!(concordance::suits(rows, width));
            let column = |series: usize| -> Vec<f64> {
                let mut generator = random::stream(3, series as u64);
                // The first two rise together, which makes every count as large as it can be.
                let value = |row: usize| if series < 2 { row } else { generator.random_range(0..levels) + row % 2 };
                (0..rows).map(value).map(|value| value as f64).collect()
            };
            let series: Vec<Ranked> = (0..width).map(|series| Ranked::new(&column(series))).collect();
            let taus = matrix(&series, &Progress::default()).unwrap();
            for (i, j) in (0..width).flat_map(|i| (0..i).map(move |j| (i, j))) {
                assert_eq!(taus[i * width + j], series[i].tau(&series[j]), "{rows} rows, series {i} and {j}");
            }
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
