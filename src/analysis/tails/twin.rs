//! A Gaussian twin of the data: the same correlations, shifts and standardising, and no joint extremes of its own.

use std::ops::Range;
use std::sync::Arc;

use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use crate::analysis::regimes;
use crate::data::{Panel, Standardizing};
use crate::stats::correlation::Correlation;
use crate::stats::garch::{self, Garch};
use crate::stats::random::Generator;
use crate::stats::{ewma, normal, pearson};
use crate::{Progress, Result};

/// Every correlation is shrunk by this much, since a regime with fewer rows than series has a singular matrix.
const RIDGE: f64 = 1e-6;

/// Whether the twin's correlation shifts where the data's does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shifts {
    Kept,
    Ignored,
}

pub struct Twin {
    /// They cover all rows, oldest first.
    regimes: Vec<(Range<usize>, Correlation)>,
    margins: Vec<Margin>,
}

/// What happens to one series after it is drawn.
struct Margin {
    volatility: Volatility,
    /// The rows on which it stands still in the data, through a peg or a holiday.
    still: Vec<usize>,
}

/// What is left of changing volatility in the values that are tested.
enum Volatility {
    /// Nothing to speak of: a VaR, or a fitted GARCH model, took it out.
    Steady,
    /// The errors of EWMA, which series share as far as they are correlated.
    EwmaErrors,
    /// All of it, as this model with its first variance has it.
    Clustered(Garch, f64),
}

impl Twin {
    /// Of these `series` of the panel. The regimes are those of the whole panel.
    pub fn of(
        panel: &Panel,
        series: &[usize],
        standardizing: Standardizing,
        shifts: Shifts,
        seed: u64,
        progress: &Progress,
    ) -> Result<Arc<Self>> {
        let stretches = match shifts {
            Shifts::Kept => regimes::stretches(panel, &regimes::Options { seed, ..Default::default() }, progress)?,
            Shifts::Ignored => std::iter::once(0..panel.rows()).collect(),
        };
        panel.select(series)?.kept(
            (stretches, standardizing),
            progress,
            |panel, (stretches, standardizing), progress| {
                let score = |series| {
                    progress.check()?;
                    Ok(panel.pseudo_observations(series).into_iter().map(normal::quantile).collect())
                };
                let scores: Vec<Vec<f64>> = (0..panel.width()).into_par_iter().map(score).collect::<Result<_>>()?;
                let regime = |rows: &Range<usize>| Ok((rows.clone(), correlation(&scores, rows, progress)?));
                let margin = |series| Margin::new(panel, series, *standardizing, progress);
                Ok(Self {
                    regimes: stretches.par_iter().map(regime).collect::<Result<_>>()?,
                    margins: (0..panel.width()).into_par_iter().map(margin).collect::<Result<_>>()?,
                })
            },
        )
    }

    pub fn regimes(&self) -> usize {
        self.regimes.len()
    }

    /// One panel of the data's size, column by column.
    pub fn draw(&self, generator: &mut Generator, progress: &Progress) -> Result<Vec<Vec<f64>>> {
        let rows = self.regimes.last().map_or(0, |(rows, _)| rows.end);
        let independent = |_| progress.check().map(|()| (0..rows).map(|_| generator.sample(StandardNormal)).collect());
        let mut columns: Vec<Vec<f64>> = self.margins.iter().map(independent).collect::<Result<_>>()?;
        // From the last series back, so that each still finds the independent draws before it.
        for (series, margin) in self.margins.iter().enumerate().rev() {
            progress.check()?;
            let (earlier, rest) = columns.split_at_mut(series);
            for (rows, matrix) in &self.regimes {
                let (weights, own) = (matrix.factor_row(series), &mut rest[0][rows.clone()]);
                own.iter_mut().for_each(|value| *value *= weights[series]);
                for (weight, other) in weights.iter().zip(&*earlier) {
                    own.iter_mut().zip(&other[rows.clone()]).for_each(|(value, other)| *value += weight * other);
                }
            }
            margin.apply(&mut rest[0]);
        }
        Ok(columns)
    }
}

/// The ordinary correlation of normal scores, which is the best estimate if the copula is Gaussian.
fn correlation(scores: &[Vec<f64>], rows: &Range<usize>, progress: &Progress) -> Result<Correlation> {
    // A series that is constant over these rows has no scores, and so a correlation of 0.
    let standard = |column: &Vec<f64>| pearson::standard_scores(&column[rows.clone()]).unwrap_or_default();
    let (scores, size): (Vec<Vec<f64>>, usize) = (scores.iter().map(standard).collect(), scores.len());
    let mut entries = vec![1.0; size * size];
    for i in 0..size {
        progress.check()?;
        for j in 0..i {
            let products: f64 = scores[i].iter().zip(&scores[j]).map(|(x, y)| x * y).sum();
            entries[i * size + j] = (1.0 - RIDGE) * products / (rows.len() - 1) as f64;
            entries[j * size + i] = entries[i * size + j];
        }
    }
    Correlation::new(size, entries)
}

impl Margin {
    fn new(panel: &Panel, series: usize, standardizing: Standardizing, progress: &Progress) -> Result<Self> {
        let values = panel.column(series);
        let volatility = match standardizing {
            Standardizing::Ewma => Volatility::EwmaErrors,
            Standardizing::Garch | Standardizing::Var => Volatility::Steady,
            Standardizing::None => garch::fit(values, progress)?
                .map_or(Volatility::Steady, |model| Volatility::Clustered(model, model.variances(values)[0])),
        };
        // A few zeros are small moves rounded away. Very many are a peg, and zeros in every series are a holiday.
        let zeros = || (0..values.len()).filter(|&row| values[row] == 0.0);
        let is_pegged = 5 * zeros().count() > values.len();
        let still = zeros().filter(|&row| is_pegged || panel.columns().all(|other| other[row] == 0.0)).collect();
        Ok(Self { volatility, still })
    }

    fn apply(&self, values: &mut [f64]) {
        self.still.iter().for_each(|&row| values[row] = 0.0);
        match self.volatility {
            Volatility::Steady => {}
            Volatility::EwmaErrors => {
                let variances = ewma::variances(values);
                // After a peg the variance can be 0, and the first move must stay finite.
                values.iter_mut().zip(variances).for_each(|(value, variance)| *value /= variance.max(1e-12).sqrt());
            }
            Volatility::Clustered(model, first) => model.drive(values, first),
        }
    }
}
