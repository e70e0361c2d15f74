//! The simulation of γ (Mashal and Zeevi, appendix B.2).

use super::likelihood::Model;
use super::profile::{Profile, Tolerance};
use super::ranking::Ranking;
use super::scores::Scores;
use super::{Fit, Gamma, Options, Scaling};
use crate::analysis::Estimate;
use crate::copula::Copula;
use crate::setting::naming;
use crate::stats::correlation::Correlation;
use crate::stats::random::{self, Generator};
use crate::stats::summary;
use crate::work::Work;
use crate::{Progress, Result};

/// The ν of the simulated samples: near the Gaussian, but inside the range.
pub(crate) const SIMULATED_NU: f64 = 100.0;
const REPLICATES: usize = 500;

/// The γ that `options` asks for. A simulation draws samples of `rows` rows with these `correlations`.
pub fn scaling(
    options: &Options,
    rows: usize,
    correlations: impl FnOnce() -> Result<Vec<Vec<f64>>>,
    progress: &Progress,
) -> Result<Scaling> {
    if let Gamma::Fixed(gamma) = options.gamma {
        return Scaling::fixed(gamma);
    }
    let correlations = correlations()?;
    let bytes = correlations.len().pow(2) * size_of::<f64>();
    let scaling = progress.kept(
        &(),
        (correlations, rows, options.seed),
        |_| bytes,
        |(), (correlations, rows, seed), progress| {
            // Drawing and ranking a value costs as much as comparing it with 100 other series.
            let work = Work::steps([REPLICATES, *rows, correlations.len(), 100 + correlations.len()], 4.0);
            progress.afford(
                work,
                "Simulating γ",
                naming!("Give γ a value " Gamma ", or select fewer series " Columns ""),
            )?;
            progress.begin("Simulating γ", REPLICATES)?;
            let ratio = NullLaw::simulate(correlations, *rows, REPLICATES, *seed, progress)?.ratio();
            Ok(Scaling { gamma: (ratio.value - 1.0).max(0.0), simulated: Some(ratio) })
        },
    )?;
    Ok(*scaling)
}

/// One basket of `size` series that all have the panel's mean absolute correlation.
///
/// Turning a series over changes no Λ, so signs must not cancel in the mean.
pub fn typical_basket(ranking: &Ranking, size: usize) -> Vec<Vec<f64>> {
    let series = ranking.distinct();
    let pairs = series.iter().enumerate().flat_map(|(place, &i)| series[..place].iter().map(move |&j| (i, j)));
    let sizes: Vec<f64> = pairs.map(|(i, j)| ranking.correlation(i, j).abs()).collect();
    equal_correlations(size, summary::mean(&sizes).min(0.999))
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
            let known = Profile::of(&Scores::of_uniforms(&sample), model, Tolerance::FINE, &inner)?;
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
