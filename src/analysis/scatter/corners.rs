//! The rows in each corner of a cloud, beside what each model expects there.

use std::ops::RangeInclusive;

use serde::Serialize;

use super::models::{Cloud, Clouds, Models};
use super::scale::Scale;
use crate::Result;
use crate::copula::Copula;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::normal;

const ALPHA: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Corner {
    BothFall,
    BothRise,
    /// The first series falls and the second rises.
    FirstFalls,
    SecondFalls,
}

impl Corner {
    const ALL: [Self; 4] = [Self::BothFall, Self::BothRise, Self::FirstFalls, Self::SecondFalls];

    /// For each series, whether it is at its low end.
    fn falls(self) -> [bool; 2] {
        match self {
            Self::BothFall => [true, true],
            Self::BothRise => [false, false],
            Self::FirstFalls => [true, false],
            Self::SecondFalls => [false, true],
        }
    }
}

/// The lines, the same on both axes, at and beyond which a value is extreme.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Threshold {
    pub low: f64,
    pub high: f64,
}

impl Threshold {
    pub const SHARES: RangeInclusive<f64> = 0.001..=0.4;

    /// The lines that cut off this share of ranks, or of a normal law, at each end.
    pub fn new(share: f64, scale: Scale) -> Result<Self> {
        require_within(naming!("The corner share " Corner ""), share, Self::SHARES)?;
        let on_scale = |u: f64| if scale == Scale::Ranks { u } else { normal::quantile(u) };
        Ok(Self { low: on_scale(share), high: on_scale(1.0 - share) })
    }

    /// The share, to a tenth of a percent, that puts one of the lines at this place.
    pub fn share_at(place: f64, scale: Scale) -> f64 {
        let u = if scale == Scale::Ranks { place } else { normal::cdf(place) };
        ((u.min(1.0 - u) * 1000.0).round() / 1000.0).clamp(*Self::SHARES.start(), *Self::SHARES.end())
    }

    pub fn is_in_a_corner(self, point: [f64; 2]) -> bool {
        point.iter().all(|&value| self.is_beyond(value, true) || self.is_beyond(value, false))
    }

    fn is_beyond(self, value: f64, falls: bool) -> bool {
        if falls { value <= self.low } else { value >= self.high }
    }

    fn count(self, cloud: &Cloud, corner: Corner) -> usize {
        let [first, second] = corner.falls();
        cloud[0].iter().zip(&cloud[1]).filter(|&(&x, &y)| self.is_beyond(x, first) && self.is_beyond(y, second)).count()
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct CornerCount {
    pub corner: Corner,
    pub observed: usize,
    pub gaussian: Expectation,
    #[serde(rename = "t")]
    pub student: Expectation,
}

/// What one model makes of one corner.
#[derive(Clone, Debug, Serialize)]
pub struct Expectation {
    pub expected: f64,
    /// The least and most rows that 95% of samples give.
    pub usual: [usize; 2],
    /// Two-sided, and multiplied by the four corners and the pairs that are looked at.
    pub p_value: f64,
}

impl Expectation {
    pub fn is_rejected(&self) -> bool {
        self.p_value <= ALPHA
    }

    /// Given how many rows are extreme in each series, the corner's count follows Fisher's non-central
    /// hypergeometric law. A binomial law would ignore that those numbers are fixed, and be far too wide.
    pub(super) fn new(observed: usize, chance: f64, [first, second]: [usize; 2], rows: usize) -> Self {
        let (least, most) = ((first + second).saturating_sub(rows), first.min(second));
        let (a, b, n, expected) = (first as f64, second as f64, rows as f64, chance * rows as f64);
        // A cell can round to nothing, or just below, when the correlation is near ±1.
        let log = |cell: f64| cell.max(1e-12).ln();
        let log_odds = log(expected) + log(n - a - b + expected) - log(a - expected) - log(b - expected);
        let mut logs = vec![0.0];
        for count in least..most {
            let k = count as f64;
            logs.push(logs[count - least] + log_odds + ((a - k) * (b - k) / ((k + 1.0) * (n - a - b + k + 1.0))).ln());
        }
        let peak = logs.iter().copied().fold(0.0, f64::max);
        let weights: Vec<f64> = logs.iter().map(|log| (log - peak).exp()).collect();
        let total: f64 = weights.iter().sum();
        let quantile = |level: f64| {
            let mut below = 0.0;
            let is_short = |weight: &&f64| {
                below += *weight;
                below < level * total
            };
            least + weights.iter().take_while(is_short).count()
        };
        let place = observed - least;
        let tail = weights[..=place].iter().sum::<f64>().min(weights[place..].iter().sum()) / total;
        let p_value = (2.0 * Corner::ALL.len() as f64 * tail).min(1.0);
        Self { expected, usual: [ALPHA / 2.0, 1.0 - ALPHA / 2.0].map(quantile), p_value }
    }
}

impl Models {
    pub fn corners(&self, clouds: &Clouds, threshold: Threshold, pairs_tried: usize) -> [CornerCount; 4] {
        let rows = clouds.margins[0].len();
        Corner::ALL.map(|corner| {
            let falls = corner.falls();
            let extreme = |series: usize| {
                clouds.margins[series].iter().filter(|&&x| threshold.is_beyond(x, falls[series])).count()
            };
            let (observed, extremes) = (threshold.count(&clouds.observed, corner), [extreme(0), extreme(1)]);
            let [u, v] = extremes.map(|count| count as f64 / rows as f64);
            let expect = |copula: &Copula| {
                // Both models look the same when turned half a circle, so two corners describe all four.
                let chance =
                    if falls[0] == falls[1] { copula.distribution(u, v) } else { u - copula.distribution(u, 1.0 - v) };
                let alone = Expectation::new(observed, chance, extremes, rows);
                Expectation { p_value: (alone.p_value * pairs_tried as f64).min(1.0), ..alone }
            };
            CornerCount {
                corner,
                observed,
                gaussian: expect(&self.gaussian.copula),
                student: expect(&self.student.copula),
            }
        })
    }
}
