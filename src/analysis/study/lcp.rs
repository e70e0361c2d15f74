//! The adaptive copula on simulated Clayton data (Giacomini, Härdle and Spokoiny 2007, section 5).

use super::{Comparison, Options, Size};
use crate::analysis::lcp::{self, Likelihood, Procedure, simulate};
use crate::analysis::{Estimate, simulated_quantile};
use crate::stats::random::{Generator, derive, replicate};
use crate::stats::summary::{quantile, sorted, variance};
use crate::{Progress, Result};

pub const WIDTH: usize = 6;
/// The paper's number of paths. They take so little time that both sizes draw them.
pub const PATHS: usize = 100;
/// The θ at one end of every change.
pub const LOW_THETA: f64 = 0.1;
/// The θ at its other end.
pub const HIGH_THETAS: [f64; 3] = [0.5, 0.75, 1.0];
/// r, the shares of a jump that the estimate has to cover.
pub const RULES: [f64; 3] = [0.25, 0.5, 0.75];

/// A change of the true θ. Days count from 0, which has enough rows before it for every interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shift {
    pub from: f64,
    pub to: f64,
    pub is_smooth: bool,
}

impl Shift {
    const FIRST_DAY_AFTER_A_JUMP: usize = 11;

    fn both_ways(high: f64, is_smooth: bool) -> [Self; 2] {
        [Self { from: LOW_THETA, to: high, is_smooth }, Self { from: high, to: LOW_THETA, is_smooth }]
    }

    pub fn name(self) -> String {
        format!("{} {} to {}", if self.is_smooth { "Drift" } else { "Jump" }, self.from, self.to)
    }

    fn days(self) -> usize {
        if self.is_smooth { 351 } else { 211 }
    }

    pub fn theta(self, day: usize) -> f64 {
        let jumped = f64::from(day >= Self::FIRST_DAY_AFTER_A_JUMP);
        let share = if self.is_smooth { (day.clamp(50, 150) - 50) as f64 / 100.0 } else { jumped };
        self.from * (1.0 - share) + self.to * share
    }
}

/// The adaptive copula at its defaults, on data whose margins are known.
struct Estimator {
    procedure: Procedure,
    likelihood: Likelihood,
}

impl Estimator {
    fn new(progress: &Progress) -> Result<Self> {
        Ok(Self {
            procedure: Procedure::new(&lcp::Options::default(), WIDTH, progress)?,
            likelihood: Likelihood::new(WIDTH),
        })
    }

    /// Draws one path, and gives the estimate for any of its days.
    fn path(&self, shift: Shift, generator: &mut Generator, progress: &Progress) -> Result<impl Fn(usize) -> f64> {
        let history = self.procedure.reach() - 1;
        let thetas = (0..history + shift.days()).map(|row| shift.theta(row.saturating_sub(history)));
        let sums = simulate(&self.likelihood, WIDTH, thetas, generator, progress)?;
        Ok(move |day| {
            let end = history + day + 1;
            self.likelihood.theta(sums.last(self.procedure.choose(&sums, end), end).peak().place)
        })
    }
}

/// The spread of the estimate on each day of one change.
pub struct Band {
    pub shift: Shift,
    /// The lower quartile, the median and the upper quartile.
    pub quartiles: Vec<[f64; 3]>,
    /// The median on the last day, against the truth.
    pub settled: Comparison,
}

/// Figures 4 and 7: the largest jump and the drift, then the smaller jumps, each up and then down.
pub fn bands(options: Options, progress: &Progress) -> Result<Vec<Band>> {
    let [small, middle, large] = HIGH_THETAS;
    let changes = [(large, false), (large, true), (middle, false), (small, false)];
    let shifts = changes.map(|(high, is_smooth)| Shift::both_ways(high, is_smooth)).concat();
    let estimator = Estimator::new(progress)?;
    progress.begin("Simulating paths", shifts.len() * PATHS)?;
    let band = |(shift, part): (Shift, u64)| {
        let paths: Vec<Vec<f64>> = replicate(PATHS, derive(options.seed, part), progress, |generator| {
            Ok((0..shift.days()).map(estimator.path(shift, generator, progress)?).collect())
        })?;
        let on = |day: usize| sorted(&paths.iter().map(|path| path[day]).collect::<Vec<_>>());
        let quartiles = (0..shift.days()).map(on).map(|day| [0.25, 0.5, 0.75].map(|p| quantile(&day, p))).collect();
        let ours = simulated_quantile(&on(shift.days() - 1), 0.5);
        let settled = Comparison { quantity: shift.name(), ours, paper: None, reference: Some(shift.to) };
        Ok(Band { shift, quartiles, settled })
    };
    shifts.into_iter().zip(0..).map(band).collect()
}

