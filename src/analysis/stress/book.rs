//! Value-at-Risk of a book of short options, each on its own asset (table 5 of the paper).

use rand::RngExt;
use rand_distr::ChiSquared;
use serde::{Deserialize, Serialize};

use super::Dependence;
use super::pricing::{Revaluation, TRADING_DAYS};
use crate::analysis::{Estimate, simulated_quantile};
use crate::copula::Correlations;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::random::{self, DEFAULT_SEED, Generator};
use crate::stats::student::Student;
use crate::stats::{normal, summary};
use crate::{Error, Progress, Result};

/// The paths drawn from one random stream.
const BATCH: usize = 1000;
/// The fewest paths beyond the Value-at-Risk from which it and its error can be read.
const LEAST_IN_TAIL: f64 = 20.0;

/// The book, the market and the simulation. The defaults are the paper's at-the-money book.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The number of calls sold; 50.
    pub calls: usize,
    /// The number of puts sold; 50.
    pub puts: usize,
    /// The strike of every option; 100.
    pub strike: f64,
    /// Today's price of the assets under the calls; 100.
    pub call_spot: f64,
    /// Today's price of the assets under the puts; 100.
    pub put_spot: f64,
    /// The months until the options expire; 2.
    pub expiry_months: f64,
    /// The yearly volatility of every asset; 0.3.
    pub volatility: f64,
    /// The yearly drift of every asset; 0.
    pub drift: f64,
    /// The yearly interest rate; 0.05.
    pub rate: f64,
    /// The days over which the loss is measured, of 250 a year; 7.
    pub horizon_days: f64,
    /// The level of the Value-at-Risk; 0.99.
    pub level: f64,
    /// The number of simulated paths; 200,000.
    pub paths: usize,
    /// The seed of the simulation.
    #[serde(skip)]
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            calls: 50,
            puts: 50,
            strike: 100.0,
            call_spot: 100.0,
            put_spot: 100.0,
            expiry_months: 2.0,
            volatility: 0.3,
            drift: 0.0,
            rate: 0.05,
            horizon_days: 7.0,
            level: 0.99,
            paths: 200_000,
            seed: DEFAULT_SEED,
        }
    }
}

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

impl Options {
    fn require(&self) -> Result<()> {
        require_within(naming!("The number of calls " Calls ""), self.calls, 0..=500)?;
        require_within(naming!("The number of puts " Puts ""), self.puts, 0..=500)?;
        require_within(naming!("The number of options " Calls " " Puts ""), self.calls + self.puts, 2..=1000)?;
        require_within(naming!("The strike " Strike ""), self.strike, 0.01..=1e6)?;
        require_within(naming!("The price under the calls " CallSpot ""), self.call_spot, 0.01..=1e6)?;
        require_within(naming!("The price under the puts " PutSpot ""), self.put_spot, 0.01..=1e6)?;
        require_within(naming!("The expiry in months " ExpiryMonths ""), self.expiry_months, 0.05..=120.0)?;
        require_within(naming!("The volatility " Volatility ""), self.volatility, 0.001..=2.0)?;
        require_within(naming!("The drift " Drift ""), self.drift, -1.0..=1.0)?;
        require_within(naming!("The interest rate " Rate ""), self.rate, -0.1..=0.5)?;
        require_within(naming!("The horizon in days " HorizonDays ""), self.horizon_days, 0.1..=TRADING_DAYS)?;
        require_within(naming!("The level " Level ""), self.level, 0.5..=0.9999)?;
        require_within(naming!("The number of paths " Paths ""), self.paths, 1000..=2_000_000)?;
        if self.horizon_days / TRADING_DAYS > self.expiry_months / 12.0 {
            return Err(Error::InvalidOption(
                "The options expire before the horizon. Shorten the horizon (--horizon-days), or lengthen the expiry (--expiry-months).".into(),
            ));
        }
        let needed = (LEAST_IN_TAIL / (1.0 - self.level)).round();
        if (self.paths as f64) < needed {
            return Err(Error::InvalidOption(format!(
                "A level of {} needs at least {needed} paths. Add paths (--paths), or lower the level (--level).",
                self.level
            )));
        }
        Ok(())
    }
}
