//! The correlation matrix of a period, in clustered order, and a test of what differs between two periods.

mod bootstrap;
mod moves;
mod options;
mod products;
mod results;
mod stretch;
#[cfg(test)]
mod tests;
mod volatility;

use std::ops::Range;
use std::sync::Arc;

use self::bootstrap::Statistics;
#[cfg(feature = "cli")]
pub(crate) use self::options::SHORTEST_PERIOD;
pub use self::options::{Correlation, Options};
use self::results::Overall;
pub use self::results::{Cells, Comparison, Matrix, Move, Pair, Summary, VolatilityChange};
use self::stretch::Stretch;
use crate::data::{Panel, Period};
use crate::setting::{Setting, naming};
use crate::stats::cluster::Dendrogram;
use crate::words::listed;
use crate::{Error, Progress, Result};

/// The matrix of `residuals` in each period, and with two periods the test of their difference.
///
/// `returns` are the same series and rows before standardising, and give the volatilities. It may be the same panel.
///
/// # Errors
/// If an option is out of range, the panels differ in shape, a period has under 10 rows or no two series that move in
/// it, or a series is constant throughout.
pub fn run(residuals: &Panel, returns: &Panel, options: &Options, progress: &Progress) -> Result<Matrix> {
    let described = describe(residuals, returns, options, progress)?;
    Ok(Matrix { comparison: comparison(residuals, options, progress)?, ..described })
}

/// The test alone, if there are two periods.
pub(crate) fn comparison(panel: &Panel, options: &Options, progress: &Progress) -> Result<Option<Arc<Comparison>>> {
    let Ok(rows) = <[Range<usize>; 2]>::try_from(options.rows(panel)?) else { return Ok(None) };
    let key = (rows, Options { periods: Vec::new(), ..options.clone() });
    let bytes = |comparison: &Comparison| size_of_val(comparison.pairs.as_slice());
    progress
        .kept(panel, key, bytes, |panel, (rows, options), progress| compare(panel, rows, options, progress))
        .map(Some)
}

/// All of [`run`] but the test, which is quick enough to follow a drag.
pub(crate) fn describe(residuals: &Panel, returns: &Panel, options: &Options, progress: &Progress) -> Result<Matrix> {
    let rows = options.rows(residuals)?;
    if returns.width() != residuals.width() || returns.stamps() != residuals.stamps() {
        return Err(Error::UnsuitableData("The returns and the residuals must hold the same series and dates.".into()));
    }
    let overall = overall(residuals, options.correlation, progress)?;
    let mut notes = Vec::new();
    let mut summarise = |rows: &Range<usize>| {
        let period = Period::of_rows(residuals.stamps(), rows.clone());
        let is_constant = |values: &[f64]| values[rows.clone()].iter().all(|&value| value == values[rows.start]);
        let constant: Vec<&str> =
            residuals.names().zip(residuals.columns()).filter(|(_, values)| is_constant(values)).map(|c| c.0).collect();
        let moving = (residuals.width() - constant.len()) as f64;
        if !constant.is_empty() {
            let cause = format!("{} did not move from {}", listed(constant, 5), period.readable());
            if moving < 2.0 {
                let advice = naming!("Choose another period " Period ".");
                return Err(Error::UnsuitableData(format!("{cause}, which leaves no pair. {advice}")));
            }
            notes.push(format!("{cause}. Those cells are empty, and the figures of that period leave them out."));
        }
        let matrix = match rows.len() == residuals.rows() {
            true => overall.matrix.clone(),
            false => cells(residuals, rows, options.correlation, progress)?,
        };
        let (sum, squares) = matrix.values().fold((0.0, 0.0), |sums, (_, rho)| (sums.0 + rho, sums.1 + rho * rho));
        Ok(Summary {
            from: period.from,
            to: period.to,
            rows: rows.len(),
            matrix,
            average: 2.0 * sum / (moving * (moving - 1.0)),
            effective_series: moving * moving / (moving + 2.0 * squares),
            volatility: volatility::of_portfolio(returns, rows),
        })
    };
    let periods = rows.iter().map(&mut summarise).collect::<Result<_>>()?;
    let both = <&[Range<usize>; 2]>::try_from(rows.as_slice()).ok();
    let shared = both.map_or(0, |[a, b]| a.end.min(b.end).saturating_sub(a.start.max(b.start)));
    if shared > 0 {
        notes.push(format!("The periods overlap by {}. The test allows for that.", residuals.step().counted(shared)));
    }
    Ok(Matrix {
        correlation: options.correlation,
        order: overall.tree.order.iter().map(|&series| residuals.name(series).to_owned()).collect(),
        periods,
        volatility_change: both.and_then(|both| volatility::change(returns, both)),
        comparison: None,
        notes,
        overall,
    })
}

