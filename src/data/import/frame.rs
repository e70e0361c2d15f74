//! Series on sorted dates: how they are lined up, joined and rid of filled-in holidays.

use super::RepeatedDates;
use super::columns::require_values;
use super::dated::Dated;
use super::fault::{are_slips, refusal};
use crate::data::dataset::require_size;
use crate::data::{Series, Stamp};
use crate::setting::Setting;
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
    /// Two rows of one owner and date may stand for each other if they `agree`. Otherwise it takes a `choice`.
    pub fn new(
        dated: &Dated,
        owners: usize,
        owner_of: impl Fn(usize) -> usize,
        agree: impl Fn(usize, usize) -> bool,
        choice: Option<RepeatedDates>,
    ) -> Result<Self> {
        let stamps = &dated.stamps;
        let mut order: Vec<u32> = (0..stamps.len() as u32).collect();
        order.sort_by_key(|&place| stamps[place as usize]);
        let dates = || order.chunk_by(|&a, &b| stamps[a as usize] == stamps[b as usize]);
        let count = dates().count();
        require_size(count, owners).and_then(|()| require_values(count, owners))?;
        let mut lineup = Self { stamps: Vec::with_capacity(count), rows: vec![vec![None; count]; owners], repeats: 0 };
        let mut clashes = Vec::new();
        for (date, places) in dates().enumerate() {
            lineup.stamps.push(stamps[places[0] as usize]);
            for &place in places {
                let slot = &mut lineup.rows[owner_of(place as usize)][date];
                lineup.repeats += usize::from(slot.is_some());
                match (*slot, choice) {
                    (None, _) | (_, Some(RepeatedDates::Last)) => *slot = Some(place),
                    (Some(earlier), None) if !agree(earlier as usize, place as usize) => clashes.push([earlier, place]),
                    _ => {}
                }
            }
        }
        let Some([earlier, later]) = clashes.first().map(|pair| pair.map(|place| place as usize)) else {
            return Ok(lineup);
        };
        let check = format!("the date column {} and the layout {}", Setting::DateColumn, Setting::Layout);
        // Where many dates repeat, their rows belong to different series or times, and keeping one would mix them up.
        let advice = if are_slips(clashes.len(), stamps.len()) {
            format!("Choose which to keep {}, or check {check}", Setting::RepeatedDates.to("first or last"))
        } else {
            format!(
                "With {} such rows, they are likely to be of different series or times of day. Check {check}",
                clashes.len()
            )
        };
        let (stamp, [earlier, later]) = (stamps[later], [earlier, later].map(|place| dated.rows[place].number));
        Err(refusal(format!("Row {later} repeats the date {stamp} of row {earlier} with other values. {advice}.")))
    }
}

impl Frame {
    pub fn has_dates(&self) -> bool {
        self.stamps.first().is_none_or(|stamp| stamp.calendar().is_some())
    }

    /// Writes the values of `piece` into these `rows` of the series at `place`, which is added if it is the next.
    pub fn fill(&mut self, place: usize, rows: &[usize], mut piece: Series) -> Result<()> {
        if place == self.series.len() {
            require_values(self.stamps.len(), place + 1)?;
            self.series.push(piece.clone());
            self.series[place].columns_mut().for_each(|column| *column = vec![f64::NAN; self.stamps.len()]);
        }
        let whole = &mut self.series[place];
        // The unit is guessed for each file, and means something only for returns.
        let has_falls = piece.values.0.iter().any(|&value| value < 0.0);
        if piece.percent != whole.percent && has_falls {
            piece
                .values
                .0
                .iter_mut()
                .for_each(|value| *value = if whole.percent { *value * 100.0 } else { *value / 100.0 });
        }
        for (column, part) in whole.columns_mut().zip(piece.columns_mut()) {
            rows.iter().zip(&*part).filter(|(_, value)| !value.is_nan()).for_each(|(&row, &value)| column[row] = value);
        }
        Ok(())
    }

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

    /// Drops the rows that repeat the one before in the series at all these `places`, three or more of which have a
    /// value, and counts them.
    pub fn drop_holidays(&mut self, places: &[usize]) -> usize {
        let main: Vec<&[f64]> = places.iter().map(|&place| &*self.series[place].values.0).collect();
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
