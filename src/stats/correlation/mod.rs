//! Correlation matrices that are known to be positive definite.

mod eigen;

use self::eigen::{Eigen, add_multiple};
use crate::{Error, Progress, Result};

/// A series that the others explain up to this share of its variance makes the matrix singular for our purposes.
const LEAST_PIVOT: f64 = 1e-10;

/// A symmetric, positive definite matrix with ones on the diagonal, and its Cholesky factor.
#[derive(Clone, Debug, PartialEq)]
pub struct Correlation {
    size: usize,
    entries: Vec<f64>,
    /// The lower triangle, row by row.
    factor: Vec<f64>,
}

impl Correlation {
    /// From `size` × `size` entries, row by row.
    ///
    /// # Errors
    /// If they are not symmetric with ones on the diagonal, or not positive definite.
    pub fn new(size: usize, entries: Vec<f64>) -> Result<Self> {
        let refuse = |rule: &str| Error::InvalidOption(format!("A correlation matrix must {rule}."));
        if size == 0 || size.checked_mul(size) != Some(entries.len()) {
            return Err(refuse("have one row and one column for each series"));
        }
        let mirrored = |i: usize| (0..i).all(|j| (entries[i * size + j] - entries[j * size + i]).abs() < 1e-12);
        if !(0..size).all(|i| entries[i * size + i] == 1.0 && mirrored(i)) {
            return Err(refuse("be symmetric, with ones on the diagonal"));
        }
        let factor = cholesky(size, &entries).ok_or_else(|| refuse("be positive definite"))?;
        Ok(Self { size, entries, factor })
    }

    /// A positive definite matrix near symmetric `entries` that are not.
    ///
    /// A negative eigenvalue is estimation noise, so its size says how small an eigenvalue can be trusted: all
    /// smaller ones are raised to it. A floor near 0 would let those directions dominate any likelihood.
    pub(crate) fn repaired(size: usize, entries: &[f64], progress: &Progress) -> Result<Self> {
        const LEAST_EIGENVALUE: f64 = 1e-6;

        let Eigen { values, vectors } = Eigen::of(size, entries, progress)?;
        let floor = values.iter().fold(LEAST_EIGENVALUE, |floor, value| floor.max(-value));
        // Only the lower triangle is raised, and read.
        let mut raised = entries.to_vec();
        for (value, vector) in values.iter().zip(&vectors).filter(|&(&value, _)| value < floor) {
            progress.check()?;
            for (i, row) in raised.chunks_mut(size).enumerate() {
                add_multiple(&mut row[..=i], (floor - value) * vector[i], vector);
            }
        }
        let lower = |i: usize, j: usize| raised[i.max(j) * size + i.min(j)];
        let scaled = |i: usize, j: usize| lower(i, j) / (lower(i, i) * lower(j, j)).sqrt();
        let entry = |i: usize, j: usize| if i == j { 1.0 } else { scaled(i, j) };
        Self::new(size, (0..size * size).map(|cell| entry(cell / size, cell % size)).collect())
    }

    /// The number of series.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The correlation of series `i` and `j`, which must be below [`size`](Self::size).
    pub fn get(&self, i: usize, j: usize) -> f64 {
        self.entries[i * self.size..][..self.size][j]
    }

    /// Row `i` of the lower triangular L with L Lᵀ equal to this matrix: `i + 1` entries.
    pub(crate) fn factor_row(&self, i: usize) -> &[f64] {
        &self.factor[i * (i + 1) / 2..][..=i]
    }

    pub(crate) fn ln_determinant(&self) -> f64 {
        (0..self.size).map(|i| 2.0 * self.factor_row(i)[i].ln()).sum()
    }
}

