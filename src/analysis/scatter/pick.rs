//! The pair that shows the most, for when none is selected.

use std::f64::consts::FRAC_PI_6;

use crate::analysis::matrix::{self, Cells};
use crate::copula::Copula;
use crate::data::{Panel, Period};
use crate::{Progress, Result};

/// Beyond this size of rho, two series are copies of each other, which no copula here can fit.
const COPIES: f64 = 0.995;

/// The places of the pair whose rho differs most between two periods.
pub fn most_changed(panel: &Panel, periods: [Period; 2], progress: &Progress) -> Result<[usize; 2]> {
    let [before, after] = periods.map(|period| rhos(panel, vec![period], progress));
    let (before, after) = (before?, after?);
    Ok(highest(before.values().filter_map(|(pair @ [a, b], rho)| Some((pair, (after.get(a, b)? - rho).abs())))))
}

/// The places of the pair whose joint falls into their worst `corner` most exceed those of a Gaussian copula.
pub fn most_joint_falls(panel: &Panel, corner: f64, progress: &Progress) -> Result<[usize; 2]> {
    let picked = progress.kept(panel, corner, size_of_val, |panel, &corner, progress| {
        let rhos = rhos(panel, Vec::new(), progress)?;
        let as_bits = |values: &[f64]| values.iter().fold(0_u64, |bits, &u| bits << 1 | u64::from(u <= corner));
        let falls: Vec<Vec<u64>> = (0..panel.width())
            .map(|series| panel.pseudo_observations(series).chunks(64).map(as_bits).collect())
            .collect();
        // One table by hundredths of rho serves any number of pairs.
        let chance = |step: i32| {
            Ok(Copula::gaussian(2, 2.0 * (FRAC_PI_6 * f64::from(step) / 100.0).sin())?.distribution(corner, corner))
        };
        let chances: Vec<f64> = (-99..=99).map(chance).collect::<Result<_>>()?;
        Ok(highest(rhos.values().filter(|(_, rho)| rho.abs() < COPIES).map(|(pair @ [a, b], rho)| {
            let observed: u32 = falls[a].iter().zip(&falls[b]).map(|(a, b)| (a & b).count_ones()).sum();
            let expected = panel.rows() as f64 * chances[(100.0 * rho + 99.0).round() as usize];
            (pair, (f64::from(observed) - expected) / (expected + 1.0).sqrt())
        })))
    });
    Ok(*picked?)
}

fn rhos(panel: &Panel, periods: Vec<Period>, progress: &Progress) -> Result<Cells> {
    let options = matrix::Options { periods, ..Default::default() };
    Ok(matrix::describe(panel, panel, &options, progress)?.periods.swap_remove(0).matrix)
}

/// The first two series if no pair has a score.
fn highest(scores: impl Iterator<Item = ([usize; 2], f64)>) -> [usize; 2] {
    scores.max_by(|a, b| a.1.total_cmp(&b.1)).map_or([0, 1], |(pair, _)| pair)
}
