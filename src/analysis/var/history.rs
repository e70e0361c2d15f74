//! What every method knows on the eve of a day: the residuals before it, and the volatilities forecast for it.

use std::ops::Range;
use std::sync::Arc;

use crate::data::{Panel, Standardizing, standardize};
use crate::stats::ewma;
use crate::{Progress, Result};

pub struct History {
    pub returns: Panel,
    pub residuals: Panel,
    /// Each series' forecast for each row, and for the one after the last.
    volatilities: Vec<Vec<f64>>,
    pub window: usize,
    pub is_pnl: bool,
    pub notes: Vec<String>,
}

impl History {
    /// For returns and a window that met [`Options::require`](super::Options::require).
    pub fn of(returns: &Panel, window: usize, is_pnl: bool, progress: &Progress) -> Result<Arc<Self>> {
        let bytes = |_: &Self| 2 * returns.rows() * returns.width() * size_of::<f64>();
        progress.kept(returns, (window, is_pnl), bytes, |returns, &(window, is_pnl), progress| {
            let mut notes = Vec::new();
            let residuals = standardize(returns, Standardizing::Ewma, |_| None, &mut notes, progress)?;
            // A row's variance does not depend on its own return, so any value can stand in for the one to come.
            let forecasts =
                |values: &[f64]| ewma::variances(&[values, &[0.0]].concat()).into_iter().map(f64::sqrt).collect();
            let volatilities = returns.columns().map(forecasts).collect();
            Ok(Self { returns: returns.clone(), residuals, volatilities, window, is_pnl, notes })
        })
    }

    /// The rows whose forecasts can be tested.
    pub fn past_days(&self) -> Range<usize> {
        self.window..self.returns.rows()
    }

    /// Those, and the day after the last row.
    pub fn all_days(&self) -> Range<usize> {
        self.window..self.returns.rows() + 1
    }

    pub fn volatility(&self, series: usize, day: usize) -> f64 {
        self.volatilities[series][day]
    }

    /// What a unit of each series really gained on that row.
    pub fn gains(&self, day: usize) -> Vec<f64> {
        self.returns.columns().map(|values| if self.is_pnl { values[day] } else { values[day].exp_m1() }).collect()
    }
}

/// The P&L of a portfolio with these shares.
pub fn pnl(shares: &[f64], gains: &[f64]) -> f64 {
    shares.iter().zip(gains).map(|(share, gain)| share * gain).sum()
}
