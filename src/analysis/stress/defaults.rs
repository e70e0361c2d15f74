//! Par spreads of k-th to default baskets (table 6 of the paper).

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Dependence;
use crate::analysis::Estimate;
use crate::copula::Copula;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::random::{self, DEFAULT_SEED, Generator};
use crate::stats::student::Student;
use crate::stats::{normal, quadrature, summary};
use crate::{Progress, Result};

const BASIS_POINTS: f64 = 1e4;
/// A normal variable is taken never to lie further out.
const REACH: f64 = 8.5;

/// The basket and the market. The defaults are the paper's three-year basket.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The number of names in the basket; 5.
    pub names: usize,
    /// The largest k to price, or the number of names if that is smaller; 3.
    pub orders: usize,
    /// The years of protection; 3.
    pub years: f64,
    /// The yearly default intensity of every name; 0.01.
    pub hazard: f64,
    /// The share of a defaulted name that is recovered; 0.5.
    pub recovery: f64,
    /// The yearly interest rate; 0.05.
    pub rate: f64,
    /// The seed of the simulation that a negative correlation needs.
    #[serde(skip)]
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { names: 5, orders: 3, years: 3.0, hazard: 0.01, recovery: 0.5, rate: 0.05, seed: DEFAULT_SEED }
    }
}

/// The fair yearly premium for protection against the k-th default, paid continuously, in basis points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// Which default triggers the payment, from 1.
    pub k: usize,
    /// Under the t copula.
    pub t: Estimate,
    /// Under the Gaussian copula.
    pub gaussian: Estimate,
}

/// The spreads from the first default on: by quadrature, or by simulation if the correlation is negative.
///
/// # Errors
/// If an input is out of range, or the names cannot all have this correlation.
pub fn run(dependence: Dependence, options: &Options, progress: &Progress) -> Result<Vec<Spread>> {
    let bytes = |spreads: &Vec<Spread>| size_of_val(spreads.as_slice());
    let spreads = progress.kept(&(), (dependence, options.clone()), bytes, |(), (dependence, options), progress| {
        price(*dependence, options, progress)
    });
    spreads.map(Arc::unwrap_or_clone)
}

fn price(dependence: Dependence, options: &Options, progress: &Progress) -> Result<Vec<Spread>> {
    options.require()?;
    dependence.require(options.names)?;
    let Dependence { nu, correlation } = dependence;
    let (t, gaussian) = if correlation < 0.0 {
        // There is then no common factor to integrate over.
        let t = options.simulated(&Copula::student(options.names, correlation, nu)?, progress)?;
        (t, options.simulated(&Copula::gaussian(options.names, correlation)?, progress)?)
    } else {
        let (student, scales) = (Student::new(nu), options.scales(nu));
        let t = options.integrated(correlation, |p| student.quantile(p), &scales, progress)?;
        (t, options.integrated(correlation, normal::quantile, &[Scale { value: 1.0, weight: 1.0 }], progress)?)
    };
    Ok(t.into_iter().zip(gaussian).zip(1..).map(|((t, gaussian), k)| Spread { k, t, gaussian }).collect())
}

/// A value of √(χ²/ν), by which the t copula scales every name's default barrier, with its weight.
struct Scale {
    value: f64,
    weight: f64,
}

impl Options {
    fn require(&self) -> Result<()> {
        require_within(naming!("The number of names " Names ""), self.names, 2..=125)?;
        require_within(naming!("The largest k " Orders ""), self.orders, 1..=10)?;
        require_within(naming!("The years of protection " Years ""), self.years, 0.1..=30.0)?;
        require_within(naming!("The hazard rate " Hazard ""), self.hazard, 0.0001..=0.5)?;
        require_within(naming!("The recovery rate " Recovery ""), self.recovery, 0.0..=0.99)?;
        require_within(naming!("The interest rate " Rate ""), self.rate, -0.1..=0.5)
    }

    fn priced(&self) -> usize {
        self.orders.min(self.names)
    }

    /// About the standard deviation of the middle one of the names' own normal shocks. The chance of k defaults
    /// turns from 0 to 1 no faster than that, and the trapezoid rule needs no finer steps.
    fn sharpness(&self) -> f64 {
        1.0 / (self.names as f64).sqrt()
    }

    /// The trapezoid rule in the logarithm of the scale, out to where its density has fallen by e⁻²⁵.
    fn scales(&self, nu: f64) -> Vec<Scale> {
        let step = 1.0 / (3.0 * nu + (3.0 / self.sharpness()).powi(2)).sqrt();
        let scale = |place: i32| {
            let log = f64::from(place) * step;
            Scale { value: log.exp(), weight: (nu * (log - (2.0 * log).exp_m1() / 2.0)).exp() }
        };
        let side = |sign: i32| (1..).map(move |place| scale(sign * place)).take_while(|scale| scale.weight > 1e-11);
        let scales: Vec<Scale> = side(-1).chain([scale(0)]).chain(side(1)).collect();
        let total: f64 = scales.iter().map(|scale| scale.weight).sum();
        scales.into_iter().map(|scale| Scale { weight: scale.weight / total, ..scale }).collect()
    }

