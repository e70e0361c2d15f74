//! The data as levels of one grid, and the t quantiles of that grid for any ν.

use crate::stats::chebyshev::{self, Chebyshev};
use crate::stats::lanes::each;
use crate::stats::student::Student;
use crate::stats::{normal, vector};

/// The rows that the kernels handle side by side.
pub const LANES: usize = 32;

/// One series on [`LANES`] neighbouring rows.
pub type Tile<T> = [T; LANES];

/// Uniform values of several series. Ranks share their levels, so one table of quantiles serves every series.
pub struct Scores {
    pub rows: usize,
    pub width: usize,
    /// The level of each value: every series for the first rows, then for the next. Level 0 pads the last rows.
    pub tiles: Vec<Tile<u32>>,
    /// The normal quantile of each level. That of level 0 is 0, which adds nothing to any sum.
    normal: Vec<Tile<f64>>,
    largest: f64,
}

impl Scores {
    /// U = R/(n+1), from twice the mid-ranks of each series.
    pub fn of_ranks(ranks: &[Vec<u32>]) -> Self {
        let rows = ranks[0].len();
        let slots = 2 * (rows + 1);
        let mut level_of = vec![0; slots];
        ranks.iter().flatten().for_each(|&rank| level_of[rank as usize] = 1);
        let mut normal = vec![0.0];
        for (rank, level) in level_of.iter_mut().enumerate().filter(|(_, used)| **used == 1) {
            *level = normal.len() as u32;
            let lower = normal::quantile(rank.min(slots - rank) as f64 / slots as f64);
            normal.push(if 2 * rank < slots { lower } else { -lower });
        }
        // Summing the rows in an order of their own makes the last bit independent of the order they came in.
        let mut order: Vec<usize> = (0..rows).collect();
        order.sort_unstable_by(|&a, &b| {
            let mut orderings = ranks.iter().map(|series| series[a].cmp(&series[b]));
            orderings.find(|ordering| ordering.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
        });
        Self::new(rows, ranks.len(), &normal, |series, row| level_of[ranks[series][order[row]] as usize])
    }

    /// Values strictly between 0 and 1 taken as they are, as when the margins are known.
    pub fn of_uniforms(columns: &[Vec<f64>]) -> Self {
        let rows = columns[0].len();
        let normal: Vec<f64> =
            [0.0].into_iter().chain(columns.iter().flatten().map(|&u| normal::quantile(u))).collect();
        Self::new(rows, columns.len(), &normal, |series, row| (1 + series * rows + row) as u32)
    }

    fn new(rows: usize, width: usize, normal: &[f64], level: impl Fn(usize, usize) -> u32) -> Self {
        let mut tiles = Vec::with_capacity(rows.div_ceil(LANES) * width);
        for first in (0..rows).step_by(LANES) {
            for series in 0..width {
                tiles.push(std::array::from_fn(
                    |lane| if first + lane < rows { level(series, first + lane) } else { 0 },
                ));
            }
        }
        let padded = |chunk: &[f64]| std::array::from_fn(|lane| chunk.get(lane).copied().unwrap_or(0.0));
        let largest = normal.iter().fold(1.0, |largest, z| z.abs().max(largest));
        Self { rows, width, tiles, normal: normal.chunks(LANES).map(padded).collect(), largest }
    }

    /// x/√ν for the t quantile x of each level.
    ///
    /// With z the normal quantile, ν ln(1 + x²/ν)/z² is a very smooth function of z², so a few true quantiles give
    /// all the others to about eleven digits.
    pub fn quantiles(&self, nu: f64) -> Vec<f64> {
        const DEGREE: usize = 20;

        let student = Student::new(nu);
        let ratio = |index: usize| {
            if index == DEGREE {
                return (normal::density(0.0) / student.density(0.0)).powi(2) / nu;
            }
            let z = self.largest * (0.5 + 0.5 * chebyshev::node(index, DEGREE)).sqrt();
            (student.quantile(normal::cdf(-z)).powi(2) / nu).ln_1p() / (z * z)
        };
        let ratio = Chebyshev::through(&(0..=DEGREE).map(ratio).collect::<Vec<_>>());
        let stretch = 2.0 / self.largest.powi(2);
        let mut table = self.normal.clone();
        vector::widest(
            #[inline(always)]
            || {
                for tile in &mut table {
                    let mut places = *tile;
                    for place in &mut places {
                        *place = *place * *place * stretch - 1.0;
                    }
                    let ratios = ratio.at_each(places);
                    let grown = exp_m1(each(|lane| tile[lane] * tile[lane] * ratios[lane]));
                    *tile = each(|lane| grown[lane].sqrt().copysign(tile[lane]));
                }
            },
        );
        table.into_flattened()
    }
}

/// eˣ − 1 for x ≥ 0, without a branch and without losing the digits of a small x.
#[inline(always)]
fn exp_m1(x: Tile<f64>) -> Tile<f64> {
    let series = |x: f64| x * (1.0 + x * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * (1.0 / 120.0)))));
    let (small, direct): (Tile<f64>, _) = (each(|lane| series(x[lane])), vector::exp_each(x));
    each(|lane| if x[lane] < 0.005 { small[lane] } else { direct[lane] - 1.0 })
}
