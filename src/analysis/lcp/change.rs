//! Whether θ changes at all. The path cannot say: its tests raise false alarms by design, so it wanders on any data.
//!
//! At the global θ each row has a score, positive if it asks for a higher θ. The stretch of rows whose scores add up
//! furthest from zero is held against the same search in shuffled rows.
//!
//! Scores also follow the size of a row's values, which any volatility estimate leaves persistent. Alone they would
//! find a change in many calm panels, so it must also show in how often the series move the same way.

use std::ops::Range;

use rand::seq::SliceRandom;
use rayon::prelude::*;
use serde::Serialize;

use super::options::METHOD;
use super::ranked::Ranked;
use crate::data::{Panel, Stamp};
use crate::setting::WIDEN_DATES;
use crate::stats::random::{derive, replicate};
use crate::stats::summary::mean;
use crate::{Progress, Result};

const SHUFFLES: usize = 499;
/// A change beats chance at or below this p-value.
const LEVEL: f64 = 0.05;
const FEWEST_ROWS: usize = 5;

/// The stretch of rows whose θ stands out most from the rest.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// Its first row, which is never the panel's first.
    pub from: Stamp,
    /// Its last row, which is the panel's last if θ changed once.
    pub to: Stamp,
    /// θ on the stretch.
    pub inside: f64,
    /// θ on all other rows.
    pub outside: f64,
    /// How often shuffled rows differ as much, in θ or in the agreement of directions, whichever is more often. The
    /// least possible is 0.002.
    pub chance_p: f64,
}

impl Change {
    /// Whether θ on the stretch differs from the rest by more than chance explains, at the 5% level.
    pub fn beats_chance(&self) -> bool {
        self.inside != self.outside && self.chance_p <= LEVEL
    }
}

/// Tests one constant θ against a stretch of rows with another, by 499 shuffles.
///
/// # Errors
/// If the panel has one series, a constant one, or fewer than 5 rows.
pub fn test_change(panel: &Panel, seed: u64, progress: &Progress) -> Result<Change> {
    panel.require(METHOD, FEWEST_ROWS, WIDEN_DATES)?;
    let change = panel.kept(seed, progress, |panel, &seed, progress| clearest_change(panel, seed, progress))?;
    Ok(Change::clone(&change))
}

fn clearest_change(panel: &Panel, seed: u64, progress: &Progress) -> Result<Change> {
    progress.begin("Shuffling rows", SHUFFLES)?;
    let (ranked, rows) = (Ranked::new(panel, progress)?, panel.rows());
    let theta = |rows: Range<usize>| ranked.theta(&[rows], progress);
    let global = ranked.likelihood.place(theta(0..rows)?);
    let score = |row| progress.check().map(|()| ranked.curve(row).whole().score(global));
    let scores = centred((0..rows).into_par_iter().map(score).collect::<Result<_>>()?);
    let agreements = centred((0..rows).map(|row| ranked.agreement(row)).collect());
    let measures: Vec<[f64; 2]> = scores.into_iter().zip(agreements).map(Into::into).collect();

    let excursions =
        |measures: &[[f64; 2]]| [0, 1].map(|which| largest_excursion(measures.iter().map(|row| row[which])));
    let [in_theta, in_agreement] = excursions(&measures);
    // The streams of `seed` itself belong to the calibration.
    let shuffled = replicate(SHUFFLES, derive(seed, u64::MAX), progress, |generator| {
        let mut measures = measures.clone();
        measures.shuffle(generator);
        Ok(excursions(&measures).map(|excursion| excursion.size))
    })?;
    // The same values in another order have the same sum but for rounding, and must count as reaching it.
    let reaching =
        |which: usize, size: f64| shuffled.iter().filter(|sizes| sizes[which] >= size * (1.0 - 1e-9)).count();
    let reached = reaching(0, in_theta.size).max(reaching(1, in_agreement.size));
    let stretch = tidied(in_theta.rows, rows);
    Ok(Change {
        from: panel.stamps()[stretch.start],
        to: panel.stamps()[stretch.end - 1],
        outside: ranked.theta(&[0..stretch.start, stretch.end..rows], progress)?,
        inside: theta(stretch)?,
        chance_p: (1 + reached) as f64 / (SHUFFLES + 1) as f64,
    })
}

fn centred(mut values: Vec<f64>) -> Vec<f64> {
    let centre = mean(&values);
    values.iter_mut().for_each(|value| *value -= centre);
    values
}

/// Consecutive rows, and the absolute sum of their values.
struct Excursion {
    size: f64,
    rows: Range<usize>,
}

fn largest_excursion(values: impl Iterator<Item = f64>) -> Excursion {
    let (mut sum, mut lowest, mut highest) = (0.0, (0.0, 0), (0.0, 0));
    for (value, end) in values.zip(1..) {
        sum += value;
        if sum < lowest.0 {
            lowest = (sum, end);
        }
        if sum > highest.0 {
            highest = (sum, end);
        }
    }
    Excursion { size: highest.0 - lowest.0, rows: lowest.1.min(highest.1)..lowest.1.max(highest.1) }
}

/// Reads a stretch that all but touches an end of the panel as one change, and leaves rows on both sides of it.
fn tidied(stretch: Range<usize>, rows: usize) -> Range<usize> {
    // After a single change the running sum turns within a few rows of the end, by noise alone.
    let margin = stretch.len() / 20;
    let (start, end) = match stretch {
        Range { start, end } if rows - end <= margin => (start, rows),
        Range { start, end } if start <= margin => (end, rows),
        Range { start, end } => (start, end),
    };
    start.clamp(1, rows - 1)..end
}
