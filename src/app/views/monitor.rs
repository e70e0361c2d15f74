//! The settings of the monitor.

use super::{PAPER_VALUES, ViewState, ViewUi, shared};
use crate::analysis::monitor::{LimitSource, Options};
use crate::app::widgets::form::{Dial, Form};
use crate::pages::monitor::Below;
use crate::session::{Page, Settings};

pub struct Monitor;

impl ViewUi for Monitor {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        let dial = shared::window_dial(state);
        let settings = &mut state.settings.monitor;
        let options = &mut settings.options;
        if form.slider(
            "Window",
            "n: the rows behind each value of rho. Longer is steadier, and slower to react.",
            &mut options.window,
            dial,
        ) {
            options.lag = options.lag.min(options.window / 2);
        }
        if state.page == Page::Limits {
            return limits(form, options);
        }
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
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        let settings = &mut state.settings.monitor;
        let options = &mut settings.options;
        shared::level(form, &mut options.alpha, 0.002..=0.25);
        form.slider(
            "Lag",
            "s: the rows between two values of the control chart",
            &mut options.lag,
            Dial::whole(1..=options.window / 2).logarithmic(),
        );
        if state.page == Page::Monitor {
            limits(form, options);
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
            let tooltip = "How often the rows are shuffled, to learn what chance alone does";
            form.slider("Shuffles", tooltip, &mut options.shuffles, Dial::whole(99..=9_999).logarithmic());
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

    fn reset(&self, _page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        settings.monitor = defaults.monitor;
        PAPER_VALUES
    }
}

/// What the control limits are set from.
fn limits(form: &mut Form, options: &mut Options) {
    shared::measure(form, "Control chart of", &mut options.measure);
    let tooltip = "How many values of the control chart set its limits";
    form.slider("Pre-sample", tooltip, &mut options.presample, Dial::whole(10..=1_000).logarithmic());
}
