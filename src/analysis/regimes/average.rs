//! The average Spearman's rho of some rows, with its standard error, in time linear in the series.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use crate::data::Panel;
use crate::stats::summary::{Estimate, mean, variance};

/// Over all pairs, with ranks taken within `rows`. A series that is constant there counts as uncorrelated.
pub(crate) fn average_rho(panel: &Panel, rows: Range<usize>) -> Estimate {
    let (count, width) = (rows.len(), panel.width());
    let (ranked, totals) = ranked_with_totals(panel, rows);
    // What each row adds to the sum over ordered pairs: by its own products, and by pushing up the ranks above it.
    let (mut own, mut pushing) = (vec![0.0; count], vec![0.0; count]);
    let mut from_rank = vec![0.0; 2 * count + 2];
    for series in &ranked {
        from_rank.fill(0.0);
        for (row, own) in own.iter_mut().enumerate() {
            let others = totals[row] - series.score(row);
            *own += series.score(row) * others;
            from_rank[series.doubled[row] as usize] += others;
        }
        (0..=2 * count).rev().for_each(|rank| from_rank[rank] += from_rank[rank + 1]);
        for (pushing, &rank) in pushing.iter_mut().zip(&*series.doubled) {
            // A tied row is pushed half as far as one above. The series comes first or second in a pair, hence twice.
            let pushed = (from_rank[rank as usize] + from_rank[rank as usize + 1]) / 2.0;
            *pushing += 2.0 * pushed * 2.0 * series.scale;
        }
    }
    let pairs = (width * (width - 1)) as f64;
    let influence: Vec<f64> = own.iter().zip(&pushing).map(|(own, pushing)| (own + pushing) / pairs).collect();
    Estimate { value: (mean(&own) / pairs).clamp(-1.0, 1.0), error: (variance(&influence) / count as f64).sqrt() }
}

/// Each series' mean rho with the others, over all rows of a panel of two or more.
#[cfg(feature = "cli")]
pub(crate) fn rho_with_others(panel: &Panel) -> Vec<f64> {
    let (ranked, totals) = ranked_with_totals(panel, 0..panel.rows());
    let products = |series: &Ranked| -> f64 {
        totals.iter().enumerate().map(|(row, total)| series.score(row) * (total - series.score(row))).sum()
    };
    ranked.iter().map(|series| products(series) / (panel.rows() * (panel.width() - 1)) as f64).collect()
}

/// Each series ranked within `rows`, and each row's sum of their scores.
fn ranked_with_totals(panel: &Panel, rows: Range<usize>) -> (Vec<Ranked>, Vec<f64>) {
    let ranked: Vec<Ranked> = (0..panel.width())
        .into_par_iter()
        .map(|series| Ranked::new(panel.doubled_ranks_within(series, rows.clone())))
        .collect();
    let totals = (0..rows.len()).map(|row| ranked.iter().map(|series| series.score(row)).sum()).collect();
    (ranked, totals)
}

struct Ranked {
    /// Twice each mid-rank.
    doubled: Arc<[u32]>,
    /// One over their standard deviation, or 0 if they have none.
    scale: f64,
}

impl Ranked {
    fn new(doubled: Arc<[u32]>) -> Self {
        let (rows, mut ranked) = (doubled.len(), Self { doubled, scale: 1.0 });
        let square = (0..rows).map(|row| ranked.score(row).powi(2)).sum::<f64>() / rows as f64;
        ranked.scale = if square > 0.0 { 1.0 / square.sqrt() } else { 0.0 };
        ranked
    }

    fn score(&self, row: usize) -> f64 {
        (f64::from(self.doubled[row]) - (self.doubled.len() + 1) as f64) * self.scale
    }
}
