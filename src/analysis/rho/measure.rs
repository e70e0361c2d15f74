//! The two ways to sum up the ranks of several series.

use serde::{Deserialize, Serialize};

/// How the ranks of several series are summed up in one number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Measure {
    /// The rho of all series at once, which reacts to days on which everything falls.
    #[default]
    Multivariate,
    /// The mean of rho over all pairs.
    Pairwise,
}

/// One value for each measure.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ByMeasure<T> {
    pub multivariate: T,
    pub pairwise: T,
}

/// Rho on every window. The value at place i is that of the window which starts on row i.
pub(crate) type Curves = ByMeasure<Vec<f64>>;

impl Measure {
    /// The pairwise measure leads, because it dates a change far better.
    pub(crate) const BOTH: [Self; 2] = [Self::Pairwise, Self::Multivariate];

    /// The paper's multivariate rho, unless there are so many series that it is near zero and ruled by single days.
    pub fn suited_to(series: usize) -> Self {
        if series > 15 { Self::Pairwise } else { Self::Multivariate }
    }
}

impl<T> ByMeasure<T> {
    pub fn from_fn(mut value: impl FnMut(Measure) -> T) -> Self {
        Self { multivariate: value(Measure::Multivariate), pairwise: value(Measure::Pairwise) }
    }
}

impl<T> std::ops::Index<Measure> for ByMeasure<T> {
    type Output = T;

    fn index(&self, measure: Measure) -> &T {
        match measure {
            Measure::Multivariate => &self.multivariate,
            Measure::Pairwise => &self.pairwise,
        }
    }
}
