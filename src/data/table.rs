//! The ticked series on their way to a panel: still with gaps, but in their final units and with the user's corrections.

use std::borrow::Cow;

use super::{Dataset, Preparation, ReturnKind, SeriesId, Stamp, Step, ValueKind};

/// Series on shared dates, with NaN in their gaps. Values are borrowed from the dataset until something changes them.
#[derive(Clone)]
pub struct Table<'a> {
    pub stamps: Cow<'a, [Stamp]>,
    pub columns: Vec<Column<'a>>,
}

#[derive(Clone)]
pub struct Column<'a> {
    pub id: SeriesId,
    pub name: &'a str,
    pub values: Cow<'a, [f64]>,
    pub var: Option<Cow<'a, [f64]>>,
    pub meaning: Meaning,
    /// How often it has a value, if that is weekly or less often.
    pub step: Option<Step>,
}

/// What a value is, which decides how those of several rows become one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Price,
    SimpleReturn,
    /// A log return or a P&L.
    Additive,
}

impl<'a> Table<'a> {
    pub fn of(dataset: &'a Dataset, preparation: &'a Preparation) -> Self {
        let columns = preparation.ticked(dataset).into_iter().map(|id| Column::of(dataset, preparation, id));
        Self { stamps: dataset.stamps().into(), columns: columns.collect() }
    }

    /// The rows on which every series has a value.
    pub fn shared_rows(&self) -> Vec<usize> {
        let complete = self.complete(|_| true);
        (0..self.stamps.len()).filter(|&row| complete[row]).collect()
    }

    /// For each row, whether all the series that `count` have a value.
    pub fn complete(&self, count: impl Fn(&Column) -> bool) -> Vec<bool> {
        let mut complete = vec![true; self.stamps.len()];
        for column in self.columns.iter().filter(|column| count(column)) {
            complete.iter_mut().zip(&*column.values).for_each(|(complete, value)| *complete &= !value.is_nan());
        }
        complete
    }
}

impl<'a> Column<'a> {
    fn of(dataset: &'a Dataset, preparation: &'a Preparation, id: SeriesId) -> Self {
        let (series, kind) = (&dataset.series()[id.0], preparation.kind_for(dataset));
        let meaning = match kind {
            ValueKind::Prices => Meaning::Price,
            ValueKind::Returns if preparation.returns_for(dataset, id) == ReturnKind::Simple => Meaning::SimpleReturn,
            _ => Meaning::Additive,
        };
        let (values, var) = (Cow::from(&series.values.0), series.var.as_ref().map(|var| Cow::from(&var.0)));
        let mut column = Self { id, name: preparation.name(dataset, id), values, var, meaning, step: series.step };
        if kind == ValueKind::Returns && series.gross {
            column.values.to_mut().iter_mut().for_each(|value| *value -= 1.0);
        } else if kind == ValueKind::Returns && series.percent {
            column.values.to_mut().iter_mut().for_each(|value| *value /= 100.0);
        }
        for split in preparation.splits().iter().filter(|split| split.series == id && kind == ValueKind::Prices) {
            let earlier = dataset.stamps().partition_point(|&stamp| stamp < split.date);
            column.values.to_mut()[..earlier].iter_mut().for_each(|price| *price *= split.ratio);
        }
        column.shift(preparation.shift_of(id));
        column
    }

    /// The rows that have a value.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.values.len()).filter(|&row| !self.values[row].is_nan())
    }

    /// Moves each value this many of the series' own dates later, so that none lands on a day when it has no market.
    fn shift(&mut self, by: i32) {
        if by == 0 {
            return;
        }
        let rows: Vec<usize> = self.rows().collect();
        for values in [&mut self.values].into_iter().chain(&mut self.var) {
            let mut moved = vec![f64::NAN; values.len()];
            for (place, &row) in rows.iter().enumerate() {
                if let Some(&target) = place.checked_add_signed(by as isize).and_then(|place| rows.get(place)) {
                    moved[target] = values[row];
                }
            }
            *values = moved.into();
        }
    }
}

/// The date in the dataset of the value that a shifted series shows on `row`.
pub fn date_as_read(dataset: &Dataset, preparation: &Preparation, id: SeriesId, row: usize) -> Stamp {
    let (values, by) = (&dataset.series()[id.0].values.0, preparation.shift_of(id));
    let (is_present, distance) = (|other: &usize| !values[*other].is_nan(), by.unsigned_abs() as usize);
    let source = if by > 0 {
        (0..=row).rev().filter(is_present).nth(distance)
    } else {
        (row..values.len()).filter(is_present).nth(distance)
    };
    dataset.stamps()[source.unwrap_or(row)]
}