/// The mean days until the estimate covers each share of one jump.
pub struct Delay {
    pub shift: Shift,
    /// For each of [`RULES`].
    pub means: [Comparison; 3],
    pub spreads: [Spread; 3],
    pub paper_spreads: [Spread; 3],
}

/// How the delays of single paths vary, in days.
#[derive(Clone, Copy)]
pub struct Spread {
    pub deviation: f64,
    pub least: f64,
    pub most: f64,
}

impl Delay {
    /// The means that differ from the paper's by more than the errors of both explain.
    pub fn not_reproduced(&self) -> impl Iterator<Item = &Comparison> {
        let departs = |(mean, paper): &(&Comparison, &Spread)| mean.departs(paper.deviation / (PATHS as f64).sqrt());
        self.means.iter().zip(&self.paper_spreads).filter(departs).map(|(mean, _)| mean)
    }
}

/// Table 2, for each of [`HIGH_THETAS`] up and then down, and each of [`RULES`].
const PAPER_DELAYS: [[f64; 3]; 6] = [
    [8.94, 14.21, 21.43],
    [9.06, 13.64, 21.87],
    [9.00, 14.30, 21.00],
    [5.16, 8.85, 16.72],
    [7.39, 13.10, 20.13],
    [4.47, 7.94, 14.79],
];
/// Their standard deviations, least and largest values.
const PAPER_SPREADS: [[[f64; 3]; 3]; 6] = [
    [[6.65, 0.0, 36.0], [9.06, 0.0, 53.0], [12.15, 0.0, 68.0]],
    [[7.28, 0.0, 56.0], [9.80, 0.0, 60.0], [14.52, 3.0, 89.0]],
    [[4.80, 0.0, 25.0], [5.96, 3.0, 40.0], [10.97, 6.0, 75.0]],
    [[4.24, 0.0, 21.0], [5.55, 0.0, 25.0], [10.37, 3.0, 64.0]],
    [[3.67, 0.0, 19.0], [4.13, 2.0, 22.0], [7.34, 10.0, 55.0]],
    [[2.94, 0.0, 12.0], [4.28, 0.0, 22.0], [7.38, 5.0, 62.0]],
];
/// The means at r = 0.5 from a separate implementation, with standard errors of about 0.5.
const REFERENCE_DELAYS: [f64; 6] = [16.5, 13.3, 13.9, 10.2, 13.5, 8.6];

/// Table 2 and figure 6, from `paths` paths of each jump.
pub fn delays(paths: usize, seed: u64, progress: &Progress) -> Result<Vec<Delay>> {
    let shifts = HIGH_THETAS.map(|high| Shift::both_ways(high, false)).concat();
    let estimator = Estimator::new(progress)?;
    progress.begin("Simulating paths", shifts.len() * paths)?;
    let delay = |(place, shift): (usize, Shift)| {
        let delays: Vec<[f64; 3]> = replicate(paths, derive(seed, place as u64), progress, |generator| {
            let estimate = estimator.path(shift, generator, progress)?;
            let covered = |day: usize| (estimate(day) - shift.from) / (shift.to - shift.from);
            // Each rule is reached no sooner than the one before, so the search goes on from there.
            let mut day = Shift::FIRST_DAY_AFTER_A_JUMP;
            Ok(RULES.map(|rule| {
                day = (day..shift.days()).find(|&day| covered(day) >= rule).unwrap_or(shift.days());
                (day - Shift::FIRST_DAY_AFTER_A_JUMP) as f64
            }))
        })?;
        let at = |rule: usize| delays.iter().map(|path| path[rule]).collect::<Vec<_>>();
        let spread = |rule: usize| {
            let days = sorted(&at(rule));
            Spread { deviation: variance(&days).sqrt(), least: days[0], most: days[days.len() - 1] }
        };
        let mean = |rule: usize| Comparison {
            quantity: format!("{}, r = {}", shift.name(), RULES[rule]),
            ours: Estimate::mean_of(&at(rule)),
            paper: Some(PAPER_DELAYS[place][rule]),
            reference: (RULES[rule] == 0.5).then_some(REFERENCE_DELAYS[place]),
        };
        let paper_spreads = PAPER_SPREADS[place].map(|[deviation, least, most]| Spread { deviation, least, most });
        Ok(Delay { shift, means: std::array::from_fn(mean), spreads: std::array::from_fn(spread), paper_spreads })
    };
    shifts.into_iter().enumerate().map(delay).collect()
}

