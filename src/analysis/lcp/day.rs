//! Every test behind one day's estimate.

use serde::Serialize;

use super::Procedure;
use super::options::METHOD;
use super::ranked::Ranked;
use super::split::best_split;
use crate::data::{Panel, Stamp};
use crate::setting::WIDEN_DATES;
use crate::{Progress, Result};

/// How one day's interval was chosen.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Day {
    /// The last row of every interval.
    pub date: Stamp,
    /// The rows of the chosen interval.
    pub length: usize,
    /// θ on the chosen interval.
    pub theta: f64,
    /// θ on the shortest interval, which is accepted without a test.
    pub shortest_theta: f64,
    /// The first step whose test rejects, counted from 1.
    pub stopped_at: Option<usize>,
    /// All K steps, those after the stop included.
    pub steps: Vec<Step>,
}

/// The test that decides whether the interval may grow to `length` rows.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Step {
    /// m_k.
    pub length: usize,
    /// θ on that many rows.
    pub theta: f64,
    /// T_k, the log-likelihood gained by the best split of the next longer interval.
    pub statistic: f64,
    /// z_k. The test rejects above it.
    pub critical: f64,
    /// The first row of the newer part of that split.
    pub split: Stamp,
    /// θ on the older part.
    pub theta_before: f64,
    /// θ on the newer part.
    pub theta_after: f64,
}

/// The tests of the first day of the path on or after `date`, or of its last day.
///
/// # Errors
/// If the panel has one series, a constant one, or fewer rows than the longest interval.
pub fn inspect(panel: &Panel, procedure: &Procedure, date: Option<Stamp>, progress: &Progress) -> Result<Day> {
    let (lengths, end) = (procedure.lengths(), procedure.reach());
    panel.require(METHOD, end, WIDEN_DATES)?;
    let row = date.map_or(panel.rows(), |date| panel.row_from(date)).clamp(end - 1, panel.rows() - 1);
    let ranked = Ranked::new(panel, progress)?;
    let sums = ranked.sums(row + 1 - end..row + 1, progress)?;
    let theta = |rows| ranked.likelihood.theta(sums.over(rows).peak().place);
    let step = |(k, &critical): (usize, &f64)| {
        let split = best_split(lengths, k, &sums, end);
        Step {
            length: lengths[k],
            theta: theta(end - lengths[k]..end),
            statistic: split.statistic,
            critical,
            split: panel.stamps()[row + 1 - split.newest],
            theta_before: theta(end - lengths[k + 1]..end - split.newest),
            theta_after: theta(end - split.newest..end),
        }
    };
    let length = procedure.choose(&sums, end);
    let steps: Vec<Step> = (1..).zip(procedure.critical()).map(step).collect();
    Ok(Day {
        date: panel.stamps()[row],
        length,
        theta: theta(end - length..end),
        shortest_theta: theta(end - lengths[0]..end),
        stopped_at: steps.iter().position(|step| step.length > length).map(|place| place + 1),
        steps,
    })
}
