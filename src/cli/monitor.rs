//! `comove monitor`.

use serde::Serialize;

use super::option::name_of;
use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::monitor::limits::growth::{SizedLimits, by_size};
use crate::analysis::monitor::{self, Alarm, Break, LimitSource, Options, Signal, Stretch};
use crate::analysis::rho::Measure;
use crate::pages::{Context, monitor as pages};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The rows in a window [default: {}]", Options::default().window))]
    window: Option<usize>,
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The rows between two values of the control chart [default: {}]", Options::default().lag))]
    lag: Option<usize>,
    #[arg(long)]
    #[arg(help = format!("The level of the limits, the confirmation and beating chance [default: {}]", Options::default().alpha))]
    alpha: Option<f64>,
    #[arg(long, value_enum)]
    #[arg(help = format!("Where the control limits come from [default: {}]", name_of(Options::default().limits)))]
    limits: Option<LimitSource>,
    #[arg(long, value_enum)]
    #[arg(help = format!("The measure of the control chart; the scan takes both [default: {}]", name_of(Options::default().measure)))]
    measure: Option<Measure>,
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(help = format!("Keep the first limits, instead of setting new ones after each signal [default: {}]", Options::default().fixed_limits))]
    fixed_limits: Option<bool>,
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The chart values that set the limits [default: {}]", Options::default().presample))]
    presample: Option<usize>,
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The shuffles behind a chance p-value [default: {}]", Options::default().shuffles))]
    shuffles: Option<usize>,
    /// Show the first limits against the size of the pre-sample instead
    #[arg(long)]
    limits_by_size: bool,
}

#[derive(Serialize)]
struct Fields<'a> {
    window: usize,
    limits: &'a [Stretch],
    alarms: &'a [Alarm],
    signals: &'a [Signal],
    breaks: &'a [Break],
}

#[derive(Serialize)]
struct BySize<'a> {
    empirical: &'a [SizedLimits],
    bootstrap: &'a [SizedLimits],
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        let options = &mut settings.monitor.options;
        set(&mut options.window, self.window.map(Some));
        set(&mut options.lag, self.lag);
        set(&mut options.alpha, self.alpha);
        set(&mut options.limits, self.limits);
        set(&mut options.measure, self.measure);
        set(&mut options.fixed_limits, self.fixed_limits);
        set(&mut options.presample, self.presample.map(Some));
        set(&mut options.shuffles, self.shuffles);
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let (panel, progress) = (context.panel()?, context.progress);
        // The pages make do with a part where the rest is refused, but this command would lack its numbers.
        if self.limits_by_size {
            if !output.wants_json() {
                output.figure(&pages::limits(context)?);
                return Ok(());
            }
            let options = pages::limits_options(context.settings, panel.rows());
            let sizes = |limits| by_size(panel, &Options { limits, ..options.clone() }, progress);
            let (empirical, bootstrap) = (&sizes(LimitSource::Empirical)?, &sizes(LimitSource::Bootstrap)?);
            return output.analysis(&BySize { empirical, bootstrap }, &pages::limits(context)?);
        }
        let options = pages::options(context.settings, panel.rows());
        let (found, figure) = (monitor::run(panel, &options, progress)?, pages::rolling(context)?);
        if !output.wants_json() {
            output.figure(&figure);
            return Ok(());
        }
        let (chart, signals, breaks) = (&found.chart, &found.signals, &found.breaks);
        let fields =
            Fields { window: options.window, limits: &chart.stretches, alarms: &chart.alarms, signals, breaks };
        output.analysis(&fields, &figure)
    }
}
