//! The chance that two series both fall by more than a number of standard deviations (table 4 of the paper).

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Dependence;
use crate::data::Panel;
use crate::error::require_within;
use crate::setting::{WIDEN_DATES, naming};
use crate::stats::quadrature::over_unit;
use crate::stats::student::Student;
use crate::stats::{normal, pair_count, pearson};
use crate::{Progress, Result};

/// The falls to look at.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// In standard deviations below the mean, each from 0 to 10; by default 1.6 to 3 in steps of 0.2.
    pub thresholds: Vec<f64>,
}

impl Default for Options {
    fn default() -> Self {
        Self { thresholds: (8..=15).map(|step| f64::from(step) / 5.0).collect() }
    }
}

/// The chance that both series of a pair fall beyond one threshold.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fall {
    /// In standard deviations below the mean.
    pub threshold: f64,
    /// Under the t copula with t margins of unit variance.
    pub t: f64,
    /// Under the t copula with normal margins, which differs from the Gaussian by the copula alone.
    pub t_normal_margins: f64,
    /// Under the Gaussian copula with normal margins.
    pub gaussian: f64,
}

/// How often both series of a pair fell beyond one threshold, on average over the pairs of a panel.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Observed {
    /// In standard deviations below the mean.
    pub threshold: f64,
    /// The number of rows.
    pub count: f64,
    /// That number as a share of all rows.
    pub share: f64,
    /// The share once each series is given normal margins through its ranks.
    pub share_normal_margins: f64,
}

/// The chances at each threshold, by quadrature.
///
/// # Errors
/// If ν, the correlation or a threshold is out of range.
pub fn run(dependence: Dependence, options: &Options) -> Result<Vec<Fall>> {
    dependence.require(2)?;
    options.require()?;
    let Dependence { nu, correlation } = dependence;
    let student = |x: f64| both_beyond(x, correlation, |square| (-0.5 * nu * (square / nu).ln_1p()).exp());
    let fall = |&threshold: &f64| Fall {
        threshold,
        t: student(threshold * (nu / (nu - 2.0)).sqrt()),
        t_normal_margins: student(Student::new(nu).quantile(normal::cdf(-threshold))),
        gaussian: both_beyond(threshold, correlation, |square| (-0.5 * square).exp()),
    };
    Ok(options.thresholds.iter().map(fall).collect())
}

/// The joint falls that the panel holds at each threshold.
///
/// # Errors
/// If a threshold is out of range, or the panel has fewer than 2 series or rows, or a constant series.
pub fn count(panel: &Panel, options: &Options, progress: &Progress) -> Result<Vec<Observed>> {
    let bytes = |counts: &Vec<Observed>| size_of_val(counts.as_slice());
    progress.kept(panel, options.clone(), bytes, tally).map(Arc::unwrap_or_clone)
}

fn tally(panel: &Panel, options: &Options, progress: &Progress) -> Result<Vec<Observed>> {
    options.require()?;
    panel.require("Counting joint falls", 2, WIDEN_DATES)?;
    let (rows, thresholds) = (panel.rows(), &options.thresholds);
    let mut by_value: Vec<Tally> = thresholds.iter().map(|threshold| Tally::new(-threshold, rows)).collect();
    let mut by_rank: Vec<Tally> =
        thresholds.iter().map(|threshold| Tally::new(normal::cdf(-threshold), rows)).collect();
    progress.begin("Counting joint falls", panel.width())?;
    for (series, column) in panel.columns().enumerate() {
        let scores = pearson::standard_scores(column).unwrap_or_default();
        by_value.iter_mut().for_each(|tally| tally.add(&scores));
        let uniforms = panel.pseudo_observations(series);
        by_rank.iter_mut().for_each(|tally| tally.add(&uniforms));
        progress.advance(1)?;
    }
    let pairs = pair_count(panel.width()) as f64;
    let observed = |((&threshold, by_value), by_rank): ((&f64, Tally), Tally)| {
        let count = by_value.pairs as f64 / pairs;
        let share_normal_margins = by_rank.pairs as f64 / pairs / rows as f64;
        Observed { threshold, count, share: count / rows as f64, share_normal_margins }
    };
    Ok(thresholds.iter().zip(by_value).zip(by_rank).map(observed).collect())
}

impl Options {
    fn require(&self) -> Result<()> {
        require_within(naming!("The number of falls " Thresholds ""), self.thresholds.len(), 1..=100)?;
        let within =
            |&threshold: &f64| require_within(naming!("A fall " Fall " " Thresholds ""), threshold, 0.0..=10.0);
        self.thresholds.iter().try_for_each(within)
    }
}

/// Counts the pairs of series below a bound on the same row, without visiting the pairs.
struct Tally {
    bound: f64,
    /// By row, the series so far that are below the bound.
    below: Vec<u16>,
    pairs: u64,
}

impl Tally {
    fn new(bound: f64, rows: usize) -> Self {
        Self { bound, below: vec![0; rows], pairs: 0 }
    }

    fn add(&mut self, series: &[f64]) {
        for (below, _) in self.below.iter_mut().zip(series).filter(|(_, value)| **value < self.bound) {
            self.pairs += u64::from(*below);
            *below = below.saturating_add(1);
        }
    }
}

/// P(X < −|x|, Y < −|x|) for an elliptical pair whose squared radius exceeds a value with the chance `beyond`.
///
/// In polar coordinates the corner is a wedge, and the integrand is positive, so tiny chances keep their digits.
fn both_beyond(x: f64, correlation: f64, beyond: impl Fn(f64) -> f64) -> f64 {
    let widest = FRAC_PI_2 - correlation.acos() / 2.0;
    widest / PI * over_unit(|share| beyond((x / (share * widest).sin()).powi(2)))
}
