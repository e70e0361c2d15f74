//! Each pair's change over its standard error, and the law of the largest such statistic.

use std::ops::Range;

use rand::RngExt;
use rayon::prelude::*;

use super::options::Options;
use super::stretch::Stretch;
use crate::analysis::common::pieces;
use crate::data::Panel;
use crate::setting::naming;
use crate::stats::random::{derive, stream};
use crate::{Progress, Result};

/// The part of the seed that the resamples use.
const RESAMPLED_PERIODS: u64 = u64::MAX - 13;
/// The standard errors come first, so resamples are kept for a second look if they hold no more cells than this.
const MOST_KEPT_CELLS: usize = 10_000_000;
/// Otherwise they are drawn twice, and this many give the standard errors.
const FEWEST_FOR_ERRORS: usize = 200;
/// Duplicated series have no error but that of rounding, which must not be divided by.
const SMALLEST_ERROR: f64 = 1e-4;
/// Resamples are summed in their order, so that threads change no bit. This many wait in memory for that.
const BATCH: usize = 16;

/// One value for each period.
type Both<T> = [T; 2];

/// The lists hold each pair that has a value in both periods, and then their average.
pub struct Statistics {
    pub observed: Vec<f64>,
    /// The largest in size of each resample, in descending order.
    pub largest: Vec<f64>,
}

struct Resampler<'a> {
    stretches: Both<Stretch>,
    rows: &'a Both<Range<usize>>,
    /// Whether each pair has a value in both periods.
    is_tested: Vec<bool>,
    seed: u64,
}

/// `values` holds the correlations of the two periods' `rows`. At least one pair must have both.
pub fn statistics(
    panel: &Panel,
    rows: &Both<Range<usize>>,
    values: Both<&[f64]>,
    options: &Options,
    progress: &Progress,
) -> Result<Statistics> {
    let are_kept = values[0].len() * options.resamples <= MOST_KEPT_CELLS;
    let for_errors = if are_kept { options.resamples } else { options.resamples.min(FEWEST_FOR_ERRORS) };
    let draws = options.resamples + if are_kept { 0 } else { for_errors };
    let work = Stretch::work(options.correlation, panel.width(), rows[0].len() + rows[1].len(), draws);
    let reduce =
        naming!("Select fewer series " Columns ", shorter periods " Period " or fewer resamples " Resamples "");
    progress.afford(work, "Testing every pair", reduce)?;
    progress.begin("Resampling the two periods", draws)?;

    let resampler = Resampler {
        stretches: rows.clone().map(|rows| Stretch::new(panel, rows, options.correlation)),
        rows,
        is_tested: values[0].iter().zip(values[1]).map(|(before, after)| !(before - after).is_nan()).collect(),
        seed: derive(options.seed, RESAMPLED_PERIODS),
    };
    let actual = resampler.cells(values);
    let (mut spreads, mut kept) = (vec![Spread::default(); actual.len()], Vec::new());
    for batch in pieces(0..for_errors, BATCH) {
        let drawn: Vec<_> =
            batch.into_par_iter().map(|number| resampler.draw(number, progress)).collect::<Result<_>>()?;
        for cells in &drawn {
            spreads
                .iter_mut()
                .zip(cells.iter().zip(&actual))
                .for_each(|(spread, (cell, actual))| spread.add(cell, actual));
        }
        kept.extend(drawn.into_iter().filter(|_| are_kept));
    }
    let scales: Vec<Scale> =
        spreads.iter().zip(&actual).map(|(spread, &cell)| spread.scale(cell, for_errors)).collect();
    let largest_of = |cells: &[Both<f32>]| {
        scales.iter().zip(cells).map(|(scale, cell)| scale.squared_statistic(cell)).fold(0.0, f64::max).sqrt()
    };
    let largest_in = |number: usize| match kept.get(number) {
        Some(cells) => progress.check().map(|()| largest_of(cells)),
        None => resampler.draw(number, progress).map(|cells| largest_of(&cells)),
    };
    let mut largest: Vec<f64> = (0..options.resamples).into_par_iter().map(largest_in).collect::<Result<_>>()?;
    largest.sort_by(|a, b| b.total_cmp(a));
    Ok(Statistics { observed: scales.iter().map(|scale| scale.change / scale.error).collect(), largest })
}

