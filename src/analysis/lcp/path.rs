//! The paper's path and the steady one, beside the moving window's.

use serde::Serialize;

use super::course::{Course, Fit};
use super::steady::steady;
use super::{Options, Procedure};
use crate::data::{Panel, Stamp};
use crate::stats::summary::mean;
use crate::{Progress, Result};

/// θ through time. The lists run parallel to `dates`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Path {
    /// Every day from the first that has the longest interval behind it.
    pub dates: Vec<Stamp>,
    /// θ on the interval that the paper's critical values choose, from 0 to 50. Negative dependence gives 0.
    pub theta: Vec<f64>,
    /// The rows of that interval, which ends on the day.
    pub length: Vec<usize>,
    /// θ on the moving window, once that is full.
    pub window_theta: Vec<Option<f64>>,
    /// θ on all rows.
    pub global_theta: f64,
    /// The intervals and critical values behind `theta`.
    pub procedure: Procedure,
    /// θ on the interval chosen by critical values that come from the data's own rows. It is far less noisy.
    pub steady_theta: Vec<f64>,
    /// The rows of that interval.
    pub steady_length: Vec<usize>,
    /// The intervals and critical values behind `steady_theta`.
    pub steady_procedure: Procedure,
    /// How well each path foretells the next day; absent if no day has all three paths and a day after it.
    pub scores: Option<Scores>,
}

/// The mean log-density of the next day at each day's θ. Higher is better, and independence scores 0.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Scores {
    /// The number of days scored, which are the same for all three.
    pub days: usize,
    /// Of the steady path.
    pub steady: f64,
    /// Of the paper's path.
    pub paper: f64,
    /// Of the moving window.
    pub window: f64,
}

/// Follows θ through the panel, which is ranked once as a whole.
///
/// # Errors
/// If an option is out of range, or the panel has one series, a constant one, or fewer rows than the longest interval.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Path> {
    options.require(panel)?;
    let inputs = (Procedure::new(options, panel.width(), progress)?, options.window);
    let paper = panel.kept(inputs, progress, |panel, (procedure, window), progress| {
        Course::new(panel, procedure.clone(), *window, progress)
    })?;
    let steady = steady(panel, options, progress)?;
    let thetas_and_lengths = |course: &Course| course.adaptive.iter().map(|fit| (fit.theta, fit.length)).unzip();
    let ((theta, length), (steady_theta, steady_length)) = (thetas_and_lengths(&paper), thetas_and_lengths(&steady));
    Ok(Path {
        dates: paper.dates.clone(),
        theta,
        length,
        window_theta: paper.window.iter().map(|fit| fit.map(|fit| fit.theta)).collect(),
        global_theta: paper.global_theta,
        procedure: paper.procedure.clone(),
        steady_theta,
        steady_length,
        steady_procedure: steady.procedure.clone(),
        scores: Scores::of(&steady, &paper),
    })
}

impl Scores {
    fn of(steady: &Course, paper: &Course) -> Option<Self> {
        let all_three = |((steady, paper), window): ((&Fit, &Fit), &Option<Fit>)| {
            Some([steady.next_day?, paper.next_day?, (*window)?.next_day?])
        };
        let days: Vec<[f64; 3]> =
            steady.adaptive.iter().zip(&paper.adaptive).zip(&paper.window).filter_map(all_three).collect();
        let [steady, paper, window] = [0, 1, 2].map(|path| mean(&days.iter().map(|day| day[path]).collect::<Vec<_>>()));
        (!days.is_empty()).then_some(Self { days: days.len(), steady, paper, window })
    }
}
