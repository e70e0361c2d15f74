//! The factor 1 + γ in the law of Λ, and its simulation (Mashal and Zeevi, appendix B.2).

use serde::{Deserialize, Serialize};

use super::Fit;
use super::likelihood::Model;
use super::profile::Profile;
use super::ranking::Ranking;
use super::scores::Scores;
use crate::analysis::Estimate;
use crate::copula::Copula;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::correlation::Correlation;
use crate::stats::random::{self, Generator};
use crate::stats::{normal, summary};
use crate::{Error, Progress, Result};

/// The ν of the simulated samples: near the Gaussian, but inside the range.
pub(crate) const SIMULATED_NU: f64 = 100.0;
const REPLICATES: usize = 500;
/// About a minute on two cores.
const MOST_WORK: f64 = 3e10;

/// How γ is chosen. Λ is compared with 1 + γ times a χ² variable with one degree of freedom.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Gamma {
    /// A given value: 0 for the classical test, 0.1 for the paper's simulated bound, 1 for its cautious default.
    Fixed(f64),
    /// Measured on 500 simulated samples of the data's size and correlation.
    Simulated,
}

impl Default for Gamma {
    fn default() -> Self {
        Self::Fixed(Scaling::default().gamma)
    }
}

/// The γ in use, which turns Λ into a p-value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scaling {
    /// γ, never negative.
    pub gamma: f64,
    /// The estimate of 1 + γ, if it was simulated. Noise can put it below 1.
    pub simulated: Option<Estimate>,
}

impl Default for Scaling {
    fn default() -> Self {
        Self { gamma: 1.0, simulated: None }
    }
}

impl Scaling {
    pub(crate) fn fixed(gamma: f64) -> Result<Self> {
        require_within(naming!("The scaling γ " Gamma ""), gamma, 0.0..=100.0)?;
        Ok(Self { gamma, simulated: None })
    }

    /// Simulated with the correlation matrix of a fit.
    pub(crate) fn of_fit(fit: &Fit, rows: usize, seed: u64, progress: &Progress) -> Result<Self> {
        Self::simulate(&fit.correlations(), rows, seed, progress)
    }

    /// Simulated for one basket of `size` series that all have the panel's mean absolute correlation.
    ///
    /// Turning a series over changes no Λ, so signs must not cancel in the mean.
    pub(crate) fn of_baskets(ranking: &Ranking, size: usize, seed: u64, progress: &Progress) -> Result<Self> {
        let series = ranking.distinct();
        let pairs = series.iter().enumerate().flat_map(|(place, &i)| series[..place].iter().map(move |&j| (i, j)));
        let sizes: Vec<f64> = pairs.map(|(i, j)| ranking.correlation(i, j).abs()).collect();
        let mean = summary::mean(&sizes).min(0.999);
        Self::simulate(&equal_correlations(size, mean), ranking.rows(), seed, progress)
    }

    fn simulate(correlations: &[Vec<f64>], rows: usize, seed: u64, progress: &Progress) -> Result<Self> {
        // Drawing and ranking a value costs as much as comparing it with 100 other series.
        let size = correlations.len();
        let work = (REPLICATES * rows) as f64 * (size * (100 + size)) as f64;
        if work > MOST_WORK {
            return Err(Error::Limit(format!(
                "Simulating γ for {size} series and {rows} rows would take too long. Give γ a value (--gamma), or select fewer series (--columns)."
            )));
        }
        progress.begin("Simulating γ", REPLICATES)?;
        let ratio = NullLaw::simulate(correlations, rows, REPLICATES, seed, progress)?.ratio();
        Ok(Self { gamma: (ratio.value - 1.0).max(0.0), simulated: Some(ratio) })
    }

    /// P(χ²₁ ≥ Λ/(1+γ)), from the tail so that small values keep their digits.
    pub fn p_value(&self, statistic: f64) -> f64 {
        normal::two_sided_p((statistic.max(0.0) / (1.0 + self.gamma)).sqrt())
    }

    /// The Λ whose p-value is `alpha`.
    pub(crate) fn critical(&self, alpha: f64) -> f64 {
        (1.0 + self.gamma) * normal::quantile(alpha / 2.0).powi(2)
    }
}

pub(crate) fn equal_correlations(size: usize, correlation: f64) -> Vec<Vec<f64>> {
    (0..size).map(|i| (0..size).map(|j| if i == j { 1.0 } else { correlation }).collect()).collect()
}

/// Λ at the true ν of simulated samples, each tested twice.
pub(crate) struct NullLaw {
    /// As real data is: from ranks, with the correlations estimated.
    pub ranked: Vec<f64>,
    /// With the true margins and correlations, where classical theory gives χ²₁.
    pub known: Vec<f64>,
}

impl NullLaw {
    /// Each replicate is one step of `progress`.
    pub fn simulate(
        correlations: &[Vec<f64>],
        rows: usize,
        replicates: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let copula = Copula::student_with_matrix(correlations, SIMULATED_NU)?;
        let matrix = Correlation::new(correlations.len(), correlations.concat())?;
        let both = |generator: &mut Generator| {
            let (sample, inner) = (copula.draw(rows, generator), progress.nested());
            let model = Model::new((0..matrix.size()).collect(), &matrix);
            let known = Profile::of(&Scores::of_uniforms(&sample), model, &inner)?;
            Ok((Fit::of_sample(&sample, &inner)?.test(SIMULATED_NU)?.statistic, known.statistic(SIMULATED_NU)))
        };
        let (ranked, known) = random::replicate(replicates, seed, progress, both)?.into_iter().unzip();
        Ok(Self { ranked, known })
    }

    /// The estimate of 1 + γ.
    pub fn ratio(&self) -> Estimate {
        Estimate::ratio_of_means(&self.ranked, &self.known)
    }
}
