//! The input of every method: finite values, one column a series, oldest row first.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::{Stamp, Step};
use crate::memory::Inputs;
use crate::stats::ranks;
use crate::{Error, Progress, Result};

/// A series' place in its dataset. It stays the same in every sub-portfolio, so it carries colour and selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct SeriesId(pub usize);

/// Series of equal length with no gaps, oldest row first. Clones and selections share the values.
#[derive(Clone, Debug)]
pub struct Panel {
    calendar: Arc<Calendar>,
    columns: Vec<Arc<Column>>,
}

#[derive(Debug)]
struct Calendar {
    stamps: Vec<Stamp>,
    digest: OnceLock<u64>,
    step: OnceLock<Step>,
}

#[derive(Debug)]
struct Column {
    id: SeriesId,
    name: String,
    values: Vec<f64>,
    digest: OnceLock<u64>,
    order: OnceLock<Vec<u32>>,
    doubled_ranks: OnceLock<Arc<[u32]>>,
}

impl Panel {
    /// A panel of named columns on the given dates.
    ///
    /// # Errors
    /// If the dates do not increase, the lengths disagree, or a value is not finite.
    pub fn new(stamps: Vec<Stamp>, names: Vec<String>, columns: Vec<Vec<f64>>) -> Result<Self> {
        let ids = (0..names.len()).map(SeriesId).collect();
        Self::with_ids(stamps, ids, names, columns)
    }

    /// A panel with numbered rows, whose columns are called `Series 1`, `Series 2` and so on.
    ///
    /// # Errors
    /// If the lengths disagree, or a value is not finite.
    pub fn from_columns(columns: Vec<Vec<f64>>) -> Result<Self> {
        let stamps = (1..).map(Stamp::row).take(columns.first().map_or(0, Vec::len)).collect();
        Self::new(stamps, (1..=columns.len()).map(|number| format!("Series {number}")).collect(), columns)
    }

    pub(crate) fn with_ids(
        stamps: Vec<Stamp>,
        ids: Vec<SeriesId>,
        names: Vec<String>,
        columns: Vec<Vec<f64>>,
    ) -> Result<Self> {
        let refuse = |cause: String| Err(Error::UnsuitableData(cause));
        if names.len() != columns.len() {
            return refuse(format!("There are {} names for {} series.", names.len(), columns.len()));
        }
        if let Some(pair) = stamps.windows(2).find(|pair| pair[0] >= pair[1]) {
            return refuse(format!("Dates must increase, but {} follows {}.", pair[1].readable(), pair[0].readable()));
        }
        for (name, values) in names.iter().zip(&columns) {
            if values.len() != stamps.len() {
                return refuse(format!("“{name}” has {} values for {} rows.", values.len(), stamps.len()));
            }
            if let Some(row) = values.iter().position(|value| !value.is_finite()) {
                return refuse(format!("“{name}” is not a finite number at {}.", stamps[row].readable()));
            }
        }
        let columns = ids.into_iter().zip(names).zip(columns).map(|((id, name), mut values)| {
            // Adding zero turns −0 into 0, so that equal values have equal bits and tie under any ordering.
            values.iter_mut().for_each(|value| *value += 0.0);
            Column::new(id, name, values)
        });
        Ok(Self { calendar: Calendar::new(stamps), columns: columns.collect() })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.stamps().len()
    }

    /// The number of series.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The date of each row.
    pub fn stamps(&self) -> &[Stamp] {
        &self.calendar.stamps
    }

