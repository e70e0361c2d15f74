//! `comove rho`.

use serde::Serialize;

use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::rho::{self, Autocorrelation, Options};
use crate::data::Stamp;
use crate::pages::Context;
use crate::pages::monitor::{rho_options, rho_summary, wide_panel_note};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The rows in a window [default: {}]", Options::default().window))]
    window: Option<usize>,
    #[arg(long, value_name = "LAMBDA")]
    #[arg(help = format!("λ of the weighted rho: a row weighs λ times as much as the next [default: {}]", Options::default().decay))]
    decay: Option<f64>,
}

#[derive(Serialize)]
struct Fields<'a> {
    window: usize,
    dates: &'a [Stamp],
    rho: &'a [f64],
    pairwise: &'a [f64],
    weighted: &'a [Option<f64>],
    overall: f64,
    autocorrelation: &'a Autocorrelation,
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        set(&mut settings.monitor.options.window, self.window.map(Some));
        set(&mut settings.monitor.decay, self.decay);
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let panel = context.panel()?;
        let options = rho_options(context.settings, panel.rows());
        let (rolling, window) = (rho::run(panel, &options, context.progress)?, options.window);
        let figure =
            rho_summary(panel, &rolling, window).notes(wide_panel_note(panel, "Read the pairwise rho instead."));
        if !output.wants_json() {
            output.figure(&figure);
            return Ok(());
        }
        let rho::Rolling { dates, multivariate: rho, pairwise, weighted, overall, autocorrelation } = &rolling;
        output.analysis(&Fields { window, dates, rho, pairwise, weighted, overall: *overall, autocorrelation }, &figure)
    }
}
