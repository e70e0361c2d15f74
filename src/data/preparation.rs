//! The choices that turn a dataset into panels.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::choice::choice;
use super::{Dataset, SeriesId, Stamp, Step, ValueKind};
use crate::setting::Setting::Columns;
use crate::words::listed;
use crate::{Error, Result};

choice! {
    /// How changing volatility is taken out of the returns.
    Standardizing {
        /// Leave the returns as they are.
        None => "None",
        /// Divide by an exponentially weighted volatility, with decay 0.94.
        Ewma => "EWMA",
        /// Divide by the volatility of a GARCH(1,1) fitted to each series.
        Garch => "GARCH(1,1)",
        /// Divide each P&L by the size of its Value-at-Risk.
        Var => "VaR",
    }
}

choice! {
    /// What to do with a price at or below zero, which has no logarithm.
    #[derive(Default)]
    BadPrices {
        /// Stop with a message.
        #[default]
        Refuse => "Stop and say so",
        /// Take the price as missing.
        Skip => "Take as missing",
        /// Use changes of price in place of log returns, for all series.
        Differences => "Use price changes",
    }
}

choice! {
    /// How long a row is. Each ends on the last of its dates that the series share.
    Frequency {
        /// A day, for data with times.
        Daily => "Daily",
        /// Monday to Sunday.
        Weekly => "Weekly",
        /// A calendar month.
        Monthly => "Monthly",
        /// A calendar quarter.
        Quarterly => "Quarterly",
        /// A calendar year.
        Yearly => "Yearly",
    }
}

impl Frequency {
    pub(crate) fn step(self) -> Step {
        match self {
            Self::Daily => Step::Day,
            Self::Weekly => Step::Week,
            Self::Monthly => Step::Month,
            Self::Quarterly => Step::Quarter,
            Self::Yearly => Step::Year,
        }
    }
}

choice! {
    /// How returns that were read as such are defined.
    ReturnKind {
        /// The change over the earlier price, so that a halving is −0.5.
        Simple => "Simple returns",
        /// The change in the logarithm of the price, so that a halving is −0.69.
        Log => "Log returns",
    }
}

/// A split or a change of unit: the prices of a series before `date` are multiplied by `ratio`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Split {
    pub series: SeriesId,
    /// In the data as read, whatever the series' shift.
    pub date: Stamp,
    pub ratio: f64,
}

impl Split {
    /// The ratio as people write it: `100`, `1/3` or `0.4`.
    pub fn factor(&self) -> String {
        let divisor = (1.0 / self.ratio).round();
        if divisor > 1.0 && 1.0 / divisor == self.ratio { format!("1/{divisor}") } else { self.ratio.to_string() }
    }
}

/// The choices that turn a dataset into panels. The default follows the dataset's own guesses.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Preparation {
    /// What the numbers are, if not what was guessed.
    pub kind: Option<ValueKind>,
    /// If absent: by VaR for P&L that has it, and otherwise EWMA.
    pub standardizing: Option<Standardizing>,
    /// The first date to keep. The range is cut after standardising.
    pub from: Option<Stamp>,
    /// The last date to keep.
    pub to: Option<Stamp>,
    /// What to do with a price at or below zero.
    pub bad_prices: BadPrices,
    /// If absent, the rows stay as they were read.
    pub frequency: Option<Frequency>,
    /// How returns are defined, if not as was guessed. It does not apply to prices or P&L.
    pub returns: Option<ReturnKind>,
    /// The ticked series in order, if not those that start ticked.
    pub(crate) series: Option<Vec<SeriesId>>,
    renamed: BTreeMap<SeriesId, String>,
    flipped: BTreeSet<SeriesId>,
    /// By how many rows each series is moved later.
    shifted: BTreeMap<SeriesId, i32>,
    splits: Vec<Split>,
    /// The dates whose returns are left out.
    dropped: BTreeSet<Stamp>,
}

impl Preparation {
    /// Uses only the series with these names, in this order.
    ///
    /// # Errors
    /// If a name is unknown, or given twice.
    pub fn select(&mut self, dataset: &Dataset, names: &[impl AsRef<str>]) -> Result<()> {
        let mut ids = Vec::new();
        for name in names {
            let id = self.find(dataset, name.as_ref())?;
            if ids.contains(&id) {
                return Err(Error::InvalidOption(format!("“{}” is selected twice {Columns}.", name.as_ref())));
            }
            ids.push(id);
        }
        self.series = Some(ids);
        Ok(())
    }

