//! `comove lcp`.

use serde::Serialize;

use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::lcp::{self, Change, Day, Options, Procedure, Scores};
use crate::data::Stamp;
use crate::pages::Context;
use crate::pages::lcp::{self as pages, Reading};
use crate::session::Settings;
use crate::session::settings::lcp::Choices;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grid: Grid,
    #[arg(long, value_name = "ROWS")]
    #[arg(help = format!("The rows of the moving window [default: {}]", Options::default().window))]
    window: Option<usize>,
    /// The scale on which to read θ [default: theta]
    #[arg(long, value_enum)]
    reading: Option<Reading>,
    /// Also show every test of this day
    #[arg(long, value_name = "DATE")]
    at: Option<Stamp>,
}

/// The intervals and critical values, which the backtest takes too.
#[derive(clap::Args)]
pub struct Grid {
    #[arg(long, value_name = "ROWS")]
    #[arg(help = format!("The rows of the shortest interval [default: {}]", Options::default().shortest))]
    m0: Option<usize>,
    #[arg(long, value_name = "C")]
    #[arg(help = format!("The ratio of each interval to the one before [default: {}]", Options::default().growth))]
    growth: Option<f64>,
    #[arg(long, value_name = "K")]
    #[arg(help = format!("The number of tests [default: {}]", Options::default().steps))]
    steps: Option<usize>,
    #[arg(long)]
    #[arg(help = format!("The sensitivity ρ; the paper's table has 0.2, 0.5 and 1 [default: {}]", Options::default().rho))]
    rho: Option<f64>,
    #[arg(long)]
    #[arg(help = format!("The θ* of the critical values; the paper's table has 0.5, 1 and 1.5 [default: {}]", Options::default().calibration_theta))]
    theta: Option<f64>,
    /// Simulate the critical values, as is done anyway for choices that the paper's table lacks
    #[arg(long)]
    calibrate: bool,
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The paths of that simulation [default: {}]", Options::default().paths))]
    paths: Option<usize>,
}

impl Grid {
    pub fn configure(&self, options: &mut Choices) {
        set(&mut options.shortest, self.m0.map(Some));
        set(&mut options.growth, self.growth);
        set(&mut options.steps, self.steps.map(Some));
        set(&mut options.rho, self.rho);
        set(&mut options.calibration_theta, self.theta);
        set(&mut options.paths, self.paths);
        options.calibrate |= self.calibrate;
    }
}

#[derive(Serialize)]
struct Fields<'a> {
    dates: &'a [Stamp],
    theta: &'a [f64],
    tau: Vec<f64>,
    tail_dependence: Vec<f64>,
    length: &'a [usize],
    window_theta: &'a [Option<f64>],
    global_theta: f64,
    intervals: &'a [usize],
    critical: &'a [f64],
    calibration_risk: Option<f64>,
    steady_theta: &'a [f64],
    steady_length: &'a [usize],
    steady_critical: &'a [f64],
    scores: Option<Scores>,
    change: Change,
    day: Option<Day>,
    steady_day: Option<Day>,
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        self.grid.configure(&mut settings.lcp.options);
        set(&mut settings.lcp.options.window, self.window.map(Some));
        set(&mut settings.lcp.reading, self.reading);
        set(&mut settings.selection.date, self.at.map(Some));
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let figure = pages::path(context)?;
        if !output.wants_json() {
            output.figure(&figure);
            for paper_path in [false, true].into_iter().filter(|_| self.at.is_some()) {
                let mut settings = context.settings.clone();
                settings.lcp.paper_path = paper_path;
                output.figure(&pages::day(&Context { settings: &settings, ..*context })?);
            }
            return Ok(());
        }
        let (focus, progress) = (context.focus()?, context.progress);
        let (path, width) =
            (lcp::run(&focus, &pages::options(context.settings, focus.rows()), progress)?, focus.width());
        let day =
            |procedure: &Procedure| self.at.map(|at| lcp::inspect(&focus, procedure, Some(at), progress)).transpose();
        let read = |reading: Reading| path.theta.iter().map(|&theta| reading.of(theta, width)).collect();
        let fields = Fields {
            dates: &path.dates,
            theta: &path.theta,
            tau: read(Reading::Tau),
            tail_dependence: read(Reading::Tail),
            length: &path.length,
            window_theta: &path.window_theta,
            global_theta: path.global_theta,
            intervals: path.procedure.lengths(),
            critical: path.procedure.critical(),
            calibration_risk: path.procedure.calibration_risk(),
            steady_theta: &path.steady_theta,
            steady_length: &path.steady_length,
            steady_critical: path.steady_procedure.critical(),
            scores: path.scores,
            change: lcp::test_change(&focus, context.settings.seed, progress)?,
            day: day(&path.procedure)?,
            steady_day: day(&path.steady_procedure)?,
        };
        output.analysis(&fields, &figure)
    }
}