    /// The name of each series.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    /// The values of each series.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.columns.iter().map(|column| column.values.as_slice())
    }

    /// The series at these places, in that order.
    ///
    /// # Errors
    /// If a place is past the last series.
    pub fn select(&self, series: &[usize]) -> Result<Self> {
        let columns = series.iter().map(|&place| {
            self.columns.get(place).cloned().ok_or_else(|| {
                Error::InvalidOption(format!("There is no series at place {place} in a panel of {}.", self.width()))
            })
        });
        Ok(Self { calendar: Arc::clone(&self.calendar), columns: columns.collect::<Result<_>>()? })
    }

    pub(crate) fn column(&self, series: usize) -> &[f64] {
        &self.columns[series].values
    }

    /// The rows from the smallest value to the largest. A series is sorted once, for all methods and sub-portfolios.
    pub(crate) fn order(&self, series: usize) -> &[u32] {
        self.columns[series].order.get_or_init(|| ranks::ascending_order(self.column(series)))
    }

    /// Twice the mid-rank of each value.
    pub(crate) fn doubled_ranks(&self, series: usize) -> Arc<[u32]> {
        let column = &self.columns[series];
        Arc::clone(column.doubled_ranks.get_or_init(|| ranks::along(&column.values, self.order(series)).into()))
    }

    /// The same among these rows alone.
    pub(crate) fn doubled_ranks_within(&self, series: usize, rows: Range<usize>) -> Arc<[u32]> {
        match rows.len() == self.rows() {
            true => self.doubled_ranks(series),
            false => ranks::doubled_ranks(&self.column(series)[rows]).into(),
        }
    }

    /// U = R/(n+1) for each value.
    pub(crate) fn pseudo_observations(&self, series: usize) -> Vec<f64> {
        ranks::uniforms(&self.doubled_ranks(series))
    }

    pub(crate) fn name(&self, series: usize) -> &str {
        &self.columns[series].name
    }

    pub(crate) fn id(&self, series: usize) -> SeriesId {
        self.columns[series].id
    }

    #[cfg(any(feature = "cli", test))]
    pub(crate) fn place_of(&self, id: SeriesId) -> Option<usize> {
        self.columns.iter().position(|column| column.id == id)
    }

    /// The first row on or after `stamp`; `rows()` if there is none.
    pub(crate) fn row_from(&self, stamp: Stamp) -> usize {
        self.stamps().partition_point(|&other| other < stamp)
    }

    /// A copy of these rows.
    pub(crate) fn cut(&self, rows: Range<usize>) -> Self {
        let cut =
            |column: &Arc<Column>| Column::new(column.id, column.name.clone(), column.values[rows.clone()].to_vec());
        let columns = self.columns.iter().map(cut);
        Self { calendar: Calendar::new(self.stamps()[rows.clone()].to_vec()), columns: columns.collect() }
    }

    /// What every method asks first: two or more series, `rows` rows, and no constant series.
    pub(crate) fn require(&self, method: &'static str, rows: usize, advice: &'static str) -> Result<()> {
        if self.width() < 2 {
            return Err(Error::TooFewSeries { method, found: self.width() });
        }
        if self.rows() < rows {
            return Err(Error::TooFewRows { method, needed: rows, found: self.rows(), advice });
        }
        match self.columns.iter().find(|column| column.values.iter().all(|&value| value == column.values[0])) {
            Some(column) => Err(Error::ConstantSeries { name: column.name.clone() }),
            None => Ok(()),
        }
    }

    /// [`Progress::kept`] for a result that is at most about as large as the panel.
    pub(crate) fn kept<O: PartialEq + Send + 'static, T: Send + Sync + 'static>(
        &self,
        options: O,
        progress: &Progress,
        compute: impl FnOnce(&Self, &O, &Progress) -> Result<T> + 'static,
    ) -> Result<Arc<T>> {
        progress.kept(self, options, |_| self.rows() * (self.width() + 16) * size_of::<f64>(), compute)
    }

    /// What one row stands for.
    pub(crate) fn step(&self) -> Step {
        *self.calendar.step.get_or_init(|| Step::of(self.stamps()))
    }

    /// A hash of the dates, names and values, to key cached results.
    pub(crate) fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.calendar.digest().hash(&mut hasher);
        self.columns.iter().for_each(|column| column.digest().hash(&mut hasher));
        hasher.finish()
    }
}

/// As `dates`, the names in `columns`, and `values` with one list a series.
impl Serialize for Panel {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Panel<'a> {
            dates: &'a [Stamp],
            columns: Vec<&'a str>,
            values: Vec<&'a [f64]>,
        }
        Panel { dates: self.stamps(), columns: self.names().collect(), values: self.columns().collect() }
            .serialize(serializer)
    }
}

impl Inputs for Panel {
    type Key = u64;

    fn key(&self) -> u64 {
        self.digest()
    }
}

impl Calendar {
    fn new(stamps: Vec<Stamp>) -> Arc<Self> {
        Arc::new(Self { stamps, digest: OnceLock::new(), step: OnceLock::new() })
    }

    fn digest(&self) -> u64 {
        *self.digest.get_or_init(|| BuildHasherDefault::<DefaultHasher>::new().hash_one(&self.stamps))
    }
}

impl Column {
    fn new(id: SeriesId, name: String, values: Vec<f64>) -> Arc<Self> {
        Arc::new(Self {
            id,
            name,
            values,
            digest: OnceLock::new(),
            order: OnceLock::new(),
            doubled_ranks: OnceLock::new(),
        })
    }

    fn digest(&self) -> u64 {
        *self.digest.get_or_init(|| {
            let mut hasher = DefaultHasher::new();
            (self.id, &self.name).hash(&mut hasher);
            // A folded product mixes each value in several times faster than the hasher would.
            let mix = |state: u64, value: &f64| {
                let product = u128::from(state ^ value.to_bits() ^ 0xA076_1D64_78BD_642F) * 0x9E37_79B9_7F4A_7C15;
                product as u64 ^ (product >> 64) as u64
            };
            hasher.write_u64(self.values.iter().fold(0, mix));
            hasher.finish()
        })
    }
}
