//! Which sub-portfolios changed at a date: the hierarchical test of Gaisser, Memmel, Schmidt and Wehn (sections 3.3
//! and 4.4), and which series drive the change.

mod bands;
mod drivers;
mod evidence;
mod lattice;
mod planes;
mod sides;
mod sums;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use self::drivers::{PairChange, SeriesChange};
pub(crate) use self::evidence::Evidence;
use super::Estimator;
use super::monitor::LONGEST_WINDOW;
use super::rho::{DEFAULT_WINDOW, Measure, SHORTEST_WINDOW, require_width};
use crate::data::{Panel, Stamp};
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::normal;
use crate::stats::random::DEFAULT_SEED;
use crate::stats::summary::quantile;
use crate::{Error, Progress, Result};

/// The settings of [`run`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The rows on each side of the date, from 10 to 5,000.
    pub window: usize,
    /// The fewest series in a sub-portfolio; by default two fewer than the panel has, and at least 2.
    pub min_size: Option<usize>,
    /// The measure of a sub-portfolio.
    pub measure: Measure,
    /// β, the chance of any false finding among all sub-portfolios, from 0.0001 to 0.5.
    pub beta: f64,
    /// The version of rho.
    #[serde(skip)]
    pub estimator: Estimator,
    /// The seed of the resamples.
    #[serde(skip)]
    pub seed: u64,
}

/// What changed at a date.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drilldown {
    /// The first row of the later side.
    pub date: Stamp,
    /// The number of sub-portfolios.
    pub tested: usize,
    /// Bonferroni's critical value of abs(Q).
    pub critical: f64,
    /// The number of sub-portfolios beyond it. The hypothesis of no change is rejected if there is any.
    pub significant: usize,
    /// The 1 − β quantile of the bootstrap law of the largest abs(Q), which allows for the overlap of sub-portfolios.
    pub bootstrap_critical: f64,
    /// The largest abs(Q).
    pub max_statistic: f64,
    /// The part that each series plays, in the panel's order.
    pub series: Vec<SeriesChange>,
    /// The pair whose rho changed most, among the series that drive the change as far as there are any.
    pub leading_pair: PairChange,
    pub(crate) evidence: Arc<Evidence>,
}

/// The test of one sub-portfolio.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SubPortfolio {
    /// The places of its series in the panel, ascending.
    pub series: Vec<usize>,
    /// Its rho before the date.
    pub before: f64,
    /// Its rho from the date on.
    pub after: f64,
    /// Q, the difference in bootstrap standard errors.
    pub statistic: f64,
    /// The two-sided p-value of Q, with no allowance for the other tests.
    pub p_value: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            window: DEFAULT_WINDOW,
            min_size: None,
            measure: Measure::default(),
            beta: 0.1,
            estimator: Estimator::default(),
            seed: DEFAULT_SEED,
        }
    }
}

impl Options {
    pub(crate) fn smallest(&self, width: usize) -> usize {
        self.min_size.unwrap_or(width.saturating_sub(2).max(2))
    }

    /// Refuses options out of range, and a panel that is too short for any date.
    pub(crate) fn validate(&self, panel: &Panel) -> Result<()> {
        require_within(naming!("The window length " Window ""), self.window, SHORTEST_WINDOW..=LONGEST_WINDOW)?;
        require_within(naming!("The level β " Beta ""), self.beta, 0.0001..=0.5)?;
        panel.require("The drill-down", 2 * self.window, "Shorten the window (--window), or widen the dates.")?;
        require_width(panel)?;
        require_within(naming!("The smallest size " MinSize ""), self.smallest(panel.width()), 2..=panel.width())
    }

    /// The first row on or after `date`, if a whole window lies on each side of it.
    pub(crate) fn row_of(&self, panel: &Panel, date: Stamp) -> Result<usize> {
        self.validate(panel)?;
        let (row, first, last) = (panel.row_from(date), self.window, panel.rows() - self.window);
        if (first..=last).contains(&row) {
            return Ok(row);
        }
        Err(Error::InvalidOption(format!(
            "The drill-down needs {} rows on each side of {}. Pick a date (--at) from {} to {}, or shorten the window (--window).",
            self.window,
            date.readable(),
            panel.stamps()[first].readable(),
            panel.stamps()[last].readable()
        )))
    }
}

/// Compares the window before `date` with the window from it on, for every sub-portfolio that is large enough.
///
/// # Errors
/// If an option is out of range, there are more than 2²¹ sub-portfolios, a whole window does not lie on each side of
/// the date, or the panel has a constant series or not from 2 to 1,000 series.
pub fn run(panel: &Panel, date: Stamp, options: &Options, progress: &Progress) -> Result<Drilldown> {
    let evidence = Evidence::gather(panel, options.row_of(panel, date)?, options, progress)?;
    Ok(Drilldown::judge(Arc::new(evidence), options.beta))
}

impl Drilldown {
    pub(crate) fn judge(evidence: Arc<Evidence>, beta: f64) -> Self {
        let tested = evidence.ranking.len();
        let critical = bonferroni(beta, tested);
        let size = |&node: &u32| evidence.tests[node as usize].statistic.abs();
        let significant = evidence.ranking.partition_point(|node| size(node) > critical);
        let mut series = evidence.series.clone();
        // With two series, both tests are one and the same.
        let series_critical = bonferroni(beta, if series.len() == 2 { 1 } else { series.len() });
        for change in &mut series {
            change.drives = change.statistic.abs() > series_critical;
            change.occurrences = significant;
        }
        for &node in &evidence.ranking[..significant] {
            evidence.lattice.dropped(node as usize).into_iter().for_each(|place| series[place].occurrences -= 1);
        }
        Self {
            date: evidence.date,
            tested,
            critical,
            significant,
            bootstrap_critical: quantile(&evidence.resampled_maxima, 1.0 - beta),
            max_statistic: size(&evidence.ranking[0]),
            leading_pair: drivers::leading_pair(&evidence.pairs, &series),
            series,
            evidence,
        }
    }

    /// Every sub-portfolio, from the largest abs(Q) down.
    pub fn ranked(&self) -> impl ExactSizeIterator<Item = SubPortfolio> {
        self.evidence.ranking.iter().map(|&node| {
            let test = self.evidence.tests[node as usize];
            SubPortfolio {
                series: self.evidence.lattice.members(node as usize),
                before: test.before,
                after: test.after,
                statistic: test.statistic,
                p_value: test.p_value(),
            }
        })
    }
}

/// The two-sided critical value that keeps the chance of any false finding among `tests` within β.
fn bonferroni(beta: f64, tests: usize) -> f64 {
    -normal::quantile(beta / (2 * tests) as f64)
}
