//! The studies of Mashal and Zeevi's appendix B: recovery of ν, the law of Λ, and the distance from the Gaussian.

use super::{Comparison, Options, Size};
use crate::analysis::Estimate;
use crate::analysis::tails::{Fit, NullLaw, Scaling, equal_correlations, log_constant};
use crate::copula::Copula;
use crate::stats::correlation::Correlation;
use crate::stats::random::{self, Generator};
use crate::stats::student::Student;
use crate::stats::{normal, summary};
use crate::{Progress, Result};

/// The shape of one of the paper's data sets, and what the paper found on samples like it.
pub struct Market {
    pub name: &'static str,
    series: usize,
    rows: usize,
    pub nu: f64,
    /// A range of whole ν.
    near: [f64; 2],
    /// The share of the paper's estimates in that range.
    share: f64,
    /// The share of the paper's estimates from Gaussian samples that were 100 or more.
    large: f64,
}

const MARKETS: [Market; 3] = [
    Market { name: "Equities", series: 30, rows: 2526, nu: 12.0, near: [11.0, 12.0], share: 0.95, large: 1.0 },
    Market { name: "Currencies", series: 9, rows: 2263, nu: 7.0, near: [7.0, 7.0], share: 0.73, large: 0.999 },
    Market { name: "Metals", series: 6, rows: 3176, nu: 11.0, near: [10.0, 12.0], share: 0.92, large: 0.985 },
];

/// Stands in for the paper's historical matrices, which it does not print.
pub const MARKET_CORRELATION: f64 = 0.3;

pub struct Recovery {
    pub market: &'static Market,
    /// From samples of the t copula, ascending.
    pub estimates: Vec<f64>,
    /// From samples of the Gaussian copula, ascending.
    pub gaussian_estimates: Vec<f64>,
}

pub fn recovery(options: Options, progress: &Progress) -> Result<Vec<Recovery>> {
    let replicates = if options.size == Size::Quick { 100 } else { 1000 };
    progress.begin("Fitting simulated markets", 2 * MARKETS.len() * replicates)?;
    let study = |(market, part): (&'static Market, u64)| {
        let estimates = |copula: Copula, part: u64| -> Result<Vec<f64>> {
            let fit = |generator: &mut Generator| {
                Ok(Fit::of_sample(&copula.draw(market.rows, generator), &progress.for_replicates())?.nu)
            };
            Ok(summary::sorted(&random::replicate(replicates, random::derive(options.seed, part), progress, fit)?))
        };
        Ok(Recovery {
            market,
            estimates: estimates(Copula::student(market.series, MARKET_CORRELATION, market.nu)?, 2 * part)?,
            gaussian_estimates: estimates(Copula::gaussian(market.series, MARKET_CORRELATION)?, 2 * part + 1)?,
        })
    };
    MARKETS.iter().zip(0..).map(study).collect()
}

impl Recovery {
    pub fn comparisons(&self) -> [Comparison; 3] {
        let Market { name, nu, near: [low, high], share, large, .. } = *self.market;
        let share_of = |estimates: &[f64], low: f64, high: f64| {
            Estimate::share(estimates.iter().filter(|nu| (low..=high).contains(&nu.round())).count(), estimates.len())
        };
        let range = if low == high { low.to_string() } else { format!("{low} to {high}") };
        let row = |what: String, ours, paper, reference| Comparison {
            quantity: format!("{name}: {what}"),
            ours,
            paper,
            reference,
        };
        [
            row("mean estimate of ν".into(), Estimate::mean_of(&self.estimates), None, Some(nu)),
            row(format!("share that rounds to {range}"), share_of(&self.estimates, low, high), Some(share), None),
            row(
                "Gaussian samples with ν ≥ 100".into(),
                share_of(&self.gaussian_estimates, 100.0, f64::INFINITY),
                Some(large),
                None,
            ),
        ]
    }
}

/// One row of the paper's table 8.
struct Design {
    series: usize,
    correlation: f64,
    paper_ratio: f64,
    quick: bool,
}

const fn design(series: usize, correlation: f64, paper_ratio: f64, quick: bool) -> Design {
    Design { series, correlation, paper_ratio, quick }
}

const DESIGNS: [Design; 16] = [
    design(2, -0.8, 1.07, false),
    design(2, -0.6, 1.02, false),
    design(2, -0.4, 1.01, false),
    design(2, -0.2, 1.00, false),
    design(2, 0.0, 1.00, false),
    design(2, 0.2, 1.01, true),
    design(2, 0.4, 1.03, false),
    design(2, 0.6, 1.03, false),
    design(2, 0.8, 1.06, true),
    design(3, -0.4, 1.08, false),
    design(3, -0.3, 1.01, false),
    design(3, -0.1, 1.00, false),
    design(3, 0.1, 1.00, true),
    design(3, 0.3, 1.00, false),
    design(3, 0.5, 1.00, false),
    design(3, 0.7, 1.09, false),
];

