//! How often two series have one of their worst rows together, in the data and in its Gaussian twin.

use std::sync::Arc;

use serde::Serialize;

use super::chance::{ChanceOptions, Part, tested_series};
use super::ranking::{LEAST_ROWS, METHOD};
use super::twin::{Shifts, Twin};
use crate::data::Panel;
use crate::setting::WIDEN_DATES;
use crate::stats::random::{derive, replicate};
use crate::stats::summary::mean;
use crate::{Progress, Result};

/// The shares of a series' rows that count as its worst.
const SHARES: [f64; 5] = [0.2, 0.1, 0.05, 0.02, 0.01];
/// A share that holds fewer rows is left out, unless it is the first.
const FEWEST_ROWS: f64 = 5.0;
/// Twins are drawn until they hold about this many values, which gives each figure to about half a point.
const VALUES: usize = 1_000_000;

/// Of the rows that are among one series' worst, the part that are among another's too, over all pairs.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct JointFall {
    /// The share of a series' rows that count as its worst.
    pub share: f64,
    pub observed: f64,
    pub gaussian: f64,
}

/// For the series that the verdict tests, from the mildest falls to the worst.
pub fn joint_falls(
    panel: &Panel,
    options: &ChanceOptions,
    shifts: Shifts,
    progress: &Progress,
) -> Result<Arc<Vec<JointFall>>> {
    panel.require(METHOD, LEAST_ROWS, WIDEN_DATES)?;
    let inputs = (options.standardizing, shifts, options.seed);
    progress.kept(
        panel,
        inputs,
        |_| 1 << 8,
        |panel, &(standardizing, shifts, seed), progress| {
            let series = tested_series(panel);
            let twin = Twin::of(panel, &series, standardizing, shifts, seed, progress)?;
            let samples = VALUES.div_ceil(panel.rows() * series.len()).clamp(2, 500);
            progress.begin("Counting joint falls", samples)?;
            let deep_enough = SHARES.iter().filter(|&&share| share * panel.rows() as f64 >= FEWEST_ROWS).count();
            let shares = &SHARES[..deep_enough.max(1)];
            let simulated = replicate(samples, derive(seed, Part::Falls as u64), progress, |generator| {
                Ok(shared(twin.draw(generator, progress)?.iter().map(Vec::as_slice), panel.rows(), shares))
            })?;
            let observed = shared(series.iter().map(|&series| panel.column(series)), panel.rows(), shares);
            let fall = |(level, &share): (usize, &f64)| {
                let gaussian = mean(&simulated.iter().map(|sample| sample[level]).collect::<Vec<_>>());
                JointFall { share, observed: observed[level], gaussian }
            };
            Ok(shares.iter().enumerate().map(fall).collect())
        },
    )
}

/// The figure of [`JointFall`] at each of the falling `shares`. It counts the series on each row, and visits no pairs.
fn shared<'a>(columns: impl ExactSizeIterator<Item = &'a [f64]>, rows: usize, shares: &[f64]) -> Vec<f64> {
    let (width, mut falling) = (columns.len(), vec![vec![0_u32; rows]; shares.len()]);
    for column in columns {
        let mut worst = column.to_vec();
        for (share, falling) in shares.iter().zip(&mut falling) {
            let count = (share * rows as f64).round() as usize;
            // Values that tie with the edge stay out, so that a peg does not count as a fall.
            let edge = *worst.select_nth_unstable_by(count, f64::total_cmp).1;
            worst.truncate(count + 1);
            falling.iter_mut().zip(column).for_each(|(falling, &value)| *falling += u32::from(value < edge));
        }
    }
    let part = |falling: Vec<u32>| {
        let total = |of: fn(u64) -> u64| falling.iter().map(|&count| of(count.into())).sum::<u64>() as f64;
        total(|count| count * count.saturating_sub(1)) / ((width - 1) as f64 * total(|count| count).max(1.0))
    };
    falling.into_iter().map(part).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::copula::Copula;
    use crate::data::Standardizing;

    #[test]
    fn the_counts_are_those_of_visiting_every_pair() {
        let columns: [&[f64]; 3] = [&[1.0, 2.0, 3.0, 4.0], &[2.0, 1.0, 4.0, 3.0], &[1.0, 4.0, 2.0, 3.0]];
        // In their worst half the pairs share 2, 1 and 1 of 2 rows, and in their worst quarter 0, 1 and 0 of 1.
        assert_eq!(shared(columns.into_iter(), 4, &[0.5, 0.25]), [4.0 / 6.0, 1.0 / 3.0]);
    }

    #[test]
    fn the_twin_has_the_gaussian_copulas_falls_where_the_data_has_more() {
        let panel = Panel::from_columns(Copula::student(6, 0.5, 3.0).unwrap().sample(5000, 1)).unwrap();
        let options = ChanceOptions { standardizing: Standardizing::Var, ..ChanceOptions::default() };
        let worst = joint_falls(&panel, &options, Shifts::Ignored, &Progress::default()).unwrap()[4];
        // At a correlation of 0.5, C(0.01, 0.01) is 0.00129 for the Gaussian copula.
        assert!((worst.gaussian - 0.129).abs() < 0.02 && worst.observed > 0.25, "{worst:?}");
    }
}