/// These are not kept: a drag would push every other view's results out of memory.
fn cells(panel: &Panel, rows: &Range<usize>, correlation: Correlation, progress: &Progress) -> Result<Cells> {
    let work = Stretch::work(correlation, panel.width(), rows.len(), 3);
    progress.afford(work, "The matrix", naming!("Select fewer series " Columns " or dates " Dates ""))?;
    let pairs = Stretch::new(panel, rows.clone(), correlation).exact(rows.len(), progress)?;
    Ok(Cells { size: panel.width(), pairs: pairs.into() })
}

fn overall(panel: &Panel, correlation: Correlation, progress: &Progress) -> Result<Arc<Overall>> {
    let compute = |panel: &Panel, &correlation: &Correlation, progress: &Progress| {
        let matrix = cells(panel, &(0..panel.rows()), correlation, progress)?;
        let tree = Dendrogram::new(panel.width(), |a, b| (2.0 * (1.0 - matrix.get(a, b).unwrap_or(0.0))).sqrt());
        Ok(Overall { matrix, tree })
    };
    progress.kept(panel, correlation, |overall: &Overall| size_of_val(&*overall.matrix.pairs), compute)
}

fn compare(panel: &Panel, rows: &[Range<usize>; 2], options: &Options, progress: &Progress) -> Result<Comparison> {
    let [before, after] = rows.each_ref().map(|rows| cells(panel, rows, options.correlation, progress));
    let (before, after) = (before?, after?);
    let tested = || before.values().filter_map(|([a, b], before)| Some(([a, b], before, after.get(a, b)?)));
    if tested().next().is_none() {
        let advice = format!("Choose other periods {}.", Setting::Period);
        return Err(Error::UnsuitableData(format!("No two series move in both periods. {advice}")));
    }
    let Statistics { observed, largest } =
        bootstrap::statistics(panel, rows, [&before.pairs, &after.pairs], options, progress)?;
    // A statistic beyond this one has a chance p of α or less.
    let critical = largest[(options.alpha * (largest.len() + 1) as f64 + 1e-9) as usize - 1];
    let strongest = observed.iter().fold(0.0, |strongest: f64, statistic| strongest.max(statistic.abs()));
    let reaching = largest.partition_point(|&largest| largest >= strongest);

    let names: Vec<Arc<str>> = panel.names().map(Arc::from).collect();
    let pair = |((places, before, after), &statistic): (([usize; 2], f64, f64), &f64)| {
        let columns = places.map(|series| Arc::clone(&names[series]));
        Pair { columns, places, before, after, statistic, significant: statistic.abs() > critical }
    };
    let pairs: Vec<Pair> = tested().zip(&observed).map(pair).collect();
    let average_statistic = observed[pairs.len()];
    Ok(Comparison {
        moved: moves::moves(panel.width(), &pairs, average_statistic.abs() > critical),
        pairs,
        average_statistic,
        critical,
        chance_p: (1 + reaching) as f64 / (1 + largest.len()) as f64,
    })
}
