//! The search for regimes beside the monitor's scan, on changes of several kinds.

use rand::RngExt;

use super::{Options, Size};
use crate::analysis::monitor::{self, Chance, Scan};
use crate::analysis::rho::Measure;
use crate::analysis::{Estimate, regimes};
use crate::copula::Copula;
use crate::data::Panel;
use crate::stats::random::{Generator, derive, replicate};
use crate::{Progress, Result};

/// A change found this near a true one dates it.
pub const NEAR: usize = 50;

/// Normal series in stages of so many rows, with one correlation within each half of the series and one across them.
pub struct Design {
    pub name: &'static str,
    pub series: usize,
    pub stages: &'static [(usize, f64, f64)],
}

/// The first has no change.
pub const DESIGNS: [Design; 7] = [
    Design { name: "No change", series: 6, stages: &[(1250, 0.5, 0.5)] },
    Design { name: "Small, lasting rise", series: 6, stages: &[(1250, 0.3, 0.3), (1250, 0.42, 0.42)] },
    Design { name: "Crisis of 40 rows", series: 6, stages: &[(700, 0.3, 0.3), (40, 0.8, 0.8), (510, 0.3, 0.3)] },
    Design { name: "A pair changes sign", series: 2, stages: &[(800, -0.2, -0.2), (450, 0.1, 0.1)] },
    Design { name: "Regrouping", series: 8, stages: &[(600, 0.4, 0.4), (650, 0.65, 0.21)] },
    Design { name: "Rise in the last 60 rows", series: 6, stages: &[(1190, 0.3, 0.3), (60, 0.7, 0.7)] },
    Design { name: "Only 180 rows", series: 6, stages: &[(100, 0.2, 0.2), (80, 0.55, 0.55)] },
];

pub struct Contest {
    /// Of each design.
    pub panels: usize,
    pub shuffles: usize,
    /// In the order of [`DESIGNS`].
    pub outcomes: Vec<Outcome>,
}

pub struct Outcome {
    pub regimes: Score,
    /// Of the pairwise breaks that beat chance, with a window fitted to the rows.
    pub scan: Score,
}

pub struct Score {
    /// The share of panels in which any change is found.
    pub found: Estimate,
    /// The share in which every true change is dated; `None` if there is none.
    pub dated: Option<Estimate>,
}

pub fn beside_scan(options: Options, progress: &Progress) -> Result<Contest> {
    match options.size {
        Size::Quick => contest(50, 39, options.seed, progress),
        Size::Paper => contest(200, 499, options.seed, progress),
    }
}

fn contest(panels: usize, shuffles: usize, seed: u64, progress: &Progress) -> Result<Contest> {
    progress.begin("Searching simulated panels", DESIGNS.len() * panels)?;
    let outcome = |(number, design): (u64, &Design)| {
        let trials = replicate(panels, derive(seed, number), progress, |generator| {
            changes_found(&design.draw(generator)?, shuffles, generator.random(), &progress.for_replicates())
        })?;
        let (by_regimes, by_scan): (Vec<_>, Vec<_>) = trials.into_iter().unzip();
        Ok(Outcome { regimes: design.score(&by_regimes), scan: design.score(&by_scan) })
    };
    Ok(Contest { panels, shuffles, outcomes: (0..).zip(&DESIGNS).map(outcome).collect::<Result<_>>()? })
}

/// The rows of the changes that the search for regimes finds, and those that the scan finds.
fn changes_found(panel: &Panel, shuffles: usize, seed: u64, progress: &Progress) -> Result<(Vec<usize>, Vec<usize>)> {
    let stretches = regimes::stretches(panel, &regimes::Options { shuffles, seed, ..Default::default() }, progress)?;
    let options = monitor::Options { shuffles, seed, ..monitor::Options::fitted(panel.rows()) };
    let (scan, chance, measure) =
        (Scan::of(panel, &options, progress)?, Chance::of(panel, &options, progress)?, Measure::Pairwise);
    let beats_chance = |&row: &usize| chance.p_value(measure, scan.change(measure, row).abs()) <= options.alpha;
    Ok((
        stretches[1..].iter().map(|rows| rows.start).collect(),
        scan.breaks(measure).into_iter().filter(beats_chance).collect(),
    ))
}

impl Design {
    fn draw(&self, generator: &mut Generator) -> Result<Panel> {
        let (width, mut columns) = (self.series, vec![Vec::new(); self.series]);
        for &(rows, within, across) in self.stages {
            let entry = |a: usize, b: usize| match (a == b, (2 * a < width) == (2 * b < width)) {
                (true, _) => 1.0,
                (_, true) => within,
                _ => across,
            };
            let matrix: Vec<Vec<f64>> = (0..width).map(|a| (0..width).map(|b| entry(a, b)).collect()).collect();
            let drawn = Copula::gaussian_with_matrix(&matrix)?.draw(rows, generator);
            columns.iter_mut().zip(drawn).for_each(|(column, drawn)| column.extend(drawn));
        }
        Panel::from_columns(columns)
    }

    /// From the rows of the changes found in each panel.
    fn score(&self, trials: &[Vec<usize>]) -> Score {
        let start_of = |stage: usize| self.stages[..stage].iter().map(|&(rows, ..)| rows).sum::<usize>();
        let dates_all = |found: &&Vec<usize>| {
            (1..self.stages.len()).all(|stage| found.iter().any(|row| row.abs_diff(start_of(stage)) <= NEAR))
        };
        Score {
            found: Estimate::share(trials.iter().filter(|found| !found.is_empty()).count(), trials.len()),
            dated: (self.stages.len() > 1)
                .then(|| Estimate::share(trials.iter().filter(dates_all).count(), trials.len())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_counts_as_dated_only_when_each_true_one_has_a_found_one_near_it() {
        let score = DESIGNS[2].score(&[vec![], vec![660], vec![690, 790], vec![100]]);
        assert_eq!((score.found.value, score.dated.unwrap().value), (0.75, 0.25));
    }

    #[test]
    fn the_search_sees_a_regrouping_and_the_last_rows_where_the_scan_does_not() {
        let outcomes = contest(6, 19, 1, &Progress::default()).unwrap().outcomes;
        for Outcome { regimes, scan } in &outcomes[4..=5] {
            assert!(regimes.dated.unwrap().value > 0.8 && scan.dated.unwrap().value < 0.2);
        }
    }
}
