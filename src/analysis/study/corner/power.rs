//! How often the two-sided test rejects: the paper's table 3 at 5%, and its figure 1.

use rand::Rng;

use super::printed::{CASES, Case, Family, TEST_SHARES};
use super::sample;
use crate::analysis::bearbull::{self, Alternative};
use crate::analysis::study::{Comparison, Options, Size};
use crate::analysis::{Estimate, Estimator};
use crate::copula::Copula;
use crate::stats::random::{derive, replicate};
use crate::{Progress, Result};

pub const ROWS: usize = 2500;
pub const ALPHA: f64 = 0.05;
/// p = q for the mixtures.
pub const MIXTURE_SHARE: f64 = 0.5;
/// Spearman's rho of both parts of a mixture.
const MIXTURE_RHO: f64 = 0.5;

pub struct Power {
    pub design: Design,
    pub cases: Vec<Rejections>,
    /// Rejections over all the copulas with equal corners, at the first share, with the corrected estimator.
    pub size: Estimate,
    pub clayton_mixture: Vec<Mixed>,
    pub gumbel_mixture: Vec<Mixed>,
}

#[derive(Clone, Copy)]
pub struct Design {
    pub samples: usize,
    pub resamples: usize,
    pub shares: &'static [f64],
}

/// One copula at one share, with both estimators on the same samples.
pub struct Rejections {
    pub case: &'static Case,
    pub share: f64,
    pub corrected: Comparison,
    pub paper: Comparison,
}

pub struct Mixed {
    /// The share of rows that are not Gaussian.
    pub weight: f64,
    pub rejected: Estimate,
}

pub fn power(options: Options, progress: &Progress) -> Result<Power> {
    let (design, steps) = match options.size {
        Size::Quick => (Design { samples: 200, resamples: 160, shares: &TEST_SHARES[..1] }, 5),
        Size::Paper => (Design { samples: 1000, resamples: 1000, shares: &TEST_SHARES }, 10),
    };
    progress.begin("Testing simulated pairs", design.samples * (CASES.len() + 2 * (steps + 1)))?;
    let mut cases = Vec::new();
    for (part, case) in (2..).zip(&CASES) {
        cases.extend(measure(case, design, derive(options.seed, part), progress)?);
    }
    let equal = cases.iter().filter(|found| found.case.family.is_symmetric() && found.share == design.shares[0]);
    let rates: Vec<f64> = equal.map(|found| found.corrected.ours.value).collect();
    let hits = (rates.iter().sum::<f64>() * design.samples as f64).round() as usize;

    let mixture = |part: u64, copula: fn(usize, f64, f64) -> Result<Copula>| {
        let design = Design { shares: &[MIXTURE_SHARE], ..design };
        let mixed = |step: usize| {
            let (weight, seed) = (step as f64 / steps as f64, derive(derive(options.seed, part), step as u64));
            let [rates] = rejected(&copula(2, weight, MIXTURE_RHO)?, [Estimator::Corrected], design, seed, progress)?;
            Ok(Mixed { weight, rejected: rates[0] })
        };
        (0..=steps).map(mixed).collect::<Result<Vec<Mixed>>>()
    };
    Ok(Power {
        design,
        cases,
        size: Estimate::share(hits, rates.len() * design.samples),
        clayton_mixture: mixture(0, Copula::clayton_gaussian)?,
        gumbel_mixture: mixture(1, Copula::gumbel_gaussian)?,
    })
}

/// The design's shares must be the first of the paper's.
pub fn measure(case: &'static Case, design: Design, seed: u64, progress: &Progress) -> Result<Vec<Rejections>> {
    let [corrected, paper] =
        rejected(&case.copula()?, [Estimator::Corrected, Estimator::Paper], design, seed, progress)?;
    let at = |(level, &share): (usize, &f64)| {
        // A separate implementation gave the power against the weakest Clayton copula.
        let is_checked = case.family == Family::Clayton && case.parameter < 1.0 && level == 0;
        let compare = |ours: Estimate, paper: Option<f64>, checked: f64| {
            let reference = if case.family.is_symmetric() { Some(ALPHA) } else { is_checked.then_some(checked) };
            Comparison { quantity: case.label(share), ours, paper, reference }
        };
        let corrected = compare(corrected[level], None, 0.77);
        Rejections { case, share, corrected, paper: compare(paper[level], Some(case.rejected[level]), 0.73) }
    };
    Ok(design.shares.iter().enumerate().map(at).collect())
}

/// For each estimator and each share, the part of the samples in which the test rejects.
fn rejected<const N: usize>(
    copula: &Copula,
    estimators: [Estimator; N],
    design: Design,
    seed: u64,
    progress: &Progress,
) -> Result<[Vec<Estimate>; N]> {
    let curves = replicate(design.samples, seed, progress, |generator| {
        let (panel, seed) = (sample(copula, ROWS, generator, progress)?, generator.next_u64());
        let curve = |&estimator: &Estimator| {
            let options = bearbull::Options { resamples: design.resamples, estimator, seed, ..Default::default() };
            bearbull::curve(&panel, design.shares, &options, &progress.nested())
        };
        estimators.iter().map(curve).collect::<Result<Vec<_>>>()
    })?;
    let rate = |estimator: usize, level: usize| {
        let hits = curves.iter().filter(|curves| curves[estimator][level].shows(Alternative::Different, ALPHA));
        Estimate::share(hits.count(), design.samples)
    };
    Ok(std::array::from_fn(|estimator| (0..design.shares.len()).map(|level| rate(estimator, level)).collect()))
}
