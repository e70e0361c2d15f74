//! The options of the monitor's methods, for the data at hand.

use crate::analysis::monitor::Options;
use crate::analysis::{regimes, rho};
use crate::session::Settings;

pub fn regime_options(settings: &Settings) -> regimes::Options {
    regimes::Options { seed: settings.seed, ..settings.monitor.regimes.clone() }
}

/// For the curves alone, on a panel of `rows` rows.
pub fn rho_options(settings: &Settings, rows: usize) -> rho::Options {
    let Options { window, estimator, .. } = choose(settings, rows, |paper| paper.window);
    rho::Options { window, decay: settings.monitor.decay, estimator }
}

/// For the signals and the scan.
pub fn options(settings: &Settings, rows: usize) -> Options {
    choose(settings, rows, both_sides)
}

/// For the limits by the size of the pre-sample.
pub fn limits_options(settings: &Settings, rows: usize) -> Options {
    choose(settings, rows, |paper| {
        both_sides(paper).max(paper.presample.saturating_mul(paper.lag).saturating_add(paper.window))
    })
}

/// The settings are not validated yet, so they may be of any size.
fn both_sides(options: &Options) -> usize {
    options.window.saturating_sub(options.lag).saturating_mul(2)
}

fn choose(settings: &Settings, rows: usize, rows_needed: impl Fn(&Options) -> usize) -> Options {
    let over =
        |rest| settings.monitor.options.over(Options { estimator: settings.estimator, seed: settings.seed, ..rest });
    settings.defaults.choose(over(Options::default()), over(Options::fitted(rows)), |paper| rows_needed(paper) <= rows)
}
