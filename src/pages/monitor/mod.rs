//! The Monitor view: its settings, and the parts of its result, each cached on the options that it depends on.

mod charts;
mod finding;
mod presample;
mod rolling;
mod tables;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use self::charts::style;
pub use self::finding::{WIDE, notes, share_of_shuffles, wide_panel_note};
pub use self::presample::{limits, limits_by_size};
pub use self::rolling::{curve_layer, rolling};
pub use self::tables::rho_summary;
use crate::Result;
use crate::analysis::monitor::{Chance, ControlChart, Monitoring, Options, Scan};
use crate::analysis::rho::{self, Curves, Ranked};
use crate::data::Panel;
use crate::pages::Context;
use crate::pages::view::{Description, Tab};
use crate::session::Page;
pub use crate::session::settings::monitor::{Below, Settings};

pub const VIEW: Description = Description {
    title: "Monitor",
    purpose: "Whether dependence changed, and when",
    manual: include_str!("../../../docs/monitor.md"),
    tabs: &[
        Tab::new(Page::Monitor, "Rolling rho", rolling).answers(1, "Did dependence change, and when?"),
        Tab::new(Page::Limits, "Control limits", limits).drags(presample::drag),
    ],
};

/// The monitor's options, with the shared estimator and seed.
pub fn options(settings: &crate::session::Settings) -> Options {
    Options { estimator: settings.estimator, seed: settings.seed, ..settings.monitor.options.clone() }
}

/// Both measures on every window of `panel`, which may be a sub-portfolio.
pub fn curves(context: &Context, panel: &Panel, window: usize) -> Result<Arc<Curves>> {
    let estimator = context.settings.estimator;
    let compute = || ranked(context, panel, window)?.curves(window, estimator, context.progress);
    context.cached_sized(&(panel.digest(), window, estimator), |_| 2 * panel.rows() * size_of::<f64>(), compute)
}

pub fn scan(context: &Context, options: &Options) -> Result<Arc<Scan>> {
    let panel = context.panel()?;
    options.validate(panel)?;
    context.cached(panel, &(options.side(), options.estimator), || {
        Scan::new(&*ranked(context, panel, options.window)?, options, context.progress)
    })
}

pub fn chance(context: &Context, options: &Options) -> Result<Arc<Chance>> {
    let panel = context.panel()?;
    options.validate(panel)?;
    let inputs = (panel.digest(), options.side(), options.estimator, options.shuffles, options.seed);
    let compute = || Chance::new(&*ranked(context, panel, options.window)?, options, context.progress);
    context.cached_sized(&inputs, |_| 2 * options.shuffles * size_of::<f64>(), compute)
}

/// The whole result, from its cached parts.
pub fn monitoring(context: &Context) -> Result<Monitoring> {
    let options = options(context.settings);
    let (chance, scan) = (chance(context, &options)?, scan(context, &options)?);
    Ok(Monitoring::judge(context.panel()?, control_chart(context, &options)?, &scan, &chance, &options))
}

fn control_chart(context: &Context, options: &Options) -> Result<Arc<ControlChart>> {
    let (panel, scan) = (context.panel()?, scan(context, options)?);
    context.cached(panel, &Options { shuffles: 0, ..options.clone() }, || {
        ControlChart::new(panel, &*curves(context, panel, options.window)?, &scan, options, context.progress)
    })
}

fn weighted(context: &Context) -> Result<Arc<Vec<Option<f64>>>> {
    let (panel, settings) = (context.panel()?, &context.settings.monitor);
    let (window, decay) = (settings.options.window, settings.decay);
    context.cached(panel, &("weighted rho", window, decay), || {
        ranked(context, panel, window)?.weighted(window, decay, context.progress)
    })
}

/// The ranks serve every window length, so a slider sorts nothing.
fn ranked(context: &Context, panel: &Panel, window: usize) -> Result<Arc<Ranked>> {
    rho::validate(panel, window)?;
    context.cached(panel, &(), || Ranked::new(panel, context.progress))
}
