//! A column of dates. The order of day and month, the century and the use of the time are settled by all of it.

use jiff::civil::{Date, DateTime};

use super::clock;
use super::local::{Dating, Zone};
use super::numeric::Form;
use super::written::{Day, Written};
use crate::data::Stamp;
use crate::data::import::fault::refusal;
use crate::data::import::number::is_number;
use crate::data::import::options::DateOrder;
use crate::setting::Setting;
use crate::stats::summary::{mean, quantile, sorted};
use crate::words::quoted;
use crate::{Progress, Result};

/// One reading wins over another if its steps are this many times more regular.
const CLEARLY: f64 = 3.0;

pub struct Dates {
    /// `None` where the cell is not a date.
    pub stamps: Vec<Option<Stamp>>,
    /// The order, where the writing left a choice.
    pub order: Option<DateOrder>,
    /// What was guessed, as phrases for a note.
    pub guesses: Vec<String>,
    /// The zone of the stamps, if they have times.
    pub zone: Zone,
}

pub fn is_time_of_day(cell: &str) -> bool {
    clock::parse(cell).is_some()
}

/// `is_1904` says that spreadsheet serials count from 1904.
pub fn read(cells: &[&str], order: Option<DateOrder>, is_1904: bool, progress: &Progress) -> Result<Dates> {
    let sample = || cells.iter().step_by(cells.len() / 20 + 1);
    let is_numeric = 2 * sample().filter(|cell| is_number(cell)).count() > sample().count();
    let form = is_numeric.then(|| Form::of(cells, order)).flatten();
    let form = form.map(|form| if form == Form::Serial && is_1904 { Form::Serial1904 } else { form });
    let parse =
        |cell: &&str| progress.check().map(|()| form.map_or_else(|| Written::parse(cell), |form| form.parse(cell)));
    let written: Vec<Option<Written>> = cells.iter().map(parse).collect::<Result<_>>()?;

    let is_unsettled = written.iter().flatten().any(|date| matches!(date.day, Day::Unsettled(..)));
    let order = match order {
        _ if !is_unsettled => None,
        Some(order) => Some(order),
        None => Some(settle(cells, &written, progress)?),
    };
    let reading = Reading::new(&written, order.unwrap_or(DateOrder::YearFirst));
    let mut guesses: Vec<String> = form.map(|form| form.label().to_owned()).into_iter().collect();
    guesses.extend(order.map(|order| order.label().to_lowercase()));
    guesses.extend(reading.first_year.map(|year| format!("two-digit years from {year} on")));
    let offsets = || written.iter().flatten().map(|date| date.offset);
    let zone = if offsets().flatten().next().is_some() { Zone::Utc } else { Zone::Unknown };
    let is_local = offsets().flatten().any(|offset| !offset.is_zero());
    let stamps = with_times(&written, &reading.days, if is_local { Zone::Local } else { zone }, &mut guesses);
    let order = order.or(matches!(form, Some(Form::Serial | Form::Serial1904)).then_some(DateOrder::Serial));
    Ok(Dates { stamps, order, guesses, zone })
}

/// The days of a column in one order.
struct Reading {
    order: DateOrder,
    days: Vec<Option<Date>>,
    /// The start of the hundred years that two-digit years fall in, if there are any.
    first_year: Option<i16>,
}

impl Reading {
    fn new(written: &[Option<Written>], order: DateOrder) -> Self {
        let numbers = || written.iter().map(|date| date.and_then(|date| date.numbers(order)));
        let mut occurs = [false; 100];
        numbers().flatten().filter(|(year, ..)| *year < 100).for_each(|(year, ..)| occurs[year as usize] = true);
        // Years run from 1950 to 2049, unless an unbroken run of them reaches back before 1950.
        let pivot = (1..=50).rev().find(|&year| !(occurs[year] && occurs[year - 1])).unwrap_or(50) as i16;
        let full = |year: i16| if year >= 100 { year } else { year + if year < pivot { 2000 } else { 1900 } };
        let days =
            numbers().map(|numbers| numbers.and_then(|(year, month, day)| Date::new(full(year), month, day).ok()));
        Self { order, days: days.collect(), first_year: occurs.contains(&true).then_some(1900 + pivot) }
    }

