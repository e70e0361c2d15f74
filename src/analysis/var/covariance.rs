//! The EWMA covariance of RiskMetrics, kept as its Cholesky factor.
//!
//! Rotating each day's returns into the factor costs d² rather than d³, and works as well on a singular matrix:
//! duplicated or pegged series, or more series than the average remembers days.

use super::lanes::AT_ONCE;
use crate::data::Panel;
use crate::stats::ewma::{DECAY, NEWS, START_ROWS};
use crate::stats::lanes::each;
use crate::{Progress, Result};

/// L, where L Lᵀ is the covariance forecast for one row.
#[derive(Clone)]
pub struct Factor {
    /// Each from the diagonal down.
    columns: Vec<Vec<f64>>,
    row: usize,
}

impl Factor {
    /// The forecast for the first row: the mean product of the first returns.
    pub fn new(returns: &Panel) -> Self {
        let mut factor = Self { columns: (1..=returns.width()).rev().map(|size| vec![0.0; size]).collect(), row: 0 };
        (0..START_ROWS).for_each(|row| factor.blend(1.0, 1.0 / START_ROWS as f64, returns, row));
        factor
    }

    /// Moves on to the forecast for a later row.
    pub fn advance_to(&mut self, row: usize, returns: &Panel, progress: &Progress) -> Result<()> {
        while self.row < row {
            progress.check()?;
            self.blend(DECAY, NEWS, returns, self.row);
            self.row += 1;
        }
        Ok(())
    }

    /// The rows of L, four by four, without the zeros that all four end in. With more series than days, those are most.
    pub fn grouped_rows(&self) -> Vec<Vec<[f32; AT_ONCE]>> {
        // A long peg decays into subnormal numbers, which some processors multiply very slowly.
        let flushed = |entry: &f64| if entry.abs() < 1e-25 { 0.0 } else { *entry as f32 };
        let is_used = |column: &Vec<f64>| column.iter().any(|entry| flushed(entry) != 0.0);
        let used = self.columns.iter().rposition(is_used).map_or(0, |last| last + 1);
        let entry =
            |i: usize, j: usize| i.checked_sub(j).and_then(|below| self.columns[j].get(below)).map_or(0.0, flushed);
        let rows = |i: usize| (0..used.min(i + AT_ONCE)).map(|j| each(|row| entry(i + row, j))).collect();
        (0..self.columns.len()).step_by(AT_ONCE).map(rows).collect()
    }

    /// Σ becomes `kept` · Σ + `added` · x xᵀ, for the returns x of `row`.
    fn blend(&mut self, kept: f64, added: f64, returns: &Panel, row: usize) {
        let mut news: Vec<f64> = returns.columns().map(|values| added.sqrt() * values[row]).collect();
        let shrink = kept.sqrt();
        for (place, column) in self.columns.iter_mut().enumerate() {
            let length = (shrink * column[0]).hypot(news[place]);
            let (cos, sin) =
                if length.is_normal() { (shrink * column[0] / length, news[place] / length) } else { (1.0, 0.0) };
            for (entry, news) in column.iter_mut().zip(&mut news[place..]) {
                let old = shrink * *entry;
                (*entry, *news) = (cos * old + sin * *news, cos * *news - sin * old);
            }
        }
    }
}
