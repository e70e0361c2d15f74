//! Series as they were read, gaps and all, before any choice is made about them.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize};

use super::choice::choice;
use super::{SeriesId, Stamp, Step, Truth};
use crate::{Error, Result};

pub(crate) const MOST_ROWS: usize = 1_000_000;
pub(crate) const MOST_SERIES: usize = 1_000;

choice! {
    /// What the numbers in a dataset are.
    ValueKind {
        /// Prices, of which log returns are taken.
        Prices => "Prices",
        /// Returns.
        Returns => "Returns",
        /// Profit and loss, in money.
        Pnl => "P&L",
    }
}

/// Named series on shared dates, oldest first, with gaps. [`prepare`](super::prepare) makes panels of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "Parts")]
pub struct Dataset {
    name: String,
    stamps: Vec<Stamp>,
    series: Vec<Series>,
    kind: ValueKind,
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    truth: Option<Arc<Truth>>,
}

/// A dataset that has not been checked yet.
#[derive(Deserialize)]
pub(super) struct Parts {
    pub name: String,
    pub stamps: Vec<Stamp>,
    pub series: Vec<Series>,
    pub kind: ValueKind,
    pub notes: Vec<String>,
    pub truth: Option<Arc<Truth>>,
}

/// One series of a dataset.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Series {
    pub name: String,
    pub values: Values,
    /// The Value-at-Risk that goes with each P&L, of either sign.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub var: Option<Values>,
    /// Whether it starts ticked.
    pub selected: bool,
    /// Whether the values, if they are returns, are in percent.
    pub percent: bool,
    /// Whether the values, if they are returns, are written as 1 plus the return.
    #[serde(default)]
    pub gross: bool,
    /// Whether the values, if they are returns, are simple ones. Simulations and workspaces of format 1 hold log returns.
    #[serde(default)]
    pub simple: bool,
    /// How often it has a value, if that is weekly or less often.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<Step>,
}

/// One number a row, and NaN in a gap, which JSON writes as `null`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Values(pub Vec<f64>);

impl<'de> Deserialize<'de> for Values {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let cells = Vec::<Option<f64>>::deserialize(deserializer)?;
        Ok(Self(cells.into_iter().map(|cell| cell.unwrap_or(f64::NAN)).collect()))
    }
}

impl Series {
    /// A ticked series with no VaR.
    pub fn new(name: impl Into<String>, values: Vec<f64>) -> Self {
        let (name, values) = (name.into(), Values(values));
        Self { name, values, var: None, selected: true, percent: false, gross: false, simple: false, step: None }
    }

    pub fn with_var(self, var: Vec<f64>) -> Self {
        Self { var: Some(Values(var)), ..self }
    }

    /// The number of rows that have a value.
    pub fn present(&self) -> usize {
        self.values.0.iter().filter(|value| !value.is_nan()).count()
    }

    /// The values, and the VaR if there is one.
    pub(super) fn columns_mut(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        [&mut self.values].into_iter().chain(&mut self.var).map(|column| &mut column.0)
    }
}

impl Dataset {
    /// Named series in memory, on rising dates. NaN marks a gap. Returns are fractions, and are taken as simple returns
    /// unless [`Preparation::returns`](super::Preparation::returns) says otherwise.
    ///
    /// ```
    /// use comove::data::{Dataset, ValueKind, prepare};
    /// use jiff::civil::date;
    ///
    /// let dates = [date(2020, 1, 30), date(2020, 1, 31), date(2020, 2, 3)];
    /// let prices = [("Gold", vec![1578.25, 1584.2, 1574.75]), ("Oil", vec![58.29, 58.16, 54.45])];
    /// let dataset = Dataset::new(ValueKind::Prices, dates, prices)?;
    /// assert_eq!(prepare(&dataset, &Default::default(), &Default::default())?.residuals.rows(), 2);
    /// # Ok::<(), comove::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the dates do not rise, a series is longer or shorter than they are, or a value is infinite.
    pub fn new(
        kind: ValueKind,
        dates: impl IntoIterator<Item = impl Into<Stamp>>,
        series: impl IntoIterator<Item = (impl Into<String>, impl Into<Vec<f64>>)>,
    ) -> Result<Self> {
        let series =
            series.into_iter().map(|(name, values)| Series { simple: true, ..Series::new(name, values.into()) });
        Self::generated("Data", dates.into_iter().map(Into::into).collect(), series.collect(), kind, Vec::new(), None)
    }

    /// Data that comove made itself, such as a simulation with its `truth`.
    pub(crate) fn generated(
        name: impl Into<String>,
        stamps: Vec<Stamp>,
        series: Vec<Series>,
        kind: ValueKind,
        notes: Vec<String>,
        truth: Option<Truth>,
    ) -> Result<Self> {
        Parts { name: name.into(), stamps, series, kind, notes, truth: truth.map(Arc::new) }.try_into()
    }

    /// What to call the data: the name of its file or sample.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The date of each row.
    pub fn stamps(&self) -> &[Stamp] {
        &self.stamps
    }

    /// The name of each series, ticked or not.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.series.iter().map(|series| series.name.as_str())
    }

    /// What the numbers seem to be.
    pub fn kind(&self) -> ValueKind {
        self.kind
    }

    /// Every guess made in reading, and everything left out.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Every series; a [`SeriesId`] is a place in this list.
    pub(crate) fn series(&self) -> &[Series] {
        &self.series
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = SeriesId> + use<> {
        (0..self.series.len()).map(SeriesId)
    }

    pub(crate) fn truth(&self) -> Option<&Arc<Truth>> {
        self.truth.as_ref()
    }
}

impl TryFrom<Parts> for Dataset {
    type Error = Error;

    fn try_from(parts: Parts) -> Result<Self> {
        let Parts { name, stamps, series, kind, notes, truth } = parts;
        require_size(stamps.len(), series.len())?;
        let refuse = |cause: &str| Err(Error::UnsuitableData(format!("The data of “{name}” {cause}.")));
        let (Some(first), Some(last), false) = (stamps.first(), stamps.last(), series.is_empty()) else {
            return refuse("is empty");
        };
        if !stamps.is_sorted_by(|a, b| a < b) || first.calendar().is_some() != last.calendar().is_some() {
            return refuse("has dates that are out of order");
        }
        for column in series.iter().flat_map(|series| [&series.values].into_iter().chain(&series.var)) {
            if column.0.len() != stamps.len() {
                return refuse("has a series that is longer or shorter than its dates");
            }
            if column.0.iter().any(|value| value.is_infinite()) {
                return refuse("has an infinite value");
            }
        }
        if truth.as_deref().is_some_and(|truth| !fits(truth, series.len())) {
            return refuse("has a true dependence that does not fit its series and dates");
        }
        Ok(Self { name, stamps, series, kind, notes, truth })
    }
}

fn fits(truth: &Truth, width: usize) -> bool {
    truth.groups().flatten().all(|id| id.0 < width) && truth.rows.is_sorted_by(|a, b| a.stamp < b.stamp)
}

pub(super) fn require_size(rows: usize, series: usize) -> Result<()> {
    if rows > MOST_ROWS {
        return Err(Error::Limit("The data has over 1,000,000 rows, which is the limit. Keep fewer dates.".into()));
    }
    if series > MOST_SERIES {
        return Err(Error::Limit(format!("The data has {series} series, and the limit is 1,000. Keep fewer columns.")));
    }
    Ok(())
}
