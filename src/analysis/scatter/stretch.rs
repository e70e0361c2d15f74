//! The rho of a pair in some of its rows.

use std::ops::Range;

use serde::Serialize;

use super::models::METHOD;
use crate::analysis::regimes::average_rho;
use crate::analysis::{Estimator, rho};
use crate::data::{Panel, Period};
use crate::stats::normal;
use crate::{Progress, Result};

#[derive(Clone, Debug, Serialize)]
pub struct Stretch {
    #[serde(skip)]
    pub rows: Range<usize>,
    #[serde(flatten)]
    pub period: Period,
    /// Spearman's rho of the rows, ranked among themselves; `None` under three rows, or if a series is constant.
    pub rho: Option<f64>,
}

impl Stretch {
    /// Of one or more rows.
    pub fn new(pair: &Panel, rows: Range<usize>, estimator: Estimator, progress: &Progress) -> Result<Self> {
        let part = pair.cut(rows.clone());
        let ranked = part.require(METHOD, 3, "").is_ok().then(|| rho::Ranked::new(&part, progress)).transpose()?;
        Ok(Self {
            period: Period::of_rows(pair.stamps(), rows.clone()),
            rows,
            rho: ranked.map(|ranked| ranked.overall(estimator)),
        })
    }

    /// Whether the rho of two stretches differs at the 5% level, allowing for the pairs from which this one was picked.
    /// A handful of rows has no sound standard error.
    pub fn differs_from(&self, other: &Self, pair: &Panel, pairs_tried: usize) -> bool {
        let [one, two] = [self, other].map(|stretch| average_rho(pair, stretch.rows.clone()));
        let critical = -normal::quantile(0.025 / pairs_tried as f64);
        self.rows.len().min(other.rows.len()) >= rho::SHORTEST_WINDOW
            && (one.value - two.value).abs() > critical * one.error.hypot(two.error)
    }
}