    fn failures(&self) -> usize {
        self.days.iter().filter(|day| day.is_none()).count()
    }

    /// 1 for equal steps in one direction. Leaps make it larger, and so does going back and forth.
    fn irregularity(&self) -> f64 {
        let days: Vec<f64> = self.days.iter().flatten().map(|&day| Stamp::day(day).position()).collect();
        let steps = |days: &[f64]| -> Vec<f64> {
            days.windows(2).map(|pair| (pair[1] - pair[0]).abs()).filter(|&step| step > 0.0).collect()
        };
        let in_order = sorted(&steps(&sorted(&days)));
        if in_order.is_empty() {
            return 1.0;
        }
        let detour = steps(&days).iter().sum::<f64>() / in_order.iter().sum::<f64>();
        detour * (mean(&in_order) / quantile(&in_order, 0.5)).max(1.0)
    }
}

/// The order that reads the most dates, and of several such the one with clearly the most regular steps.
fn settle(cells: &[&str], written: &[Option<Written>], progress: &Progress) -> Result<DateOrder> {
    let read = |order| progress.check().map(|()| Reading::new(written, order));
    let mut readings = vec![read(DateOrder::DayFirst)?, read(DateOrder::MonthFirst)?, read(DateOrder::YearFirst)?];
    let fewest = readings.iter().map(Reading::failures).min().unwrap_or(0);
    readings.retain(|reading| reading.failures() == fewest);
    if let [only] = readings.as_slice() {
        return Ok(only.order);
    }
    let mut scored: Vec<(f64, Reading)> =
        readings.into_iter().map(|reading| (reading.irregularity(), reading)).collect();
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (least, best) = &scored[0];
    let rivals = scored[1..].iter().filter(|(irregularity, _)| *irregularity < CLEARLY * least);
    let differences = rivals.flat_map(|(_, rival)| cells.iter().zip(best.days.iter().zip(&rival.days)));
    for (cell, days) in differences {
        if let (&Some(one), &Some(other)) = days
            && one != other
        {
            return Err(refusal(format!(
                "The date {} could be {} or {}, and the other dates do not settle it. Choose the date order {}.",
                quoted(cell),
                Stamp::day(one).readable(),
                Stamp::day(other).readable(),
                Setting::DateOrder.to("day-first, month-first or year-first")
            )));
        }
    }
    Ok(best.order)
}

/// With one time a day, only the local day is kept, so that files from different markets join. Otherwise times are
/// kept, in UTC where they give their offset.
fn with_times(
    written: &[Option<Written>],
    days: &[Option<Date>],
    zone: Zone,
    guesses: &mut Vec<String>,
) -> Vec<Option<Stamp>> {
    let dated = || written.iter().zip(days).map(|(written, day)| written.zip(*day));
    let mut timed: Vec<DateTime> = Vec::new();
    if written.iter().flatten().any(|date| date.time != jiff::civil::Time::midnight()) {
        timed.extend(dated().flatten().map(|(written, day)| day.to_datetime(written.time)));
        timed.sort_unstable();
        timed.dedup();
    }
    if let Some(dating) = Dating::of(&timed, zone) {
        let guess = match dating {
            Dating::SameDay => "without their time of day",
            Dating::NextMidnight => "local midnights in UTC, so each is the next day",
        };
        guesses.extend((!timed.is_empty()).then(|| guess.to_owned()));
        let day = |(written, day): (Written, Date)| Stamp::day(dating.day(day.to_datetime(written.time)));
        return dated().map(|date| date.map(day)).collect();
    }
    guesses.extend((zone == Zone::Local).then(|| "times in UTC".to_owned()));
    let in_utc = |(written, day): (Written, Date)| {
        day.to_datetime(written.time).checked_sub(written.offset.unwrap_or_default()).ok()
    };
    dated().map(|date| date.and_then(in_utc).map(Stamp::moment)).collect()
}
