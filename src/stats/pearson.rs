//! Standard scores, and the ordinary correlation that they give.

use super::moments::Scores;

/// Each value's distance from the mean in standard deviations; `None` if the values are all equal.
pub fn standard_scores(values: &[f64]) -> Option<Vec<f64>> {
    let to_sample = (1.0 - 1.0 / values.len() as f64).sqrt();
    Some(Scores::of(values)?.scores.into_iter().map(|score| score * to_sample).collect())
}

/// Pearson's correlation; `None` if either series is constant.
pub fn correlation(first: &[f64], second: &[f64]) -> Option<f64> {
    let products: f64 = standard_scores(first)?.iter().zip(standard_scores(second)?).map(|(x, y)| x * y).sum();
    Some((products / (first.len() - 1) as f64).clamp(-1.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holds_at_any_scale_and_is_absent_for_a_constant() {
        assert!((correlation(&[-1e308, 0.0, 1e308], &[1e-300, 3e-300, 2e-300]).unwrap() - 0.5).abs() < 1e-15);
        assert_eq!(correlation(&[0.1; 3], &[1.0, 2.0, 3.0]), None);
        assert_eq!(correlation(&[], &[]), None);
    }
}
