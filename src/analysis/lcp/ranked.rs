//! A panel ranked once, as the source of its rows' likelihood curves.

use std::ops::Range;

use rayon::prelude::*;

use super::Likelihood;
use super::curve::{Curve, Sums};
use crate::analysis::pieces;
use crate::data::Panel;
use crate::{Progress, Result};

/// The fewest days that share one set of running sums. Blocks bound both the memory and the rounding error.
const SHORTEST_BLOCK: usize = 256;

pub struct Ranked {
    pub likelihood: Likelihood,
    columns: Vec<Vec<f64>>,
}

impl Ranked {
    pub fn new(panel: &Panel, progress: &Progress) -> Result<Self> {
        let rank = |series| progress.check().map(|()| panel.pseudo_observations(series));
        let columns = (0..panel.width()).into_par_iter().map(rank).collect::<Result<_>>()?;
        Ok(Self { likelihood: Likelihood::new(panel.width()), columns })
    }

    pub fn curve(&self, row: usize) -> Curve {
        self.likelihood.of_row(self.columns.iter().map(|column| column[row]))
    }

    /// The square of how many more series are above their medians than below. No scaling of the values changes it.
    pub fn agreement(&self, row: usize) -> f64 {
        let side = |column: &Vec<f64>| f64::from(column[row] > 0.5) - f64::from(column[row] < 0.5);
        self.columns.iter().map(side).sum::<f64>().powi(2)
    }

    pub fn sums(&self, rows: Range<usize>, progress: &Progress) -> Result<Sums> {
        let mut sums = Sums::with_capacity(rows.len());
        for row in rows {
            progress.check()?;
            sums.push(self.curve(row));
        }
        Ok(sums)
    }

    pub fn total(&self, rows: Range<usize>, progress: &Progress) -> Result<Curve> {
        let mut total = Curve::ZERO;
        for row in rows {
            progress.check()?;
            total.add(&self.curve(row));
        }
        Ok(total)
    }

    /// The θ of all the rows in these ranges.
    pub fn theta(&self, ranges: &[Range<usize>], progress: &Progress) -> Result<f64> {
        let parts: Vec<Range<usize>> = ranges.iter().flat_map(|rows| blocks(rows.clone(), 0)).collect();
        let totals: Vec<Curve> = parts.into_par_iter().map(|rows| self.total(rows, progress)).collect::<Result<_>>()?;
        let mut total = Curve::ZERO;
        totals.iter().for_each(|part| total.add(part));
        Ok(self.likelihood.theta(total.whole().peak().place))
    }
}

/// Consecutive blocks of `rows`, each at least as long as the `reach` that it looks back.
pub fn blocks(rows: Range<usize>, reach: usize) -> impl Iterator<Item = Range<usize>> {
    pieces(rows, reach.max(SHORTEST_BLOCK))
}
