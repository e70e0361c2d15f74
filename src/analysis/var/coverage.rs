//! Tests of whether a Value-at-Risk was exceeded as often as it promised, and at random times.

use serde::Serialize;
use statrs::distribution::{Binomial, DiscreteCDF};

use crate::stats::normal::two_sided_p;

/// A test rejects below this p-value.
pub const SIGNIFICANCE: f64 = 0.05;
/// With fewer exceedances expected, Kupiec's test accepts almost any forecast.
pub const FEWEST_EXPECTED: f64 = 5.0;
/// The days that a bank's supervisor looks at.
const BASEL_DAYS: usize = 250;

/// The Basel Committee's zones, which judge only whether there were too many exceedances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TrafficLight {
    /// A correct model gives at most this many less than 95% of the time.
    Green,
    /// From 95% up to 99.99%.
    Yellow,
    /// 99.99% or more.
    Red,
}

/// Whether a Value-at-Risk held its level, by Kupiec's test at 5%.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Record {
    /// It was exceeded about as often as it promised.
    Held,
    /// It understated the risk.
    TooOften,
    /// It overstated the risk.
    TooSeldom,
    /// Fewer than 5 exceedances were expected, so the backtest cannot tell.
    TooShort,
}

/// The record of one Value-at-Risk at its level α.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// The verdict.
    pub record: Record,
    /// The days on which the P&L fell below it.
    pub exceedances: usize,
    /// Their share of all days.
    pub exceedance_ratio: f64,
    /// (ratio − α) / α: positive if the risk was understated.
    pub relative_error: f64,
    /// Kupiec's test that the true ratio is α.
    pub kupiec_p: f64,
    /// Christoffersen's test that an exceedance does not depend on whether the day before had one.
    pub christoffersen_p: f64,
    /// Christoffersen's test of both together.
    pub conditional_coverage_p: f64,
    /// Over all days.
    pub traffic_light: TrafficLight,
    /// Over the last 250 days.
    pub recent_traffic_light: TrafficLight,
}

impl Coverage {
    pub(crate) fn of(exceeded: &[bool], level: f64) -> Self {
        let (days, exceedances) = (exceeded.len(), count(exceeded));
        let ratio = exceedances as f64 / days as f64;
        let kupiec = ratio_statistic(exceedances, days, level);
        let clustering = clustering_statistic(exceeded);
        let kupiec_p = two_sided_p(kupiec.sqrt());
        Self {
            record: Record::of(level, days, ratio - level, kupiec_p < SIGNIFICANCE),
            exceedances,
            exceedance_ratio: ratio,
            relative_error: (ratio - level) / level,
            kupiec_p,
            christoffersen_p: two_sided_p(clustering.sqrt()),
            conditional_coverage_p: (-(kupiec + clustering) / 2.0).exp(),
            traffic_light: TrafficLight::of(exceeded, level),
            recent_traffic_light: TrafficLight::of(&exceeded[days.saturating_sub(BASEL_DAYS)..], level),
        }
    }
}

impl Record {
    /// `surplus` is positive for more exceedances than promised.
    pub(super) fn of(level: f64, days: usize, surplus: f64, is_beyond_chance: bool) -> Self {
        match (level * days as f64 + 1e-9 < FEWEST_EXPECTED, is_beyond_chance) {
            (true, _) => Self::TooShort,
            (false, false) => Self::Held,
            (false, true) if surplus > 0.0 => Self::TooOften,
            (false, true) => Self::TooSeldom,
        }
    }

    pub(crate) fn is_missed(self) -> bool {
        matches!(self, Self::TooOften | Self::TooSeldom)
    }
}

impl TrafficLight {
    fn of(exceeded: &[bool], level: f64) -> Self {
        match (count(exceeded), at_most(count(exceeded), exceeded.len(), level)) {
            // On very few days even no exceedance has a chance above 95%.
            (0, _) | (_, ..0.95) => Self::Green,
            (_, ..0.9999) => Self::Yellow,
            _ => Self::Red,
        }
    }
}

/// McNemar's exact test that two forecasts are exceeded equally often, from the days on which only one was.
pub(super) fn difference_p(days: impl Iterator<Item = (bool, bool)>) -> f64 {
    let only_one: Vec<bool> = days.filter(|(first, second)| first != second).map(|(first, _)| first).collect();
    let fewer = count(&only_one).min(only_one.len() - count(&only_one));
    (2.0 * at_most(fewer, only_one.len(), 0.5)).min(1.0)
}

fn count(exceeded: &[bool]) -> usize {
    exceeded.iter().filter(|&&exceeded| exceeded).count()
}

fn at_most(hits: usize, trials: usize, chance: f64) -> f64 {
    Binomial::new(chance, trials as u64).map_or(1.0, |law| law.cdf(hits as u64))
}

/// Twice the log-likelihood ratio of the observed share of hits against `chance`.
fn ratio_statistic(hits: usize, trials: usize, chance: f64) -> f64 {
    let term = |seen: usize, chance: f64| match seen {
        0 => 0.0,
        _ => seen as f64 * (seen as f64 / (trials as f64 * chance)).ln(),
    };
    (2.0 * (term(hits, chance) + term(trials - hits, 1.0 - chance))).max(0.0)
}

/// The same for one chance after a calm day and another after an exceedance, against one for both.
fn clustering_statistic(exceeded: &[bool]) -> f64 {
    let pooled = count(&exceeded[1..]) as f64 / (exceeded.len() - 1) as f64;
    let after = |yesterday: bool| {
        let next: Vec<bool> = exceeded.windows(2).filter(|pair| pair[0] == yesterday).map(|pair| pair[1]).collect();
        ratio_statistic(count(&next), next.len(), pooled)
    };
    after(false) + after(true)
}
