//! From returns to residuals.

use rayon::prelude::*;

use super::{Panel, Standardizing};
use crate::setting::Setting::Standardize;
use crate::stats::{ewma, garch};
use crate::words::listed;
use crate::{Error, Progress, Result};

/// After a long peg the volatility is zero or nearly so. The first move keeps its rank as an extreme, and stays finite.
const LARGEST_RESIDUAL: f64 = 1e6;
/// A residual beyond this comes from a peg or a bad value rather than from a market.
const SUSPECT_RESIDUAL: f64 = 50.0;

/// `var` gives the VaR of the series at a place, on the rows of `returns`.
pub fn standardize(
    returns: &Panel,
    standardizing: Standardizing,
    var: impl Fn(usize) -> Option<Vec<f64>>,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Panel> {
    let places = 0..returns.width();
    let columns = match standardizing {
        Standardizing::None => return Ok(returns.clone()),
        Standardizing::Ewma => {
            let column = |values| progress.check().map(|()| divided(values, ewma::variances(values), f64::sqrt));
            returns.columns().map(column).collect::<Result<_>>()?
        }
        Standardizing::Garch => by_garch(returns, notes, progress)?,
        Standardizing::Var => {
            let column = |place| match var(place) {
                Some(var) => Ok(divided(returns.column(place), var, f64::abs)),
                None => Err(no_var(returns.name(place))),
            };
            places.clone().map(column).collect::<Result<_>>()?
        }
    };
    let is_suspect = |&place: &usize| columns[place].iter().any(|value| value.abs() > SUSPECT_RESIDUAL);
    let suspects = listed(places.clone().filter(is_suspect).map(|place| returns.name(place)), 5);
    if !suspects.is_empty() {
        notes.push(format!("Residuals beyond ±{SUSPECT_RESIDUAL} in {suspects} point to a peg or a bad value."));
    }
    let names = returns.names().map(str::to_owned).collect();
    Panel::with_ids(returns.stamps().to_vec(), places.map(|place| returns.id(place)).collect(), names, columns)
}

/// Each value over `size` of its scale, written over the scales.
fn divided(values: &[f64], mut scales: Vec<f64>, size: impl Fn(f64) -> f64) -> Vec<f64> {
    for (scale, value) in scales.iter_mut().zip(values) {
        *scale = (value / size(*scale).max(f64::MIN_POSITIVE)).clamp(-LARGEST_RESIDUAL, LARGEST_RESIDUAL);
    }
    scales
}

fn by_garch(returns: &Panel, notes: &mut Vec<String>, progress: &Progress) -> Result<Vec<Vec<f64>>> {
    progress.begin("Fitting GARCH", returns.width())?;
    let fit = |place| progress.advance(1).and_then(|()| garch::fit(returns.column(place), progress));
    let fits: Vec<_> = (0..returns.width()).into_par_iter().map(fit).collect::<Result<_>>()?;
    let failed = listed(returns.names().zip(&fits).filter(|(_, fit)| fit.is_none()).map(|(name, _)| name), usize::MAX);
    if !failed.is_empty() {
        notes.push(format!("The GARCH fit did not converge for {failed}; EWMA is used there instead."));
    }
    let column = |(values, fit): (&[f64], Option<garch::Garch>)| {
        let variances = fit.map_or_else(|| ewma::variances(values), |fit| fit.variances(values));
        progress.check().map(|()| divided(values, variances, f64::sqrt))
    };
    returns.columns().zip(fits).map(column).collect()
}

fn no_var(name: &str) -> Error {
    Error::UnsuitableData(format!(
        "“{name}” has no VaR column to standardise by. Name the columns in pairs, like “Book P&L” and “Book VaR”, or \
         choose another standardising {Standardize}."
    ))
}
