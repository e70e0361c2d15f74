//! Changes that are hard to see, ready to be put into a scenario.

use super::{Entry, Scenario, Segment};
use crate::setting::Setting::{Rows, Series};
use crate::{Error, Result};

const CRISIS_ROWS: usize = 40;
/// A crisis takes τ this share of the way to 1.
const CRISIS_RISE: f64 = 0.5;

/// A change to plant in the middle of the segment where it shows best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Plant {
    /// 40 rows on which τ is half way to 1
    Crisis,
    /// Other series form the group from then on, so the average stays as it was
    Regrouping,
}

impl Plant {
    /// Who is in the group matters only as far as the group is close, so a regrouping needs dependence as well as rows.
    fn shows_in(self, segment: &Segment) -> f64 {
        match self {
            Self::Crisis => segment.rows as f64,
            Self::Regrouping => segment.rows as f64 * segment.recipe.tau.powi(2),
        }
    }
}

impl Scenario {
    /// The scenario keeps its number of rows.
    pub(crate) fn planted(&self, plant: Plant) -> Result<Self> {
        self.validate()?;
        let mut planted = self.clone();
        // A smooth change cannot be cut without bending it, and among equals the latest is taken.
        let is_steady = |&place: &usize| place == 0 || self.segments[place].entry == Entry::Jump;
        let has_room = |&place: &usize| self.segments[place].rows >= 3 * CRISIS_ROWS;
        let shows = |place: usize| plant.shows_in(&self.segments[place]);
        let places = (0..self.segments.len()).filter(is_steady).filter(has_room);
        let Some(place) = places.max_by(|&a, &b| shows(a).total_cmp(&shows(b))) else {
            let cause = format!("A change is planted in a steady segment of {} rows or more", 3 * CRISIS_ROWS);
            return Err(Error::InvalidOption(format!("{cause}. Lengthen one {Rows}.")));
        };
        let whole = Segment { entry: Entry::Jump, ..self.segments[place] };
        let part = |rows: usize| Segment { rows, ..whole };
        let (before, after) = (whole.rows / 2, whole.rows - whole.rows / 2);
        if plant == Plant::Crisis {
            let mut crisis = part(CRISIS_ROWS);
            crisis.recipe.tau =
                (whole.recipe.tau + CRISIS_RISE * (1.0 - whole.recipe.tau)).min(*whole.recipe.family.taus().end());
            planted.segments.splice(place..=place, [part(before), crisis, part(after - CRISIS_ROWS)]);
        } else {
            planted.segments.splice(place..=place, [part(before), part(after)]);
            planted.regroup_from(place + 1)?;
        }
        planted.validate().map(|()| planted)
    }

    fn regroup_from(&mut self, first: usize) -> Result<()> {
        if self.series < 3 {
            return Err(Error::InvalidOption(format!("Two series cannot regroup. Take three or more {Series}.")));
        }
        if self.group_size() == self.series {
            // The group must be closer than the rest, or it would not matter who is in it.
            let loosest = self.segments.iter().map(|segment| segment.recipe.tau).fold(1.0, f64::min);
            (self.group, self.base_tau) =
                ((0..self.series.div_ceil(2)).collect(), self.base_tau.min(loosest.max(0.0) / 2.0));
        }
        let staying = |&shift: &usize| self.members(shift).iter().filter(|member| self.group.contains(member)).count();
        let shift = (1..self.series).min_by_key(staying).unwrap_or(1);
        let series = self.series;
        self.segments[first..].iter_mut().for_each(|segment| segment.shift = (segment.shift % series + shift) % series);
        Ok(())
    }
}
