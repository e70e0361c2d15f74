//! Critical values: table 1 of the paper, and calibration by simulation.

use super::curve::{Peak, Sums};
use super::split::best_split;
use super::{Likelihood, Options};
use crate::copula::Copula;
use crate::setting::naming;
use crate::stats::random::{Generator, replicate};
use crate::work::Work;
use crate::{Progress, Result};

/// The θ* of table 1.
pub const PRESET_THETAS: [f64; 3] = [0.5, 1.0, 1.5];
/// The ρ of table 1.
pub const PRESET_RHOS: [f64; 3] = [0.2, 0.5, 1.0];

/// By θ*, then by ρ.
#[expect(clippy::approx_constant, reason = "3.14 is a critical value here")]
const TABLE: [[[f64; 10]; 3]; 3] = [
    [
        [3.64, 3.61, 3.31, 3.19, 3.05, 2.87, 2.51, 2.49, 2.18, 0.92],
        [3.29, 3.14, 2.86, 2.69, 2.53, 2.26, 1.88, 1.72, 1.23, 0.0],
        [2.88, 2.56, 2.29, 2.07, 1.89, 1.48, 1.02, 0.35, 0.0, 0.0],
    ],
    [
        [3.69, 3.43, 3.32, 3.04, 2.92, 2.92, 2.64, 2.33, 2.03, 0.82],
        [3.29, 2.91, 2.76, 2.57, 2.22, 2.17, 1.82, 1.39, 0.81, 0.0],
        [2.84, 2.35, 2.21, 1.80, 1.53, 1.19, 0.56, 0.0, 0.0, 0.0],
    ],
    [
        [3.95, 3.69, 3.34, 3.14, 2.95, 2.83, 2.62, 2.35, 2.10, 0.79],
        [3.49, 3.02, 2.80, 2.55, 2.65, 2.04, 1.79, 1.33, 0.60, 0.0],
        [2.96, 2.78, 2.09, 1.86, 1.49, 0.94, 0.31, 0.0, 0.0, 0.0],
    ],
];

/// The column of table 1 for these options, unless they need or ask for a simulation.
pub fn preset(options: &Options) -> Option<[f64; 10]> {
    let grid = |options: &Options| (options.shortest, options.growth, options.steps);
    let theta = PRESET_THETAS.iter().position(|&theta| theta == options.calibration_theta)?;
    let rho = PRESET_RHOS.iter().position(|&rho| rho == options.rho)?;
    (!options.calibrate && grid(options) == grid(&Options::default())).then_some(TABLE[theta][rho])
}

/// Running sums for rows drawn from Clayton copulas with these θ, whose margins are known.
pub fn simulate(
    likelihood: &Likelihood,
    width: usize,
    thetas: impl ExactSizeIterator<Item = f64>,
    generator: &mut Generator,
    progress: &Progress,
) -> Result<Sums> {
    let mut sums = Sums::with_capacity(thetas.len());
    let mut row = vec![0.0; width];
    for theta in thetas {
        progress.check()?;
        Copula::clayton(width, theta)?.draw_row(generator, &mut row);
        sums.push(likelihood.of_row(row.iter().copied()));
    }
    Ok(sums)
}

/// What one path without any change contributes to the calibration. Each list runs over the steps.
struct Trial {
    statistics: Vec<f64>,
    /// |L(θ) − L(θ*)|^½ at the maximum θ of each interval.
    errors: Vec<f64>,
    /// For a stop at each step: the loss on that step's interval and on each longer one.
    losses: Vec<Vec<f64>>,
}

impl Trial {
    fn of(sums: &Sums, lengths: &[usize], likelihood: &Likelihood, true_theta: f64) -> Self {
        let (end, steps) = (sums.rows(), 1..lengths.len() - 1);
        let peaks: Vec<Peak> = lengths.iter().map(|&length| sums.last(length, end).peak()).collect();
        let loss = |on: usize, place| (peaks[on].value - sums.last(lengths[on], end).value(place)).abs().sqrt();
        let losses_from = |stop: usize| (stop..steps.end).map(|on| loss(on, peaks[stop - 1].place)).collect();
        Self {
            statistics: steps.clone().map(|step| best_split(lengths, step, sums, end).statistic).collect(),
            errors: steps.clone().map(|on| loss(on, likelihood.place(true_theta))).collect(),
            losses: steps.clone().map(losses_from).collect(),
        }
    }
}

pub struct Calibration {
    pub critical: Vec<f64>,
    /// R, the risk of an estimate that does not adapt.
    pub risk: f64,
}

/// With the later ones infinite, z_k is the least value that keeps the risk on every interval within ρ · (k/K) · R.
pub fn calibrate(options: &Options, width: usize, progress: &Progress) -> Result<Calibration> {
    let (lengths, steps) = (options.lengths()?, options.steps);
    let rows = lengths[steps + 1];
    let advice = naming!("Lower the paths " Paths " or select fewer series " Columns "");
    progress.afford(Work::steps([options.paths, rows, width + 4], 250.0), "Calibrating the critical values", advice)?;
    let likelihood = Likelihood::new(width);
    progress.begin("Calibrating critical values", options.paths)?;
    let mut running = replicate(options.paths, options.seed, progress, |generator| {
        let thetas = std::iter::repeat_n(options.calibration_theta, rows);
        let sums = simulate(&likelihood, width, thetas, generator, progress)?;
        Ok(Trial::of(&sums, &lengths, &likelihood, options.calibration_theta))
    })?;

    // Risks are kept as sums over the paths.
    let total_error = |on: usize| running.iter().map(|trial| trial.errors[on]).sum::<f64>();
    let risk = (0..steps).map(total_error).fold(0.0, f64::max);
    let mut spent = vec![0.0; steps];
    let mut critical = Vec::with_capacity(steps);
    for step in 0..steps {
        let budget = options.rho * (step + 1) as f64 / steps as f64 * risk;
        running.sort_by(|a, b| a.statistics[step].total_cmp(&b.statistics[step]));
        let affordable = |trial: &Trial, spent: &[f64]| {
            let fits = spent.iter().zip(&trial.losses[step]).all(|(spent, loss)| spent + loss <= budget);
            fits && trial.statistics[step] > 0.0
        };
        while let Some(stopped) = running.pop_if(|trial| affordable(trial, &spent[step..])) {
            spent[step..].iter_mut().zip(&stopped.losses[step]).for_each(|(spent, loss)| *spent += loss);
        }
        critical.push(running.last().map_or(0.0, |trial| trial.statistics[step]));
    }
    Ok(Calibration { critical, risk: risk / options.paths as f64 })
}