pub const LAW_ROWS: usize = 20_000;

pub struct StatisticLaw {
    /// Λ of all designs together, ascending.
    pub statistics: Vec<f64>,
    /// 1 + γ of each design.
    pub ratios: Vec<Comparison>,
}

pub fn statistic_law(options: Options, progress: &Progress) -> Result<StatisticLaw> {
    let quick = options.size == Size::Quick;
    let replicates = if quick { 100 } else { 500 };
    let designs: Vec<(&Design, u64)> = DESIGNS.iter().zip(0..).filter(|(design, _)| design.quick || !quick).collect();
    progress.begin("Simulating Λ", designs.len() * replicates)?;
    let (mut statistics, mut ratios) = (Vec::new(), Vec::new());
    for (&Design { series, correlation, paper_ratio, .. }, part) in designs {
        let seed = random::derive(options.seed, part);
        let law = NullLaw::simulate(&equal_correlations(series, correlation), LAW_ROWS, replicates, seed, progress)?;
        let quantity = format!("1 + γ: {series} series, correlation {correlation}").replace('-', "−");
        ratios.push(Comparison { quantity, ours: law.ratio(), paper: Some(paper_ratio), reference: None });
        statistics.extend(law.ranked);
    }
    Ok(StatisticLaw { statistics: summary::sorted(&statistics), ratios })
}

impl StatisticLaw {
    /// How often the true ν is rejected at level `alpha`.
    pub fn rejections(&self, scaling: Scaling, alpha: f64) -> Estimate {
        let rejected = self.statistics.iter().filter(|&&statistic| scaling.p_value(statistic) < alpha);
        Estimate::share(rejected.count(), self.statistics.len())
    }
}

/// One example of the paper's figure 6.
pub struct Distances {
    pub series: usize,
    pub correlation: f64,
    /// ν, and the largest difference between the densities on the grid. Every power of ten is among them.
    pub curve: Vec<[f64; 2]>,
}

pub fn distances(progress: &Progress) -> Result<Vec<Distances>> {
    let nus: Vec<f64> =
        (3..=40).map(|eighths| 10_f64.powi(eighths / 8) * 10_f64.powf(f64::from(eighths % 8) / 8.0)).collect();
    let examples = [(2, 0.4, 100), (3, 0.3, 21)];
    progress.begin("Comparing densities", examples.len() * nus.len())?;
    let example = |(series, correlation, levels): (usize, f64, usize)| {
        let matrix = Correlation::new(series, equal_correlations(series, correlation).concat())?;
        let point = |&nu: &f64| progress.advance(1).map(|()| [nu, grid_distance(&matrix, levels, nu)]);
        Ok(Distances { series, correlation, curve: nus.iter().map(point).collect::<Result<_>>()? })
    };
    examples.into_iter().map(example).collect()
}

/// The largest difference between the t and the Gaussian copula density, on `levels` points along each axis.
fn grid_distance(matrix: &Correlation, levels: usize, nu: f64) -> f64 {
    let (size, student) = (matrix.size(), Student::new(nu));
    let uniforms = (1..=levels).map(|level| level as f64 / (levels + 1) as f64);
    let (z, x): (Vec<f64>, Vec<f64>) = uniforms.map(|u| (normal::quantile(u), student.quantile(u))).unzip();
    let squared_distance = |point: &[f64]| {
        let mut white: Vec<f64> = Vec::with_capacity(size);
        for (i, value) in point.iter().enumerate() {
            let row = matrix.factor_row(i);
            white.push((value - row.iter().zip(&white).map(|(a, b)| a * b).sum::<f64>()) / row[i]);
        }
        white.iter().map(|value| value * value).sum::<f64>()
    };
    let (constant, scale) = (log_constant(size, nu), (-0.5 * matrix.ln_determinant()).exp());
    let difference = |cell: usize| {
        let point =
            |scores: &[f64]| (0..size as u32).map(|axis| scores[cell / levels.pow(axis) % levels]).collect::<Vec<_>>();
        let (z, x) = (point(&z), point(&x));
        let gaussian = 0.5 * (z.iter().map(|z| z * z).sum::<f64>() - squared_distance(&z));
        let margins: f64 = x.iter().map(|x| (x * x / nu).ln_1p()).sum();
        let t = constant + 0.5 * ((nu + 1.0) * margins - (nu + size as f64) * (squared_distance(&x) / nu).ln_1p());
        scale * (t.exp() - gaussian.exp()).abs()
    };
    (0..levels.pow(size as u32)).map(difference).fold(0.0, f64::max)
}
