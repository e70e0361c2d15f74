//! How often the tests reject: the paper's tables 3 to 5, and its figure 1.

use rand::Rng;

use super::printed::{ALTERNATIVES, CASES, Case, Family, LEVELS, TEST_SHARES};
use super::sample;
use crate::analysis::bearbull::{self, Alternative, Pair};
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
    /// The two-sided test at [`ALPHA`].
    pub corrected: Comparison,
    pub paper: Comparison,
    /// With the paper's estimator, for each of [`ALTERNATIVES`] and [`LEVELS`].
    pub tables: [[Comparison; 3]; 3],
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
            let [tests] = tested(&copula(2, weight, MIXTURE_RHO)?, [Estimator::Corrected], design, seed, progress)?;
            Ok(Mixed { weight, rejected: rate(&tests[0], Alternative::Different, ALPHA) })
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
    let [corrected, paper] = tested(&case.copula()?, [Estimator::Corrected, Estimator::Paper], design, seed, progress)?;
    let at = |(level, &share): (usize, &f64)| {
        // A separate implementation gave the power against the weakest Clayton copula.
        let is_checked = case.family == Family::Clayton && case.parameter < 1.0 && level == 0;
        let compare = |ours: Estimate, paper: Option<f64>, checked: f64| {
            let reference = if case.family.is_symmetric() { Some(ALPHA) } else { is_checked.then_some(checked) };
            Comparison { quantity: case.label(share), ours, paper, reference }
        };
        let in_table = |alternative: usize, alpha: usize| Comparison {
            quantity: case.label(share),
            ours: rate(&paper[level], ALTERNATIVES[alternative], LEVELS[alpha]),
            paper: case.rejected(alternative, level, alpha),
            reference: None,
        };
        let two_sided = |tests: &[Pair]| rate(tests, Alternative::Different, ALPHA);
        Rejections {
            case,
            share,
            corrected: compare(two_sided(&corrected[level]), None, 0.77),
            paper: compare(two_sided(&paper[level]), case.rejected(0, level, 1), 0.73),
            tables: std::array::from_fn(|alternative| std::array::from_fn(|alpha| in_table(alternative, alpha))),
        }
    };
    Ok(design.shares.iter().enumerate().map(at).collect())
}

impl Power {
    /// How many of the figures of tables 3 to 5 differ from the paper's by more than chance, and of how many.
    pub fn disagreements(&self) -> [usize; 2] {
        let all = || self.cases.iter().flat_map(|found| found.tables.iter().flatten());
        let printed_error = |rate: f64| (rate * (1.0 - rate) / 1000.0).sqrt();
        [all().filter(|figure| figure.departs(figure.paper.map_or(0.0, printed_error))).count(), all().count()]
    }
}

fn rate(tests: &[Pair], alternative: Alternative, alpha: f64) -> Estimate {
    Estimate::share(tests.iter().filter(|test| test.shows(alternative, alpha)).count(), tests.len())
}

/// For each estimator and each share, the test of every sample.
fn tested<const N: usize>(
    copula: &Copula,
    estimators: [Estimator; N],
    design: Design,
    seed: u64,
    progress: &Progress,
) -> Result<[Vec<Vec<Pair>>; N]> {
    let curves = replicate(design.samples, seed, progress, |generator| {
        let (panel, seed) = (sample(copula, ROWS, generator, progress)?, generator.next_u64());
        let curve = |&estimator: &Estimator| {
            let options = bearbull::Options { resamples: design.resamples, estimator, seed, ..Default::default() };
            bearbull::curve(&panel, design.shares, &options, &progress.for_replicates())
        };
        estimators.iter().map(curve).collect::<Result<Vec<_>>>()
    })?;
    let tests = |estimator: usize, level: usize| curves.iter().map(|curves| curves[estimator][level]).collect();
    Ok(std::array::from_fn(|estimator| (0..design.shares.len()).map(|level| tests(estimator, level)).collect()))
}