    /// Adds `weight` times the chance that at least 1, 2, … names' normal variables lie below `barrier`.
    fn add_chances(&self, chances: &mut [f64], weight: f64, barrier: f64, correlation: f64) {
        let (common, own) = (correlation.sqrt(), (1.0 - correlation).sqrt());
        let step = 1.0 / (2.0 + (common / own / self.sharpness()).powi(2)).sqrt();
        // One name's chance is known. The difference from it vanishes wherever the common factor decides all
        // names' fate, so only the stretch between needs nodes, however near 1 the correlation is.
        chances.iter_mut().for_each(|chance| *chance += weight * normal::cdf(barrier));
        let [low, high] = [-REACH, REACH].map(|end| ((barrier + end * own) / common.max(1e-9)).clamp(-REACH, REACH));
        for place in (low / step).ceil() as i32..=(high / step).floor() as i32 {
            let factor = f64::from(place) * step;
            let p = normal::cdf((barrier - common * factor) / own).min(1.0 - f64::EPSILON);
            let weight = weight * step * normal::density(factor);
            let mut exactly = (1.0 - p).powi(self.names as i32);
            let mut more = 1.0;
            for (count, chance) in chances.iter_mut().enumerate() {
                more -= exactly;
                *chance += weight * (more - p);
                exactly *= (self.names - count) as f64 / (count + 1) as f64 * p / (1.0 - p);
            }
        }
    }

    fn integrated(
        &self,
        correlation: f64,
        quantile: impl Fn(f64) -> f64 + Sync,
        scales: &[Scale],
        progress: &Progress,
    ) -> Result<Vec<Estimate>> {
        let triggered = |years: f64| {
            progress.advance(1)?;
            let (barrier, mut chances) = (quantile(-(-self.hazard * years).exp_m1()), vec![0.0; self.priced()]);
            for scale in scales {
                self.add_chances(&mut chances, scale.weight, barrier * scale.value, correlation);
            }
            Ok(chances)
        };
        let nodes = quadrature::unit_nodes();
        progress.begin("Pricing the basket", nodes.len() + 1)?;
        let chances: Vec<Vec<f64>> =
            nodes.par_iter().map(|node| triggered(node.at * self.years)).collect::<Result<_>>()?;
        let spread = |(order, at_end): (usize, f64)| {
            let discounted = |node: &quadrature::Node| node.weight * self.years * self.discount(node.at * self.years);
            let forgone: f64 =
                nodes.iter().zip(&chances).map(|(node, chances)| discounted(node) * chances[order]).sum();
            // The payment's present value, integrated by parts.
            let protection = (1.0 - self.recovery) * (self.discount(self.years) * at_end + self.rate * forgone);
            Estimate::exact(BASIS_POINTS * protection.max(0.0) / (self.annuity(self.years) - forgone))
        };
        Ok(triggered(self.years)?.into_iter().enumerate().map(spread).collect())
    }

    pub(super) fn simulated(&self, copula: &Copula, progress: &Progress) -> Result<Vec<Estimate>> {
        const BATCHES: usize = 200;
        const DRAWS_A_BATCH: usize = 20_000;

        /// Present values, summed over a batch of paths.
        #[derive(Clone, Copy, Default)]
        struct Legs {
            protection: f64,
            premium: f64,
        }
        let batch = |generator: &mut Generator| {
            let (mut row, mut legs) = (vec![0.0; self.names], vec![Legs::default(); self.priced()]);
            for _ in 0..DRAWS_A_BATCH / self.names {
                copula.draw_row(generator, &mut row);
                row.sort_unstable_by(f64::total_cmp);
                for (legs, u) in legs.iter_mut().zip(&row) {
                    let time = -(-u).ln_1p() / self.hazard;
                    legs.premium += self.annuity(time.min(self.years));
                    legs.protection +=
                        if time <= self.years { (1.0 - self.recovery) * self.discount(time) } else { 0.0 };
                }
            }
            Ok(legs)
        };
        progress.begin("Simulating defaults", BATCHES)?;
        let batches = random::replicate(BATCHES, self.seed, progress, batch)?;
        let spread = |order: usize| {
            let (protection, premium): (Vec<f64>, Vec<f64>) =
                batches.iter().map(|legs| (BASIS_POINTS * legs[order].protection, legs[order].premium)).unzip();
            let ratio = Estimate::ratio_of_means(&protection, &premium);
            // With no default in any path the error would claim certainty; it is at least what one default adds.
            let one_default = BASIS_POINTS * (1.0 - self.recovery) / (summary::mean(&premium) * BATCHES as f64);
            Estimate { error: ratio.error.max(one_default), ..ratio }
        };
        Ok((0..self.priced()).map(spread).collect())
    }

    fn discount(&self, years: f64) -> f64 {
        (-self.rate * years).exp()
    }

    /// The present value of 1 a year, paid continuously.
    fn annuity(&self, years: f64) -> f64 {
        if self.rate.abs() < 1e-12 { years } else { -(-self.rate * years).exp_m1() / self.rate }
    }
}
