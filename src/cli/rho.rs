//! `comove rho`.

use serde::Serialize;

use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::rho::{self, Options};
use crate::data::Stamp;
use crate::pages::Context;
use crate::pages::monitor::{rho_summary, wide_panel_note};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// The rows in a window [default: 150]
    #[arg(long, value_name = "N")]
    window: Option<usize>,
    /// λ of the weighted rho: a row weighs λ times as much as the next [default: 0.985]
    #[arg(long, value_name = "LAMBDA")]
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
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        set(&mut settings.monitor.options.window, self.window);
        set(&mut settings.monitor.decay, self.decay);
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let (panel, Settings { monitor, estimator, .. }) = (context.panel()?, context.settings);
        let window = monitor.options.window;
        let rolling =
            rho::run(panel, &Options { window, decay: monitor.decay, estimator: *estimator }, context.progress)?;
        let note = wide_panel_note(panel, "Read the pairwise rho instead.");
        if !output.wants_json() {
            output.figure(&rho_summary(&rolling, window).notes(note));
            return Ok(());
        }
        let rho::Rolling { dates, multivariate, pairwise, weighted, overall } = &rolling;
        output.object(&Fields { window, dates, rho: multivariate, pairwise, weighted, overall: *overall }, note)
    }
}
