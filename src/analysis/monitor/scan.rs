//! The change of rho across every date.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::options::Options;
use crate::analysis::rho::{self, Curves, Formula, Measure};
use crate::data::Panel;
use crate::{Progress, Result};

/// D(τ): rho of the m rows from τ on, less rho of the m rows before it.
pub(crate) struct Scan {
    curves: Arc<Curves>,
    formula: Formula,
}

impl Scan {
    pub fn of(panel: &Panel, options: &Options, progress: &Progress) -> Result<Self> {
        options.validate(panel)?;
        let curves = rho::curves(panel, options.side(), options.estimator, progress)?;
        Ok(Self { curves, formula: Formula::new(options.estimator, options.side(), panel.width()) })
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

    /// The rows whose D is the largest rise, or the largest fall, within m rows on either side, from the largest down.
    /// Rises and falls do not compete, so the end of a crisis cannot hide its start.
    pub fn breaks(&self, measure: Measure) -> Vec<usize> {
        let changes: Vec<f64> = self.rows().map(|row| self.change(measure, row)).collect();
        // Looking outwards, most rows meet a larger neighbour at once. Of equal ones, the earliest is the break.
        let is_peak = |&place: &usize| {
            let (size, direction) = (changes[place].abs(), changes[place].signum());
            size > 0.0
                && (1..=self.formula.rows).all(|distance| {
                    place.checked_sub(distance).is_none_or(|earlier| direction * changes[earlier] < size)
                        && changes.get(place + distance).is_none_or(|&later| direction * later <= size)
                })
        };
        let mut peaks: Vec<usize> = (0..changes.len()).filter(is_peak).collect();
        peaks.sort_by(|&a, &b| changes[b].abs().total_cmp(&changes[a].abs()));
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
