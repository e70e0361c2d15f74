//! The share of the portfolio's value in each series, on the eve of each day.

use super::method::Hold;
use super::options::Options;
use crate::data::Panel;
use crate::setting::Setting::Weights;
use crate::{Error, Result};

/// A portfolio whose net value is under this part of its gross value is measured against the gross.
const LEAST_NET: f64 = 0.1;

pub struct Holdings {
    weights: Vec<f64>,
    /// P&L has no value to take shares of, so its weights stay as they are.
    is_pnl: bool,
    /// For shares held: each series' log price on the eve of each row, and after the last.
    log_prices: Option<Vec<Vec<f64>>>,
}

/// The holdings of one day. The shares keep their signs.
pub struct Position {
    pub shares: Vec<f64>,
    pub is_gross: bool,
}

impl Holdings {
    pub fn new(returns: &Panel, options: &Options) -> Result<Self> {
        let (width, refuse) = (returns.width(), |cause: String| Err(Error::InvalidOption(cause)));
        let [weights, prices] =
            [&options.weights, &options.prices].map(|list| list.clone().unwrap_or_else(|| vec![1.0; width]));
        if weights.len() != width {
            return refuse(format!(
                "There are {width} series, so the weights {Weights} need {width} numbers, not {}. Give one for each \
                 series, in their order.",
                weights.len()
            ));
        }
        if weights.iter().any(|weight| !weight.is_finite()) {
            return refuse(format!("Every weight {Weights} must be a finite number."));
        }
        if weights.iter().all(|&weight| weight == 0.0) {
            return refuse(format!("The weights {Weights} are all zero, so nothing is held. Change one."));
        }
        if prices.len() != width || prices.iter().any(|&price| !(price.is_finite() && price > 0.0)) {
            return refuse(format!("The prices must be {width} finite numbers above zero, one for each series."));
        }
        let path = |(values, price): (&[f64], f64)| {
            let later = values.iter().scan(price.ln(), |log_price, value| {
                *log_price += value;
                Some(*log_price)
            });
            std::iter::once(price.ln()).chain(later).collect()
        };
        let log_prices = (options.hold == Hold::Shares).then(|| returns.columns().zip(prices).map(path).collect());
        Ok(Self { weights, is_pnl: options.is_pnl, log_prices })
    }

    pub fn on(&self, day: usize) -> Position {
        if self.is_pnl {
            return Position { shares: self.weights.clone(), is_gross: false };
        }
        let Some(log_prices) = &self.log_prices else { return Position::of(&self.weights) };
        // Only the ratios of the values count, and taking them in logarithms cannot overflow.
        let sizes = || self.weights.iter().zip(log_prices).map(|(weight, path)| weight.abs().ln() + path[day]);
        let largest = sizes().fold(f64::NEG_INFINITY, f64::max);
        Position::of(
            &sizes()
                .zip(&self.weights)
                .map(|(size, weight)| (size - largest).exp().copysign(*weight))
                .collect::<Vec<_>>(),
        )
    }
}

impl Position {
    fn of(values: &[f64]) -> Self {
        let largest = values.iter().fold(0.0, |largest, value| value.abs().max(largest));
        let scaled = || values.iter().map(|value| value / largest);
        let (net, gross) = (scaled().sum::<f64>().abs(), scaled().map(f64::abs).sum::<f64>());
        let is_gross = net < LEAST_NET * gross;
        Self { shares: scaled().map(|value| value / if is_gross { gross } else { net }).collect(), is_gross }
    }
}
