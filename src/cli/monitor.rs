//! `comove monitor`.

use serde::Serialize;

use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::monitor::limits::growth::SizedLimits;
use crate::analysis::monitor::{Alarm, Break, LimitSource, Signal, Stretch};
use crate::analysis::rho::Measure;
use crate::pages::Context;
use crate::pages::monitor;
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// The rows in a window [default: 150]
    #[arg(long, value_name = "N")]
    window: Option<usize>,
    /// The rows between two values of the control chart [default: 1]
    #[arg(long, value_name = "N")]
    lag: Option<usize>,
    /// The level of the limits, the confirmation and beating chance [default: 0.05]
    #[arg(long)]
    alpha: Option<f64>,
    /// Where the control limits come from [default: empirical]
    #[arg(long, value_enum)]
    limits: Option<LimitSource>,
    /// The measure of the control chart; the scan takes both [default: multivariate]
    #[arg(long, value_enum)]
    measure: Option<Measure>,
    /// Keep the first limits, instead of setting new ones after each signal [default: false]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    fixed_limits: Option<bool>,
    /// The chart values that set the limits [default: 150]
    #[arg(long, value_name = "N")]
    presample: Option<usize>,
    /// The shuffles behind a chance p-value [default: 499]
    #[arg(long, value_name = "N")]
    shuffles: Option<usize>,
    /// Show the first limits against the size of the pre-sample instead
    #[arg(long)]
    limits_by_size: bool,
}

#[derive(Serialize)]
struct Fields<'a> {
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
        set(&mut options.window, self.window);
        set(&mut options.lag, self.lag);
        set(&mut options.alpha, self.alpha);
        set(&mut options.limits, self.limits);
        set(&mut options.measure, self.measure);
        set(&mut options.fixed_limits, self.fixed_limits);
        set(&mut options.presample, self.presample);
        set(&mut options.shuffles, self.shuffles);
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let (panel, options) = (context.panel()?, monitor::options(context.settings));
        // The page makes do with the curve where there are too few rows to monitor, but this command would be empty.
        options.validate(panel)?;
        if !output.wants_json() {
            output.figure(&if self.limits_by_size { monitor::limits(context)? } else { monitor::rolling(context)? });
            return Ok(());
        }
        if self.limits_by_size {
            let empirical = &monitor::limits_by_size(context, LimitSource::Empirical)?;
            let bootstrap = &monitor::limits_by_size(context, LimitSource::Bootstrap)?;
            return output.object(&BySize { empirical, bootstrap }, []);
        }
        let found = monitor::monitoring(context)?;
        let (chart, signals, breaks) = (&found.chart, &found.signals, &found.breaks);
        let fields = Fields { limits: &chart.stretches, alarms: &chart.alarms, signals, breaks };
        output.object(&fields, monitor::notes(panel, &found, &options))
    }
}
