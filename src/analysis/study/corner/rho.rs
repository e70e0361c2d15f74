//! Rho in both corners of each family, from long samples: the paper's tables 1 and 2.

use super::printed::{CASES, Case, Family, RHO_SHARES};
use super::sample;
use crate::analysis::Estimate;
use crate::analysis::bearbull::reference::gaussian_corner_rho;
use crate::analysis::bearbull::{self, CornerRho, Pair};
use crate::analysis::study::{Comparison, Options, Size};
use crate::stats::random::{derive, replicate};
use crate::{Progress, Result};

pub struct ByFamily {
    pub samples: usize,
    pub rows: usize,
    pub cases: Vec<FamilyRho>,
}

/// One copula, with a comparison for each of the paper's shares.
pub struct FamilyRho {
    pub case: &'static Case,
    pub lower: Vec<Comparison>,
    pub upper: Vec<Comparison>,
}

pub fn by_family(options: Options, progress: &Progress) -> Result<ByFamily> {
    // The paper's 1,000 samples of a million rows for each copula would take about an hour.
    let (samples, rows) = match options.size {
        Size::Quick => (24, 25_000),
        Size::Paper => (20, 1_000_000),
    };
    progress.begin("Sampling each family", CASES.len() * samples)?;
    let cases =
        (0..).zip(&CASES).map(|(part, case)| measure(case, samples, rows, derive(options.seed, part), progress));
    Ok(ByFamily { samples, rows, cases: cases.collect::<Result<_>>()? })
}

pub fn measure(case: &'static Case, samples: usize, rows: usize, seed: u64, progress: &Progress) -> Result<FamilyRho> {
    let copula = case.copula()?;
    let plain = bearbull::Options { resamples: 0, ..bearbull::Options::default() };
    let curves = replicate(samples, seed, progress, |generator| {
        bearbull::curve(&sample(&copula, rows, generator, progress)?, &RHO_SHARES, &plain, &progress.for_replicates())
    })?;
    let compare = |corner: fn(&Pair) -> CornerRho, printed: [f64; 4], clayton: Option<f64>| {
        let at = |level: usize| {
            let values: Vec<f64> = curves.iter().filter_map(|curve| corner(&curve[level]).rho).collect();
            let reference = match case.family {
                Family::Gaussian => gaussian_corner_rho(case.parameter, RHO_SHARES[level]),
                Family::Clayton => clayton,
                Family::Student | Family::Gumbel => None,
            };
            let quantity = case.label(RHO_SHARES[level]);
            Comparison { quantity, ours: Estimate::mean_of(&values), paper: Some(printed[level]), reference }
        };
        (0..RHO_SHARES.len()).map(at).collect()
    };
    // Every lower corner of Clayton's copula is that copula again.
    let lower = compare(|pair| pair.lower, case.lower, Some(copula.spearman_rho()));
    Ok(FamilyRho { case, lower, upper: compare(|pair| pair.upper, case.upper, None) })
}
