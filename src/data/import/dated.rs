//! The rows that have both a value and a date.

use std::borrow::Cow;

use super::columns::Cells;
use super::date::{self, Zone};
use super::fault::{are_slips, refusal};
use super::keys::Key;
use super::reading::Reading;
use super::row::Row;
use crate::Result;
use crate::data::Stamp;
use crate::setting::Setting::{DateColumn, DateOrder, SkipUnreadable};
use crate::words::quoted;

pub struct Dated<'a> {
    /// Their places in the body.
    pub places: Vec<usize>,
    pub rows: Vec<Row<'a>>,
    pub stamps: Vec<Stamp>,
    /// The zone of the stamps, if they have times.
    pub zone: Zone,
}

impl Reading<'_> {
    /// The rows in which any of the `values` columns has a number, with their dates.
    pub fn dated<'a>(&mut self, cells: &Cells<'a>, values: &[usize], key: Option<&Key>) -> Result<Dated<'a>> {
        let has_value = |&place: &usize| values.iter().any(|&column| !cells.columns[column].values[place].is_nan());
        let places: Vec<usize> = (0..cells.body.len()).filter(has_value).collect();
        if places.is_empty() {
            return Err(refusal("No row of it has a value that can be read."));
        }
        self.left_out(cells.body.len() - places.len(), "row", "with no value");
        let Some(key) = key else {
            self.guess("no dates, so rows are numbered and the first is taken as the oldest".into());
            let stamps = places.iter().map(|&place| Stamp::row(place as u32 + 1)).collect();
            return Ok(Dated {
                rows: places.iter().map(|&place| cells.body[place]).collect(),
                places,
                stamps,
                zone: Zone::Unknown,
            });
        };
        let texts: Vec<Cow<str>> = places.iter().map(|&place| key.text(&cells.body[place])).collect();
        let texts: Vec<&str> = texts.iter().map(AsRef::as_ref).collect();
        let dates = date::read(&texts, self.options.date_order, self.is_1904, self.progress)?;
        self.preview.guesses.date_order = self.preview.guesses.date_order.or(dates.order);
        let is_first = self.preview.guesses.date_column == Some(super::DateColumn::Number(key.first() + 1));
        let column =
            if is_first { format!("dates in column {}", key.first() + 1) } else { "further columns of dates".into() };
        self.guess([column].into_iter().chain(dates.guesses).collect::<Vec<_>>().join(", "));

        let can_skip = self.options.skip_unreadable && dates.stamps.iter().any(Option::is_some);
        let (count, faults) = (places.len(), dates.stamps.iter().filter(|stamp| stamp.is_none()).count());
        let mut dated = Dated {
            places: Vec::with_capacity(count),
            rows: Vec::with_capacity(count),
            stamps: Vec::with_capacity(count),
            zone: dates.zone,
        };
        for ((&place, text), stamp) in places.iter().zip(texts).zip(dates.stamps) {
            let row = cells.body[place];
            match stamp {
                Some(stamp) => {
                    dated.places.push(place);
                    dated.rows.push(row);
                    dated.stamps.push(stamp);
                }
                None if can_skip => {}
                None => return Err(bad_date(&row, text, faults, count)),
            }
        }
        self.left_out(places.len() - dated.places.len(), "row", "with no readable date");
        Ok(dated)
    }
}

fn bad_date(row: &Row, text: &str, faults: usize, all: usize) -> crate::Error {
    let fault = if text.is_empty() {
        "there are values but no date".to_owned()
    } else {
        format!("{} is not a date", quoted(text))
    };
    let check = format!("check the date column and order {DateColumn} {DateOrder}");
    let advice = if are_slips(faults, all) {
        format!("Correct it, {check}, or leave such rows out {SkipUnreadable}")
    } else {
        format!("Write the dates of all {faults} such rows like the others, or {check}")
    };
    refusal(format!("Row {}: {fault}. {advice}.", row.number))
}
