//! The rows of one period, ranked once so that a resample needs no sorting.

use std::ops::Range;

use rayon::prelude::*;

use super::options::Correlation;
use super::products::{Float, Strips};
use crate::analysis::common::pairs;
use crate::data::Panel;
use crate::stats::pearson::standard_scores;
use crate::stats::ranks::doubled_ranks;
use crate::stats::recount::Standing;
use crate::stats::{kendall, pair_count};
use crate::work::Work;
use crate::{Progress, Result};

/// One list a series: its ranks, or its standard scores, which are zero if it is constant.
pub enum Stretch {
    Spearman(Vec<Standing>),
    Pearson(Vec<Vec<f64>>),
    Kendall(Vec<Vec<u32>>),
}

impl Stretch {
    pub fn new(panel: &Panel, rows: Range<usize>, correlation: Correlation) -> Self {
        let columns = (0..panel.width()).into_par_iter().map(|series| &panel.column(series)[rows.clone()]);
        let scores = |values| standard_scores(values).unwrap_or_else(|| vec![0.0; rows.len()]);
        match correlation {
            Correlation::Spearman => {
                Self::Spearman(columns.map(|values| Standing::new(&doubled_ranks(values))).collect())
            }
            Correlation::Pearson => Self::Pearson(columns.map(scores).collect()),
            Correlation::Kendall => Self::Kendall(columns.map(doubled_ranks).collect()),
        }
    }

    /// The work of `count` resamples of `rows` rows.
    pub fn work(correlation: Correlation, width: usize, rows: usize, count: usize) -> Work {
        let (per_value, per_product) = if correlation == Correlation::Kendall { (30.0, 4.0) } else { (3.0, 0.04) };
        Work::steps([count, rows, width], per_value) + Work::steps([count, rows, pair_count(width)], per_product)
    }

    /// The correlation of each pair, in the order of [`pairs`]; NaN where a series is constant.
    pub fn exact(&self, rows: usize, progress: &Progress) -> Result<Vec<f64>> {
        self.correlations::<f64, 8>(&vec![1; rows], progress)
    }

    /// The same, to six digits, of the sample that holds each row `counts` times.
    pub fn resampled(&self, counts: &[u8], progress: &Progress) -> Result<Vec<f64>> {
        self.correlations::<f32, 16>(counts, progress)
    }

    fn correlations<T: Float, const WIDE: usize>(&self, counts: &[u8], progress: &Progress) -> Result<Vec<f64>> {
        // A row that is held k times enters once, times √k, so that its products count k times.
        let (mut drawn, mut held) = (vec![Drawn::default(); counts.len()], 0);
        // Whether a row is held is a coin toss, so this avoids the branch that `filter` would take.
        for (row, &count) in (0..).zip(counts) {
            drawn[held] = Drawn { row, count, root: 0.0 };
            held += usize::from(count > 0);
        }
        drawn.truncate(held);
        drawn.iter_mut().for_each(|held| held.root = f64::from(held.count).sqrt());
        let mut strips = Strips::<T, WIDE>::new(drawn.len());
        match self {
            Self::Spearman(columns) => {
                let centre = counts.len() as f64 + 1.0;
                for standing in columns {
                    progress.check()?;
                    let ranks = standing.recount(counts);
                    strips.push(
                        drawn
                            .iter()
                            .map(|held| held.root * (f64::from(ranks.doubled_rank(held.row as usize)) - centre)),
                    );
                }
            }
            Self::Pearson(columns) => {
                for scores in columns {
                    progress.check()?;
                    let sum: f64 = drawn.iter().map(|held| f64::from(held.count) * scores[held.row as usize]).sum();
                    let mean = sum / counts.len() as f64;
                    strips.push(drawn.iter().map(|held| held.root * (scores[held.row as usize] - mean)));
                }
            }
            Self::Kendall(columns) => return kendall_taus(columns, &drawn, progress),
        }
        strips.correlations(progress)
    }
}

/// A row that a resample holds.
#[derive(Clone, Copy, Default)]
struct Drawn {
    row: u32,
    count: u8,
    root: f64,
}

fn kendall_taus(columns: &[Vec<u32>], drawn: &[Drawn], progress: &Progress) -> Result<Vec<f64>> {
    let rows: Vec<usize> =
        drawn.iter().flat_map(|held| std::iter::repeat_n(held.row as usize, held.count as usize)).collect();
    let rank =
        |ranks: &Vec<u32>| kendall::Ranked::new(&rows.iter().map(|&row| ranks[row].into()).collect::<Vec<f64>>());
    let series: Vec<kendall::Ranked> = columns.iter().map(rank).collect();
    let moves: Vec<bool> = series.iter().map(|ranked| ranked.largest_tie() < rows.len()).collect();
    let taus = kendall::matrix(&series, &progress.nested())?;
    let tau = |[a, b]: [usize; 2]| if moves[a] && moves[b] { taus[a * series.len() + b] } else { f64::NAN };
    Ok(pairs(series.len()).map(tau).collect())
}
