//! The exponentially weighted variance of RiskMetrics.

/// The weight that a variance keeps from one row to the next.
pub const DECAY: f64 = 0.94;
/// The weight of the newest squared return. It is written out because 1 − 0.94 rounds to another number.
pub const NEWS: f64 = 0.06;
/// The first variance is the mean square of this many returns.
pub const START_ROWS: usize = 30;

/// The variance forecast for each row, made from the rows before it.
pub fn variances(returns: &[f64]) -> Vec<f64> {
    let start = &returns[..returns.len().min(START_ROWS)];
    let mut variance = start.iter().map(|value| value * value).sum::<f64>() / start.len() as f64;
    let step = |value: &f64| {
        let next = DECAY * variance + NEWS * (value * value);
        std::mem::replace(&mut variance, next)
    };
    returns.iter().map(step).collect()
}
