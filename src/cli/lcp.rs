//! `comove lcp`.

use serde::Serialize;

use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::lcp::{Change, Day, Options};
use crate::data::Stamp;
use crate::pages::Context;
use crate::pages::lcp::{self, Reading};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grid: Grid,
    /// The rows of the moving window [default: 250]
    #[arg(long, value_name = "ROWS")]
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
    /// The rows of the shortest interval [default: 20]
    #[arg(long, value_name = "ROWS")]
    m0: Option<usize>,
    /// The ratio of each interval to the one before [default: 1.25]
    #[arg(long, value_name = "C")]
    growth: Option<f64>,
    /// The number of tests [default: 10]
    #[arg(long, value_name = "K")]
    steps: Option<usize>,
    /// The sensitivity ρ; the paper's table has 0.2, 0.5 and 1 [default: 0.5]
    #[arg(long)]
    rho: Option<f64>,
    /// The θ* of the critical values; the paper's table has 0.5, 1 and 1.5 [default: 1]
    #[arg(long)]
    theta: Option<f64>,
    /// Simulate the critical values, as is done anyway for choices that the paper's table lacks
    #[arg(long)]
    calibrate: bool,
    /// The paths of that simulation [default: 5000]
    #[arg(long, value_name = "N")]
    paths: Option<usize>,
}

impl Grid {
    pub fn configure(&self, options: &mut Options) {
        set(&mut options.shortest, self.m0);
        set(&mut options.growth, self.growth);
        set(&mut options.steps, self.steps);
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
    change: &'a Change,
    day: Option<&'a Day>,
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        self.grid.configure(&mut settings.lcp.options);
        set(&mut settings.lcp.options.window, self.window);
        set(&mut settings.lcp.reading, self.reading);
        set(&mut settings.selection.date, self.at.map(Some));
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        if !output.wants_json() {
            output.figure(&lcp::path(context)?);
            if self.at.is_some() {
                output.figure(&lcp::day(context)?);
            }
            return Ok(());
        }
        let (path, change, width) = (lcp::fitted(context)?, lcp::change(context, || ())?, context.focus()?.width());
        let day = self.at.map(|_| lcp::selected_day(context)).transpose()?;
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
            change: &change,
            day: day.as_deref(),
        };
        output.object(&fields, lcp::notes(&path))
    }
}
