//! Zero-mean GARCH(1,1), fitted by Gaussian quasi-likelihood.

use nalgebra::{Matrix3, Vector3};

use crate::{Progress, Result};

/// With fewer returns than this, three parameters cannot be told apart.
const FEWEST_ROWS: usize = 30;
const MOST_STEPS: usize = 300;
/// The search ends once a full step promises less than this in log-likelihood.
const TOLERANCE: f64 = 1e-9;
/// The box of the search, in ω over the mean square, α + β, and α's share of that sum. Inside it the variance is
/// positive and does not explode.
const LOWER: Vector3<f64> = Vector3::new(1e-9, 0.0, 0.0);
const UPPER: Vector3<f64> = Vector3::new(10.0, 1.0, 1.0);
/// The likelihood can have a second peak, so the search starts from a short, a usual and a long memory.
const STARTS: [[f64; 3]; 3] = [[0.5, 0.5, 0.3], [0.05, 0.95, 0.1], [0.005, 0.995, 0.03]];
/// A variance this far below the mean square means that the likelihood is running away along a stretch of zeros.
const COLLAPSED: f64 = 1e-7;

/// σ²(t+1) = ω + α·x(t)² + β·σ²(t), started at the mean square of the returns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Garch {
    pub omega: f64,
    pub alpha: f64,
    pub beta: f64,
}

impl Garch {
    /// The variance forecast for each row.
    pub fn variances(&self, returns: &[f64]) -> Vec<f64> {
        let mut variance = mean_square(returns);
        let step = |value: &f64| {
            let next = self.omega + self.alpha * value * value + self.beta * variance;
            std::mem::replace(&mut variance, next)
        };
        returns.iter().map(step).collect()
    }

    /// Turns shocks of unit variance into returns of this model, starting at `variance`.
    pub fn drive(&self, shocks: &mut [f64], mut variance: f64) {
        for value in shocks {
            *value *= variance.sqrt();
            variance = self.omega + self.alpha * *value * *value + self.beta * variance;
        }
    }

    fn at(point: Vector3<f64>) -> Self {
        Self { omega: point.x, alpha: point.y * point.z, beta: point.y * (1.0 - point.z) }
    }
}

fn mean_square(returns: &[f64]) -> f64 {
    returns.iter().map(|value| value * value).sum::<f64>() / returns.len() as f64
}

/// The most likely model, or `None` if the search does not converge.
pub fn fit(returns: &[f64], progress: &Progress) -> Result<Option<Garch>> {
    let scale = mean_square(returns);
    if returns.len() < FEWEST_ROWS || !scale.is_normal() {
        return Ok(None);
    }
    let squares: Vec<f64> = returns.iter().map(|value| value * value / scale).collect();
    let mut peaks = Vec::new();
    for start in STARTS {
        peaks.extend(climb(&squares, start.into(), progress)?);
    }
    let best = peaks.into_iter().max_by(|a, b| a.likelihood.total_cmp(&b.likelihood));
    let model = best.map(|peak| Garch::at(peak.point)).map(|model| Garch { omega: model.omega * scale, ..model });
    Ok(model.filter(|model| model.variances(returns).iter().all(|&variance| variance > COLLAPSED * scale)))
}

/// The log-likelihood at a point of the box, with its slope and Fisher's information.
struct Probe {
    point: Vector3<f64>,
    likelihood: f64,
    slope: Vector3<f64>,
    information: Matrix3<f64>,
}

impl Probe {
    fn new(squares: &[f64], point: Vector3<f64>) -> Self {
        let Garch { omega, alpha, beta } = Garch::at(point);
        let (mut variance, mut change) = (1.0_f64, Vector3::zeros());
        let (mut likelihood, mut slope, mut information) = (0.0, Vector3::zeros(), Matrix3::zeros());
        // Variances are multiplied in runs too short to overflow, which saves most of the logarithms.
        for run in squares.chunks(16) {
            let (mut product, mut ratios) = (1.0, 0.0);
            for &square in run {
                let precision = variance.recip();
                let relative: Vector3<f64> = change * precision;
                product *= variance;
                ratios += square * precision;
                slope += relative * (square * precision - 1.0);
                information += relative * relative.transpose();
                change = Vector3::new(1.0, square, variance) + change * beta;
                variance = omega + alpha * square + beta * variance;
            }
            likelihood -= 0.5 * (f64::ln(product) + ratios);
        }
        // The chain rule, from ω, α and β to the coordinates of the box.
        let chain = Matrix3::new(1.0, 0.0, 0.0, 0.0, point.z, 1.0 - point.z, 0.0, point.y, -point.y);
        Self {
            point,
            likelihood,
            slope: chain * slope / 2.0,
            information: chain * information * chain.transpose() / 2.0,
        }
    }

    /// The scoring step, damped by `damping`, with coordinates that press against the box held still.
    fn step(&self, damping: f64) -> Option<Vector3<f64>> {
        let (mut information, mut slope) = (self.information, self.slope);
        for axis in 0..3 {
            let bound = if slope[axis] > 0.0 { UPPER[axis] } else { LOWER[axis] };
            if self.point[axis] == bound {
                information.fill_row(axis, 0.0);
                information.fill_column(axis, 0.0);
                slope[axis] = 0.0;
            }
            information[(axis, axis)] = information[(axis, axis)] * (1.0 + damping) + 1e-9;
        }
        Some(information.cholesky()?.solve(&slope))
    }
}

/// Fisher scoring with Levenberg and Marquardt's damping.
fn climb(squares: &[f64], start: Vector3<f64>, progress: &Progress) -> Result<Option<Probe>> {
    const LEAST_DAMPING: f64 = 1e-8;
    let mut here = Probe::new(squares, start);
    let mut damping = 1e-3;
    for _ in 0..MOST_STEPS {
        progress.check()?;
        let (Some(full), Some(step)) = (here.step(LEAST_DAMPING), here.step(damping)) else { break };
        if full.dot(&here.slope) < TOLERANCE * (1.0 + squares.len() as f64 / 100.0) {
            return Ok(Some(here));
        }
        let next = Probe::new(squares, (here.point + step).sup(&LOWER).inf(&UPPER));
        let (gain, promised) = (next.likelihood - here.likelihood, (next.point - here.point).dot(&here.slope) / 2.0);
        damping = if gain > promised.max(0.0) / 4.0 { (damping / 3.0).max(LEAST_DAMPING) } else { damping * 5.0 };
        if gain > 0.0 {
            here = next;
        }
    }
    Ok(None)
}
