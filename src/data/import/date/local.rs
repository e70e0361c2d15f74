//! The day that a time stands for, in a series that has one value a day.

use jiff::civil::{Date, DateTime, Time, Weekday, time};

/// What a column says about the zone of its times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zone {
    Utc,
    /// Each time has its own offset.
    Local,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dating {
    SameDay,
    /// The times are local midnights east of Greenwich, which fall on the day before in UTC.
    NextMidnight,
}

/// Midnight in New Zealand's summer, the earliest there is.
const FIRST_MIDNIGHT: Time = time(11, 0, 0, 0);

impl Dating {
    /// For distinct times in order; `None` if a day has two of them.
    pub fn of(times: &[DateTime], zone: Zone) -> Option<Self> {
        let is_daily = |dating: Self| times.windows(2).all(|pair| dating.day(pair[0]) != dating.day(pair[1]));
        if is_daily(Self::NextMidnight) && are_midnights(times, zone) {
            return Some(Self::NextMidnight);
        }
        is_daily(Self::SameDay).then_some(Self::SameDay)
    }

    pub fn day(self, time: DateTime) -> Date {
        let is_next = self == Self::NextMidnight && time.time() >= FIRST_MIDNIGHT;
        if is_next { time.date().tomorrow().unwrap_or(time.date()) } else { time.date() }
    }
}

/// A market's close in UTC can be as late as another's midnight, so the days of the week decide: Sunday to Thursday
/// is a working week that started a few hours early.
fn are_midnights(times: &[DateTime], zone: Zone) -> bool {
    let late: Vec<DateTime> = times.iter().copied().filter(|time| time.time() >= FIRST_MIDNIGHT).collect();
    let fits_zone = match zone {
        // Riyadh, which trades from Sunday to Thursday, closes at noon in UTC.
        Zone::Utc => late.iter().any(|time| time.hour() != 12),
        // Without a zone, an afternoon is far more likely to be a close.
        Zone::Unknown => !late.is_empty() && late.iter().all(|time| time.hour() >= 21),
        Zone::Local => false,
    };
    if !fits_zone || late.iter().any(|time| time.minute() % 15 != 0 || time.second() != 0) {
        return false;
    }
    let is_weekend = |day: Date| matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday);
    let weekends = |dating: Dating| late.iter().filter(|&&time| is_weekend(dating.day(time))).count();
    let (same, next) = (weekends(Dating::SameDay), weekends(Dating::NextMidnight));
    let start_months = late.len() > 2 && late.iter().all(|&time| Dating::NextMidnight.day(time).day() == 1);
    // Where the week says nothing, as in a seven-day market, the hour does: no market closes at 23:00 in UTC.
    let is_undecided = next <= same + usize::from(same > 0);
    start_months || 4 * next < same || (is_undecided && zone == Zone::Utc && late.iter().any(|time| time.hour() == 23))
}
