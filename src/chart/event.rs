//! Dates that the user has named, to be marked on every time axis.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::data::Stamp;
use crate::words::quoted;
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Event {
    pub date: Stamp,
    pub label: String,
}

/// With slashes, only a leading year says which number is the month.
const DATE_FORMS: [&str; 8] =
    ["%Y/%m/%d", "%d.%m.%Y", "%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%b %d, %Y", "%B %d, %Y", "%b %d %Y"];

impl Event {
    /// One event a line: a date, and then its words. Data without dates takes row numbers instead.
    pub fn parse_lines(text: &str, has_dates: bool) -> Result<Vec<Self>> {
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let example = if has_dates { "a date such as 2020-03-11 or 11 Mar 2020" } else { "a row number" };
        let refusal = |line| Error::InvalidOption(format!("{} needs {example}, and then a few words.", quoted(line)));
        lines.map(|line| Self::parse(line, has_dates).ok_or_else(|| refusal(line))).collect()
    }

    fn parse(line: &str, has_dates: bool) -> Option<Self> {
        let parts = |letter: char| letter.is_whitespace() || ",;:".contains(letter);
        let mut ends = line.match_indices(parts).map(|(end, _)| end).take(5);
        let (date, end) = ends.find_map(|end| Some((stamp(&line[..end], has_dates)?, end)))?;
        let label = line[end..].trim_start_matches(parts).split_whitespace().collect::<Vec<_>>().join(" ");
        (!label.is_empty()).then_some(Self { date, label })
    }
}

fn stamp(text: &str, has_dates: bool) -> Option<Stamp> {
    let written = || DATE_FORMS.iter().find_map(|form| Date::strptime(form, text).ok()).filter(|day| day.year() > 999);
    let stamp = text.parse().ok().or_else(|| written().map(Stamp::day))?;
    (stamp.calendar().is_some() == has_dates).then_some(stamp)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn events_are_read_as_typed_or_pasted_and_an_unclear_date_is_refused() {
        let text = "2008-09-15 Lehman fails\n\n15 Sep 2008\tLehman  fails\nSeptember 15, 2008: Lehman fails\n15.09.2008;Lehman fails";
        let lehman = Event { date: "2008-09-15".parse().unwrap(), label: "Lehman fails".into() };
        assert_eq!(Event::parse_lines(text, true).unwrap(), vec![lehman; 4]);
        assert_eq!(Event::parse_lines("17 The jump", false).unwrap()[0].date, Stamp::row(17));
        for line in ["01/02/2020 Which month?", "01/02/03 Which year?", "2008-09-15", "17 The jump"] {
            assert!(Event::parse_lines(line, true).unwrap_err().to_string().contains(line), "{line}");
        }
    }
}