/// The Kullback-Leibler divergences between one θ and [`LOW_THETA`], for one row.
pub struct Divergence {
    pub theta: f64,
    /// K(0.1, θ): rows drawn at 0.1, judged by θ. This is the evidence that a row brings after a jump down.
    pub from_low: Estimate,
    /// K(θ, 0.1), the evidence after a jump up.
    pub to_low: Estimate,
}

/// K(0.1, θ) and K(θ, 0.1) at [`HIGH_THETAS`], from a separate simulation of four million rows each.
const REFERENCE_DIVERGENCES: [[f64; 2]; 3] = [[0.355, 0.292], [0.862, 0.594], [1.557, 0.917]];

/// Figure 5, at θ = 0.1, 0.15, …, 1.
pub fn divergences(options: Options, progress: &Progress) -> Result<Vec<Divergence>> {
    const ROWS_A_BATCH: usize = 250;
    let batches = match options.size {
        Size::Quick => 200,
        Size::Paper => 2_000,
    };
    let thetas: Vec<f64> = (2..=20).map(|twentieths| f64::from(twentieths) / 20.0).collect();
    let likelihood = Likelihood::new(WIDTH);
    progress.begin("Simulating rows", thetas.len() * batches)?;
    // For rows drawn at each θ: each batch's mean log-density at every θ.
    let log_densities = |(&drawn_at, part): (&f64, u64)| {
        replicate(batches, derive(options.seed, part), progress, |generator| {
            let sums = simulate(&likelihood, WIDTH, std::iter::repeat_n(drawn_at, ROWS_A_BATCH), generator, progress)?;
            let mean = |&theta: &f64| sums.over(0..ROWS_A_BATCH).value(likelihood.place(theta)) / ROWS_A_BATCH as f64;
            Ok(thetas.iter().map(mean).collect())
        })
    };
    let drawn: Vec<Vec<Vec<f64>>> = thetas.iter().zip(0..).map(log_densities).collect::<Result<_>>()?;
    let between = |truth: usize, other: usize| {
        Estimate::mean_of(&drawn[truth].iter().map(|batch| batch[truth] - batch[other]).collect::<Vec<_>>())
    };
    let divergence = |(place, &theta)| Divergence { theta, from_low: between(0, place), to_low: between(place, 0) };
    Ok(thetas.iter().enumerate().map(divergence).collect())
}

/// The divergences at [`HIGH_THETAS`] beside their references.
pub fn compare_divergences(curve: &[Divergence]) -> Vec<Comparison> {
    let compared = curve.iter().filter(|point| HIGH_THETAS.contains(&point.theta)).zip(REFERENCE_DIVERGENCES);
    let row = |from: f64, to: f64, ours: Estimate, reference: f64| Comparison {
        quantity: format!("K({from}, {to})"),
        ours,
        paper: None,
        reference: Some(reference),
    };
    let both = |(point, [down, up]): (&Divergence, [f64; 2])| {
        [row(LOW_THETA, point.theta, point.from_low, down), row(point.theta, LOW_THETA, point.to_low, up)]
    };
    compared.flat_map(both).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const QUICK: Options = Options { size: Size::Quick, seed: 1 };

    /// Within four standard errors, ours and the reference's together.
    fn assert_agrees(comparison: &Comparison, reference_error: f64) {
        let distance = (comparison.ours.value - comparison.reference.unwrap()).abs();
        assert!(distance < 4.0 * comparison.ours.error.hypot(reference_error), "{comparison:?}");
    }

    #[test]
    fn delays_agree_with_the_reference_and_grow_with_the_rule() {
        for Delay { means, .. } in delays(300, 1, &Progress::default()).unwrap() {
            assert_agrees(&means[1], 0.5);
            assert!(means[0].ours.value < means[1].ours.value && means[1].ours.value < means[2].ours.value);
        }
    }

    #[test]
    fn the_median_starts_and_settles_at_the_truth() {
        for band in bands(QUICK, &Progress::default()).unwrap() {
            assert_agrees(&band.settled, 0.0);
            let [low, _, high] = band.quartiles[0];
            assert!((low..high).contains(&band.shift.from), "{:?}", band.shift);
        }
    }

    #[test]
    fn divergences_agree_with_the_reference() {
        let comparisons = compare_divergences(&divergences(QUICK, &Progress::default()).unwrap());
        assert_eq!(comparisons.len(), 6);
        comparisons.iter().for_each(|comparison| assert_agrees(comparison, 0.0015));
    }
}
