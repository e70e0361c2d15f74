//! Whether two series have tails of different weight (Gaisser and others, table 3).

use std::sync::Arc;

use rand::RngExt;
use rayon::prelude::*;
use serde::Serialize;

use super::Options;
use crate::analysis::pairs;
use crate::data::Panel;
use crate::error::require_within;
use crate::setting::{WIDEN_DATES, naming};
use crate::stats::moments::Scores;
use crate::stats::summary::selected_quantile;
use crate::stats::{pair_count, random, vector};
use crate::work::Work;
use crate::{Error, Progress, Result};

const FEWEST_ROWS: usize = 20;
/// What a resample takes for each value, and for each pair of series.
const NANOSECONDS_A_VALUE: f64 = 0.3;
const NANOSECONDS_A_PAIR: f64 = 6.5;

/// The kurtosis of one series minus that of another, with a percentile bootstrap interval.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct KurtosisDifference {
    /// The places of the two series in the panel.
    #[serde(skip)]
    pub pair: [usize; 2],
    /// The first kurtosis minus the second.
    pub difference: f64,
    /// The lower end of the interval.
    pub low: f64,
    /// The upper end of the interval.
    pub high: f64,
}

impl KurtosisDifference {
    /// Whether the interval leaves out zero.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn is_clear(&self) -> bool {
        self.low > 0.0 || self.high < 0.0
    }
}

/// The difference for every pair. Whole rows are resampled, which keeps the dependence between the series.
///
/// # Errors
/// If an option is out of range, the panel is too small, a series is constant, or the work is beyond the budget.
pub fn kurtosis_differences(panel: &Panel, options: &Options, progress: &Progress) -> Result<Vec<KurtosisDifference>> {
    require_within(naming!("The number of resamples " Resamples ""), options.resamples, 100..=20_000)?;
    require_within(naming!("The confidence " Confidence ""), options.confidence, 0.5..=0.999)?;
    panel.require("Comparing kurtosis", FEWEST_ROWS, WIDEN_DATES)?;
    let inputs = Bootstrap { resamples: options.resamples, confidence: options.confidence, seed: options.seed };
    let bytes = |pairs: &Vec<KurtosisDifference>| size_of_val(&**pairs);
    progress.kept(panel, inputs, bytes, differences).map(Arc::unwrap_or_clone)
}

#[derive(PartialEq)]
struct Bootstrap {
    resamples: usize,
    confidence: f64,
    seed: u64,
}

fn differences(panel: &Panel, options: &Bootstrap, progress: &Progress) -> Result<Vec<KurtosisDifference>> {
    let (rows, width) = (panel.rows(), panel.width());
    // Drawing the rows costs about as much as ten more series would.
    let work = Work::steps([options.resamples, rows, width + 10], NANOSECONDS_A_VALUE)
        + Work::steps([options.resamples, pair_count(width)], NANOSECONDS_A_PAIR);
    let reduce = naming!("Select fewer series " Columns ", draw fewer resamples " Resamples "");
    progress.afford(work, "Comparing the kurtosis of all pairs", reduce)?;
    let scores = |place| {
        progress.check()?;
        Scores::of(panel.column(place)).ok_or_else(|| Error::ConstantSeries { name: panel.name(place).into() })
    };
    let samples: Vec<Scores> = (0..width).map(scores).collect::<Result<_>>()?;
    let observed: Vec<f64> = samples.iter().map(Scores::kurtosis).collect();

    progress.begin("Resampling kurtosis", options.resamples)?;
    let draws: Vec<Vec<f64>> = random::replicate(options.resamples, options.seed, progress, |generator| {
        let mut counts = vec![0.0; rows];
        (0..rows).for_each(|_| counts[generator.random_range(0..rows as u32) as usize] += 1.0);
        // A resample of a pegged series can be constant, and then stands in with the sample's own kurtosis.
        Ok(samples
            .iter()
            .zip(&observed)
            .map(|(one, &own)| weighted_kurtosis(&one.scores, &counts).unwrap_or(own))
            .collect())
    })?;

    let by_series: Vec<Vec<f64>> = (0..width).map(|place| draws.iter().map(|draw| draw[place]).collect()).collect();
    let pairs: Vec<[usize; 2]> = pairs(width).collect();
    progress.begin("Comparing pairs", pairs.len())?;
    let tail = (1.0 - options.confidence) / 2.0;
    let interval = |pair @ [first, second]: [usize; 2]| {
        progress.advance(1)?;
        let mut differences: Vec<f64> = by_series[first].iter().zip(&by_series[second]).map(|(a, b)| a - b).collect();
        let [low, high] = [tail, 1.0 - tail].map(|p| selected_quantile(&mut differences, p));
        Ok(KurtosisDifference { pair, difference: observed[first] - observed[second], low, high })
    };
    pairs.into_par_iter().map(interval).collect()
}

/// The kurtosis of a sample that holds each score `counts` times, and as many values in all as there are scores.
pub(super) fn weighted_kurtosis(scores: &[f64], counts: &[f64]) -> Option<f64> {
    const LANES: usize = 8;
    let sums = vector::widest(
        #[inline(always)]
        || {
            let mut sums = [[0.0; LANES]; 4];
            let ((scores, last_scores), (counts, last_counts)) =
                (scores.as_chunks::<LANES>(), counts.as_chunks::<LANES>());
            let padded = |rest: &[f64]| std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0));
            add_powers(&mut sums, &padded(last_scores), &padded(last_counts));
            for (scores, counts) in scores.iter().zip(counts) {
                add_powers(&mut sums, scores, counts);
            }
            sums
        },
    );
    let [mean, second, third, fourth] = sums.map(|lanes| lanes.iter().sum::<f64>() / scores.len() as f64);
    let variance = second - mean * mean;
    let central = fourth - 4.0 * mean * third + 6.0 * mean * mean * second - 3.0 * mean.powi(4);
    (variance > 1e-5 * second).then(|| central / (variance * variance))
}

#[inline(always)]
fn add_powers<const LANES: usize>(sums: &mut [[f64; LANES]; 4], scores: &[f64; LANES], counts: &[f64; LANES]) {
    let mut terms = *counts;
    for sum in sums {
        for lane in 0..LANES {
            terms[lane] *= scores[lane];
            sum[lane] += terms[lane];
        }
    }
}