    /// The series of this name; case matters only where it tells two apart.
    pub(crate) fn find(&self, dataset: &Dataset, name: &str) -> Result<SeriesId> {
        let name = name.trim();
        let exact = dataset.ids().find(|&id| self.name(dataset, id) == name);
        exact.or_else(|| dataset.ids().find(|&id| self.name(dataset, id).eq_ignore_ascii_case(name))).ok_or_else(|| {
            let known = listed(dataset.ids().map(|id| self.name(dataset, id)), 40);
            Error::InvalidOption(format!("There is no series called “{name}”. The data has {known}."))
        })
    }

    /// The ticked series in order. Any that a saved file names but the dataset lacks are passed over.
    pub(crate) fn ticked(&self, dataset: &Dataset) -> Vec<SeriesId> {
        let mut seen = BTreeSet::new();
        match &self.series {
            Some(ids) => ids.iter().copied().filter(|&id| id.0 < dataset.series().len() && seen.insert(id)).collect(),
            None => dataset.ids().filter(|id| dataset.series()[id.0].selected).collect(),
        }
    }

    /// The name given to a series, or else its own.
    pub(crate) fn name<'a>(&'a self, dataset: &'a Dataset, id: SeriesId) -> &'a str {
        let own = || dataset.series().get(id.0).map(|series| &series.name);
        self.renamed.get(&id).or_else(own).map_or("", String::as_str)
    }

    pub(crate) fn is_flipped(&self, id: SeriesId) -> bool {
        self.flipped.contains(&id)
    }

    pub(crate) fn kind_for(&self, dataset: &Dataset) -> ValueKind {
        self.kind.unwrap_or(dataset.kind())
    }

    pub(crate) fn returns_for(&self, dataset: &Dataset, id: SeriesId) -> ReturnKind {
        self.returns.unwrap_or(if dataset.series()[id.0].simple { ReturnKind::Simple } else { ReturnKind::Log })
    }

    pub(crate) fn standardizing_for(&self, dataset: &Dataset) -> Standardizing {
        let has_var = |id: &SeriesId| dataset.series()[id.0].var.is_some();
        self.standardizing.unwrap_or_else(|| {
            let by_var = self.kind_for(dataset) == ValueKind::Pnl && self.ticked(dataset).iter().all(has_var);
            if by_var { Standardizing::Var } else { Standardizing::Ewma }
        })
    }
}

impl Preparation {
    /// A newly ticked series goes before the first that follows it in the dataset.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn set_ticked(&mut self, dataset: &Dataset, id: SeriesId, ticked: bool) {
        let mut ids = self.ticked(dataset);
        if !ticked {
            ids.retain(|&other| other != id);
        } else if !ids.contains(&id) {
            ids.insert(ids.iter().position(|&other| other > id).unwrap_or(ids.len()), id);
        }
        self.series = Some(ids);
    }

    /// A flipped series has the sign of its returns reversed, as when an exchange rate is quoted the other way.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn set_flipped(&mut self, id: SeriesId, flipped: bool) {
        if flipped {
            self.flipped.insert(id);
        } else {
            self.flipped.remove(&id);
        }
    }

    /// An empty name brings back the series' own.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn rename(&mut self, dataset: &Dataset, id: SeriesId, name: &str) {
        self.renamed.remove(&id);
        if !name.trim().is_empty() && name.trim() != self.name(dataset, id) {
            self.renamed.insert(id, name.trim().to_owned());
        }
    }
}

/// The corrections that warnings offer.
impl Preparation {
    pub(crate) fn shift_of(&self, id: SeriesId) -> i32 {
        self.shifted.get(&id).copied().unwrap_or(0)
    }

    #[cfg(any(feature = "cli", test))]
    pub(crate) fn set_shift(&mut self, id: SeriesId, rows: i32) {
        self.shifted.insert(id, rows);
        self.shifted.retain(|_, rows| *rows != 0);
    }

    pub(crate) fn splits(&self) -> &[Split] {
        &self.splits
    }

    /// It replaces any other of that series on that date.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn add_split(&mut self, split: Split) {
        self.splits.retain(|other| (other.series, other.date) != (split.series, split.date));
        self.splits.push(split);
    }

    pub(crate) fn dropped(&self) -> &BTreeSet<Stamp> {
        &self.dropped
    }

    #[cfg(any(feature = "cli", test))]
    pub(crate) fn drop_date(&mut self, date: Stamp) {
        self.dropped.insert(date);
    }

    /// The number of shifts, splits and dropped dates.
    #[cfg(feature = "gui")]
    pub(crate) fn corrections(&self) -> usize {
        self.shifted.len() + self.splits.len() + self.dropped.len()
    }

    #[cfg(feature = "gui")]
    pub(crate) fn clear_corrections(&mut self) {
        (self.shifted, self.splits, self.dropped) = Default::default();
    }
}