/// The packed lower factor, or `None` if the matrix is not safely positive definite.
fn cholesky(size: usize, entries: &[f64]) -> Option<Vec<f64>> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut factor: Vec<f64> = Vec::with_capacity(size * (size + 1) / 2);
    for i in 0..size {
        let start = factor.len();
        for j in 0..i {
            let earlier = &factor[j * (j + 1) / 2..][..=j];
            factor.push((entries[i * size + j] - dot(&factor[start..], earlier)) / earlier[j]);
        }
        let pivot = 1.0 - dot(&factor[start..], &factor[start..]);
        factor.push((pivot > LEAST_PIVOT).then(|| pivot.sqrt())?);
    }
    Some(factor)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn equal(size: usize, rho: f64) -> Result<Correlation> {
        Correlation::new(size, (0..size * size).map(|cell| if cell % (size + 1) == 0 { 1.0 } else { rho }).collect())
    }

    #[test]
    fn the_factor_multiplies_back_and_gives_the_determinant() {
        let matrix = equal(4, 0.3).unwrap();
        for (i, j) in [(0, 0), (2, 1), (3, 0), (3, 3)] {
            let product: f64 = matrix.factor_row(i).iter().zip(matrix.factor_row(j)).map(|(a, b)| a * b).sum();
            assert!((product - matrix.get(i, j)).abs() < 1e-15);
        }
        assert!((matrix.ln_determinant() - (0.7_f64.powi(3) * 1.9).ln()).abs() < 1e-14);
    }

    #[test]
    fn refuses_what_is_not_a_correlation_matrix() {
        for rho in [1.0, -0.5, f64::NAN] {
            assert!(equal(3, rho).is_err(), "{rho}");
        }
        assert!(Correlation::new(2, vec![1.0, 0.2, 0.3, 1.0]).is_err());
        assert!(Correlation::new(2, vec![1.0]).is_err());
    }

    #[test]
    fn a_repair_is_that_of_a_plain_decomposition_and_can_be_cancelled() {
        use rand::RngExt;

        // Grains make repeated eigenvalues and exact zeros, and the coarsest copies and opposites.
        for (seed, size) in (0..60).zip([2, 3, 5, 17, 64].into_iter().cycle()) {
            let (mut generator, grain) = (crate::stats::random::stream(seed, 0), [1.0, 4.0, 1e9][seed as usize % 3]);
            let mut plain = nalgebra::DMatrix::<f64>::identity(size, size);
            for (i, j) in (0..size).flat_map(|i| (0..i).map(move |j| (i, j))) {
                let entry = if seed < 5 { 1.0 } else { f64::round(grain * generator.random_range(-1.0..1.0)) / grain };
                (plain[(i, j)], plain[(j, i)]) = (entry, entry);
            }
            let progress = Progress::default();
            let repaired = Correlation::repaired(size, plain.as_slice(), &progress).unwrap();
            progress.cancel();
            assert_eq!(Correlation::repaired(size, plain.as_slice(), &progress), Err(Error::Cancelled));

            let mut eigen = plain.symmetric_eigen();
            let floor = (-eigen.eigenvalues.min()).max(1e-6);
            eigen.eigenvalues.apply(|value| *value = value.max(floor));
            let raised = eigen.recompose();
            for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
                let expected = raised[(i, j)] / (raised[(i, i)] * raised[(j, j)]).sqrt();
                assert!((repaired.get(i, j) - expected).abs() < 1e-10, "seed {seed}");
            }
        }
    }

    #[test]
    fn a_repair_stays_near() {
        for entries in [[1.0, 0.9, 0.6, 0.9, 1.0, 0.9, 0.6, 0.9, 1.0], [1.0, 1.0, 0.3, 1.0, 1.0, 0.3, 0.3, 0.3, 1.0]] {
            assert!(Correlation::new(3, entries.to_vec()).is_err());
            let repaired = Correlation::repaired(3, &entries, &Progress::default()).unwrap();
            assert!((0..9).all(|cell| (repaired.get(cell / 3, cell % 3) - entries[cell]).abs() < 0.02));
        }
    }
}
