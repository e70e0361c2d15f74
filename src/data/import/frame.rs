//! Series on sorted dates: how they are lined up, joined and rid of filled-in holidays.

use super::columns::require_values;
use super::row::Row;
use super::{RepeatedDates, refusal};
use crate::data::dataset::require_size;
use crate::data::{Series, Stamp};
use crate::{Progress, Result};

/// Until the dataset is finished, `selected` marks the main series, as against the likes of a ticker's volume.
pub struct Frame {
    pub stamps: Vec<Stamp>,
    pub series: Vec<Series>,
}

/// Which row of the file gives each owner's value on each date.
pub struct Lineup {
    pub stamps: Vec<Stamp>,
    /// For each owner, and then for each date, a place among the rows.
    pub rows: Vec<Vec<Option<u32>>>,
    /// The rows that gave way to another of the same date.
    pub repeats: usize,
}

impl Lineup {
    pub fn new(
        rows: &[Row],
        stamps: &[Stamp],
        owners: usize,
        owner_of: impl Fn(usize) -> usize,
        choice: Option<RepeatedDates>,
    ) -> Result<Self> {
        let mut order: Vec<u32> = (0..stamps.len() as u32).collect();
        order.sort_by_key(|&place| stamps[place as usize]);
        let dates = || order.chunk_by(|&a, &b| stamps[a as usize] == stamps[b as usize]);
        let count = dates().count();
        require_size(count, owners).and_then(|()| require_values(count, owners))?;
        let mut lineup = Self { stamps: Vec::with_capacity(count), rows: vec![vec![None; count]; owners], repeats: 0 };
        for (date, places) in dates().enumerate() {
            let stamp = stamps[places[0] as usize];
            lineup.stamps.push(stamp);
            for &place in places {
                let slot = &mut lineup.rows[owner_of(place as usize)][date];
                lineup.repeats += usize::from(slot.is_some());
                match (*slot, choice) {
                    (None, _) | (_, Some(RepeatedDates::Last)) => *slot = Some(place),
                    (_, Some(RepeatedDates::First)) => {}
                    (Some(earlier), None) => {
                        return Err(refusal(format!(
                            "Row {} repeats the date {stamp} of row {}. Choose which to keep (--repeated-dates first \
                             or last), or check the date column (--date-column) and the layout (--layout).",
                            rows[place as usize].number, rows[earlier as usize].number
                        )));
                    }
                }
            }
        }
        Ok(lineup)
    }
}

impl Frame {
    /// On every date that any of the frames has.
    pub fn join(mut frames: Vec<Self>, progress: &Progress) -> Result<Self> {
        if frames.len() == 1 {
            return Ok(frames.remove(0));
        }
        let mut stamps: Vec<Stamp> = frames.iter().flat_map(|frame| &frame.stamps).copied().collect();
        stamps.sort();
        stamps.dedup();
        require_size(stamps.len(), 0)?;
        require_values(stamps.len(), frames.iter().map(|frame| frame.series.len()).sum())?;
        let mut series = Vec::new();
        for mut frame in frames {
            let places: Vec<usize> =
                frame.stamps.iter().map(|own| stamps.partition_point(|stamp| stamp < own)).collect();
            for column in frame.series.iter_mut().flat_map(Series::columns_mut) {
                progress.check()?;
                let mut spread = vec![f64::NAN; stamps.len()];
                places.iter().zip(&*column).for_each(|(&place, &value)| spread[place] = value);
                *column = spread;
            }
            series.append(&mut frame.series);
        }
        Ok(Self { stamps, series })
    }

    /// Drops the rows that repeat the one before in all main series, three or more of which have a value, and counts them.
    pub fn drop_holidays(&mut self) -> usize {
        let main: Vec<&[f64]> =
            self.series.iter().filter(|series| series.selected).map(|series| &*series.values.0).collect();
        let is_holiday = |row: usize| {
            let repeats =
                |values: &&[f64]| values[row] == values[row - 1] || (values[row].is_nan() && values[row - 1].is_nan());
            row > 0 && main.iter().all(repeats) && main.iter().filter(|values| !values[row].is_nan()).count() >= 3
        };
        let keep: Vec<bool> = (0..self.stamps.len()).map(|row| !is_holiday(row)).collect();
        self.keep_rows(&keep)
    }

    /// Drops the rows in which no series has a value, and counts them.
    pub fn drop_empty_rows(&mut self) -> usize {
        let has_value = |row: usize| self.series.iter().any(|series| !series.values.0[row].is_nan());
        self.keep_rows(&(0..self.stamps.len()).map(has_value).collect::<Vec<_>>())
    }

    fn keep_rows(&mut self, keep: &[bool]) -> usize {
        fn retain<T>(items: &mut Vec<T>, keep: &[bool]) {
            let mut keep = keep.iter();
            items.retain(|_| keep.next() == Some(&true));
        }
        if keep.contains(&false) {
            retain(&mut self.stamps, keep);
            self.series.iter_mut().flat_map(Series::columns_mut).for_each(|column| retain(column, keep));
        }
        keep.len() - self.stamps.len()
    }
}
