//! The figures of each series by itself.

use std::sync::Arc;

use rayon::prelude::*;
use serde::Serialize;

use super::Options;
use crate::data::Panel;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::moments::Scores;
use crate::stats::serial::{arch_p, autocorrelations, ljung_box_p};
use crate::stats::summary::sorted;
use crate::{Progress, Result};

/// The fewest lags at which autocorrelations are given.
const SHOWN_LAGS: usize = 20;

/// What one series is like. A figure is absent where the series is constant, or too short for it.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Diagnostics {
    /// The name of the series.
    pub column: String,
    /// The mean.
    pub mean: f64,
    /// The standard deviation, with divisor n − 1.
    pub standard_deviation: f64,
    /// The third standardised moment.
    pub skewness: Option<f64>,
    /// The fourth standardised moment, which is 3 for a normal.
    pub kurtosis: Option<f64>,
    /// The share of values that equal some other value.
    pub tied_share: f64,
    /// The autocorrelation of the values, from lag 1 on.
    pub autocorrelation: Vec<f64>,
    /// The autocorrelation of their squares about the mean, from lag 1 on.
    pub squared_autocorrelation: Vec<f64>,
    /// The p-value of no autocorrelation.
    pub ljung_box_p: Option<f64>,
    /// The p-value of no clusters of volatility.
    pub arch_p: Option<f64>,
    /// The p-value of a normal distribution.
    pub jarque_bera_p: Option<f64>,
}

/// The diagnostics of each series, in the panel's order. One series is enough.
///
/// # Errors
/// If an option is out of range.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Vec<Diagnostics>> {
    require_within(naming!("The number of Ljung-Box lags " LjungBoxLags ""), options.ljung_box_lags, 1..=100)?;
    require_within(naming!("The number of ARCH lags " ArchLags ""), options.arch_lags, 1..=20)?;
    let lags = Lags { ljung_box: options.ljung_box_lags, arch: options.arch_lags };
    let all = panel.kept(lags, progress, |panel, &lags, progress| {
        progress.begin("Diagnosing", panel.width())?;
        let one = |place| progress.advance(1).map(|()| diagnose(panel.name(place), panel.column(place), lags));
        (0..panel.width()).into_par_iter().map(one).collect::<Result<Vec<_>>>()
    })?;
    Ok(Arc::unwrap_or_clone(all))
}

#[derive(Clone, Copy, PartialEq)]
struct Lags {
    ljung_box: usize,
    arch: usize,
}

fn diagnose(name: &str, values: &[f64], tested: Lags) -> Diagnostics {
    let rows = values.len();
    let tied: usize = sorted(values).chunk_by(|a, b| a == b).map(<[f64]>::len).filter(|&count| count > 1).sum();
    let bare =
        Diagnostics { column: name.to_owned(), tied_share: tied as f64 / rows.max(1) as f64, ..Default::default() };
    let Some(sample) = Scores::of(values) else {
        return Diagnostics { mean: values.first().copied().unwrap_or(0.0), ..bare };
    };
    let lags = tested.ljung_box.max(SHOWN_LAGS);
    let autocorrelation = autocorrelations(&sample.scores, lags);
    let squares = Scores::of(&sample.scores.iter().map(|score| score * score).collect::<Vec<_>>());
    Diagnostics {
        mean: sample.mean,
        standard_deviation: (sample.spread * (rows as f64 / (rows - 1) as f64).sqrt()).min(f64::MAX),
        skewness: Some(sample.skewness()),
        kurtosis: Some(sample.kurtosis()),
        ljung_box_p: autocorrelation.get(..tested.ljung_box).map(|first| ljung_box_p(first, rows)),
        autocorrelation,
        squared_autocorrelation: squares.map(|squares| autocorrelations(&squares.scores, lags)).unwrap_or_default(),
        arch_p: arch_p(&sample.scores, tested.arch),
        jarque_bera_p: Some(sample.jarque_bera_p()),
        ..bare
    }
}
