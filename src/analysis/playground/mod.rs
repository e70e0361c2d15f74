//! What the playground shows of one copula: a sample, the density and the tail curve, under chosen margins.

mod margins;

pub use self::margins::Margins;
use crate::copula::Copula;
use crate::stats::pearson;

/// The cells along each side of the density's grid.
pub const CELLS: usize = 64;

/// One pair of series, ready to draw.
pub struct Specimen {
    /// The pair's own copula.
    pub copula: Copula,
    pub points: Vec<[f64; 2]>,
    /// Of the points. Unlike τ, rho and λ, it changes with the margins.
    pub pearson: Option<f64>,
    /// The joint density in the middle of each cell, row after row from the lowest.
    pub density: Vec<f64>,
}

impl Specimen {
    /// `uniforms` are two columns drawn from `copula`.
    pub fn new(copula: Copula, uniforms: [&[f64]; 2], margins: Margins) -> Self {
        let [first, second] = uniforms.map(|column| margins.quantiles(column));
        let [low, high] = margins.range();
        let middles = (0..CELLS).map(|cell| low + (high - low) * (cell as f64 + 0.5) / CELLS as f64);
        let edge: Vec<(f64, f64)> = middles.map(|x| (copula.score(margins.cdf(x)), margins.density(x))).collect();
        let cell = |&(x, across): &(f64, f64), &(y, up): &(f64, f64)| copula.log_density(x, y).exp() * across * up;
        let density = edge.iter().flat_map(|y| edge.iter().map(|x| cell(x, y))).collect();
        let pearson = pearson::correlation(&first, &second);
        Self { points: first.into_iter().zip(second).map(Into::into).collect(), pearson, density, copula }
    }

    /// The chance that one series is beyond the level `p`, given that the other is: below it up to one half, and
    /// above it from there on. The two ends are the tail coefficients.
    pub fn follows(&self, p: f64) -> f64 {
        match p {
            ..=0.0 => self.copula.lower_tail(),
            ..=0.5 => self.copula.distribution(p, p) / p,
            ..1.0 => (1.0 - 2.0 * p + self.copula.distribution(p, p)) / (1.0 - p),
            _ => self.copula.upper_tail(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_density_holds_the_share_of_points_that_falls_on_it() {
        let copula = Copula::frank(4.0).unwrap();
        let columns = copula.sample(20_000, 1);
        for &margins in Margins::ALL {
            let specimen = Specimen::new(copula.clone(), [&columns[0], &columns[1]], margins);
            let [low, high] = margins.range();
            let (width, middle) = ((high - low) / CELLS as f64, low.midpoint(high));
            let lower_left = specimen.density.chunks(CELLS).take(CELLS / 2).flat_map(|row| &row[..CELLS / 2]);
            let mass = lower_left.sum::<f64>() * width * width;
            let inside = specimen.points.iter().filter(|point| point.iter().all(|x| (low..middle).contains(x)));
            assert!((mass - inside.count() as f64 / 20_000.0).abs() < 0.014, "{margins:?}: {mass}");
        }
    }
}
