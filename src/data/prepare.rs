//! From a dataset to the panels that the methods use.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use serde::Serialize;

use super::standardize::standardize;
use super::table::{Column, Meaning, Table};
use super::warnings::{self, Evidence};
use super::{BadPrices, Dataset, Panel, Period, Preparation, Stamp, Standardizing, Truth, ValueKind, Warning};
use super::{choice_notes, screen};
use crate::setting::Setting::{Columns, Dates, Drop};
use crate::words::{counted, listed};
use crate::{Error, Progress, Result};

/// A total loss has no logarithm, so it counts as the loss of all but this share.
const LEAST_REMAINDER: f64 = 1e-9;

/// A dataset made ready for the methods.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Prepared {
    /// The standardised values, which every method but the backtest uses.
    pub residuals: Panel,
    /// The log returns or P&L before standardising, on the same rows. Simple returns are turned into log returns here.
    pub returns: Panel,
    /// The prices, returns or P&L on every date that the selected series share, whatever the date range.
    pub levels: Panel,
    /// What the dataset's numbers were taken to be. Changes of price count as P&L.
    pub kind: ValueKind,
    /// How the residuals were made.
    pub standardizing: Standardizing,
    /// Every guess made, and everything left out.
    pub notes: Vec<String>,
    /// The faults in the data that can fake a finding. A clean panel has none.
    pub warnings: Vec<Warning>,
    #[serde(skip)]
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) truth: Option<Arc<Truth>>,
}

/// Keeps the dates that the selected series share, takes returns, standardises them, and cuts the date range.
///
/// # Errors
/// If no series or no date is left, a price is not above zero, or the standardising does not suit the data.
pub fn prepare(dataset: &Dataset, preparation: &Preparation, progress: &Progress) -> Result<Prepared> {
    let mut as_read = Table::of(dataset, preparation);
    if as_read.columns.is_empty() {
        return Err(Error::UnsuitableData(format!("No series is selected. Tick at least one {Columns}.")));
    }
    let steps = Steps { preparation, kind: preparation.kind_for(dataset), progress };
    let standardizing = preparation.standardizing_for(dataset);
    let mut notes = dataset.notes().to_vec();
    notes.extend(choice_notes::of(dataset, preparation));
    let bad_prices = steps.takes_logarithms().then_some(preparation.bad_prices);
    screen::values(&mut as_read, bad_prices, standardizing, &mut notes, progress)?;

    let mut coarse = as_read.on_one_calendar(&mut notes);
    if let Some(frequency) = preparation.frequency {
        coarse = Some(coarse.as_ref().unwrap_or(&as_read).at_frequency(frequency, &mut notes)?);
    }
    let table = coarse.as_ref().unwrap_or(&as_read);
    let rows = steps.shared_rows(table, standardizing, &mut notes)?;
    let levels = steps.levels(table, &rows)?;
    let kept = steps.without_dropped(levels.stamps(), &mut notes)?;
    let changes = steps.changes(table, &levels, &kept)?;
    let var =
        |place: usize| table.columns[place].var.as_ref().map(|var| kept.iter().map(|&at| var[rows[at]]).collect());
    let residuals = standardize(&changes, standardizing, var, &mut notes, progress)?;
    let returns = steps.log_returns(table, &changes)?;

    let range = date_range(returns.stamps(), preparation)?;
    let outside = returns.rows() - range.len();
    if outside > 0 {
        notes.push(format!("Left out {} outside the date range.", returns.step().counted(outside)));
    }
    let [residuals, returns] = [residuals, returns].map(|all| if outside > 0 { all.cut(range.clone()) } else { all });
    let has_prices = steps.takes_logarithms();
    let evidence = Evidence { dataset, preparation, as_read: &as_read, returns: &returns, residuals: &residuals };
    let warnings = warnings::find(&evidence, has_prices, progress)?;

    let (levels, kind) =
        if steps.kind == ValueKind::Prices && !has_prices { (changes, ValueKind::Pnl) } else { (levels, steps.kind) };
    let is_as_drawn = |column: &Column| !preparation.is_flipped(column.id) && preparation.shift_of(column.id) == 0;
    let truth = dataset.truth().filter(|_| coarse.is_none() && as_read.columns.iter().all(is_as_drawn)).cloned();
    Ok(Prepared { residuals, returns, levels, kind, standardizing, notes, warnings, truth })
}

struct Steps<'a> {
    preparation: &'a Preparation,
    kind: ValueKind,
    progress: &'a Progress,
}

