//! Value-at-Risk of a book of short options, each on its own asset (table 5 of the paper).

use std::sync::Arc;

use rand::RngExt;
use rand_distr::ChiSquared;
use serde::Serialize;

use super::Dependence;
use super::contracts::LEAST_IN_TAIL;
pub use super::contracts::Options;
use super::pricing::Revaluation;
use crate::analysis::{Estimate, simulated_quantile};
use crate::copula::Correlations;
use crate::stats::random::{self, Generator};
use crate::stats::student::Student;
use crate::stats::{normal, summary};
use crate::{Error, Progress, Result};

/// The paths drawn from one random stream.
const BATCH: usize = 1000;

/// The risk of the book under both copulas, from the same random numbers.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Book {
    /// What the options are worth today, by Black and Scholes.
    pub premium: f64,
    /// Under the t copula.
    pub t: Risk,
    /// Under the Gaussian copula.
    pub gaussian: Risk,
    /// The share of the t copula's losses that exceed the Gaussian Value-at-Risk.
    pub gaussian_var_exceeded: Estimate,
}

/// The upper tail of the book's loss.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Risk {
    /// The Value-at-Risk.
    pub var: Estimate,
    /// The mean loss beyond it.
    pub shortfall: Estimate,
    /// From the median loss out to the rarest that the paths can show.
    pub(crate) tail: Vec<Exceedance>,
}

/// A loss, and the chance of a larger one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Exceedance {
    /// In the currency of the prices.
    pub loss: f64,
    /// A fraction.
    pub chance: f64,
}

/// Simulates the book's loss. Every asset is lognormal under both copulas, so only the dependence differs.
///
/// # Errors
/// If an input is out of range, the horizon is past the expiry, or the paths are too few for the level or too many.
pub fn run(dependence: Dependence, options: &Options, progress: &Progress) -> Result<Book> {
    let bytes = |book: &Book| 2 * size_of_val(book.t.tail.as_slice());
    let book = progress.kept(&(), (dependence, options.clone()), bytes, |(), (dependence, options), progress| {
        simulate(*dependence, options, progress)
    });
    book.map(Arc::unwrap_or_clone)
}

fn simulate(dependence: Dependence, options: &Options, progress: &Progress) -> Result<Book> {
    options.require()?;
    let assets = options.calls + options.puts;
    dependence.require(assets)?;
    let Dependence { nu, correlation } = dependence;
    let chi_squared = ChiSquared::new(nu).map_err(|error| Error::Internal(error.to_string()))?;
    let student = Student::new(nu);
    let gaussian = Revaluation::new(options, |x| x);
    let t = Revaluation::new(options, |x| normal::quantile(student.cdf(-x.abs())).copysign(x));

    let batches = options.paths.div_ceil(BATCH);
    progress.begin("Simulating the book", batches)?;
    let batch = |generator: &mut Generator| {
        let mut normals = vec![0.0; assets];
        // A stream of their own, because the χ² sampler uses up more or fewer numbers as ν changes.
        let mut scales = random::stream(generator.random(), 0);
        let path = |_| {
            Correlations::Equal(correlation).draw_normals(generator, &mut normals);
            let stretch = (nu / scales.sample(chi_squared).max(f64::MIN_POSITIVE.sqrt())).sqrt();
            (t.loss(&normals, stretch), gaussian.loss(&normals, 1.0))
        };
        Ok((0..BATCH).map(path).collect::<Vec<_>>())
    };
    let losses = random::replicate(batches, options.seed, progress, batch)?;
    let (t, gaussian): (Vec<f64>, Vec<f64>) = losses.into_iter().flatten().take(options.paths).unzip();
    let (t, gaussian) = rayon::join(|| summary::sorted(&t), || summary::sorted(&gaussian));

    let gaussian = Risk::new(&gaussian, options.level);
    let exceeded = t.len() - t.partition_point(|&loss| loss <= gaussian.var.value);
    Ok(Book {
        premium: options.premium(),
        t: Risk::new(&t, options.level),
        gaussian,
        gaussian_var_exceeded: Estimate::share(exceeded, t.len()),
    })
}

impl Risk {
    fn new(ascending: &[f64], level: f64) -> Self {
        const POINTS: u32 = 80;

        let paths = ascending.len() as f64;
        let var = simulated_quantile(ascending, level);
        let term = |loss: &f64| var.value + (loss - var.value).max(0.0) / (1.0 - level);
        let terms: Vec<f64> = ascending.iter().map(term).collect();
        let exceedance = |point: u32| {
            let chance = 0.5 * (2.0 * LEAST_IN_TAIL / paths).powf(f64::from(point) / f64::from(POINTS));
            Exceedance { loss: summary::quantile(ascending, 1.0 - chance), chance }
        };
        let tail = (0..=POINTS).map(exceedance).collect();
        Self { var, shortfall: Estimate::mean_of(&terms), tail }
    }
}
