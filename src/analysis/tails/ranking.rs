//! What every fit on a panel shares: its ranks, and the correlations that Kendall's τ implies.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use rayon::prelude::*;

use super::scores::Scores;
use crate::data::Panel;
use crate::setting::Setting::Columns;
use crate::setting::naming;
use crate::stats::correlation::Correlation;
use crate::stats::kendall::{self, Ranked};
use crate::stats::pair_count;
use crate::work::Work;
use crate::{Error, Progress, Result};

pub(super) const METHOD: &str = "The tail test";
pub(super) const LEAST_ROWS: usize = 20;

/// Two series with the same ranks, or exactly opposite ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Duplicate {
    /// The place of the first series with these ranks.
    pub original: usize,
    /// The place of the later one.
    pub copy: usize,
    /// Whether one falls whenever the other rises.
    pub opposite: bool,
}

pub(crate) struct Ranking {
    pub(super) scores: Scores,
    /// sin(πτ/2) of every two series, row by row. It need not be positive definite.
    correlations: Vec<f64>,
    pub duplicates: Vec<Duplicate>,
    /// The series that have one value on more than a fifth of the rows.
    pub tied: Vec<usize>,
}

impl Ranking {
    pub fn of_panel(panel: &Panel, progress: &Progress) -> Result<Arc<Self>> {
        let bytes = |_: &Self| (panel.rows() + panel.width()) * panel.width() * size_of::<f64>();
        progress.kept(panel, (), bytes, |panel, (), progress| Self::new(panel, progress))
    }

    fn new(panel: &Panel, progress: &Progress) -> Result<Self> {
        panel.require(METHOD, LEAST_ROWS, naming!("Widen the dates " Dates ", or open a longer file."))?;
        let (width, pairs) = (panel.width(), pair_count(panel.width()));
        let advice = naming!("Select fewer series " Columns ", or narrow the dates " Dates "");
        progress.afford(Work::steps([pairs, panel.rows()], 4.0), "Kendall's τ of every pair", advice)?;
        progress.begin("Kendall's τ", pairs)?;
        let rank =
            |series| progress.check().map(|()| Ranked::along(panel.column(series), panel.order(series).to_vec()));
        let ranking = Self::of_ranked((0..width).into_par_iter().map(rank).collect::<Result<_>>()?, progress)?;
        if ranking.duplicates.len() + 1 == width {
            return Err(Error::UnsuitableData(format!(
                "“{}” and “{}” are duplicates: their ranks are the same or exactly opposite, so there is no ν to fit. Select other series {Columns}.",
                panel.name(0),
                panel.name(1)
            )));
        }
        Ok(ranking)
    }

    pub(super) fn of_columns(columns: &[impl AsRef<[f64]> + Sync], progress: &Progress) -> Result<Self> {
        let rank = |column: &[f64]| progress.check().map(|()| Ranked::new(column));
        Self::of_ranked(columns.par_iter().map(|column| rank(column.as_ref())).collect::<Result<_>>()?, progress)
    }

    fn of_ranked(series: Vec<Ranked>, progress: &Progress) -> Result<Self> {
        let (taus, scores) = rayon::join(
            || kendall::matrix(&series, progress),
            || Scores::of_ranks(&series.iter().map(Ranked::doubled_ranks).collect::<Vec<_>>()),
        );
        let (taus, width) = (taus?, series.len());
        let original_of = |copy: usize| {
            let taus = &taus[copy * width..][..copy];
            let original = taus.iter().position(|tau| tau.abs() > 1.0 - 4.0 * f64::EPSILON)?;
            Some(Duplicate { original, copy, opposite: taus[original] < 0.0 })
        };
        let duplicates = (0..width).filter_map(original_of).collect();
        let tied = (0..width).filter(|&place| 5 * series[place].largest_tie() > scores.rows).collect();
        Ok(Self { scores, tied, correlations: taus.iter().map(|tau| (FRAC_PI_2 * tau).sin()).collect(), duplicates })
    }

    pub fn width(&self) -> usize {
        self.scores.width
    }

    pub fn rows(&self) -> usize {
        self.scores.rows
    }

    pub fn correlation(&self, i: usize, j: usize) -> f64 {
        self.correlations[i * self.width() + j]
    }

    /// The series that copy no earlier one.
    pub fn distinct(&self) -> Vec<usize> {
        (0..self.width()).filter(|&series| self.duplicates.iter().all(|pair| pair.copy != series)).collect()
    }

    /// The correlation matrix of these series and, if it had to be repaired, the largest change of an entry.
    pub(super) fn matrix(&self, series: &[usize], progress: &Progress) -> Result<(Correlation, Option<f64>)> {
        let size = series.len();
        let entries: Vec<f64> =
            series.iter().flat_map(|&i| series.iter().map(move |&j| self.correlation(i, j))).collect();
        if let Ok(matrix) = Correlation::new(size, entries.clone()) {
            return Ok((matrix, None));
        }
        let matrix = Correlation::repaired(size, &entries, progress)?;
        let changes =
            entries.iter().enumerate().map(|(cell, entry)| (matrix.get(cell / size, cell % size) - entry).abs());
        let largest = changes.fold(0.0, f64::max);
        Ok((matrix, Some(largest)))
    }
}
