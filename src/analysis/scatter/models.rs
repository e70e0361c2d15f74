//! The two copulas that a pair is set beside, and their clouds.

use std::sync::Arc;

use super::scale::Scale;
use crate::analysis::tails;
use crate::copula::Copula;
use crate::data::Panel;
use crate::setting::WIDEN_DATES;
use crate::stats::random::stream;
use crate::stats::ranks::ascending_order;
use crate::stats::summary::sorted;
use crate::{Progress, Result};

pub const METHOD: &str = "The scatter";
/// As for the tail test, whose fit this uses.
const FEWEST_ROWS: usize = 20;

/// The Gaussian and t copulas of a pair, and one sample of each.
pub struct Models {
    /// sin(πτ/2), which both copulas have.
    pub correlation: f64,
    pub nu: f64,
    pub(super) gaussian: Model,
    pub(super) student: Model,
}

pub(super) struct Model {
    pub copula: Copula,
    /// For each series, the sample's rows from its smallest value to its largest.
    orders: [Vec<u32>; 2],
}

/// The two coordinates of each row.
pub type Cloud = [Vec<f64>; 2];

/// The pair and its two models on one scale.
pub struct Clouds {
    pub observed: Cloud,
    pub gaussian: Cloud,
    pub student: Cloud,
    /// Each series' coordinates, ascending. All three clouds have the same.
    pub margins: Cloud,
}

impl Models {
    pub fn of(pair: &Panel, seed: u64, progress: &Progress) -> Result<Arc<Self>> {
        pair.kept(seed, progress, |pair, &seed, progress| Self::fit(pair, seed, progress))
    }

    fn fit(pair: &Panel, seed: u64, progress: &Progress) -> Result<Self> {
        pair.require(METHOD, FEWEST_ROWS, WIDEN_DATES)?;
        let fit = tails::run(pair, &tails::Options::default(), progress)?;
        let (correlation, nu) = (fit.correlations()[0][1], fit.nu);
        progress.begin("Simulating", 2 * pair.rows())?;
        let (gaussian, student) = rayon::join(
            || Model::new(Copula::gaussian(2, correlation)?, pair.rows(), seed, progress),
            || Model::new(Copula::student(2, correlation, nu)?, pair.rows(), seed, progress),
        );
        Ok(Self { correlation, nu, gaussian: gaussian?, student: student? })
    }

    pub fn clouds(&self, pair: &Panel, scale: Scale) -> Clouds {
        let observed = [0, 1].map(|series| scale.apply(pair.column(series)));
        let margins = observed.each_ref().map(|values| sorted(values));
        Clouds { gaussian: self.gaussian.cloud(&margins), student: self.student.cloud(&margins), observed, margins }
    }
}

impl Model {
    /// Both models draw a row from the same stream, so that their clouds differ by the copula and not by luck.
    fn new(copula: Copula, rows: usize, seed: u64, progress: &Progress) -> Result<Self> {
        let draw = |row: u64| {
            let mut point = [0.0; 2];
            copula.draw_row(&mut stream(seed, row), &mut point);
            progress.advance(1).map(|()| (point[0], point[1]))
        };
        let (first, second): (Vec<f64>, Vec<f64>) = (0..rows as u64).map(draw).collect::<Result<_>>()?;
        Ok(Self { orders: [ascending_order(&first), ascending_order(&second)], copula })
    }

    /// The k-th smallest simulated value becomes the k-th smallest observed one.
    fn cloud(&self, margins: &Cloud) -> Cloud {
        [0, 1].map(|series| {
            let mut values = vec![0.0; margins[series].len()];
            self.orders[series].iter().zip(&margins[series]).for_each(|(&row, &value)| values[row as usize] = value);
            values
        })
    }
}
