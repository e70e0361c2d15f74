//! How large the scan gets by chance.

use std::sync::Arc;

use rand::seq::SliceRandom;

use super::options::{Options, Part};
use super::wide::{Wide, largest_change};
use crate::analysis::rho::{ByMeasure, Formula, Measure, NANOSECONDS_AN_UPDATE, Precision, Ranked};
use crate::data::Panel;
use crate::setting::naming;
use crate::stats::random::replicate;
use crate::stats::summary::sorted;
use crate::work::Work;
use crate::{Progress, Result};

/// The largest abs(D) of each shuffle, in ascending order.
pub(crate) struct Chance(ByMeasure<Vec<f64>>);

impl Chance {
    pub fn of(panel: &Panel, options: &Options, progress: &Progress) -> Result<Arc<Self>> {
        options.validate(panel)?;
        // A new level or another control chart keeps the shuffles.
        let formula = Formula::new(options.estimator, options.side(), panel.width());
        let inputs = (formula, options.shuffles, options.seed_of(Part::Shuffles));
        let bytes = |_: &Self| 2 * options.shuffles * size_of::<f64>();
        progress.kept(panel, inputs, bytes, |panel, (formula, shuffles, seed), progress| {
            Self::shuffle(panel, formula, *shuffles, *seed, progress)
        })
    }

    fn shuffle(panel: &Panel, formula: &Formula, shuffles: usize, seed: u64, progress: &Progress) -> Result<Self> {
        let work = Work::steps([shuffles, panel.rows(), panel.width(), formula.rows], NANOSECONDS_AN_UPDATE);
        let advice =
            naming!("Take fewer shuffles " Shuffles ", a shorter window " Window " or fewer series " Columns "");
        progress.afford(work, "Shuffling", advice)?;
        let ranked = Ranked::new(panel, progress)?;
        progress.begin("Shuffling the rows", shuffles)?;
        let wide = Wide::suits(&ranked).then(|| Wide::new(&ranked, progress)).transpose()?;
        let largest = replicate(shuffles, seed, progress, |generator| {
            let mut rows: Vec<u32> = (0..ranked.rows() as u32).collect();
            rows.shuffle(generator);
            let curves = match &wide {
                Some(wide) => wide.curves_of(&rows, formula, progress)?,
                None => ranked.curves_of(&rows, formula, Precision::Single, progress)?,
            };
            Ok(ByMeasure::from_fn(|measure| largest_change(&curves[measure], formula.rows)))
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
