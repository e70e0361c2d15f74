//! The volatility of the equal portfolio, and what moved it.

use std::ops::Range;

use super::results::VolatilityChange;
use crate::data::Panel;
use crate::stats::summary::variance;

/// The standard deviation of the series' mean return over these rows.
pub fn of_portfolio(returns: &Panel, rows: &Range<usize>) -> f64 {
    rescaled(returns, rows, |_| 1.0)
}

/// `None` if a series is constant in the second period, so that it has no correlations there.
pub fn change(returns: &Panel, [first, second]: &[Range<usize>; 2]) -> Option<VolatilityChange> {
    let spread = |values: &[f64], rows: &Range<usize>| variance(&values[rows.clone()]).sqrt();
    let moves = |values: &[f64]| values[second.clone()].iter().any(|&value| value != values[second.start]);
    // Scaling a series back to its old volatility leaves its Pearson correlations as they are.
    let held = rescaled(returns, second, |values| spread(values, first) / spread(values, second));
    (returns.columns().all(moves) && held.is_finite()).then(|| VolatilityChange {
        from_correlation: held - of_portfolio(returns, first),
        from_volatilities: of_portfolio(returns, second) - held,
    })
}

fn rescaled(returns: &Panel, rows: &Range<usize>, scale: impl Fn(&[f64]) -> f64) -> f64 {
    let mut portfolio = vec![0.0; rows.len()];
    for values in returns.columns() {
        let weight = scale(values) / returns.width() as f64;
        portfolio.iter_mut().zip(&values[rows.clone()]).for_each(|(sum, value)| *sum += weight * value);
    }
    variance(&portfolio).sqrt()
}
