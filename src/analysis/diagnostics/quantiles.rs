//! The quantiles of a series beside those of a normal and of a fitted Student's t.

use std::sync::Arc;

use crate::data::Panel;
use crate::stats::moments::Scores;
use crate::stats::normal;
use crate::stats::optimise::maximise;
use crate::stats::ranks::ascending_order;
use crate::stats::student::Student;
use crate::{Error, Progress, Result};

/// Every one of this many values at each end gets a point, and about twice as many between them.
const EXTREMES: usize = 100;
/// A longer series is fitted through this many evenly spaced quantiles.
const MOST_FITTED: usize = 10_000;
const FEWEST_FITTED: usize = 10;
/// The range of ν that is searched. Past its upper end the t looks normal.
const NU_RANGE: [f64; 2] = [2.0, 200.0];

/// A Q-Q plot.
#[derive(Clone, Debug, PartialEq)]
pub struct QuantilePlot {
    /// From the smallest value to the largest, thinned in the middle.
    pub points: Vec<QuantilePoint>,
    /// The degrees of freedom of the t with the most likely centre and scale, from 2 to 200.
    /// Absent if the series is too short, or mostly one value.
    pub nu: Option<f64>,
}

/// The value of rank k among n, and what the models expect at probability (k − ½)/n.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct QuantilePoint {
    /// The row of the value.
    pub row: usize,
    /// The value.
    pub value: f64,
    /// The quantile of the standard normal.
    pub score: f64,
    /// The quantile of the normal with the series' mean and variance.
    pub normal: f64,
    /// The quantile of the fitted t.
    pub student: Option<f64>,
}

/// The Q-Q plot of the series at this place.
///
/// # Errors
/// If there is no such series, or it is constant.
pub fn quantile_plot(panel: &Panel, series: usize, progress: &Progress) -> Result<Arc<QuantilePlot>> {
    panel.select(&[series])?.kept((), progress, |panel, (), progress| plot(panel, progress))
}

fn plot(panel: &Panel, progress: &Progress) -> Result<QuantilePlot> {
    let (values, rows) = (panel.column(0), panel.rows());
    let sample = Scores::of(values).ok_or_else(|| Error::ConstantSeries { name: panel.name(0).to_owned() })?;
    let order = ascending_order(values);
    let count = rows.min(MOST_FITTED);
    let spaced: Vec<f64> =
        (0..count).map(|k| sample.scores[order[(2 * k + 1) * rows / (2 * count)] as usize]).collect();
    let fit = fit(&spaced, progress)?;

    let step = rows / (2 * EXTREMES) + 1;
    let is_shown = |&rank: &usize| rank < EXTREMES || rank + EXTREMES >= rows || rank % step == 0;
    let unscaled = |score: f64| (sample.mean + sample.spread * score).clamp(f64::MIN, f64::MAX);
    let point = |rank: usize| {
        let (row, p) = (order[rank] as usize, (rank as f64 + 0.5) / rows as f64);
        let student = fit.map(|fit| unscaled(fit.centre + fit.scale * Student::new(fit.nu).quantile(p)));
        let score = normal::quantile(p);
        QuantilePoint { row, value: values[row], score, normal: unscaled(score), student }
    };
    Ok(QuantilePlot { points: (0..rows).filter(is_shown).map(point).collect(), nu: fit.map(|fit| fit.nu) })
}

#[derive(Clone, Copy)]
struct Fit {
    nu: f64,
    centre: f64,
    scale: f64,
}

/// Maximum likelihood: a search in 1/ν, with the centre and scale at each ν found by reweighting.
fn fit(ascending: &[f64], progress: &Progress) -> Result<Option<Fit>> {
    // The likelihood has no maximum if most values are equal: it grows as the scale shrinks.
    let most_tied = ascending.chunk_by(|a, b| a == b).map(<[f64]>::len).max().unwrap_or(0);
    if ascending.len() < FEWEST_FITTED || 2 * most_tied > ascending.len() {
        return Ok(None);
    }
    let mut fit = Fit { nu: NU_RANGE[1], centre: 0.0, scale: 1.0 };
    let likelihood = |inverse: f64| {
        if progress.check().is_err() {
            return 0.0;
        }
        fit = Fit { nu: inverse.recip(), ..fit }.settled(ascending);
        let law = Student::new(fit.nu);
        let sum: f64 = ascending.iter().map(|value| law.ln_density((value - fit.centre) / fit.scale)).sum();
        sum - ascending.len() as f64 * fit.scale.ln()
    };
    let best = maximise(likelihood, NU_RANGE[1].recip(), NU_RANGE[0].recip(), 1e-4);
    let fit = Fit { nu: best.at.recip(), ..fit }.settled(ascending);
    progress.check().map(|()| Some(fit).filter(|fit| fit.scale.is_normal()))
}

impl Fit {
    fn settled(mut self, values: &[f64]) -> Self {
        for _ in 0..200 {
            let (mut weights, mut first, mut second) = (0.0, 0.0, 0.0);
            for score in values.iter().map(|value| (value - self.centre) / self.scale) {
                let weight = 1.0 / (self.nu + score * score);
                (weights, first, second) = (weights + weight, first + weight * score, second + weight * score * score);
            }
            let (shift, stretch) = (first / weights, (second / weights).sqrt());
            self = Self { centre: self.centre + self.scale * shift, scale: self.scale * stretch, ..self };
            if shift.abs() + (stretch - 1.0).abs() < 1e-7 {
                break;
            }
        }
        self
    }
}