impl Steps<'_> {
    fn takes_logarithms(&self) -> bool {
        self.kind == ValueKind::Prices && self.preparation.bad_prices != BadPrices::Differences
    }

    /// The first row that has a return: the first price has none.
    fn first_return(&self) -> usize {
        usize::from(self.kind == ValueKind::Prices)
    }

    fn sign(&self, column: &Column) -> f64 {
        if self.preparation.is_flipped(column.id) { -1.0 } else { 1.0 }
    }

    fn shared_rows(&self, table: &Table, standardizing: Standardizing, notes: &mut Vec<String>) -> Result<Vec<usize>> {
        let (rows, mut with_gaps) = (table.shared_rows(), String::new());
        if rows.len() < table.stamps.len() {
            let has_gaps = |column: &&Column| column.values.iter().any(|value| value.is_nan());
            with_gaps = listed(table.columns.iter().filter(has_gaps).map(|column| column.name), 5);
            let lacking = if standardizing == Standardizing::Var { "value, or no VaR" } else { "value" };
            let left_out = counted(table.stamps.len() - rows.len(), "date");
            notes.push(format!("Left out {left_out} on which a selected series has no {lacking} ({with_gaps})."));
        }
        if rows.len() <= self.first_return() {
            let advice = match with_gaps.as_str() {
                "" if self.preparation.frequency.is_some() => {
                    format!("Choose a finer frequency {}.", crate::setting::Setting::Frequency)
                }
                "" => "Open a longer file.".to_owned(),
                names => format!("Leave out the series with gaps {Columns}: {names}."),
            };
            let shared = counted(rows.len(), "date");
            return Err(Error::UnsuitableData(format!("The series share {shared}, too few for a return. {advice}")));
        }
        Ok(rows)
    }

    fn levels(&self, table: &Table, rows: &[usize]) -> Result<Panel> {
        self.panel(table, rows.iter().map(|&row| table.stamps[row]).collect(), |_, column| {
            let sign = if column.meaning == Meaning::Price { 1.0 } else { self.sign(column) };
            rows.iter().map(|&row| sign * column.values[row]).collect()
        })
    }

    /// The rows of the levels whose return is used. A dropped date takes with it the return that spans it.
    fn without_dropped(&self, stamps: &[Stamp], notes: &mut Vec<String>) -> Result<Vec<usize>> {
        let mut is_kept = vec![true; stamps.len()];
        for &date in self.preparation.dropped() {
            let row = stamps.partition_point(|&stamp| stamp < date);
            if row < stamps.len() && (row > 0 || stamps[0] == date) {
                is_kept[row] = false;
            }
        }
        let (kept, dropped): (Vec<usize>, Vec<usize>) =
            (self.first_return()..stamps.len()).partition(|&at| is_kept[at]);
        match dropped[..] {
            _ if kept.is_empty() => return Err(Error::InvalidOption(format!("Every row is dropped {Drop}."))),
            [] => {}
            [row] => notes.push(format!("Dropped the returns of {} {Drop}.", stamps[row].readable())),
            [row, ..] => {
                let (count, first) = (counted(dropped.len(), "date"), stamps[row].readable());
                notes.push(format!("Dropped the returns of {count} {Drop}, the first of them {first}."));
            }
        }
        Ok(kept)
    }

    /// What is standardised: the changes of prices, or returns and P&L as they were read.
    fn changes(&self, table: &Table, levels: &Panel, kept: &[usize]) -> Result<Panel> {
        if self.kind != ValueKind::Prices && kept.len() == levels.rows() {
            return Ok(levels.clone());
        }
        self.panel(table, kept.iter().map(|&row| levels.stamps()[row]).collect(), |place, column| {
            let values = levels.column(place);
            if column.meaning != Meaning::Price {
                return kept.iter().map(|&row| values[row]).collect();
            }
            // A difference of logarithms: the logarithm of a ratio rounds differently, which changes the ties.
            let scaled: Vec<f64> =
                if self.takes_logarithms() { values.iter().map(|price| price.ln()).collect() } else { values.to_vec() };
            let sign = self.sign(column);
            kept.iter().map(|&row| sign * (scaled[row] - scaled[row - 1])).collect()
        })
    }

    fn log_returns(&self, table: &Table, changes: &Panel) -> Result<Panel> {
        if table.columns.iter().all(|column| column.meaning != Meaning::SimpleReturn) {
            return Ok(changes.clone());
        }
        self.panel(table, changes.stamps().to_vec(), |place, column| {
            // A flipped series is the inverse quote, whose log return is the negative of the series' own.
            let sign = self.sign(column);
            let logarithm = |&value: &f64| sign * (sign * value).max(LEAST_REMAINDER - 1.0).ln_1p();
            let values = changes.column(place);
            if column.meaning == Meaning::SimpleReturn {
                values.iter().map(logarithm).collect()
            } else {
                values.to_vec()
            }
        })
    }

    fn panel(
        &self,
        table: &Table,
        stamps: Vec<Stamp>,
        values: impl Fn(usize, &Column) -> Vec<f64> + Sync,
    ) -> Result<Panel> {
        let (ids, names) = table.columns.iter().map(|column| (column.id, column.name.to_owned())).unzip();
        let column = |(place, column)| self.progress.check().map(|()| values(place, column));
        Panel::with_ids(stamps, ids, names, table.columns.par_iter().enumerate().map(column).collect::<Result<_>>()?)
    }
}

fn date_range(stamps: &[Stamp], preparation: &Preparation) -> Result<Range<usize>> {
    let (first, last) = (stamps[0], stamps[stamps.len() - 1]);
    let refuse = |cause: &str| {
        Err(Error::InvalidOption(format!("The date range {Dates} {cause}: the data runs from {first} to {last}.")))
    };
    let (from, to) = (preparation.from.unwrap_or(first), preparation.to.unwrap_or(last));
    if [from, to].iter().any(|end| end.calendar().is_some() != first.calendar().is_some()) {
        return refuse(if first.calendar().is_some() { "needs whole dates" } else { "needs row numbers" });
    }
    let range = Period { from, to }.rows(stamps);
    if range.is_empty() { refuse("holds no row") } else { Ok(range) }
}

#[cfg(all(test, feature = "cli"))]
impl Prepared {
    pub(crate) fn of_returns(panel: Panel) -> Self {
        Self {
            residuals: panel.clone(),
            returns: panel.clone(),
            levels: panel,
            kind: ValueKind::Returns,
            standardizing: Standardizing::None,
            notes: Vec::new(),
            warnings: Vec::new(),
            truth: None,
        }
    }
}
