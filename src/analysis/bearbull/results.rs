//! Corner rho of pairs, and the tests and counts that follow from it.

use super::LEAST_ERROR;
use crate::stats::normal;
use crate::stats::student::Student;

/// Spearman's rho inside one corner.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CornerRho {
    /// The rows on which both series are in that tail.
    pub rows: usize,
    /// Absent for fewer than 3 rows, and where a series is constant over them.
    pub rho: Option<f64>,
    /// The bootstrap standard error; absent without a rho or without resamples.
    pub error: Option<f64>,
}

/// The two corners of two series.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The places of the series in the panel.
    pub series: [usize; 2],
    /// The bear corner.
    pub lower: CornerRho,
    /// The bull corner.
    pub upper: CornerRho,
}

/// What a test sets out to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alternative {
    /// The corners' rhos differ, either way.
    Different,
    /// Rho is higher in the bear corner.
    BearTighter,
    /// Rho is higher in the bull corner.
    BullTighter,
}

/// Every pair of a panel, at one p and q.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AllPairs {
    /// The share of the bear corner.
    pub p: f64,
    /// The share of the bull corner.
    pub q: f64,
    /// The first series with each later one, then the second with each later one, and so on.
    pub pairs: Vec<Pair>,
}

/// Means over the pairs for which each figure exists; absent if it exists for none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Means {
    /// Of rho in the bear corner.
    pub lower: Option<f64>,
    /// Of rho in the bull corner.
    pub upper: Option<f64>,
    /// Of the first less the second.
    pub gap: Option<f64>,
    /// Of the size of that gap.
    pub absolute_gap: Option<f64>,
}

impl Pair {
    /// Rho in the bear corner less rho in the bull corner.
    pub fn gap(&self) -> Option<f64> {
        Some(self.lower.rho? - self.upper.rho?)
    }

    /// The gap in standard errors. Absent if resampling moves neither rho, as for a duplicated series.
    pub fn statistic(&self) -> Option<f64> {
        let (gap, error) = (self.gap()?, self.lower.error?.hypot(self.upper.error?));
        (error > LEAST_ERROR).then(|| gap / error)
    }

    /// The chance of a statistic this far in the direction of `alternative`, if the two rhos are equal.
    pub fn p_value(&self, alternative: Alternative) -> Option<f64> {
        self.statistic().map(|z| match alternative {
            Alternative::Different => normal::two_sided_p(z),
            Alternative::BearTighter => normal::cdf(-z),
            Alternative::BullTighter => normal::cdf(z),
        })
    }

    /// Whether the test at level `alpha` decides for `alternative`.
    pub(crate) fn shows(&self, alternative: Alternative, alpha: f64) -> bool {
        self.p_value(alternative).is_some_and(|p_value| p_value <= alpha)
    }

    /// Whether the corners differ at level `alpha` after allowing for `tests` such tests, by Bonferroni's bound.
    ///
    /// So far out, the statistic has heavier tails than the normal law unless the corners are large. It is therefore
    /// read from a t distribution, with the degrees of freedom of the smaller corner.
    pub(crate) fn stands_out(&self, tests: usize, alpha: f64) -> bool {
        let level = alpha / tests as f64;
        let beyond = |z: f64| 2.0 * Student::new((self.fewest_rows() - 2).min(100_000) as f64).cdf(-z.abs());
        self.shows(Alternative::Different, level) && self.statistic().is_some_and(|z| beyond(z) <= level)
    }

    /// The rows of the smaller corner.
    pub(crate) fn fewest_rows(&self) -> usize {
        self.lower.rows.min(self.upper.rows)
    }
}

impl AllPairs {
    /// The means over all pairs.
    pub fn means(&self) -> Means {
        let mean = |figure: fn(&Pair) -> Option<f64>| {
            let values = self.pairs.iter().filter_map(figure);
            let (count, sum) = values.fold((0_usize, 0.0), |(count, sum), value| (count + 1, sum + value));
            (count > 0).then(|| sum / count as f64)
        };
        Means {
            lower: mean(|pair| pair.lower.rho),
            upper: mean(|pair| pair.upper.rho),
            gap: mean(Pair::gap),
            absolute_gap: mean(|pair| pair.gap().map(f64::abs)),
        }
    }

    /// The number of pairs that have a statistic.
    pub fn tested(&self) -> usize {
        self.count(|pair| pair.statistic().is_some())
    }

    /// The number of pairs whose test at level `alpha` decides for `alternative`. Where all corners are alike, that
    /// is `alpha` times [`tested`](Self::tested) on average.
    pub fn rejections(&self, alternative: Alternative, alpha: f64) -> usize {
        self.count(|pair| pair.shows(alternative, alpha))
    }

    pub(crate) fn count(&self, holds: impl Fn(&Pair) -> bool) -> usize {
        self.pairs.iter().filter(|pair| holds(pair)).count()
    }
}
