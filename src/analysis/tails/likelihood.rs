//! The log-likelihood of the t copula at one ν, for many baskets in one pass over the rows.

use pulp::{Arch, Simd, WithSimd};

use super::scores::{LANES, Scores, Tile};
use crate::stats::correlation::Correlation;
use crate::stats::student::ln_gamma_step;
use crate::stats::vector;
use crate::{Progress, Result};

/// The rows that each lane multiplies together before a logarithm is taken. Eight factors may each reach 1e38 without overflow.
const FACTORS: usize = 8;
/// The vectors in flight at once, enough to hide the delay of an addition.
const GROUP: usize = 4;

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

    /// Whether the errors of ranks and of Kendall's τ are large beside what the series do not share.
    ///
    /// Those errors are largest at the extremes, so they pass for tail dependence. In simulations of Gaussian
    /// panels of 3 to 200 series, false rejections began where the trace of Σ⁻¹ reached a quarter of the rows.
    pub fn is_fragile(&self, rows: usize) -> bool {
        self.whitener.iter().map(|weight| weight * weight).sum::<f64>() > rows as f64 / 4.0
    }

    fn margin(series: usize) -> Self {
        Self { series: vec![series], whitener: vec![1.0], ln_determinant: 0.0 }
    }

    /// Σ ln(1 + aᵀΣ⁻¹a) over a block of rows, which holds `width` tiles for each of its factors.
    ///
    /// Each lane sees the same operations at any vector width, so every processor gives the same bits.
    #[inline(always)]
    fn sum_of_logs<S: Simd>(&self, simd: S, block: &[Values], width: usize) -> f64 {
        let (zero, one) = (simd.splat_f64s(0.0), simd.splat_f64s(1.0));
        let mut products = Values([1.0; LANES]);
        for (group, stored) in S::as_mut_simd_f64s(&mut products.0).0.chunks_exact_mut(GROUP).enumerate() {
            let mut product = [one; GROUP];
            if let (&[first, second], &[_, cross, own]) = (&self.series[..], &self.whitener[..]) {
                // Pairs are the commonest baskets, and too short for the loops below to pay.
                let (cross, own) = (simd.splat_f64s(cross), simd.splat_f64s(own));
                for tiles in block.chunks_exact(width) {
                    let (x, y) = (tiles[first].group::<S>(group), tiles[second].group::<S>(group));
                    for k in 0..GROUP {
                        let white = add_product(simd, simd.mul_f64s(cross, x[k]), own, y[k]);
                        let distance = add_product(simd, add_product(simd, one, x[k], x[k]), white, white);
                        product[k] = simd.mul_f64s(product[k], distance);
                    }
                }
            } else {
                for tiles in block.chunks_exact(width) {
                    let (mut distance, mut start) = ([one; GROUP], 0);
                    for length in 1..=self.series.len() {
                        let mut white = [zero; GROUP];
                        for (&weight, &series) in self.whitener[start..start + length].iter().zip(&self.series) {
                            let x = tiles[series].group::<S>(group);
                            for k in 0..GROUP {
                                white[k] = add_product(simd, white[k], simd.splat_f64s(weight), x[k]);
                            }
                        }
                        for k in 0..GROUP {
                            distance[k] = add_product(simd, distance[k], white[k], white[k]);
                        }
                        start += length;
                    }
                    for k in 0..GROUP {
                        product[k] = simd.mul_f64s(product[k], distance[k]);
                    }
                }
            }
            stored.copy_from_slice(&product);
        }
        // One logarithm usually serves the whole block.
        let lanes = &products.0;
        let eighth = |k: usize| (lanes[k] * lanes[k + 8]) * (lanes[k + 16] * lanes[k + 24]);
        let all =
            ((eighth(0) * eighth(4)) * (eighth(2) * eighth(6))) * ((eighth(1) * eighth(5)) * (eighth(3) * eighth(7)));
        if all.is_finite() { vector::ln(all) } else { lanes.iter().map(|&product| vector::ln(product)).sum() }
    }
}

#[inline(always)]
fn add_product<S: Simd>(simd: S, sum: S::f64s, a: S::f64s, b: S::f64s) -> S::f64s {
    simd.add_f64s(sum, simd.mul_f64s(a, b))
}

/// x/√ν of one series on neighbouring rows, aligned so that no vector straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Values(Tile<f64>);

impl Values {
    #[inline(always)]
    fn group<S: Simd>(&self, group: usize) -> &[S::f64s] {
        &S::as_simd_f64s(&self.0).0[group * GROUP..][..GROUP]
    }
}

/// Adds one block of rows to the sum of each model.
struct AddBlock<'a> {
    models: &'a [&'a Model],
    sums: &'a mut [f64],
    block: &'a [Values],
    width: usize,
}

impl WithSimd for AddBlock<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for (sum, model) in self.sums.iter_mut().zip(self.models) {
            *sum += model.sum_of_logs(simd, self.block, self.width);
        }
    }
}

/// L(ν) of each model. All have the same number of series.
pub fn log_likelihoods(scores: &Scores, models: &[&Model], nu: f64, progress: &Progress) -> Result<Vec<f64>> {
    let (table, width) = (scores.quantiles(nu), scores.width);
    let margins: Vec<Model> = (0..width).map(Model::margin).collect();
    let all: Vec<&Model> = margins.iter().chain(models.iter().copied()).collect();
    let mut sums = vec![0.0; all.len()];
    let mut block = vec![Values([0.0; LANES]); FACTORS * width];
    for levels in scores.tiles.chunks(FACTORS * width) {
        progress.check()?;
        for (tile, levels) in block.iter_mut().zip(levels) {
            tile.0.iter_mut().zip(levels).for_each(|(value, &level)| *value = table[level as usize]);
        }
        Arch::new().dispatch(AddBlock { models: &all, sums: &mut sums, block: &block[..levels.len()], width });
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
