//! Eigenvalues and eigenvectors of a symmetric matrix, by Householder's reflections and the implicit QL method.
//!
//! nalgebra's decomposition cannot be cancelled, so it serves as the plain twin in the tests.

use crate::stats::vector::widest;
use crate::{Error, Progress, Result};

/// Each eigenvalue takes two or three sweeps.
const MOST_SWEEPS: usize = 60;

/// In no particular order.
pub struct Eigen {
    pub values: Vec<f64>,
    /// One of unit length for each value.
    pub vectors: Vec<Vec<f64>>,
}

impl Eigen {
    /// From `size` × `size` entries of about unit size.
    pub fn of(size: usize, entries: &[f64], progress: &Progress) -> Result<Self> {
        let mut rows: Vec<Vec<f64>> = entries.chunks(size).map(<[f64]>::to_vec).collect();
        let mut vectors: Vec<Vec<f64>> = (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect();
        // The entries beside the diagonal of the tridiagonal form, and a last one to spare.
        let mut beside = vec![0.0; size];
        for next in 1..size {
            progress.check()?;
            let column = rows[next - 1][next..].to_vec();
            beside[next - 1] = reflect(column, &mut rows[next..], &mut vectors[next..]);
        }
        let mut eigen = Self { values: (0..size).map(|i| rows[i][i]).collect(), vectors };

        let largest = eigen.values.iter().chain(&beside).fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
        for first in 0..size {
            for sweeps in 0.. {
                let last = (first..size).find(|&i| beside[i].abs() <= f64::EPSILON * largest).unwrap_or(size - 1);
                if last == first {
                    break;
                }
                if sweeps == MOST_SWEEPS {
                    return Err(Error::UnsuitableData("The correlation matrix could not be repaired.".into()));
                }
                progress.check()?;
                eigen.sweep(&mut beside, first, last);
            }
        }
        Ok(eigen)
    }

    /// Rotates the rows from `last` up to `first`, with Wilkinson's shift, so that `beside[first]` shrinks.
    fn sweep(&mut self, beside: &mut [f64], first: usize, last: usize) {
        let values = &mut self.values;
        let ratio = (values[first + 1] - values[first]) / (2.0 * beside[first]);
        let mut pivot = values[last] - values[first] + beside[first] / (ratio + ratio.hypot(1.0).copysign(ratio));
        let (mut sin, mut cos, mut moved) = (1.0, 1.0, 0.0);
        for i in (first..last).rev() {
            let (bulge, kept) = (sin * beside[i], cos * beside[i]);
            let length = bulge.hypot(pivot);
            beside[i + 1] = length;
            (sin, cos) = if length.is_normal() { (bulge / length, pivot / length) } else { (0.0, 1.0) };
            let lower = values[i + 1] - moved;
            let turn = (values[i] - lower) * sin + 2.0 * cos * kept;
            moved = sin * turn;
            values[i + 1] = lower + moved;
            pivot = cos * turn - kept;
            let (earlier, later) = self.vectors.split_at_mut(i + 1);
            rotate(&mut earlier[i], &mut later[0], sin, cos);
        }
        values[first] -= moved;
        (beside[first], beside[last]) = (pivot, 0.0);
    }
}

/// Applies the reflection that leaves `column` only a first entry to the square at the end of `rows`, on both sides,
/// and to `vectors`. Returns that entry.
fn reflect(mut column: Vec<f64>, rows: &mut [Vec<f64>], vectors: &mut [Vec<f64>]) -> f64 {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let length = dot(&column, &column).sqrt().copysign(column[0]);
    // Far below rounding, and above where its square would lose digits.
    if length.abs() < 1e-100 {
        return 0.0;
    }
    // The reflection is I − v vᵀ, with |v|² = 2.
    column[0] += length;
    let scale = (length * column[0]).sqrt();
    let normal: Vec<f64> = column.iter().map(|entry| entry / scale).collect();
    let combined = |rows: &[Vec<f64>], start: usize| {
        let mut sum = vec![0.0; rows[0].len() - start];
        rows.iter().zip(&normal).for_each(|(row, &weight)| add_multiple(&mut sum, weight, &row[start..]));
        sum
    };

    let start = rows[0].len() - normal.len();
    let mut image = combined(rows, start);
    let along = dot(&image, &normal) / 2.0;
    add_multiple(&mut image, -along, &normal);
    for (i, row) in rows.iter_mut().enumerate() {
        add_multiple(&mut row[start..], -normal[i], &image);
        add_multiple(&mut row[start..], -image[i], &normal);
    }
    let image = combined(vectors, 0);
    vectors.iter_mut().zip(&normal).for_each(|(vector, weight)| add_multiple(vector, -weight, &image));
    -length
}

/// Over the length of the shorter.
pub fn add_multiple(sum: &mut [f64], weight: f64, terms: &[f64]) {
    widest(
        #[inline(always)]
        || {
            for (sum, term) in sum.iter_mut().zip(terms) {
                *sum += weight * term;
            }
        },
    );
}

fn rotate(first: &mut [f64], second: &mut [f64], sin: f64, cos: f64) {
    widest(
        #[inline(always)]
        || {
            for (a, b) in first.iter_mut().zip(second) {
                (*a, *b) = (cos * *a - sin * *b, sin * *a + cos * *b);
            }
        },
    );
}
