//! From a dataset to the panels that the methods use.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::standardize::standardize;
use super::{BadPrices, Dataset, Panel, Preparation, Series, SeriesId, Stamp, Standardizing, Truth, ValueKind};
use crate::words::{counted, listed};
use crate::{Error, Progress, Result};

/// No return or P&L is this large, and sums of the squares of smaller values cannot overflow.
const LARGEST_VALUE: f64 = 1e100;

/// A dataset made ready for the methods.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Prepared {
    /// The standardised values, which every method but the backtest uses.
    pub residuals: Panel,
    /// The returns or P&L before standardising, on the same rows.
    pub returns: Panel,
    /// The prices, returns or P&L on every date that the selected series share, whatever the date range.
    pub levels: Panel,
    /// What the dataset's numbers were taken to be. Changes of price count as P&L.
    pub kind: ValueKind,
    /// How the residuals were made.
    pub standardizing: Standardizing,
    /// Every guess made, and everything left out.
    pub notes: Vec<String>,
    pub(crate) truth: Option<Arc<Truth>>,
}

/// Keeps the dates that the selected series share, takes returns, standardises them, and cuts the date range.
///
/// # Errors
/// If no series or no date is left, a price is not above zero, or the standardising does not suit the data.
pub fn prepare(dataset: &Dataset, preparation: &Preparation, progress: &Progress) -> Result<Prepared> {
    let ids = preparation.ticked(dataset);
    if ids.is_empty() {
        return Err(Error::UnsuitableData("No series is selected. Tick at least one (--columns).".into()));
    }
    let steps = Steps { dataset, preparation, kind: preparation.kind_for(dataset), ids, progress };
    let standardizing = preparation.standardizing_for(dataset);
    let mut notes = dataset.notes().to_vec();
    notes.extend(steps.choice_notes());

    let rows = steps.shared_rows(standardizing, &mut notes)?;
    let levels = steps.levels(&rows)?;
    let returns = steps.returns(&levels)?;
    let rows = &rows[rows.len() - returns.rows()..];
    let var = |place: usize| steps.series(place).var.as_ref().map(|var| rows.iter().map(|&row| var.0[row]).collect());
    let residuals = standardize(&returns, standardizing, var, &mut notes, progress)?;

    let range = date_range(&returns, preparation)?;
    let outside = returns.rows() - range.len();
    if outside > 0 {
        notes.push(format!("Left out {} outside the date range.", counted(outside, "row")));
    }
    let cut = |panel: Panel| if outside > 0 { panel.cut(range.clone()) } else { panel };
    let (levels, kind) =
        if steps.takes_differences() { (returns.clone(), ValueKind::Pnl) } else { (levels, steps.kind) };
    let truth = dataset.truth().filter(|_| !steps.ids.iter().any(|&id| preparation.is_flipped(id))).cloned();
    Ok(Prepared { residuals: cut(residuals), returns: cut(returns), levels, kind, standardizing, notes, truth })
}

struct Steps<'a> {
    dataset: &'a Dataset,
    preparation: &'a Preparation,
    kind: ValueKind,
    ids: Vec<SeriesId>,
    progress: &'a Progress,
}

