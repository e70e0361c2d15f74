//! Means, variances and quantiles of a sample.

/// NaN for no values.
pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// With divisor n − 1; 0 for a single value.
pub fn variance(values: &[f64]) -> f64 {
    let centre = mean(values);
    values.iter().map(|value| (value - centre).powi(2)).sum::<f64>() / (values.len().max(2) - 1) as f64
}

/// A copy in ascending order.
pub fn sorted(values: &[f64]) -> Vec<f64> {
    let mut copy = values.to_vec();
    copy.sort_unstable_by(f64::total_cmp);
    copy
}

/// The `p`-quantile of one or more ascending values, interpolated linearly between them.
pub fn quantile(ascending: &[f64], p: f64) -> f64 {
    let place = p * (ascending.len() - 1) as f64;
    let (below, above) = (ascending[place.floor() as usize], ascending[place.ceil() as usize]);
    below + (above - below) * place.fract()
}

/// The [`quantile`] of values in any order, without sorting them all. It leaves them in another order.
pub fn selected_quantile(values: &mut [f64], p: f64) -> f64 {
    let place = p * (values.len() - 1) as f64;
    let (_, &mut below, larger) = values.select_nth_unstable_by(place.floor() as usize, f64::total_cmp);
    let above = larger.iter().copied().reduce(f64::min).unwrap_or(below);
    quantile(&[below, above], place.fract())
}

/// A simulated figure with its Monte Carlo standard error.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The figure.
    pub value: f64,
    /// Its standard error; 0 where nothing was simulated.
    pub error: f64,
}

impl Estimate {
    pub(crate) fn exact(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    /// The mean of independent replicates.
    pub(crate) fn mean_of(replicates: &[f64]) -> Self {
        Self { value: mean(replicates), error: (variance(replicates) / replicates.len() as f64).sqrt() }
    }

    /// The ratio of two means over the same independent replicates, with the delta method's error.
    pub(crate) fn ratio_of_means(numerators: &[f64], denominators: &[f64]) -> Self {
        let scale = mean(denominators);
        let value = mean(numerators) / scale;
        let residuals: Vec<f64> = numerators.iter().zip(denominators).map(|(a, b)| (a - value * b) / scale).collect();
        Self { value, error: Self::mean_of(&residuals).error }
    }

    /// The share of `hits` among independent `trials`.
    pub(crate) fn share(hits: usize, trials: usize) -> Self {
        // Half a hit and half a miss are added for the error, which would otherwise claim certainty at 0 and 1.
        let guarded = (hits as f64 + 0.5) / (trials as f64 + 1.0);
        Self { value: hits as f64 / trials as f64, error: (guarded * (1.0 - guarded) / trials as f64).sqrt() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_interpolate_linearly() {
        let values = sorted(&[4.0, 1.0, 2.0]);
        assert_eq!([0.0, 0.25, 0.75, 1.0].map(|p| quantile(&values, p)), [1.0, 1.5, 3.0, 4.0]);
        assert_eq!(variance(&[1.0, 2.0, 6.0]), 7.0);
    }

    #[test]
    fn selecting_a_quantile_agrees_with_sorting() {
        for count in [1, 2, 101, 2000] {
            let mut values: Vec<f64> = (0..count).map(|step| f64::from(step * 7919 % 613).sin()).collect();
            for p in [0.0, 0.05, 0.5, 0.95, 1.0] {
                assert_eq!(quantile(&sorted(&values), p), selected_quantile(&mut values, p));
            }
        }
    }
}
