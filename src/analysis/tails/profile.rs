//! The whole curve of the log-likelihood against ν, from its values at a few nodes.

use rayon::prelude::*;

use super::likelihood::{Model, log_likelihoods};
use super::scores::Scores;
use super::{GAUSSIAN_NU, LEAST_NU};
use crate::stats::chebyshev::{self, Chebyshev};
use crate::stats::optimise::{Maximum, maximise};
use crate::{Progress, Result};

/// The curve is interpolated in ln(1/ν + SHIFT). It bends most near 1/ν = 0, and this spreads that end out.
const SHIFT: f64 = 0.05;
/// Enough for most pairs. The degree doubles for the models whose curve needs more.
const FIRST_DEGREE: usize = 12;
const LAST_DEGREE: usize = 96;

/// The nodes that every curve takes, each a step of the progress.
pub const STEPS: usize = FIRST_DEGREE + 1;

/// The error allowed in the log-likelihood of up to 2,500 rows. It grows with the rows, as the log-likelihood does.
#[derive(Clone, Copy)]
pub struct Tolerance(f64);

impl Tolerance {
    /// For a figure that is shown.
    pub const FINE: Self = Self(1e-4);
    /// For a simulated Λ that is only compared with the data's. It saves half the nodes of a long panel.
    pub const ROUGH: Self = Self(1e-2);
}

/// The log-likelihood for every ν from 2 to 10⁵, with the correlation matrix held fixed.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    curve: Chebyshev,
    /// In the curve's own coordinate.
    best: Maximum,
}

impl Profile {
    /// The profile of each model. A model's profile does not depend on which others are computed with it.
    pub fn of_each(scores: &Scores, models: &[Model], tolerance: Tolerance, progress: &Progress) -> Result<Vec<Self>> {
        let tolerance = tolerance.0 * (scores.rows as f64 / 2500.0).max(1.0);
        let mut profiles: Vec<Option<Self>> = vec![None; models.len()];
        let mut pending: Vec<(usize, Vec<f64>)> = (0..models.len()).map(|model| (model, Vec::new())).collect();
        let mut degree = FIRST_DEGREE;
        while !pending.is_empty() {
            let first = degree == FIRST_DEGREE;
            let chosen: Vec<&Model> = pending.iter().map(|&(model, _)| &models[model]).collect();
            let at_node = |index: usize| {
                progress.advance(first.into())?;
                log_likelihoods(scores, &chosen, nu_at(chebyshev::node(index, degree)), progress)
            };
            let new_nodes = (0..=degree).into_par_iter().filter(|index| first || index % 2 == 1);
            let fresh: Vec<Vec<f64>> = new_nodes.map(at_node).collect::<Result<_>>()?;
            let refine = |(place, (_, values)): (usize, &mut (usize, Vec<f64>))| {
                let value = |index: usize| match (first, index % 2) {
                    (true, _) => fresh[index][place],
                    (false, 0) => values[index / 2],
                    (false, _) => fresh[index / 2][place],
                };
                *values = (0..=degree).map(value).collect();
                let curve = Chebyshev::through(values);
                (curve.error() <= tolerance || degree == LAST_DEGREE).then(|| Self::new(curve, values))
            };
            let finished: Vec<Option<Self>> = pending.par_iter_mut().enumerate().map(refine).collect();
            pending.iter().zip(finished).for_each(|(&(model, _), profile)| profiles[model] = profile);
            pending.retain(|&(model, _)| profiles[model].is_none());
            degree *= 2;
        }
        Ok(profiles.into_iter().flatten().collect())
    }

    pub fn of(scores: &Scores, model: Model, tolerance: Tolerance, progress: &Progress) -> Result<Self> {
        Ok(Self::of_each(scores, &[model], tolerance, progress)?.swap_remove(0))
    }

    /// Searches between the neighbours of the best node, so that a lesser peak elsewhere cannot mislead.
    fn new(curve: Chebyshev, values: &[f64]) -> Self {
        let degree = values.len() - 1;
        let peak = (0..=degree).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
        let [low, high] = [(peak + 1).min(degree), peak.saturating_sub(1)].map(|index| chebyshev::node(index, degree));
        Self { best: maximise(|place| curve.at(place), low, high, 1e-7), curve }
    }

    /// The ν of the largest likelihood; exactly an end of the range if it lies there.
    pub fn nu(&self) -> f64 {
        nu_at(self.best.at)
    }

    pub fn maximum(&self) -> f64 {
        self.best.value
    }

    pub fn at(&self, nu: f64) -> f64 {
        self.curve.at(place_of(nu))
    }

    /// Λ(ν₀).
    pub fn statistic(&self, nu: f64) -> f64 {
        (2.0 * (self.maximum() - self.at(nu))).max(0.0)
    }

    /// The lowest and highest ν₀ around the estimate at which Λ stays within `critical`.
    pub fn within(&self, critical: f64) -> [f64; 2] {
        let inside = |place: f64| 2.0 * (self.maximum() - self.curve.at(place)) <= critical;
        [1.0, -1.0].map(|end| {
            let (mut near, mut far) = (self.best.at, end);
            if !inside(end) {
                for _ in 0..50 {
                    let middle = (near + far) / 2.0;
                    *(if inside(middle) { &mut near } else { &mut far }) = middle;
                }
            }
            nu_at(far)
        })
    }
}

fn shifted(nu: f64) -> f64 {
    (1.0 / nu + SHIFT).ln()
}

/// From −1 at the Gaussian to 1 at ν = 2.
fn place_of(nu: f64) -> f64 {
    2.0 * (shifted(nu) - shifted(GAUSSIAN_NU)) / (shifted(LEAST_NU) - shifted(GAUSSIAN_NU)) - 1.0
}

fn nu_at(place: f64) -> f64 {
    match place {
        ..=-1.0 => GAUSSIAN_NU,
        1.0.. => LEAST_NU,
        _ => {
            let log = shifted(GAUSSIAN_NU) + (place + 1.0) / 2.0 * (shifted(LEAST_NU) - shifted(GAUSSIAN_NU));
            1.0 / (log.exp() - SHIFT)
        }
    }
}
