//! A pair beside Gaussian and t samples of equal size, correlation and margins (Mashal and Zeevi, figure 2).

mod corners;
#[cfg(test)]
mod tests;

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use self::corners::{Corner, CornerCount, Expectation, Threshold};
use super::{Estimator, rho, tails};
use crate::copula::Copula;
use crate::data::Panel;
use crate::setting::WIDEN_DATES;
use crate::stats::random::stream;
use crate::stats::ranks::{ascending_order, pseudo_observations};
use crate::stats::summary::sorted;
use crate::stats::{normal, pearson};
use crate::{Progress, Result};

pub const METHOD: &str = "The scatter";
/// As for the tail test, whose fit this uses.
const FEWEST_ROWS: usize = 20;

/// What the axes of a cloud measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Scale {
    /// The normal quantiles of the ranks
    #[default]
    NormalScores,
    /// Ranks, as shares between 0 and 1
    Ranks,
    /// The values themselves, in standard deviations from their mean
    Returns,
}

impl Scale {
    #[cfg(any(feature = "gui", test))]
    pub const ALL: &[Self] = &[Self::NormalScores, Self::Ranks, Self::Returns];

    #[cfg(feature = "gui")]
    pub fn label(self) -> &'static str {
        match self {
            Self::NormalScores => "Normal scores",
            Self::Ranks => "Ranks",
            Self::Returns => "Standardised returns",
        }
    }

    fn apply(self, values: &[f64]) -> Vec<f64> {
        match self {
            Self::NormalScores => pseudo_observations(values).into_iter().map(normal::quantile).collect(),
            Self::Ranks => pseudo_observations(values),
            Self::Returns => pearson::standard_scores(values).unwrap_or_else(|| vec![0.0; values.len()]),
        }
    }
}

/// The Gaussian and t copulas of a pair, and one sample of each.
pub struct Models {
    /// sin(πτ/2), which both copulas have.
    pub correlation: f64,
    pub nu: f64,
    gaussian: Model,
    student: Model,
}

struct Model {
    copula: Copula,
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
    pub fn fit(pair: &Panel, seed: u64, progress: &Progress) -> Result<Self> {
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

/// Spearman's rho of these rows, ranked among themselves; `None` under three rows, or if a series is constant.
pub fn rho_of_rows(pair: &Panel, rows: Range<usize>, estimator: Estimator, progress: &Progress) -> Result<Option<f64>> {
    let part = pair.cut(rows);
    if part.require(METHOD, 3, "").is_err() {
        return Ok(None);
    }
    Ok(Some(rho::Ranked::new(&part, progress)?.overall(estimator)))
}
