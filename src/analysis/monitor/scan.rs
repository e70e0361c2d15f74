//! The change of rho across every date, and how large it gets by chance.

use std::ops::RangeInclusive;

use rand::seq::SliceRandom;

use super::{Options, Part};
use crate::analysis::rho::{Budget, ByMeasure, Curves, Formula, Measure, Precision, Ranked};
use crate::stats::random::replicate;
use crate::stats::summary::sorted;
use crate::{Progress, Result};

/// D(τ): rho of the m rows from τ on, less rho of the m rows before it.
pub(crate) struct Scan {
    curves: Curves,
    formula: Formula,
}

/// The largest abs(D) of each shuffle, in ascending order.
pub(crate) struct Chance(ByMeasure<Vec<f64>>);

impl Scan {
    pub fn new(ranked: &Ranked, options: &Options, progress: &Progress) -> Result<Self> {
        let curves = ranked.curves(options.side(), options.estimator, progress)?;
        Ok(Self { curves, formula: Formula::new(options.estimator, options.side(), ranked.width()) })
    }

    /// The rows with a whole side before them and from them on.
    pub fn rows(&self) -> RangeInclusive<usize> {
        self.formula.rows..=self.curves.pairwise.len() - 1
    }

    pub fn before(&self, measure: Measure, row: usize) -> f64 {
        self.curves[measure][row - self.formula.rows]
    }

    pub fn after(&self, measure: Measure, row: usize) -> f64 {
        self.curves[measure][row]
    }

    pub fn change(&self, measure: Measure, row: usize) -> f64 {
        self.formula.change(self.before(measure, row), self.after(measure, row))
    }

    /// The rows whose abs(D) is the largest within m rows on either side, from the largest down.
    pub fn breaks(&self, measure: Measure) -> Vec<usize> {
        let sizes: Vec<f64> = self.rows().map(|row| self.change(measure, row).abs()).collect();
        // Looking outwards, most rows meet a larger neighbour at once. Of equal ones, the earliest is the break.
        let is_peak = |&place: &usize| {
            sizes[place] > 0.0
                && (1..=self.formula.rows).all(|distance| {
                    place.checked_sub(distance).is_none_or(|earlier| sizes[earlier] < sizes[place])
                        && sizes.get(place + distance).is_none_or(|&later| later <= sizes[place])
                })
        };
        let mut peaks: Vec<usize> = (0..sizes.len()).filter(is_peak).collect();
        peaks.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
        peaks.into_iter().map(|place| place + self.rows().start()).collect()
    }

    /// The scanned row among `rows` on which D times `direction` is largest.
    pub(super) fn peak(&self, measure: Measure, rows: RangeInclusive<usize>, direction: f64) -> usize {
        let start = (*rows.start(), f64::NEG_INFINITY);
        let scanned = rows.filter(|row| self.rows().contains(row));
        scanned
            .map(|row| (row, direction * self.change(measure, row)))
            .fold(start, |best, next| if next.1 > best.1 { next } else { best })
            .0
    }

    pub(super) fn formula(&self) -> &Formula {
        &self.formula
    }
}

impl Chance {
    /// Depends on the side, the estimator, the number of shuffles and the seed, and on no other option.
    pub fn new(ranked: &Ranked, options: &Options, progress: &Progress) -> Result<Self> {
        let work = [options.shuffles, ranked.rows(), ranked.width(), options.side()];
        let advice = "Take fewer shuffles (--shuffles) or a shorter window (--window)";
        Budget::of(ranked.width(), ranked.rows()).require("Shuffling", work, advice)?;
        let formula = Formula::new(options.estimator, options.side(), ranked.width());
        progress.begin("Shuffling the rows", options.shuffles)?;
        let largest = replicate(options.shuffles, options.seed_of(Part::Shuffles), progress, |generator| {
            let mut rows: Vec<u32> = (0..ranked.rows() as u32).collect();
            rows.shuffle(generator);
            let curves = ranked.curves_of(&rows, &formula, Precision::Single, progress)?;
            Ok(ByMeasure::from_fn(|measure| {
                let sides = curves[measure].iter().zip(&curves[measure][formula.rows..]);
                sides.fold(0.0_f64, |largest, (before, after)| largest.max((after - before).abs()))
            }))
        })?;
        Ok(Self(ByMeasure::from_fn(|measure| sorted(&largest.iter().map(|both| both[measure]).collect::<Vec<_>>()))))
    }

    /// (1 + the shuffles that reach `size`) / (shuffles + 1).
    pub fn p_value(&self, measure: Measure, size: f64) -> f64 {
        let largest = &self.0[measure];
        // A shuffle that equals the size counts as reaching it, even if rounding has put it just below.
        let reaching = largest.len() - largest.partition_point(|&shuffled| shuffled < size * (1.0 - 1e-9));
        (1 + reaching) as f64 / (largest.len() + 1) as f64
    }

    /// The size that abs(D) must exceed to beat chance; `None` if there are too few shuffles for this level.
    #[cfg(feature = "cli")]
    pub fn line(&self, measure: Measure, alpha: f64) -> Option<f64> {
        let largest = &self.0[measure];
        let allowed = |&(reaching, _): &(usize, &f64)| (1 + reaching) as f64 / (largest.len() + 1) as f64 <= alpha;
        largest.iter().rev().enumerate().take_while(allowed).last().map(|(_, &size)| size)
    }
}
