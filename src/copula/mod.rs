//! Copula families: sampling, densities and their measures of dependence.

mod build;
mod clayton;
mod elliptical;
mod fgm;
mod frank;
mod gaussian;
mod gumbel;
mod law;
mod mixture;
mod nested;
mod recipe;
pub mod scenario;
mod student;
mod survival;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use self::elliptical::Correlations;
use self::law::{Law, inside};
pub use self::recipe::{Family, Recipe};
use crate::stats::random::{Generator, stream};

/// A joint law of series that are each uniform between 0 and 1: their dependence, with nothing else.
///
/// The density, the distribution function and the measures of dependence are those of the first two series.
///
/// ```
/// use comove::copula::Copula;
///
/// let copula = Copula::clayton(3, 2.0)?;
/// assert_eq!(copula.kendall_tau(), 0.5);
/// let columns = copula.sample(1000, 7);
/// assert_eq!((columns.len(), columns[0].len()), (3, 1000));
/// # Ok::<(), comove::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Copula {
    dimension: usize,
    law: Arc<dyn Law>,
}

impl Copula {
    /// The number of series.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// One column of `rows` values for each series, all strictly between 0 and 1.
    ///
    /// Each row has a random stream of its own. So with one seed a longer sample extends a shorter one, and the
    /// points move smoothly as the parameters do.
    pub fn sample(&self, rows: usize, seed: u64) -> Vec<Vec<f64>> {
        self.columns(rows, |place, row| self.draw_row(&mut stream(seed, place as u64), row))
    }

    /// The density of the first pair; 0 outside the open unit square, and NaN only if `u` or `v` is.
    pub fn density(&self, u: f64, v: f64) -> f64 {
        if u.is_nan() || v.is_nan() {
            return f64::NAN;
        }
        if [u, v].iter().any(|&value| value <= 0.0 || value >= 1.0) {
            return 0.0;
        }
        self.log_density(self.score(u), self.score(v)).exp()
    }

    /// C(u, v), the chance that the first series is at most `u` and the second at most `v`, to an absolute 1e-9.
    pub fn distribution(&self, u: f64, v: f64) -> f64 {
        if u.is_nan() || v.is_nan() {
            return f64::NAN;
        }
        let (u, v) = (u.clamp(0.0, 1.0), v.clamp(0.0, 1.0));
        if u.min(v) == 0.0 || u.max(v) == 1.0 {
            return u.min(v);
        }
        // No copula leaves these bounds, but rounding can.
        self.law.distribution(inside(u), inside(v)).max(u + v - 1.0).clamp(0.0, u.min(v))
    }

    /// The first pair's correlation if the copula is Gaussian or t, and otherwise its θ.
    pub fn parameter(&self) -> f64 {
        self.law.parameter()
    }

    /// Kendall's τ of the first pair.
    pub fn kendall_tau(&self) -> f64 {
        self.law.tau()
    }

    /// Spearman's rho of the first pair; by quadrature, to 1e-8, where it has no closed form.
    pub fn spearman_rho(&self) -> f64 {
        self.law.rho()
    }

    /// The lower tail coefficient λ: the limit of C(p, p)/p as p falls to 0.
    pub fn lower_tail(&self) -> f64 {
        self.law.lower_tail()
    }

    /// The upper tail coefficient λ: the lower one of the [survival](Self::survival) copula.
    pub fn upper_tail(&self) -> f64 {
        self.law.upper_tail()
    }

    /// Like [`sample`](Self::sample), from one running stream.
    pub(crate) fn draw(&self, rows: usize, generator: &mut Generator) -> Vec<Vec<f64>> {
        self.columns(rows, |_, row| self.draw_row(generator, row))
    }

    /// Fills a row of [`dimension`](Self::dimension) values.
    pub(crate) fn draw_row(&self, generator: &mut Generator, row: &mut [f64]) {
        self.law.draw(generator, row);
        row.iter_mut().for_each(|u| *u = inside(*u));
    }

    /// The part of the density's work that needs one coordinate only. It depends on the family and ν alone.
    pub(crate) fn score(&self, u: f64) -> f64 {
        self.law.score(inside(u))
    }

    /// The log-density of the first pair at two [scores](Self::score).
    pub(crate) fn log_density(&self, x: f64, y: f64) -> f64 {
        self.law.log_density(x, y)
    }

    fn columns(&self, rows: usize, mut fill: impl FnMut(usize, &mut [f64])) -> Vec<Vec<f64>> {
        let mut columns: Vec<Vec<f64>> = (0..self.dimension).map(|_| Vec::with_capacity(rows)).collect();
        let mut row = vec![0.0; self.dimension];
        for place in 0..rows {
            fill(place, &mut row);
            columns.iter_mut().zip(&row).for_each(|(column, &value)| column.push(value));
        }
        columns
    }
}
