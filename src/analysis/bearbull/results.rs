//! Corner rho of pairs, and the tests and counts that follow from it.

use serde::Serialize;

use crate::stats::normal;
use crate::stats::student::Student;

/// With fewer rows in a corner, the normal law is a poor guide to a statistic, and no verdict rests on it.
pub const FEW_ROWS: usize = 20;
/// A standard error below this is rounding: every resample gave the same rho.
pub const LEAST_ERROR: f64 = 1e-6;

/// Spearman's rho inside one corner.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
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
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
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
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AllPairs {
    /// The share of the bear corner.
    pub p: f64,
    /// The share of the bull corner.
    pub q: f64,
    /// The first series with each later one, then the second with each later one, and so on.
    pub pairs: Vec<Pair>,
    /// The test of the panel as a whole, which gives the verdict.
    pub mean_gap: MeanGap,
}

/// The mean over pairs of bear rho less bull rho. All its figures are over the pairs that have both.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MeanGap {
    /// The number of those pairs.
    pub pairs: usize,
    /// The mean number of rows in one of their corners.
    pub rows: f64,
    /// Their mean bear rho.
    pub lower: Option<f64>,
    /// Their mean bull rho.
    pub upper: Option<f64>,
    /// The first less the second.
    pub gap: Option<f64>,
    /// Its standard error, from resampling whole rows and cutting the corners again; absent without resamples.
    pub error: Option<f64>,
}

/// The verdict of a test of falls against rises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Asymmetry {
    /// The series are tied more closely in falls, beyond chance.
    Falls,
    /// They are tied more closely in rises, beyond chance.
    Rises,
    /// Chance can explain the gap.
    NotShown,
    /// The corners hold too few rows to tell.
    TooFewRows,
    /// There is no test: nothing was resampled, or no resample moved the gap.
    Untested,
}

impl Asymmetry {
    /// `beats_chance` is absent where there is no test.
    pub(super) fn of(gap: Option<f64>, has_enough_rows: bool, beats_chance: Option<bool>) -> Self {
        match (gap.filter(|_| has_enough_rows), beats_chance) {
            (None, _) => Self::TooFewRows,
            (_, None) => Self::Untested,
            (_, Some(false)) => Self::NotShown,
            (Some(0.0..), Some(true)) => Self::Falls,
            (Some(_), Some(true)) => Self::Rises,
        }
    }

    /// Whether falls and rises differ by more than chance explains.
    pub fn is_found(self) -> bool {
        matches!(self, Self::Falls | Self::Rises)
    }
}

impl MeanGap {
    /// Without its error.
    pub(super) fn of(all: &[Pair]) -> Self {
        let compared = || all.iter().filter(|pair| pair.gap().is_some());
        let pairs = compared().count();
        let mean = |figure: fn(&Pair) -> Option<f64>| {
            (pairs > 0).then(|| compared().filter_map(figure).sum::<f64>() / pairs as f64)
        };
        let rows = mean(|pair| Some((pair.lower.rows + pair.upper.rows) as f64 / 2.0)).unwrap_or(0.0);
        let (lower, upper) = (mean(|pair| pair.lower.rho), mean(|pair| pair.upper.rho));
        Self { pairs, rows, lower, upper, gap: mean(Pair::gap), error: None }
    }

    /// The two-sided chance of such a gap if falls mirror rises. Absent if resampling does not move the gap.
    pub fn p_value(&self) -> Option<f64> {
        Some(normal::two_sided_p(self.gap? / self.error.filter(|&error| error > LEAST_ERROR)?))
    }

    /// The verdict at level `alpha`. It needs 20 rows in the average corner.
    pub fn asymmetry(&self, alpha: f64) -> Asymmetry {
        Asymmetry::of(self.gap, self.rows >= FEW_ROWS as f64, self.p_value().map(|p_value| p_value <= alpha))
    }
}

/// Means over the pairs for which each figure exists; absent if it exists for none.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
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

    /// The verdict at level `alpha` on a pair that was chosen beforehand. It needs 20 rows in each corner.
    pub fn asymmetry(&self, alpha: f64) -> Asymmetry {
        Asymmetry::of(self.gap(), self.has_enough_rows(), self.p_value(Alternative::Different).map(|p| p <= alpha))
    }

    /// The verdict on a pair that was picked from `pairs` for its gap, by Bonferroni's bound.
    ///
    /// So far out, the statistic has heavier tails than the normal law unless the corners are large. It is therefore
    /// read from a t distribution, with the degrees of freedom of the smaller corner.
    pub fn asymmetry_among(&self, pairs: usize, alpha: f64) -> Asymmetry {
        let student = Student::new((self.fewest_rows().clamp(FEW_ROWS, 100_000) - 2) as f64);
        let beats_chance = self.statistic().map(|z| 2.0 * student.cdf(-z.abs()) <= alpha / pairs as f64);
        Asymmetry::of(self.gap(), self.has_enough_rows(), beats_chance)
    }

    pub(crate) fn has_enough_rows(&self) -> bool {
        self.fewest_rows() >= FEW_ROWS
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
