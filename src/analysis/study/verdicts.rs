//! How often each of the overview's verdicts finds something where there is nothing, under volatility clustering.

use rand::Rng;

use super::{Options, Size};
use crate::analysis::{Estimate, bearbull, drill, lcp, regimes, tails, var};
use crate::copula::Copula;
use crate::data::{Panel, Standardizing, standardize};
use crate::stats::garch::Garch;
use crate::stats::normal;
use crate::stats::random::{Generator, derive, replicate};
use crate::{Progress, Result};

pub const SERIES: usize = 6;
/// The volatility of every series, which has a mean variance of 1.
pub const GARCH: Garch = Garch { omega: 0.02, alpha: 0.08, beta: 0.9 };

/// Gaussian returns whose correlation is the first figure in the first half of the rows, and then the second.
pub struct Design {
    pub rows: usize,
    pub correlations: [f64; 2],
}

pub const DESIGNS: [Design; 3] = [
    Design { rows: 120, correlations: [0.5; 2] },
    Design { rows: 1_250, correlations: [0.5; 2] },
    Design { rows: 1_250, correlations: [0.3, 0.65] },
];

/// A card's test, or the paper's tail test for comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Regimes,
    Drill,
    Tails,
    BearBull,
    Lcp,
    Var,
    PaperTails,
}

pub struct FalseFindings {
    pub panels: usize,
    /// For each of [`Test::ALL`] and [`DESIGNS`]; absent where there is something to find.
    pub rates: Vec<[Option<Estimate>; 3]>,
}

pub fn false_findings(options: Options, progress: &Progress) -> Result<FalseFindings> {
    let panels = if options.size == Size::Quick { 30 } else { 1_000 };
    count(panels, options.seed, progress)
}

fn count(panels: usize, seed: u64, progress: &Progress) -> Result<FalseFindings> {
    progress.begin("Testing panels with nothing to find", DESIGNS.len() * panels)?;
    let of_design = |(design, part): (&Design, u64)| {
        replicate(panels, derive(seed, part), progress, |generator| {
            let (returns, seed, progress) = (design.draw(generator)?, generator.next_u64(), progress.for_replicates());
            let residuals = standardize(&returns, Standardizing::Ewma, |_| None, &mut Vec::new(), &progress)?;
            let found =
                |test: &Test| test.has_nothing_in(design).then(|| test.finds(&returns, &residuals, seed, &progress));
            Test::ALL.iter().map(|test| found(test).transpose()).collect::<Result<Vec<Option<bool>>>>()
        })
    };
    let found: Vec<_> = DESIGNS.iter().zip(0..).map(of_design).collect::<Result<_>>()?;
    let rate = |test: usize, design: usize| {
        let hits: Option<usize> = found[design].iter().map(|panel| panel[test].map(usize::from)).sum();
        hits.map(|hits| Estimate::share(hits, panels))
    };
    Ok(FalseFindings {
        panels,
        rates: (0..Test::ALL.len()).map(|test| [0, 1, 2].map(|design| rate(test, design))).collect(),
    })
}

impl Design {
    fn draw(&self, generator: &mut Generator) -> Result<Panel> {
        let mut columns = vec![Vec::new(); SERIES];
        for correlation in self.correlations {
            let half = Copula::gaussian(SERIES, correlation)?.draw(self.rows / 2, generator);
            columns
                .iter_mut()
                .zip(half)
                .for_each(|(column, half)| column.extend(half.into_iter().map(normal::quantile)));
        }
        for column in &mut columns {
            GARCH.drive(column, 1.0);
            column.iter_mut().for_each(|value| *value /= 100.0);
        }
        Panel::from_columns(columns)
    }
}

impl Test {
    pub const ALL: [Self; 7] =
        [Self::Regimes, Self::Drill, Self::Tails, Self::BearBull, Self::Lcp, Self::Var, Self::PaperTails];

    /// The level at which the window tests by default.
    pub fn level(self) -> f64 {
        if matches!(self, Self::Tails | Self::PaperTails) { 0.01 } else { 0.05 }
    }

    fn has_nothing_in(self, design: &Design) -> bool {
        design.correlations[0] == design.correlations[1]
            || matches!(self, Self::Tails | Self::BearBull | Self::PaperTails)
    }

    /// With the fitted defaults, as on its card.
    fn finds(self, returns: &Panel, panel: &Panel, seed: u64, progress: &Progress) -> Result<bool> {
        let (rows, level, search) = (panel.rows(), self.level(), regimes::Options { seed, ..Default::default() });
        Ok(match self {
            Self::Regimes => regimes::run(panel, &search, progress)?.found(),
            Self::Drill => {
                let options = drill::Options { seed, ..drill::Options::fitted(rows, SERIES) };
                drill::examine(panel, &drill::Subject::LeadingChange(search), &options, progress)?.found()
            }
            Self::Tails => {
                let chance = tails::test_chance(panel, &tails::ChanceOptions { seed, ..Default::default() }, progress)?;
                chance.extremes(level) == tails::Extremes::Found
            }
            Self::BearBull => {
                let options = bearbull::Options { seed, ..bearbull::Options::fitted(rows) };
                bearbull::mean_gap(panel, &options, progress)?.asymmetry(level).is_found()
            }
            Self::Lcp => lcp::test_change(panel, seed, progress)?.beats_chance(),
            Self::Var => {
                let options = var::Options { methods: vec![var::Method::Historical], ..var::Options::fitted(rows) };
                var::run(returns, &options, progress)?.found(options.levels[0])
            }
            Self::PaperTails => tails::run(panel, &Default::default(), progress)?.gaussian.p_value < level,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_levels_hold(panels: usize) {
        let found = count(panels, 1, &Progress::default()).unwrap();
        for (test, rates) in Test::ALL.into_iter().zip(&found.rates).filter(|&(test, _)| test != Test::PaperTails) {
            let most = test.level() + 4.0 * (test.level() * (1.0 - test.level()) / panels as f64).sqrt();
            assert!(rates.iter().flatten().all(|rate| rate.value <= most), "{test:?}: {rates:?}");
        }
        assert!(found.rates[0][2].is_none() && found.rates[6][2].unwrap().value > 0.5, "{:?}", found.rates[6]);
    }

    #[test]
    fn the_verdicts_seldom_err_where_the_papers_tail_test_mostly_does() {
        assert_levels_hold(6);
    }

    #[test]
    #[ignore = "long"]
    fn every_verdict_holds_its_level() {
        assert_levels_hold(300);
    }
}
