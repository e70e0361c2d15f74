//! The notes that say what the values are taken to be, and what the user has changed in them.

use super::{BadPrices, Dataset, Preparation, ReturnKind, Series, SeriesId, ValueKind};
use crate::setting::Setting::{Adjust, Input, Percent, Returns, Shift};
use crate::words::{counted, listed, quoted};

pub fn of(dataset: &Dataset, preparation: &Preparation) -> Vec<String> {
    let (ids, kind) = (preparation.ticked(dataset), preparation.kind_for(dataset));
    let name = |id: SeriesId| preparation.name(dataset, id);
    let any = |test: fn(&Series) -> bool| ids.iter().any(|id| test(&dataset.series()[id.0]));
    let meaning = match kind {
        ValueKind::Prices if preparation.bad_prices == BadPrices::Differences => {
            "prices, and their changes are used".into()
        }
        ValueKind::Prices => "prices, and their log returns are used".into(),
        ValueKind::Pnl => "profit and loss".into(),
        ValueKind::Returns => {
            let is_log = |id: &&SeriesId| preparation.returns_for(dataset, **id) == ReturnKind::Log;
            let logs: Vec<&str> = ids.iter().filter(is_log).map(|&id| name(id)).collect();
            let returns = match logs.len() {
                0 => format!("simple returns {Returns}"),
                count if count == ids.len() => format!("log returns {Returns}"),
                _ => format!("simple returns {Returns}, but log returns in {}", listed(logs, 5)),
            };
            if any(|series| series.gross) {
                format!("{returns}, written as 1 plus the return")
            } else if any(|series| series.percent) {
                format!("{returns} in percent {Percent}, and divided by 100")
            } else {
                returns
            }
        }
    };
    let mut notes = vec![format!("The values {Input} are taken as {meaning}.")];

    let flipped = listed(ids.iter().filter(|&&id| preparation.is_flipped(id)).map(|&id| name(id)), 8);
    notes.extend((!flipped.is_empty()).then(|| format!("The sign of {flipped} is reversed.")));
    let mut shifts: Vec<i32> = ids.iter().map(|&id| preparation.shift_of(id)).filter(|&by| by != 0).collect();
    shifts.sort_unstable();
    shifts.dedup();
    for by in shifts {
        let names = listed(ids.iter().filter(|&&id| preparation.shift_of(id) == by).map(|&id| name(id)), 8);
        let (rows, side) = (counted(by.unsigned_abs() as usize, "row"), if by < 0 { "earlier" } else { "later" });
        notes.push(format!("Moved {names} {rows} {side} {Shift}."));
    }
    let splits = preparation.splits().iter().filter(|split| kind == ValueKind::Prices && ids.contains(&split.series));
    let splits: Vec<String> = splits
        .map(|split| format!("{} before {} by {}", quoted(name(split.series)), split.date.readable(), split.factor()))
        .collect();
    if !splits.is_empty() {
        let more = if splits.len() > 3 { format!(", and {} more", splits.len() - 3) } else { String::new() };
        notes.push(format!("Multiplied the prices of {}{more} {Adjust}.", splits[..splits.len().min(3)].join(", of ")));
    }
    notes
}
