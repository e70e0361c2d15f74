//! Simulated panels whose dependence changes in a known way.

mod draw;
#[cfg(any(feature = "cli", test))]
mod plant;
pub(crate) mod samples;
mod stages;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

#[cfg(any(feature = "cli", test))]
pub(crate) use self::plant::Plant;
use super::{Copula, Family, Recipe};
use crate::data::Dataset;
use crate::error::require_within;
use crate::setting::Setting::Group;
use crate::setting::naming;
use crate::{Error, Progress, Result};

/// Series whose copula changes from one segment of rows to the next.
///
/// ```
/// use comove::copula::scenario::{Scenario, Segment};
/// use comove::copula::{Family, Recipe};
///
/// let mut scenario = Scenario::default();
/// scenario.segments = [0.1, 0.5].map(|tau| Segment::new(300, Recipe::new(Family::Clayton, tau))).into();
/// let dataset = scenario.simulate(1, &comove::Progress::default())?;
/// assert_eq!(dataset.stamps().len(), 600);
/// # Ok::<(), comove::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Scenario {
    /// The number of series, from 2 to 1,000.
    pub series: usize,
    /// The places, from 0, of the two or more series that the segments apply to; empty for all.
    pub group: BTreeSet<usize>,
    /// Kendall's τ of the Gaussian copula that the series outside the group keep throughout, from 0 to 0.9.
    ///
    /// It also ties them to the group if every segment is Gaussian. Otherwise they are independent of the group.
    pub base_tau: f64,
    /// From 1 to 12, oldest first, with at most 100,000 rows and 5 million values in all.
    pub segments: Vec<Segment>,
}

/// A stretch of rows with a copula of its own.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Segment {
    /// Its length: one row or more.
    pub rows: usize,
    /// Its copula, of any family that can join the group, but the nested Gumbel.
    pub recipe: Recipe,
    /// How the previous copula gives way to it; ignored in the first segment.
    pub entry: Entry,
    /// Its group is the scenario's, moved on by this many series and round past the last. A change of it is a regrouping.
    pub shift: usize,
}

/// How a segment starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Entry {
    /// At full strength from its first row.
    #[default]
    Jump,
    /// From the previous segment's τ, moving evenly to reach its own on its last row.
    Smooth,
}

impl Entry {
    /// Every kind of start.
    #[cfg(feature = "gui")]
    pub(crate) const ALL: &[Self] = &[Self::Jump, Self::Smooth];

    /// The name that people read.
    #[cfg(feature = "cli")]
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Jump => "Jump",
            Self::Smooth => "Smooth change",
        }
    }
}

impl Segment {
    /// A segment that starts with a jump.
    pub fn new(rows: usize, recipe: Recipe) -> Self {
        Self { rows, recipe, entry: Entry::Jump, shift: 0 }
    }
}

impl Default for Segment {
    fn default() -> Self {
        Self::new(500, Recipe::default())
    }
}

impl Default for Scenario {
    /// Six series whose Clayton copula jumps from τ = 0.2 to 0.5.
    fn default() -> Self {
        let segments = [0.2, 0.5].map(|tau| Segment::new(500, Recipe::new(Family::Clayton, tau)));
        Self { series: 6, group: BTreeSet::new(), base_tau: 0.1, segments: segments.into() }
    }
}

impl Scenario {
    /// The number of segments.
    pub(crate) const SEGMENTS: RangeInclusive<usize> = 1..=12;
    /// The rows of one segment, and of all together.
    pub(crate) const ROWS: RangeInclusive<usize> = 1..=100_000;
    /// The values of [`base_tau`](Self::base_tau).
    pub(crate) const BASE_TAU: RangeInclusive<f64> = 0.0..=0.9;
    /// The most rows times series.
    pub(crate) const MOST_VALUES: usize = 5_000_000;

    /// The families that a segment can have: those that treat all pairs alike, and can join the group.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn families(&self) -> impl Iterator<Item = Family> + use<> {
        let size = self.group_size();
        let fits = move |family: &Family| family.fixed_dimension().is_none_or(|fixed| fixed == size);
        Family::ALL.iter().copied().filter(|&family| family != Family::NestedGumbel).filter(fits)
    }

    /// The number of series that the segments apply to.
    pub(crate) fn group_size(&self) -> usize {
        if self.group.is_empty() { self.series } else { self.group.len() }
    }

    /// The rows of all segments.
    pub(crate) fn rows(&self) -> usize {
        self.segments.iter().fold(0, |sum, segment| sum.saturating_add(segment.rows))
    }

    /// Normal returns with a standard deviation of 1%, on weekdays from 1 January 2001, with their true dependence.
    ///
    /// # Errors
    /// If a field is outside its range, the copulas cannot join the series, or the work is cancelled.
    pub fn simulate(&self, seed: u64, progress: &Progress) -> Result<Dataset> {
        self.draw(seed, progress)?.into_returns("Scenario (simulated)", "from a scenario")
    }

    /// Whether the base dependence also holds between the group and the rest. Only a Gaussian group can be joined to
    /// further series without bending its own law or theirs.
    pub(crate) fn ties_group_to_rest(&self) -> bool {
        self.segments.iter().all(|segment| segment.recipe.family == Family::Gaussian)
    }

    /// The places of the group's series, in rising order, in a segment with this shift.
    pub(crate) fn members(&self, shift: usize) -> Vec<usize> {
        let is_member = |&series: &usize| {
            self.group.is_empty() || self.group.contains(&((series + self.series - shift % self.series) % self.series))
        };
        (0..self.series).filter(is_member).collect()
    }

    /// All but the copulas, which are checked as they are built.
    fn validate(&self) -> Result<()> {
        require_within(naming!("The number of series " Series ""), self.series, Copula::DIMENSIONS)?;
        require_within("The number of segments", self.segments.len(), Self::SEGMENTS)?;
        require_within(naming!("The base τ " BaseTau ""), self.base_tau, Self::BASE_TAU)?;
        for segment in &self.segments {
            require_within(naming!("The rows of a segment " Rows ""), segment.rows, Self::ROWS)?;
        }
        require_within(naming!("The rows of all segments " Rows ""), self.rows(), Self::ROWS)?;
        if self.rows() * self.series > Self::MOST_VALUES {
            return Err(Error::Limit(
                naming!("A scenario holds at most 5 million values. Ask for fewer rows " Rows " or series " Series ".")
                    .into(),
            ));
        }
        if self.group.len() == 1 || self.group.last().is_some_and(|&last| last >= self.series) {
            let series = self.series;
            return Err(Error::InvalidOption(format!(
                "The group {Group} must hold two or more of the series 1 to {series}, or be left empty for all."
            )));
        }
        Ok(())
    }
}
