//! The log-likelihood of the t copula at one ν, for many baskets in one pass over the rows.

use super::scores::{LANES, Scores, Tile};
use crate::stats::correlation::Correlation;
use crate::stats::student::ln_gamma_step;
use crate::stats::vector;
use crate::{Progress, Result};

/// The rows multiplied together before one logarithm is taken. Eight factors may each reach 1e38 without overflow.
const FACTORS: usize = 8;

/// Some series of the data, with their correlation matrix.
pub struct Model {
    series: Vec<usize>,
    /// The lower triangle of the inverse Cholesky factor, row by row.
    whitener: Vec<f64>,
    ln_determinant: f64,
}

impl Model {
    pub fn new(series: Vec<usize>, correlation: &Correlation) -> Self {
        let mut whitener: Vec<f64> = Vec::with_capacity(series.len() * (series.len() + 1) / 2);
        for i in 0..series.len() {
            let (factor, start) = (correlation.factor_row(i), whitener.len());
            whitener.resize(start + i + 1, 0.0);
            let (earlier, row) = whitener.split_at_mut(start);
            row[i] = 1.0 / factor[i];
            for j in 0..i {
                let weight = factor[j] / factor[i];
                row.iter_mut().zip(&earlier[j * (j + 1) / 2..][..=j]).for_each(|(own, other)| *own -= weight * other);
            }
        }
        Self { series, whitener, ln_determinant: correlation.ln_determinant() }
    }

    fn margin(series: usize) -> Self {
        Self { series: vec![series], whitener: vec![1.0], ln_determinant: 0.0 }
    }

    /// Σ ln(1 + aᵀΣ⁻¹a) over a block of rows, which holds `width` tiles for each of its factors.
    #[inline(always)]
    fn sum_of_logs(&self, block: &[Tile<f64>], width: usize) -> f64 {
        let mut product = [1.0; LANES];
        if let (&[first, second], &[_, cross, own]) = (&self.series[..], &self.whitener[..]) {
            // Pairs are the commonest baskets, and too short for the loops below to pay.
            for tiles in block.chunks_exact(width) {
                let (x, y) = (&tiles[first], &tiles[second]);
                for lane in 0..LANES {
                    let white = cross * x[lane] + own * y[lane];
                    product[lane] *= 1.0 + x[lane] * x[lane] + white * white;
                }
            }
        } else {
            for tiles in block.chunks_exact(width) {
                let (mut distance, mut start) = ([1.0; LANES], 0);
                for length in 1..=self.series.len() {
                    let mut white = [0.0; LANES];
                    for (weight, &series) in self.whitener[start..start + length].iter().zip(&self.series) {
                        let x = &tiles[series];
                        for lane in 0..LANES {
                            white[lane] += weight * x[lane];
                        }
                    }
                    for lane in 0..LANES {
                        distance[lane] += white[lane] * white[lane];
                    }
                    start += length;
                }
                for lane in 0..LANES {
                    product[lane] *= distance[lane];
                }
            }
        }
        for value in &mut product {
            *value = vector::ln(*value);
        }
        let mut sums = [0.0; 8];
        for part in product.as_chunks::<8>().0 {
            for lane in 0..8 {
                sums[lane] += part[lane];
            }
        }
        sums.iter().sum()
    }
}

/// L(ν) of each model. All have the same number of series.
pub fn log_likelihoods(scores: &Scores, models: &[&Model], nu: f64, progress: &Progress) -> Result<Vec<f64>> {
    let (table, width) = (scores.quantiles(nu), scores.width);
    let margins: Vec<Model> = (0..width).map(Model::margin).collect();
    let all: Vec<&Model> = margins.iter().chain(models.iter().copied()).collect();
    let mut sums = vec![0.0; all.len()];
    let mut block = vec![[0.0; LANES]; FACTORS * width];
    for levels in scores.tiles.chunks(FACTORS * width) {
        progress.check()?;
        for (tile, levels) in block.iter_mut().zip(levels) {
            tile.iter_mut().zip(levels).for_each(|(value, &level)| *value = table[level as usize]);
        }
        vector::widest(
            #[inline(always)]
            || {
                for (sum, model) in sums.iter_mut().zip(&all) {
                    *sum += model.sum_of_logs(&block[..levels.len()], width);
                }
            },
        );
    }
    let size = models.first().map_or(0, |model| model.series.len());
    let constant = log_constant(size, nu);
    let total = |(model, joint): (&&Model, &f64)| {
        let margins: f64 = model.series.iter().map(|&series| sums[series]).sum();
        scores.rows as f64 * (constant - 0.5 * model.ln_determinant)
            + 0.5 * ((nu + 1.0) * margins - (nu + size as f64) * joint)
    };
    Ok(models.iter().zip(&sums[width..]).map(total).collect())
}

/// ln Γ((ν+d)/2) + (d−1) ln Γ(ν/2) − d ln Γ((ν+1)/2) for d series, in half steps that each stay small for a large ν.
pub fn log_constant(size: usize, nu: f64) -> f64 {
    let step = |k: f64| ln_gamma_step((nu + k) / 2.0) - ln_gamma_step(nu / 2.0) + 0.5 * (k / nu).ln_1p();
    (1..size).map(|k| step(k as f64)).sum()
}
