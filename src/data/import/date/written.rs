//! One date as people write it, before its column has settled the order of day and month.

use jiff::SignedDuration;
use jiff::civil::{Date, Time};

use super::clock;
use crate::data::DateOrder;

/// In English, German, French, Spanish, Italian, Portuguese, Dutch, Swedish, Polish, Turkish and Russian.
/// Their first three or more letters do as well.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio janeiro januari stycznia styczeń ocak января январь",
    "february februar février fevrier febrero febbraio fevereiro februari lutego luty şubat февраля февраль",
    "march märz maerz mrz mars marzo março maart mrt marca marzec mart марта",
    "april avril abril aprile kwietnia kwiecień nisan апреля апрель",
    "may mai mayo maggio maio mei maja mayıs мая май",
    "june juni juin junio giugno junho czerwca czerwiec haziran июня июнь",
    "july juli juillet julio luglio julho lipca lipiec temmuz июля июль",
    "august août aout agosto augustus augusti sierpnia sierpień ağustos августа",
    "september septembre septiembre settembre setembro września wrzesień eylül сентября сентябрь",
    "october oktober octobre octubre ottobre outubro października ekim октября октябрь",
    "november novembre noviembre novembro listopada kasım ноября ноябрь",
    "december dezember décembre decembre diciembre dicembre dezembro grudnia grudzień aralık декабря декабрь",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag sonntag";
const FILLERS: &[&str] =
    &["st", "nd", "rd", "th", "of", "de", "at", "t", "m", "г", "r", "年", "月", "日", "년", "월", "일"];
const LONGEST: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Written {
    pub day: Day,
    pub time: Time,
    /// How far the time is ahead of UTC, where it says so.
    pub offset: Option<SignedDuration>,
}

/// Years below 100 still lack their century.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Day {
    Settled {
        year: i16,
        month: i8,
        day: i8,
    },
    /// Three numbers, of which only the last may be a whole year.
    Unsettled(i8, i8, i16),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    /// One or two digits.
    Short(i8),
    Year(i16),
    Month(i8),
}

impl Written {
    pub fn parse(cell: &str) -> Option<Self> {
        if cell.len() > LONGEST {
            return None;
        }
        if let Some(day) = iso(cell.as_bytes()) {
            return Some(day.into());
        }
        let (date, clock) = match cell.find(':') {
            Some(colon) => cell.split_at(cell[..colon].trim_end_matches(|sign: char| sign.is_ascii_digit()).len()),
            None => (cell, ""),
        };
        let (time, offset) = if clock.is_empty() { Default::default() } else { clock::parse(clock)? };
        let date = if clock.is_empty() { date } else { date.trim_end_matches([' ', ',', 'T', '_']) };
        Some(Self { day: iso(date.as_bytes()).or_else(|| day(date))?, time, offset })
    }

    /// Year, month and day in this order, unless the writing leaves no choice.
    pub fn numbers(self, order: DateOrder) -> Option<(i16, i8, i8)> {
        match (self.day, order) {
            (Day::Settled { year, month, day }, _) => Some((year, month, day)),
            (Day::Unsettled(day, month, year), DateOrder::DayFirst) => Some((year, month, day)),
            (Day::Unsettled(month, day, year), DateOrder::MonthFirst) => Some((year, month, day)),
            (Day::Unsettled(year, month, day), DateOrder::YearFirst) => {
                Some((year.into(), month, day.try_into().ok()?))
            }
            (Day::Unsettled(..), DateOrder::Serial) => None,
        }
    }

    /// Whether this is a day of the calendar in some order.
    pub fn can_exist(self) -> bool {
        let exists = |(year, month, day)| Date::new(year, month, day).is_ok();
        DateOrder::ALL.iter().any(|&order| self.numbers(order).is_some_and(exists))
    }
}

impl From<Day> for Written {
    fn from(day: Day) -> Self {
        Self { day, time: Time::midnight(), offset: None }
    }
}

