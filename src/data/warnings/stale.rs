//! Series that stand still: delisted, halted, pegged or filled forward.

use std::ops::Range;

use super::evidence::{Evidence, narrowing};
use super::remedy::Remedy;
use super::warning::{Warning, WarningKind};
use crate::data::table::Meaning;
use crate::data::{Period, Stamp, Step};
use crate::words::{counted, quoted};
use crate::{Progress, Result};

const FEWEST_ROWS: usize = 20;

/// A stretch without a change.
struct Halt {
    /// The series' own dates in it, within the date range.
    dates: Vec<Stamp>,
    /// The returns that it touches. These include the first move after it, which makes up for all of it.
    rows: Range<usize>,
}

/// One warning for each series, at its longest halt.
pub fn find(evidence: &Evidence, progress: &Progress) -> Result<Vec<Warning>> {
    let returns = evidence.returns;
    let found =
        evidence.in_each(progress, |place| Some((place, halts(evidence, place))).filter(|(_, all)| !all.is_empty()))?;
    let all: Vec<_> = found.iter().map(|&(place, _)| returns.id(place)).collect();
    let warning = |(place, halts): &(usize, Vec<Halt>)| {
        let (name, dates) = (returns.name(*place), &halts.iter().max_by_key(|halt| halt.dates.len())?.dates);
        let others =
            if halts.len() > 1 { format!(", and {}", counted(halts.len() - 1, "more time")) } else { "".into() };
        let fault = format!(
            "{} stands still for {} from {}{others}. It may be delisted, halted, pegged or filled forward.",
            quoted(name),
            Step::of(dates).counted(dates.len()),
            dates[0].readable()
        );
        let remedies = [
            (returns.width() > 1).then(|| Remedy::LeaveOut(vec![returns.id(*place)])),
            narrowing(returns, &halts.iter().map(|halt| halt.rows.clone()).collect::<Vec<_>>()),
            (all.len() > 2 && all.len() < returns.width() && all[0] == returns.id(*place))
                .then(|| Remedy::LeaveOut(all.clone())),
        ];
        Some(Warning::new(WarningKind::Stale, [name], Some(dates[0]), fault, remedies))
    };
    Ok(found.iter().filter_map(warning).collect())
}

fn halts(evidence: &Evidence, place: usize) -> Vec<Halt> {
    let (column, stamps, returns) = (&evidence.as_read.columns[place], &evidence.as_read.stamps, evidence.returns);
    // A halt spans two of every tenth row, so most series are cleared at a glance.
    let may_be_still = |(one, next): (&f64, &f64)| one == next || one.is_nan() || next.is_nan();
    let sampled = || column.values.iter().step_by(FEWEST_ROWS / 2);
    if !sampled().zip(sampled().skip(1)).any(may_be_still) {
        return Vec::new();
    }
    let in_range = Period::of_rows(returns.stamps(), 0..returns.rows()).rows(stamps);
    let own_rows: Vec<usize> = column.rows().collect();
    let halt = |run: &[usize]| {
        // The first of equal prices is the last that moved. A series that never moves has a message of its own.
        let still = &run[usize::from(column.meaning == Meaning::Price)..];
        (still.len() >= FEWEST_ROWS && run.len() < own_rows.len()).then_some(())?;
        let dates: Vec<Stamp> = still.iter().filter(|row| in_range.contains(row)).map(|&row| stamps[row]).collect();
        (dates.len() >= FEWEST_ROWS).then_some(())?;
        let rows = Period { from: dates[0], to: dates[dates.len() - 1] }.rows(returns.stamps());
        // A monthly figure that is repeated on each of its days does no harm in monthly returns.
        let reaches_returns = returns.column(place)[rows.clone()].windows(2).any(|pair| pair[0] == pair[1]);
        reaches_returns.then(|| Halt { dates, rows: rows.start..returns.rows().min(rows.end + 1) })
    };
    own_rows.chunk_by(|&a, &b| column.values[a] == column.values[b]).filter_map(halt).collect()
}