impl Resampler<'_> {
    fn draw(&self, number: usize, progress: &Progress) -> Result<Vec<Both<f32>>> {
        progress.advance(1)?;
        let mut generator = stream(self.seed, number as u64);
        let mut edges: Vec<usize> = self.rows.iter().flat_map(|rows| [rows.start, rows.end]).collect();
        edges.sort_unstable();
        // Rows that the periods share are resampled apart from the others, and once for both.
        let mut counts = vec![0_u8; edges[3] - edges[0]];
        for &[start, end] in edges.array_windows() {
            if self.rows.iter().any(|rows| rows.contains(&start)) {
                let places = (start - edges[0]) as u32..(end - edges[0]) as u32;
                places.clone().for_each(|_| counts[generator.random_range(places.clone()) as usize] += 1);
            }
        }
        let resample = |period: usize| {
            let rows = &self.rows[period];
            self.stretches[period].resampled(&counts[rows.start - edges[0]..rows.end - edges[0]], progress)
        };
        Ok(self.cells([&resample(0)?, &resample(1)?]).into_iter().map(|cell| cell.map(|value| value as f32)).collect())
    }

    /// The tested pairs and then their average. A series that a resample has made constant is uncorrelated there.
    fn cells(&self, [before, after]: Both<&[f64]>) -> Vec<Both<f64>> {
        let cell = |pair: usize| [before[pair], after[pair]].map(|value| if value.is_nan() { 0.0 } else { value });
        let mut cells: Vec<Both<f64>> = (0..before.len()).filter(|&pair| self.is_tested[pair]).map(cell).collect();
        let sums = cells.iter().fold([0.0; 2], |sums, cell| [sums[0] + cell[0], sums[1] + cell[1]]);
        cells.push(sums.map(|sum| sum / cells.len() as f64));
        cells
    }
}

/// Sums over the resamples of how far one cell lies from its actual values.
#[derive(Clone, Copy, Default)]
struct Spread {
    squares: Both<f64>,
    change: f64,
    squared_change: f64,
}

/// What turns one cell of a resample into a statistic.
struct Scale {
    change: f64,
    error: f64,
    /// Each period's part of the change's variance, over its (1 − ρ²)².
    variances: Both<f64>,
}

impl Spread {
    fn add(&mut self, cell: &Both<f32>, actual: &Both<f64>) {
        let [before, after] = [f64::from(cell[0]) - actual[0], f64::from(cell[1]) - actual[1]];
        self.squares = [self.squares[0] + before * before, self.squares[1] + after * after];
        self.change += after - before;
        self.squared_change += (after - before).powi(2);
    }

    fn scale(&self, actual: Both<f64>, count: usize) -> Scale {
        let variance = (self.squared_change - self.change.powi(2) / count as f64) / (count - 1) as f64;
        let variance = variance.max(SMALLEST_ERROR.powi(2));
        let squares = self.squares.map(|squares| squares + f64::EPSILON);
        let part =
            |period: usize| variance * squares[period] / (squares[0] + squares[1]) / room(actual[period]).powi(2);
        Scale { change: actual[1] - actual[0], error: variance.sqrt(), variances: [part(0), part(1)] }
    }
}

impl Scale {
    /// A correlation that chance has pushed towards ±1 also gets a smaller standard error, in proportion to 1 − ρ².
    /// Each resample's error follows that rule, or short periods would be found to differ far too often.
    fn squared_statistic(&self, cell: &Both<f32>) -> f64 {
        let [before, after] = cell.map(f64::from);
        let variance = self.variances[0] * room(before).powi(2) + self.variances[1] * room(after).powi(2);
        (after - before - self.change).powi(2) / variance
    }
}

/// 1 − ρ², kept above zero.
fn room(correlation: f64) -> f64 {
    (1.0 - correlation * correlation).max(0.01)
}
