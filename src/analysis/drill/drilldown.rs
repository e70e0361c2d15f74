//! The tests of all sub-portfolios and series, judged at one level.

use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::drivers::{self, PairChange, SeriesChange};
use super::evidence::Evidence;
use super::options::{Options, Sides};
use crate::data::{Panel, Period, Stamp};
use crate::stats::normal;
use crate::stats::summary::quantile;
use crate::{Progress, Result};

/// What differs between two sides: the windows around a date, or two periods.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Drilldown {
    /// The first row of the later side.
    pub date: Stamp,
    /// The earlier and the later side.
    pub periods: [Period; 2],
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
    #[serde(rename = "subsets", serialize_with = "as_ranking")]
    pub(crate) evidence: Arc<Evidence>,
}

/// The test of one sub-portfolio.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SubPortfolio {
    /// The places of its series in the panel, ascending.
    pub series: Vec<usize>,
    /// Its rho on the earlier side.
    pub before: f64,
    /// Its rho on the later side.
    pub after: f64,
    /// Q, the difference in bootstrap standard errors.
    pub statistic: f64,
    /// The two-sided p-value of Q, with no allowance for the other tests.
    pub p_value: f64,
}

impl Drilldown {
    /// For validated options.
    pub(super) fn of(panel: &Panel, sides: Sides, options: &Options, progress: &Progress) -> Result<Self> {
        let periods = sides.clone().map(|rows| Period::of_rows(panel.stamps(), rows));
        Ok(Self::judge(Evidence::of(panel, sides, options, progress)?, periods, options.beta))
    }

    fn judge(evidence: Arc<Evidence>, periods: [Period; 2], beta: f64) -> Self {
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
            date: periods[1].from,
            periods,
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
        ranked(&self.evidence)
    }
}

fn ranked(evidence: &Evidence) -> impl ExactSizeIterator<Item = SubPortfolio> {
    evidence.ranking.iter().map(|&node| {
        let test = evidence.tests[node as usize];
        SubPortfolio {
            series: evidence.lattice.members(node as usize),
            before: test.before,
            after: test.after,
            statistic: test.statistic,
            p_value: test.p_value(),
        }
    })
}

fn as_ranking<S: Serializer>(evidence: &Evidence, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(ranked(evidence))
}

/// The two-sided critical value that keeps the chance of any false finding among `tests` within β.
fn bonferroni(beta: f64, tests: usize) -> f64 {
    -normal::quantile(beta / (2 * tests) as f64)
}
