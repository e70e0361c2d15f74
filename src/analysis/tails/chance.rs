//! The verdict of the tail test: Λ against that of simulated Gaussian panels that resemble the data in all else.

use rayon::prelude::*;
use serde::Serialize;

use super::twin::{Shifts, Twin};
use super::{Extremes, Fit};
use crate::data::{Panel, Standardizing};
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::random::{DEFAULT_SEED, derive, stream};
use crate::stats::summary::selected_quantile;
use crate::work::Work;
use crate::{Progress, Result};

/// The most series that are tested. Each sample costs their square, and so many already give ample power.
const MOST_SERIES: usize = 50;
/// Once this many samples reach the data's Λ, more could not bring the p-value near any usual level.
const ENOUGH_REACHING: usize = 10;
/// The samples without shifts. Only their median is needed.
const STEADY_SAMPLES: usize = 15;

/// The separate random parts. Their numbers are far from those that the simulation of γ uses.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Shifting = 1 << 20,
    Steady,
    #[cfg(feature = "cli")]
    Falls,
}

/// The choices of [`test_chance`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChanceOptions {
    /// How the panel was standardised, as [`Prepared`](crate::data::Prepared) records it; EWMA by default.
    pub standardizing: Standardizing,
    /// The most samples to draw, from 1 to 99,999; 199 by default.
    pub samples: usize,
    /// The seed of the samples, and of the search for regimes.
    pub seed: u64,
}

impl Default for ChanceOptions {
    fn default() -> Self {
        Self { standardizing: Standardizing::Ewma, samples: 199, seed: DEFAULT_SEED }
    }
}

/// How often a Gaussian copula gives as large a Λ as the data.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Chance {
    /// The places in the panel of the series tested: all but duplicates, or up to 50 spread evenly over a wide panel.
    pub series: Vec<usize>,
    /// Λ of the Gaussian copula on those series.
    pub statistic: f64,
    /// The regimes, each of which has its own correlation matrix in the samples.
    pub regimes: usize,
    /// The samples drawn. Drawing stops once ten have reached the data's Λ.
    pub samples: usize,
    /// Those of them that reached it.
    pub reached: usize,
    /// (1 + reached) / (samples + 1).
    pub chance_p: f64,
    /// Their median Λ.
    pub median: f64,
    /// The median Λ of samples whose correlation does not shift.
    pub steady_median: f64,
}

impl Chance {
    /// The verdict at level `alpha`. It is in doubt if no sample reached the data, but they are too few for that level.
    pub fn extremes(&self, alpha: f64) -> Extremes {
        match self.reached {
            _ if self.chance_p <= alpha => Extremes::Found,
            0 => Extremes::InDoubt,
            _ => Extremes::NotShown,
        }
    }

    /// The share of the data's Λ that the shifts in correlation explain, from 0 to 1.
    pub fn shift_share(&self) -> f64 {
        if self.statistic > 0.0 { ((self.median - self.steady_median) / self.statistic).clamp(0.0, 1.0) } else { 0.0 }
    }
}

/// Tests the Gaussian copula by simulating it, with each regime's own correlations and the data's standardising.
///
/// A panel of more than 50 series, or of more than half as many as rows, is tested on that many of them. Joint
/// extremes among those are joint extremes of the whole.
///
/// # Errors
/// If the number of samples is out of range or the work beyond the budget, or if the panel has fewer than 2 distinct
/// series, a constant one or fewer than 20 rows.
pub fn test_chance(panel: &Panel, options: &ChanceOptions, progress: &Progress) -> Result<Chance> {
    require_within(naming!("The number of samples " Samples ""), options.samples, 1..=99_999)?;
    let chance = progress.kept(panel, options.clone(), |_| 1 << 10, simulate)?;
    Ok(Chance::clone(&chance))
}

/// The places of the series that stand for a panel, before any duplicates are left out.
pub fn tested_series(panel: &Panel) -> Vec<usize> {
    let count = panel.width().min((panel.rows() / 2).clamp(2, MOST_SERIES));
    (0..count).map(|place| place * panel.width() / count).collect()
}

fn simulate(panel: &Panel, options: &ChanceOptions, progress: &Progress) -> Result<Chance> {
    let places = tested_series(panel);
    let fit = Fit::of_panel(&panel.select(&places)?, progress)?;
    let (series, statistic): (Vec<usize>, f64) =
        (fit.series.iter().map(|&place| places[place]).collect(), fit.gaussian.statistic);
    let work =
        Work::steps([options.samples + STEADY_SAMPLES, panel.rows() + 200, series.len(), 35 + series.len()], 1.8);
    let advice = naming!("Draw fewer samples " Samples ", or narrow the dates " Dates "");
    progress.afford(work, "Simulating Gaussian panels", advice)?;

    let twin = |shifts| Twin::of(panel, &series, options.standardizing, shifts, options.seed, progress);
    let draw = |twin: &Twin, part: Part, numbers: std::ops::Range<usize>| -> Result<Vec<f64>> {
        let sample = |number: usize| {
            progress.advance(1)?;
            let columns = twin.draw(&mut stream(derive(options.seed, part as u64), number as u64), progress)?;
            Fit::rough_statistic(&columns, &progress.nested())
        };
        numbers.into_par_iter().map(sample).collect()
    };
    let shifting = twin(Shifts::Kept)?;
    progress.begin("Simulating Gaussian panels", options.samples)?;
    let (mut simulated, mut reached) = (Vec::new(), 0);
    // Whole batches are drawn side by side, but counted in order, so the stop is the same on any number of threads.
    while simulated.len() < options.samples && reached < ENOUGH_REACHING {
        let next = simulated.len()..options.samples.min(2 * simulated.len() + ENOUGH_REACHING);
        for value in draw(&shifting, Part::Shifting, next)? {
            if reached < ENOUGH_REACHING {
                reached += usize::from(value >= statistic);
                simulated.push(value);
            }
        }
    }
    let (samples, regimes, median) = (simulated.len(), shifting.regimes(), selected_quantile(&mut simulated, 0.5));
    let steady_median = match regimes {
        1 => median,
        _ => selected_quantile(&mut draw(&*twin(Shifts::Ignored)?, Part::Steady, 0..STEADY_SAMPLES)?, 0.5),
    };
    let chance_p = (1 + reached) as f64 / (samples + 1) as f64;
    Ok(Chance { series, statistic, regimes, samples, reached, chance_p, median, steady_median })
}