/// The usual case, `2020-03-10`, without the general machinery.
fn iso(cell: &[u8]) -> Option<Day> {
    let &[y1 @ b'1'..=b'9', y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = cell else { return None };
    let value = |digits: &[u8]| {
        digits.iter().try_fold(0, |sum: i16, &digit| digit.is_ascii_digit().then(|| 10 * sum + i16::from(digit - b'0')))
    };
    Some(Day::Settled { year: value(&[y1, y2, y3, y4])?, month: value(&[m1, m2])? as i8, day: value(&[d1, d2])? as i8 })
}

fn day(text: &str) -> Option<Day> {
    use Part::{Month, Short, Year};
    let (year, month, day) = match *parts(text)?.as_slice() {
        [Short(first), Short(second), Short(last)] => return Some(Day::Unsettled(first, second, last.into())),
        [Short(first), Short(second), Year(year)] => return Some(Day::Unsettled(first, second, year)),
        [Year(year), Short(month) | Month(month), Short(day)]
        | [Short(day), Month(month), Year(year)]
        | [Month(month), Short(day), Year(year)] => (year, month, day),
        [Short(day), Month(month), Short(year)] | [Month(month), Short(day), Short(year)] => (year.into(), month, day),
        [Year(year), Short(month) | Month(month)] | [Short(month) | Month(month), Year(year)] => (year, month, 1),
        [Month(month), Short(year)] => (year.into(), month, 1),
        _ => return None,
    };
    Some(Day::Settled { year, month, day })
}

fn parts(mut text: &str) -> Option<Vec<Part>> {
    // Numbers alone make a date only with one kind of mark between them: 1,5,20 and 1.5 20 are not dates.
    if !text.contains(char::is_alphabetic) {
        let is_mark =
            |&(at, sign): &(usize, char)| !(sign.is_ascii_digit() || (sign == ' ' && text[..at].ends_with('.')));
        let mut marks = text.char_indices().filter(is_mark).map(|(_, sign)| sign);
        let mark = marks.next().unwrap_or('-');
        if !"-/.".contains(mark) || !marks.all(|other| other == mark) || text.starts_with(mark) {
            return None;
        }
    }
    let (mut parts, mut is_quarter) = (Vec::new(), false);
    loop {
        text = text.trim_start_matches(['-', '/', '.', ',', ' ', '\'', '\u{A0}']);
        let Some(first) = text.chars().next() else { return Some(parts) };
        let belongs = |sign: char| if first.is_ascii_digit() { sign.is_ascii_digit() } else { sign.is_alphabetic() };
        let (piece, rest) = text.split_at(text.find(|sign| !belongs(sign)).unwrap_or(text.len()));
        text = rest;
        match (first.is_ascii_digit(), piece.len()) {
            (_, 0) => return None,
            (true, 1) if std::mem::take(&mut is_quarter) => parts.push(Part::Month(3 * piece.parse::<i8>().ok()? - 2)),
            (true, 1 | 2) => parts.push(Part::Short(piece.parse().ok()?)),
            (true, 4) if first != '0' => parts.push(Part::Year(piece.parse().ok()?)),
            (true, 8) if first != '0' => {
                let (year, month, day) =
                    (piece[..4].parse().ok()?, piece[4..6].parse().ok()?, piece[6..].parse().ok()?);
                parts.extend([Part::Year(year), Part::Short(month), Part::Short(day)]);
            }
            (true, _) => return None,
            (false, _) => {
                let word = piece.to_lowercase();
                let starts =
                    |names: &str| word.chars().count() > 2 && names.split(' ').any(|name| name.starts_with(&word));
                match (1..).zip(MONTHS).find(|(_, names)| starts(names)) {
                    Some((month, _)) => parts.push(Part::Month(month)),
                    None if word == "q" => is_quarter = true,
                    None if starts(WEEKDAYS) || (!parts.is_empty() && FILLERS.contains(&word.as_str())) => {}
                    None => return None,
                }
            }
        }
    }
}
