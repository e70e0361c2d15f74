//! Dates that are written as one number. Only a whole column shows which form they have.

use jiff::civil::{Date, DateTime, Time, date};
use jiff::{SignedDuration, ToSpan};

use super::written::{Day, Written};
use crate::data::DateOrder;
use crate::data::import::number::is_digits;

const YEARS: std::ops::RangeInclusive<f64> = 1600.0..=2200.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `20200310`, perhaps with hours, minutes and seconds after it.
    Compact,
    /// `10032020` or `03102020`.
    CompactYearLast,
    YearMonth,
    /// `200310`, in any order.
    SixDigits,
    Year,
    /// `2020.03`, where `2020.1` is October.
    YearPointMonth,
    /// A decimal year at the start of a month, or in its middle.
    Twelfths,
    DecimalYear,
    Serial,
    /// A serial of a workbook that counts from 1904.
    Serial1904,
    /// `9.022021`: a spreadsheet took `09.02.2021` for a number, and dropped its second dot.
    LostDot,
    /// `YYMMDD` that has lost its leading zeros, as a number does.
    Unpadded,
    /// Seconds or milliseconds since 1970.
    Unix,
}

impl Form {
    /// The first form that fits all the cells, or else the one that fits most, if that is four in five.
    pub fn of(cells: &[&str], order: Option<DateOrder>) -> Option<Self> {
        use Form::*;
        let forms: &[Self] = match order {
            Some(DateOrder::Serial) => return Some(Serial),
            Some(DateOrder::DayFirst | DateOrder::MonthFirst) => &[CompactYearLast, SixDigits],
            Some(DateOrder::YearFirst) => &[Compact, SixDigits, Unpadded],
            // A run of serials longer than a month cannot all look like YMMDD.
            None if cells.len() > 31 => &[Compact, CompactYearLast, YearMonth, SixDigits, Year, Unpadded],
            None => &[Compact, CompactYearLast, YearMonth, SixDigits, Year],
        };
        let rest = [YearMonth, YearPointMonth, Twelfths, DecimalYear, Serial, Unpadded, Unix, LostDot];
        let fits = |form: Self| move |cell: &&&str| form.parse(cell).is_some_and(Written::can_exist);
        let forms = || forms.iter().copied().chain(rest);
        forms().find(|&form| cells.iter().all(|cell| fits(form)(&cell))).or_else(|| {
            let counts = forms().rev().map(|form| (form, cells.iter().filter(fits(form)).count()));
            counts
                .max_by_key(|&(_, count)| count)
                .filter(|(_, count)| 5 * count >= 4 * cells.len())
                .map(|(form, _)| form)
        })
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Compact => "YYYYMMDD",
            Self::CompactYearLast => "eight digits",
            Self::YearMonth => "YYYYMM",
            Self::SixDigits => "six digits",
            Self::Year => "years",
            Self::YearPointMonth => "YYYY.MM",
            Self::Twelfths | Self::DecimalYear => "decimal years",
            Self::Serial => "spreadsheet serials",
            Self::Serial1904 => "spreadsheet serials from 1904",
            Self::LostDot => "numbers that have lost the dot before the year",
            Self::Unpadded => "YYMMDD",
            Self::Unix => "Unix time",
        }
    }

    pub fn parse(self, cell: &str) -> Option<Written> {
        // A spreadsheet may show 20200310 as 20,200,310.
        if let (Self::Compact, &[_, _, mark @ (b',' | b'.' | b' '), _, _, _, again, _, _, _]) = (self, cell.as_bytes())
            && mark == again
        {
            return self.parse(&cell.replace(char::from(mark), ""));
        }
        let (whole, decimals) = cell.split_once(['.', ',']).unwrap_or((cell, ""));
        if !is_digits(whole) || !is_digits(decimals) {
            return None;
        }
        let number: i64 = whole.parse().ok()?;
        let decimals = decimals.trim_end_matches('0');
        let fraction: f64 = if decimals.is_empty() { 0.0 } else { format!("0.{decimals}").parse().ok()? };
        let year = |year: i64| YEARS.contains(&(year as f64)).then_some(year as i16);
        // The pair of digits that has this many pairs after it.
        let pair = |after: u32| (number / 100_i64.pow(after) % 100) as i8;
        let settled = |year: i16, month: i8, day: i8| Some(Day::Settled { year, month, day }.into());
        match (self, whole.len(), decimals.len()) {
            (Self::Compact, 8, 0) => settled(year(number / 10_000)?, pair(1), pair(0)),
            (Self::Compact, 12 | 14, 0) => {
                let seconds = if whole.len() == 14 { pair(0) } else { 0 };
                let time = Time::new(whole[8..10].parse().ok()?, whole[10..12].parse().ok()?, seconds, 0).ok()?;
                Some(Written { time, ..self.parse(&whole[..8])? })
            }
            (Self::CompactYearLast, 7 | 8, 0) => Some(Day::Unsettled(pair(3), pair(2), year(number % 10_000)?).into()),
            (Self::YearMonth, 6, 0) => settled(year(number / 100)?, pair(0), 1),
            (Self::SixDigits, 6, 0) => Some(Day::Unsettled(pair(2), pair(1), pair(0).into()).into()),
            (Self::Unpadded, 3..=6, 0) => settled(pair(2).into(), pair(1), pair(0)),
            (Self::Year, 4, 0) => settled(year(number)?, 1, 1),
            (Self::YearPointMonth, 4, 1 | 2) => settled(year(number)?, (100.0 * fraction).round() as i8, 1),
            (Self::Twelfths, 4, _) => {
                let halves = 24.0 * fraction;
                let is_near = (halves - halves.round()).abs() < 0.13 && halves < 23.5;
                settled(year(number).filter(|_| is_near)?, halves.round() as i8 / 2 + 1, 1)
            }
            (Self::DecimalYear, 4, _) => {
                let start = Date::new(year(number)?, 1, 1).ok()?;
                // A quarter of a day absorbs rounding, whether the fraction marks the start of the day or its noon.
                let days = (fraction * f64::from(start.days_in_year()) + 0.25) as i64;
                Some(moment(start.checked_add(days.days()).ok()?.into()))
            }
            (Self::LostDot, 1 | 2, 3..=6) => {
                let rest: i64 = format!("{decimals:0<6}").parse().ok()?;
                let year = year(rest % 10_000).filter(|year| (1900..2100).contains(year))?;
                Some(Day::Unsettled(pair(0), (rest / 10_000) as i8, year).into())
            }
            (Self::Serial | Self::Serial1904, 4 | 5, _) => {
                let epoch = if self == Self::Serial { date(1899, 12, 30) } else { date(1904, 1, 1) };
                after(epoch, 86_400_000 * number + 1000 * (86_400.0 * fraction).round() as i64)
            }
            (Self::Unix, 9 | 10, _) => in_utc(1000 * number + (1000.0 * fraction).round() as i64),
            (Self::Unix, 12 | 13, 0) => in_utc(number),
            _ => None,
        }
    }
}

fn after(start: Date, milliseconds: i64) -> Option<Written> {
    DateTime::from(start).checked_add(SignedDuration::from_millis(milliseconds)).ok().map(moment)
}

fn in_utc(milliseconds: i64) -> Option<Written> {
    after(date(1970, 1, 1), milliseconds).map(|time| Written { offset: Some(SignedDuration::ZERO), ..time })
}

fn moment(time: DateTime) -> Written {
    Written { time: time.time(), ..Day::Settled { year: time.year(), month: time.month(), day: time.day() }.into() }
}
