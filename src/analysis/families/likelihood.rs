//! The pseudo-likelihood of a pair under any copula, and its maximum.

use rayon::prelude::*;

use crate::copula::Copula;
use crate::data::Panel;
use crate::stats::optimise::maximise;
use crate::{Progress, Result};

/// The likelihood of a duplicated series grows without bound as the correlation nears 1, so the search stops here.
pub const MOST_CORRELATION: f64 = 0.999_999;
/// Rows between two looks at the progress. Fixed, so that sums do not depend on the number of threads.
const CHUNK: usize = 1024;

/// The pseudo-observations of a pair. Both series draw on one list of levels, so each is scored only once.
pub struct RankedPair<'a> {
    /// Every U = R/(n+1) that occurs, ascending.
    levels: Vec<f64>,
    /// Each row's two places in `levels`. Sorted, so that the order of the rows cannot change a sum.
    rows: Vec<[u32; 2]>,
    progress: &'a Progress,
}

pub struct Best {
    pub copula: Copula,
    pub loglik: f64,
}

impl<'a> RankedPair<'a> {
    pub fn new(pair: &Panel, progress: &'a Progress) -> Self {
        let (first, second) = rayon::join(|| pair.doubled_ranks(0), || pair.doubled_ranks(1));
        let slots = 2 * (pair.rows() + 1);
        let mut occurs = vec![false; slots];
        first.iter().chain(&*second).for_each(|&rank| occurs[rank as usize] = true);
        let (mut levels, mut places) = (Vec::new(), vec![0; slots]);
        for rank in (0..slots).filter(|&rank| occurs[rank]) {
            places[rank] = levels.len() as u32;
            levels.push(rank as f64 / slots as f64);
        }
        let mut rows: Vec<_> = first.iter().zip(&*second).map(|(&a, &b)| [a, b].map(|r| places[r as usize])).collect();
        rows.par_sort_unstable();
        Self { levels, rows, progress }
    }

    /// The likeliest of the copulas that `build` makes from a parameter in the range. They must share their scores.
    pub fn best(&self, build: impl Fn(f64) -> Result<Copula>, [low, high]: [f64; 2]) -> Result<Best> {
        let scores = self.scores(&build(low)?)?;
        let loglik = |parameter| self.sum(&build(parameter)?, &scores);
        let at = likeliest(loglik, low, high, 1e-7)?;
        Ok(Best { copula: build(at)?, loglik: loglik(at)? })
    }

    /// One for each row, in an order that is the same for every copula.
    pub fn log_densities(&self, copula: &Copula) -> Result<Vec<f64>> {
        let scores = self.scores(copula)?;
        Ok(self.by_chunk(&self.rows, |rows| terms(copula, &scores, rows).collect::<Vec<_>>())?.concat())
    }

    fn scores(&self, copula: &Copula) -> Result<Vec<f64>> {
        Ok(self.by_chunk(&self.levels, |levels| levels.iter().map(|&u| copula.score(u)).collect::<Vec<_>>())?.concat())
    }

    fn sum(&self, copula: &Copula, scores: &[f64]) -> Result<f64> {
        Ok(self.by_chunk(&self.rows, |rows| terms(copula, scores, rows).sum::<f64>())?.iter().sum())
    }

    fn by_chunk<I: Sync, O: Send>(&self, items: &[I], work: impl Fn(&[I]) -> O + Sync) -> Result<Vec<O>> {
        items.par_chunks(CHUNK).map(|chunk| self.progress.check().map(|()| work(chunk))).collect()
    }
}

fn terms(copula: &Copula, scores: &[f64], rows: &[[u32; 2]]) -> impl Iterator<Item = f64> {
    rows.iter().map(|&[a, b]| copula.log_density(scores[a as usize], scores[b as usize]))
}

/// Searches in 1/ν, where the likelihood is close to a parabola.
pub fn best_nu(loglik: impl Fn(f64) -> Result<f64>) -> Result<f64> {
    let (least, most) = Copula::NU.into_inner();
    let nu = |inverse: f64| if inverse <= most.recip() { most } else { inverse.recip() };
    likeliest(|inverse| loglik(nu(inverse)), most.recip(), least.recip(), 1e-6).map(nu)
}

/// Where `loglik` is largest, unless it fails on the way.
fn likeliest(loglik: impl Fn(f64) -> Result<f64>, low: f64, high: f64, tolerance: f64) -> Result<f64> {
    let mut failure = None;
    let guarded = |at| match failure {
        Some(_) => f64::NAN,
        None => loglik(at).map_err(|error| failure = Some(error)).unwrap_or(f64::NAN),
    };
    let at = maximise(guarded, low, high, tolerance).at;
    failure.map_or(Ok(at), Err)
}
