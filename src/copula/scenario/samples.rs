//! The simulated samples that are built in.

use rand::RngExt;
use rand_distr::StandardNormal;

use super::{Scenario, Segment};
use crate::copula::elliptical::Correlations;
use crate::copula::{Family, Recipe};
use crate::data::{Dataset, Series, ValueKind};
use crate::stats::normal;
use crate::stats::random::{Generator, derive, stream};
use crate::{Progress, Result};

/// 11 books over 1,435 days with correlation 0.15, which among books 2 to 8 is 0.7 from the 801st day on.
pub fn books(seed: u64) -> Result<Dataset> {
    let [loose, tight] = [0.15, 0.7].map(|correlation| Correlations::Equal(correlation).tau());
    let segments =
        [(800, loose), (635, tight)].map(|(rows, tau)| Segment::new(rows, Recipe::new(Family::Gaussian, tau)));
    let scenario = Scenario { series: 11, group: (1..8).collect(), base_tau: loose, segments: segments.into() };
    let drawn = scenario.draw(seed, &Progress::default())?;
    let exposures = derive(seed, u64::MAX);
    let series = (1..).zip(&drawn.scores).map(|(number, scores)| book(number, scores, &mut stream(exposures, number)));
    let series = series.collect();
    let origin = "with correlation 0.15 between all books, which rises to 0.7 among books 2 to 8 on 26 Jan 2004";
    drawn.into_dataset("Trading books (simulated)", origin, series, ValueKind::Pnl)
}

/// Six series over 1,000 days, whose Clayton θ jumps from 0.5 to 2 half way.
pub fn jump(seed: u64) -> Result<Dataset> {
    let origin = "from a Clayton copula whose θ jumps from 0.5 to 2 on 2 Dec 2002";
    Scenario::default().draw(seed, &Progress::default())?.into_returns("Jump in dependence (simulated)", origin)
}

/// Six Gaussian series over 1,500 days, with correlation 0.4 throughout.
pub fn calm(seed: u64) -> Result<Dataset> {
    let segments = vec![Segment::new(1500, Recipe::new(Family::Gaussian, Correlations::Equal(0.4).tau()))];
    let origin = "from a Gaussian copula with correlation 0.4, and nothing in it changes";
    let scenario = Scenario { segments, ..Scenario::default() };
    scenario.draw(seed, &Progress::default())?.into_returns("Calm market (simulated)", origin)
}

/// P&L in whole units of money on an exposure that drifts, with the exact 99% VaR of each day.
fn book(number: u64, scores: &[f64], generator: &mut Generator) -> Series {
    let usual = generator.random_range(50_000.0..500_000.0);
    let mut drift = 0.0_f64;
    let day = |score: &f64| {
        drift = 0.99 * drift + 0.04 * generator.sample::<f64, _>(StandardNormal);
        let volatility = usual * drift.exp();
        ((volatility * score).round(), (volatility * normal::quantile(0.99)).round())
    };
    let (pnl, var) = scores.iter().map(day).unzip();
    Series::new(format!("Book {number}"), pnl).with_var(var)
}
