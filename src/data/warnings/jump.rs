//! Prices that leap in one row: a split, pence for pounds, or a bad tick.

use super::evidence::Evidence;
use super::remedy::Remedy;
use super::warning::{Warning, WarningKind};
use crate::data::preparation::Split;
use crate::data::table::date_as_read;
use crate::stats::summary::selected_quantile;
use crate::words::{counted, quoted};
use crate::{Progress, Result};

const LEAST_RATIO: f64 = 1.8;
const LEAST_DEVIATIONS: f64 = 10.0;
/// A normal's standard deviation, in median absolute deviations.
const DEVIATIONS_OF_A_NORMAL: f64 = 1.4826;

/// A row of the data as read, and its price over the one before.
struct Jump {
    row: usize,
    ratio: f64,
}

/// One warning for each series, at its first jump.
pub fn find(evidence: &Evidence, progress: &Progress) -> Result<Vec<Warning>> {
    evidence.in_each(progress, |place| warning(evidence, place))
}

fn warning(evidence: &Evidence, place: usize) -> Option<Warning> {
    let Evidence { dataset, preparation, as_read, returns, .. } = evidence;
    let column = &as_read.columns[place];
    let steps = || {
        let step = |(before, row): (usize, usize)| Jump { row, ratio: column.values[row] / column.values[before] };
        column.rows().zip(column.rows().skip(1)).map(step)
    };
    let mut jumps: Vec<Jump> =
        steps().filter(|step| !(1.0 / LEAST_RATIO..=LEAST_RATIO).contains(&step.ratio)).collect();
    jumps.first()?;
    let deviation = robust_deviation(steps().map(|step| step.ratio.ln()).collect());
    jumps.retain(|jump| {
        // The return that spans the jump is small if it is dropped, out of range, or undone within its week.
        let spanning = returns.column(place).get(returns.row_from(as_read.stamps[jump.row]));
        let size = jump.ratio.ln().abs();
        size > LEAST_DEVIATIONS * deviation && spanning.is_some_and(|value| value.abs() > size / 2.0)
    });

    let (first, name) = (jumps.first()?, column.name);
    let date = as_read.stamps[first.row];
    let ratio = match first.ratio {
        ratio @ 0.1..1e6 => format!("{ratio:.2}"),
        ratio @ 0.001..0.1 => format!("{ratio:.4}"),
        ratio => format!("{ratio:.2e}"),
    };
    let others =
        if jumps.len() > 1 { format!(", and leaps on {}", counted(jumps.len() - 1, "later date")) } else { "".into() };
    let fault = format!(
        "{} {} to {ratio} times its price on {}{others}. That may be a split, a change of unit or a bad value.",
        quoted(name),
        if first.ratio < 1.0 { "falls" } else { "rises" },
        date.readable()
    );
    let split = |jump: &Jump| {
        let date = date_as_read(dataset, preparation, column.id, jump.row);
        Some(Split { series: column.id, date, ratio: round_ratio(jump.ratio, deviation)? })
    };
    let splits: Vec<Split> = jumps.iter().filter_map(split).collect();
    let adjust = (!splits.is_empty()).then(|| Remedy::Adjust { name: name.to_owned(), splits });
    let drop = Remedy::Drop(jumps.iter().map(|jump| as_read.stamps[jump.row]).collect());
    Some(Warning::new(WarningKind::Jump, [name], Some(date), fault, [adjust, Some(drop)]))
}

/// The standard deviation that the median distance from the median implies. Jumps do not inflate it.
fn robust_deviation(mut returns: Vec<f64>) -> f64 {
    let centre = selected_quantile(&mut returns, 0.5);
    returns.iter_mut().for_each(|value| *value = (*value - centre).abs());
    DEVIATIONS_OF_A_NORMAL * selected_quantile(&mut returns, 0.5)
}

/// The nearest ratio that splits and changes of unit have, if an ordinary move explains the rest.
fn round_ratio(ratio: f64, deviation: f64) -> Option<f64> {
    const SPLITS: [f64; 17] = [2., 3., 4., 5., 6., 7., 8., 9., 12., 15., 16., 20., 25., 30., 40., 50., 200.];
    let size = ratio.max(1.0 / ratio);
    let distance = |round: &f64| (size / round).ln().abs();
    let power_of_ten = 10_f64.powf(size.log10().round());
    let nearest = SPLITS.into_iter().chain([power_of_ten]).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let is_near = distance(&nearest) <= (0.03 + 4.0 * deviation).min(0.15);
    is_near.then(|| if ratio > 1.0 { nearest } else { 1.0 / nearest })
}
