//! The settings of the monitor.

use super::{DEFAULTS, PAPER_VALUES, ViewState, ViewUi, shared};
use crate::analysis::monitor::{LimitSource, Options};
use crate::app::widgets::form::{Dial, Form};
use crate::pages::monitor;
use crate::session::settings::monitor::Below;
use crate::session::{Page, Settings};

const SHUFFLES: &str = "How often the rows are shuffled, to learn what chance alone does";

pub struct Monitor;

impl ViewUi for Monitor {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        if state.page == Page::Regimes {
            return regimes(form, state);
        }
        window(form, state, "n: the rows behind each value of rho. Longer is steadier, and slower to react.");
        if state.page == Page::Limits {
            return limits(form, state);
        }
        let settings = &mut state.settings.monitor;
        let below = [(Below::Scan, "Scan for breaks"), (Below::ControlChart, "Control chart")];
        form.choice(
            "Lower chart",
            "The scan compares before and after at every date. The control chart raises alarms day by day.",
            &mut settings.below,
            below,
        );
        form.check("Pairwise rho", "The mean of Spearman's rho over all pairs", &mut settings.show_pairwise);
        form.check(
            "Multivariate rho",
            "One rho for all series at once, which reacts to days on which everything falls",
            &mut settings.show_multivariate,
        );
        form.check(
            "Weighted rho",
            "The multivariate rho, with recent rows counting for more",
            &mut settings.show_weighted,
        );
        let tooltip =
            "Adds the means, each signal's wait for confirmation, pending alarms, and the breaks within chance";
        form.check("All marks", tooltip, &mut settings.show_all_marks);
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        let shuffles = Dial::whole(99..=9_999).logarithmic();
        if state.page == Page::Regimes {
            window(form, state, "The rows behind each value of the thin line. The regimes do not depend on it.");
            form.slider("Shuffles", SHUFFLES, &mut state.settings.monitor.regimes.shuffles, shuffles);
            return shared::seed(form, state.settings);
        }
        let (longest_lag, options) = (in_force(state).window / 2, &mut state.settings.monitor.options);
        shared::level(form, &mut options.alpha, 0.002..=0.25);
        let tooltip = "s: the rows between two values of the control chart";
        form.slider("Lag", tooltip, &mut options.lag, Dial::whole(1..=longest_lag).logarithmic());
        if state.page == Page::Monitor {
            limits(form, state);
            let settings = &mut state.settings.monitor;
            let options = &mut settings.options;
            let sources = [(LimitSource::Empirical, "Empirical"), (LimitSource::Bootstrap, "Bootstrap")];
            form.choice(
                "Limits",
                "From the quantiles of the pre-sample, or from resampling each of its days",
                &mut options.limits,
                sources,
            );
            form.check(
                "Fixed limits",
                "Keeps the first limits, rather than set them anew after each signal",
                &mut options.fixed_limits,
            );
            form.slider("Shuffles", SHUFFLES, &mut options.shuffles, shuffles);
            form.slider(
                "Decay",
                "λ of the weighted rho: a row weighs λ times as much as the next",
                &mut settings.decay,
                Dial::real(0.9..=1.0, 3),
            );
        }
        shared::estimator(form, state.settings);
        shared::seed(form, state.settings);
    }

    fn reset(&self, page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        settings.monitor = defaults.monitor;
        if page == Page::Regimes { DEFAULTS } else { PAPER_VALUES }
    }
}

fn in_force(state: &ViewState) -> Options {
    let (settings, rows) = (&*state.settings, state.stamps().len());
    match state.page {
        Page::Regimes => Options { window: monitor::rho_options(settings, rows).window, ..Options::default() },
        Page::Limits => monitor::limits_options(settings, rows),
        _ => monitor::options(settings, rows),
    }
}

fn regimes(form: &mut Form, state: &mut ViewState) {
    let dial = Dial::whole(10..=(state.stamps().len() / 2).clamp(20, 1_000)).logarithmic().unit(" rows");
    let options = &mut state.settings.monitor.regimes;
    shared::level(form, &mut options.alpha, 0.002..=0.25);
    form.slider("Shortest regime", "No two changes are closer than this", &mut options.shortest, dial);
}

fn window(form: &mut Form, state: &mut ViewState, tooltip: &str) {
    let (dial, stamps, window) = (shared::window_dial(state), state.stamps(), in_force(state).window);
    let options = &mut state.settings.monitor.options;
    form.slider_or("Window", tooltip, &mut options.window, window, dial);
    shared::fitted(form, stamps, &options.window, window, Options::default().window);
    if let Some(moved) = options.window.filter(|&moved| moved != window) {
        options.lag = options.lag.min(moved / 2);
    }
}

/// What the control limits are set from.
fn limits(form: &mut Form, state: &mut ViewState) {
    let (stamps, presample, options) = (state.stamps(), in_force(state).presample, &mut state.settings.monitor.options);
    shared::measure(form, "Control chart of", &mut options.measure);
    let tooltip = "How many values of the control chart set its limits";
    form.slider_or("Pre-sample", tooltip, &mut options.presample, presample, Dial::whole(10..=1_000).logarithmic());
    shared::fitted(form, stamps, &options.presample, presample, Options::default().presample);
}