impl Steps<'_> {
    fn series(&self, place: usize) -> &Series {
        &self.dataset.series()[self.ids[place].0]
    }

    fn name(&self, place: usize) -> &str {
        self.preparation.name(self.dataset, self.ids[place])
    }

    fn takes_differences(&self) -> bool {
        self.kind == ValueKind::Prices && self.preparation.bad_prices == BadPrices::Differences
    }

    fn takes_logarithms(&self) -> bool {
        self.kind == ValueKind::Prices && !self.takes_differences()
    }

    fn in_percent(&self, place: usize) -> bool {
        self.kind == ValueKind::Returns && self.series(place).percent
    }

    fn choice_notes(&self) -> impl Iterator<Item = String> {
        let places = 0..self.ids.len();
        let kind = match self.kind {
            ValueKind::Prices if self.takes_differences() => "prices, and their changes are used",
            ValueKind::Prices => "prices, and their log returns are used",
            ValueKind::Returns if places.clone().any(|place| self.in_percent(place)) => {
                "returns in percent (--percent), and divided by 100"
            }
            ValueKind::Returns => "returns",
            ValueKind::Pnl => "profit and loss",
        };
        let flipped = places.filter(|&place| self.preparation.is_flipped(self.ids[place]));
        let flipped = listed(flipped.map(|place| self.name(place)), 8);
        let flips = (!flipped.is_empty()).then(|| format!("The sign of {flipped} is reversed."));
        [format!("The values (--input) are taken as {kind}.")].into_iter().chain(flips)
    }

    /// The rows on which every selected series has all that it needs.
    fn shared_rows(&self, standardizing: Standardizing, notes: &mut Vec<String>) -> Result<Vec<usize>> {
        let stamps = self.dataset.stamps();
        let mut complete = vec![true; stamps.len()];
        let (mut skipped_prices, mut with_gaps) = (0, Vec::new());
        for place in 0..self.ids.len() {
            self.progress.check()?;
            let series = self.series(place);
            let least = if self.takes_logarithms() { 0.0 } else { f64::NEG_INFINITY };
            let mut gaps = false;
            for (row, &value) in series.values.0.iter().enumerate().filter(|&(_, &v)| v.is_nan() || v <= least) {
                if value <= least && self.preparation.bad_prices == BadPrices::Refuse {
                    return Err(bad_price(self.name(place), value, stamps[row]));
                }
                skipped_prices += usize::from(value <= least);
                (complete[row], gaps) = (false, true);
            }
            for var in series.var.iter().filter(|_| standardizing == Standardizing::Var) {
                for (row, _) in var.0.iter().enumerate().filter(|(_, var)| !var.is_normal()) {
                    (complete[row], gaps) = (false, true);
                }
            }
            with_gaps.extend(gaps.then(|| self.name(place)));
        }
        if skipped_prices > 0 {
            notes.push(format!("Took {} at or below zero as missing.", counted(skipped_prices, "price")));
        }
        let rows: Vec<usize> = (0..stamps.len()).filter(|&row| complete[row]).collect();
        let lacking = if standardizing == Standardizing::Var { "value, or no VaR" } else { "value" };
        let with_gaps = listed(with_gaps, 5);
        if rows.len() < stamps.len() {
            let left_out = counted(stamps.len() - rows.len(), "date");
            notes.push(format!("Left out {left_out} on which a selected series has no {lacking} ({with_gaps})."));
        }
        if rows.len() <= usize::from(self.kind == ValueKind::Prices) {
            let advice = match with_gaps.as_str() {
                "" => "Open a longer file.".to_owned(),
                names => format!("Leave out the series with gaps (--columns): {names}."),
            };
            let shared = counted(rows.len(), "date");
            return Err(Error::UnsuitableData(format!("The series share {shared}, too few for a return. {advice}")));
        }
        Ok(rows)
    }

    fn levels(&self, rows: &[usize]) -> Result<Panel> {
        self.panel(rows.iter().map(|&row| self.dataset.stamps()[row]).collect(), |place| {
            let values = &self.series(place).values.0;
            let mut column: Vec<f64> =
                if rows.len() == values.len() { values.clone() } else { rows.iter().map(|&row| values[row]).collect() };
            let too_large = |value: &f64| value.abs() > LARGEST_VALUE;
            if let Some(row) = (!self.takes_logarithms()).then(|| column.iter().position(too_large)).flatten() {
                let (name, value, date) = (self.name(place), column[row], self.dataset.stamps()[rows[row]].readable());
                return Err(Error::UnsuitableData(format!(
                    "“{name}” is {value:e} at {date}, too large for a return or a P&L. Correct the value, or leave the \
                     series out (--columns)."
                )));
            }
            if self.in_percent(place) {
                column.iter_mut().for_each(|value| *value /= 100.0);
            }
            if self.kind != ValueKind::Prices {
                self.flip(place, &mut column);
            }
            Ok(column)
        })
    }

    fn returns(&self, levels: &Panel) -> Result<Panel> {
        if self.kind != ValueKind::Prices {
            return Ok(levels.clone());
        }
        let logarithms = self.takes_logarithms();
        self.panel(levels.stamps()[1..].to_vec(), |place| {
            // A difference of logarithms: the logarithm of a ratio rounds differently, which changes the ties.
            let mut scaled = levels.column(place).iter().map(|&price| if logarithms { price.ln() } else { price });
            let mut previous = scaled.next().unwrap_or_default();
            let mut column: Vec<f64> = scaled.map(|next| next - std::mem::replace(&mut previous, next)).collect();
            self.flip(place, &mut column);
            Ok(column)
        })
    }

    fn flip(&self, place: usize, column: &mut [f64]) {
        if self.preparation.is_flipped(self.ids[place]) {
            column.iter_mut().for_each(|value| *value = -*value);
        }
    }

    fn panel(&self, stamps: Vec<Stamp>, column: impl Fn(usize) -> Result<Vec<f64>> + Sync) -> Result<Panel> {
        let places = 0..self.ids.len();
        let names = places.clone().map(|place| self.name(place).to_owned()).collect();
        // Gathered before any is checked, so that the error is the first series' on any number of threads.
        let columns: Vec<_> =
            places.into_par_iter().map(|place| self.progress.check().and_then(|()| column(place))).collect();
        Panel::with_ids(stamps, self.ids.clone(), names, columns.into_iter().collect::<Result<_>>()?)
    }
}

fn bad_price(name: &str, price: f64, stamp: Stamp) -> Error {
    let row = if stamp.calendar().is_some() { format!("the row of {stamp}") } else { stamp.readable() };
    Error::UnsuitableData(format!(
        "“{name}” has a price of {price} in {row}, and a price at or below zero has no log return. Take such prices as \
         missing (--bad-prices skip), use price changes (--bad-prices differences), or say that the values are returns \
         or P&L (--input)."
    ))
}

fn date_range(panel: &Panel, preparation: &Preparation) -> Result<Range<usize>> {
    let stamps = panel.stamps();
    let (first, last) = (stamps[0], stamps[stamps.len() - 1]);
    let refuse = |cause: &str| {
        Err(Error::InvalidOption(format!(
            "The date range (--from, --to) {cause}: the data runs from {first} to {last}."
        )))
    };
    let (from, to) = (preparation.from.unwrap_or(first), preparation.to.unwrap_or(last));
    if [from, to].iter().any(|end| end.calendar().is_some() != first.calendar().is_some()) {
        return refuse(if first.calendar().is_some() { "needs whole dates" } else { "needs row numbers" });
    }
    // An end with no time of day takes in the whole of that day.
    let day_of = |stamp: Stamp| stamp.calendar().map_or(stamp, |time| Stamp::day(time.date()));
    let range = panel.row_from(from)..stamps.partition_point(|&stamp| stamp <= to || day_of(stamp) == to);
    if range.is_empty() { refuse("holds no row") } else { Ok(range) }
}

#[cfg(test)]
impl Prepared {
    pub(crate) fn of_returns(panel: Panel) -> Self {
        Self {
            residuals: panel.clone(),
            returns: panel.clone(),
            levels: panel,
            kind: ValueKind::Returns,
            standardizing: Standardizing::None,
            notes: Vec::new(),
            truth: None,
        }
    }
}
