//! The ranks that the search works on, for at most 30 series.

use rayon::prelude::*;

use crate::data::Panel;
use crate::stats::cluster::Dendrogram;
use crate::stats::serial::dot;
use crate::{Progress, Result};

/// The search costs the square of the series on each row, so a wider panel is searched as this many averages.
pub(super) const MOST_SERIES: usize = 30;

/// Centred ranks over all rows, scaled to a mean square of 1. Nothing here depends on the order of the rows, which
/// is what makes a shuffle a fair comparison.
pub(super) struct Scores {
    pub width: usize,
    /// Row after row.
    values: Vec<f32>,
    /// The mean of each product, in the order of [`products`].
    pub means: Vec<f32>,
}

/// Each series with itself and then with every earlier one: (0, 0), (1, 1), (1, 0), (2, 2), (2, 0), (2, 1), …
pub(super) fn products(width: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..width).flat_map(|series| std::iter::once(series).chain(0..series).map(move |other| [series, other]))
}

impl Scores {
    pub fn new(panel: &Panel, progress: &Progress) -> Result<Self> {
        let centred = |series| {
            progress.check()?;
            Ok(normalised(panel.pseudo_observations(series).into_iter().map(|u| u - 0.5).collect()))
        };
        let mut columns: Vec<Vec<f64>> = (0..panel.width()).into_par_iter().map(centred).collect::<Result<_>>()?;
        if columns.len() > MOST_SERIES {
            columns = averages(&columns, progress)?;
        }
        let (rows, width) = (panel.rows(), columns.len());
        let mean = |[a, b]: [usize; 2]| dot(&columns[a], &columns[b]) / rows as f64;
        Ok(Self {
            width,
            values: (0..rows).flat_map(|row| columns.iter().map(move |column| column[row] as f32)).collect(),
            means: products(width).map(|pair| mean(pair) as f32).collect(),
        })
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.width
    }

    #[inline(always)]
    pub fn row(&self, row: u32) -> &[f32] {
        &self.values[row as usize * self.width..][..self.width]
    }
}

/// Averages of equally many neighbours in the clustered order. Cutting the tree instead would often leave one huge
/// group beside 29 single series.
fn averages(columns: &[Vec<f64>], progress: &Progress) -> Result<Vec<Vec<f64>>> {
    let with_earlier = |series: usize| {
        progress.check().map(|()| columns[..series].iter().map(|other| dot(other, &columns[series])).collect())
    };
    let products: Vec<Vec<f64>> = (0..columns.len()).into_par_iter().map(with_earlier).collect::<Result<_>>()?;
    let distance = |a: usize, b: usize| (2.0 - 2.0 * products[b][a] / columns[0].len() as f64).max(0.0).sqrt();
    let order = Dendrogram::new(columns.len(), distance).order;
    let average = |group: usize| {
        let mut sums = vec![0.0; columns[0].len()];
        for &series in &order[group * order.len() / MOST_SERIES..(group + 1) * order.len() / MOST_SERIES] {
            sums.iter_mut().zip(&columns[series]).for_each(|(sum, score)| *sum += score);
        }
        normalised(sums)
    };
    Ok((0..MOST_SERIES).map(average).collect())
}

/// Scaled to a mean square of 1, unless all are zero, as in the average of a series and its opposite.
fn normalised(mut values: Vec<f64>) -> Vec<f64> {
    let size = (values.iter().map(|value| value * value).sum::<f64>() / values.len() as f64).sqrt();
    let scale = if size > 1e-9 { 1.0 / size } else { 0.0 };
    values.iter_mut().for_each(|value| *value *= scale);
    values
}
