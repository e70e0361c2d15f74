//! The calendar of each series in a frame: its own days, how often it has a value, and how complete it is.

use std::collections::HashSet;

use jiff::civil::{DateTime, Time};

use super::date::{Dating, Zone};
use super::frame::Frame;
use crate::data::{Series, Stamp, Step};
use crate::{Progress, Result};

impl Frame {
    fn stamps_of<'a>(&'a self, series: &'a Series) -> impl DoubleEndedIterator<Item = Stamp> {
        self.stamps.iter().zip(&series.values.0).filter(|(_, value)| !value.is_nan()).map(|(&stamp, _)| stamp)
    }

    /// Dates each series by its local day, if the rows have times only because the series are in different zones.
    pub fn by_local_day(self, zone: Zone, guessed: &mut Vec<String>, progress: &Progress) -> Result<Self> {
        if !self.stamps.iter().filter_map(|stamp| stamp.calendar()).any(|time| time.time() != Time::midnight()) {
            return Ok(self);
        }
        let times = |series| self.stamps_of(series).filter_map(Stamp::calendar).collect::<Vec<DateTime>>();
        let Some(datings) =
            self.series.iter().map(|series| Dating::of(&times(series), zone)).collect::<Option<Vec<_>>>()
        else {
            return Ok(self);
        };
        let guess = "each series by its own local day".to_owned();
        guessed.extend((!guessed.contains(&guess)).then_some(guess));
        let stamps: Vec<Vec<Stamp>> = (self.series.iter().zip(datings))
            .map(|(series, dating)| times(series).into_iter().map(|time| Stamp::day(dating.day(time))).collect())
            .collect();
        let alone = |(mut series, stamps): (Series, Vec<Stamp>)| {
            let rows: Vec<usize> = (0..series.values.0.len()).filter(|&row| !series.values.0[row].is_nan()).collect();
            series.columns_mut().for_each(|column| *column = rows.iter().map(|&row| column[row]).collect());
            Self { stamps, series: vec![series] }
        };
        Self::join(self.series.into_iter().zip(stamps).map(alone).collect(), progress)
    }

    /// Notes in each series whether it has a value only every week or less often.
    pub fn mark_steps(&mut self) {
        for place in 0..self.series.len() {
            let series = &self.series[place];
            let ends = self.stamps_of(series).next().zip(self.stamps_of(series).next_back());
            // Most series are daily, which their count shows at once.
            let is_thin =
                ends.is_some_and(|(first, last)| last.position() - first.position() > 3.0 * series.present() as f64);
            self.series[place].step =
                is_thin.then(|| Step::if_slow(&self.stamps_of(series).collect::<Vec<_>>())).flatten();
        }
    }

    /// Unselects a few slow series among many faster ones, which they would slow down, and gives their names.
    pub fn unselect_slower(&mut self) -> Vec<String> {
        let mut steps: Vec<Option<Step>> = self.series.iter().filter(|one| one.selected).map(|one| one.step).collect();
        steps.sort_unstable();
        let Some(&usual) = steps.get(steps.len() / 2) else { return Vec::new() };
        let slower = self.series.iter_mut().filter(|series| series.selected && series.step > usual);
        let unselect = |series: &mut Series| {
            series.selected = false;
            series.name.clone()
        };
        slower.map(unselect).collect()
    }

    /// For each series, the share of its possible dates on which it has a value. These are the weeks or months of a
    /// slow series, and otherwise the rows of the others that are not slow, less the days of its own weekend.
    pub fn presence(&self) -> Vec<f64> {
        let weekday =
            |stamp: &Stamp| stamp.calendar().map_or(0, |time| time.weekday().to_monday_zero_offset() as usize);
        let weekdays: Vec<usize> = self.stamps.iter().map(weekday).collect();
        let by_weekday = |has_value: &dyn Fn(usize) -> bool| {
            let mut counts = [0_usize; 7];
            (0..weekdays.len()).filter(|&row| has_value(row)).for_each(|row| counts[weekdays[row]] += 1);
            counts
        };
        let possible =
            by_weekday(&|row| self.series.iter().any(|one| one.step.is_none() && !one.values.0[row].is_nan()));
        let share = |series: &Series| {
            let present = series.present();
            let all = match series.step {
                _ if present == self.stamps.len() => present,
                Some(step) => self.stamps.iter().map(|&stamp| step.period_of(stamp)).collect::<HashSet<_>>().len(),
                None => {
                    let own = by_weekday(&|row| !series.values.0[row].is_nan());
                    // Friday is part of the weekend in some markets, and a market may open on the odd Saturday.
                    let is_closed = |day: &usize| 20 * own[*day] < possible[*day];
                    let weekend = [[5, 6], [4, 5]].into_iter().find(|days| days.iter().all(is_closed));
                    possible.iter().sum::<usize>() - weekend.iter().flatten().map(|&day| possible[day]).sum::<usize>()
                }
            };
            present as f64 / all.max(1) as f64
        };
        self.series.iter().map(share).collect()
    }
}
