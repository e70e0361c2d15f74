mod edges;
mod figures;
mod mean;
mod twins;

use super::*;
use crate::analysis::Estimator;
use crate::copula::Copula;
use crate::data::Panel;
use crate::{Error, Progress, Result};

const ESTIMATORS: [Estimator; 2] = [Estimator::Corrected, Estimator::Paper];

fn panel(columns: Vec<Vec<f64>>) -> Panel {
    Panel::from_columns(columns).unwrap()
}

fn clayton(width: usize, rows: usize) -> Vec<Vec<f64>> {
    Copula::clayton(width, 1.0).unwrap().sample(rows, 3)
}

fn at(p: f64, resamples: usize) -> Options {
    Options { p, resamples, ..Options::default() }
}

fn all_pairs(columns: Vec<Vec<f64>>, options: &Options) -> Result<AllPairs> {
    run(&panel(columns), options, &Progress::default())
}

fn whole(columns: Vec<Vec<f64>>, options: &Options) -> Result<Portfolio> {
    portfolio(&panel(columns), options, &Progress::default())
}

fn negated(values: &[f64]) -> Vec<f64> {
    values.iter().map(|value| -value).collect()
}

#[track_caller]
fn assert_near(found: Option<f64>, wanted: Option<f64>, tolerance: f64) {
    match (found, wanted) {
        (Some(found), Some(wanted)) => assert!((found - wanted).abs() <= tolerance, "{found} is not {wanted}"),
        _ => assert_eq!(found, wanted),
    }
}
