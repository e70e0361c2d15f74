//! Small steps that several methods take.

use std::ops::Range;

use super::Estimate;
use crate::stats::summary::quantile;

/// The first series with each later one, then the second with each later one, and so on.
pub fn pairs(width: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..width).flat_map(move |first| (first + 1..width).map(move |second| [first, second]))
}

/// `whole` in consecutive pieces of `length`, of which the last may be shorter.
pub fn pieces(whole: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    let end = whole.end;
    whole.step_by(length).map(move |start| start..end.min(start + length))
}

/// The `level`-quantile of independent replicates, so many that two binomial errors of `level` stay within 0 and 1.
pub fn simulated_quantile(ascending: &[f64], level: f64) -> Estimate {
    // The share of replicates below the true quantile is binomial; two of its errors each way span four of ours.
    let reach = 2.0 * (level * (1.0 - level) / ascending.len() as f64).sqrt();
    let error = (quantile(ascending, level + reach) - quantile(ascending, level - reach)) / 4.0;
    Estimate { value: quantile(ascending, level), error }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_and_pieces_leave_nothing_out() {
        assert!(pairs(3).eq([[0, 1], [0, 2], [1, 2]]));
        assert!(pieces(2..9, 3).eq([2..5, 5..8, 8..9]));
        assert_eq!(pieces(4..4, 3).count(), 0);
    }

    #[test]
    fn the_median_of_uniform_replicates_has_the_binomial_error() {
        let median = simulated_quantile(&(0..400).map(|place| f64::from(place) / 399.0).collect::<Vec<_>>(), 0.5);
        assert!((median.value - 0.5).abs() < 1e-12 && (median.error - 0.025).abs() < 1e-12);
    }
}
