//! The steady path, whose critical values come from the data's own rows.
//!
//! Real returns are not Clayton, so the paper's critical values take their odd days for changes. Rows drawn at random
//! from the data have the same odd days and no change, and show how large a statistic those alone can make.

use std::sync::Arc;

use rand::RngExt;
use rayon::prelude::*;

use super::course::Course;
use super::curve::{Curve, Sums};
use super::ranked::Ranked;
use super::split::best_split;
use super::{Options, Procedure};
use crate::data::Panel;
use crate::stats::random::{derive, replicate};
use crate::stats::summary::selected_quantile;
use crate::{Progress, Result};

const SAMPLES: usize = 2_000;
/// The share of samples that pass each step.
const PASSING: f64 = 0.98;
/// A row's curve takes about a kilobyte, so of a longer panel only this many rows, evenly spread, are drawn from.
const MOST_ROWS: usize = 20_000;
/// Sets these random streams apart from those of the calibration and the shuffles.
const STREAMS: u64 = u64::MAX - 1;

/// The part of [`run`](super::run) that needs no calibration.
pub fn steady(panel: &Panel, options: &Options, progress: &Progress) -> Result<Arc<Course>> {
    options.require(panel)?;
    let inputs = (options.lengths()?, options.window, options.seed);
    panel.kept(inputs, progress, |panel, (lengths, window, seed), progress| {
        let critical = critical_values(panel, lengths, *seed, progress)?;
        Course::new(panel, Procedure { lengths: lengths.clone(), critical, calibration_risk: None }, *window, progress)
    })
}

fn critical_values(panel: &Panel, lengths: &[usize], seed: u64, progress: &Progress) -> Result<Vec<f64>> {
    progress.begin("Drawing rows for the critical values", SAMPLES)?;
    let (ranked, kept) = (Ranked::new(panel, progress)?, panel.rows().min(MOST_ROWS));
    let curve = |place: usize| progress.check().map(|()| ranked.curve(place * panel.rows() / kept));
    let curves: Vec<Curve> = (0..kept).into_par_iter().map(curve).collect::<Result<_>>()?;
    let (steps, reach) = (lengths.len() - 2, lengths[lengths.len() - 1]);
    let statistics: Vec<Vec<f64>> = replicate(SAMPLES, derive(seed, STREAMS), progress, |generator| {
        let mut sums = Sums::with_capacity(reach);
        (0..reach).for_each(|_| sums.push(curves[generator.random_range(0..kept as u32) as usize].clone()));
        Ok((1..=steps).map(|step| best_split(lengths, step, &sums, reach).statistic).collect())
    })?;
    let of_step = |step: usize| statistics.iter().map(|sample| sample[step]).collect::<Vec<f64>>();
    Ok((0..steps).map(|step| selected_quantile(&mut of_step(step), PASSING)).collect())
}
