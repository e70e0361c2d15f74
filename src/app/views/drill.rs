//! The settings of the drill-down.

use super::{PAPER_VALUES, ViewState, ViewUi, shared};
use crate::analysis::drill::Options;
use crate::app::widgets::form::{Dial, Form};
use crate::pages::drill;
use crate::session::{Defaults, Page, Settings};

pub struct Drill;

impl ViewUi for Drill {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        let unset = if state.settings.defaults == Defaults::Fitted { "Leading change" } else { "Largest break" };
        shared::date(form, state, "Compares one window before this date with one from it on", unset);
        if let Some([earlier, later]) = state.settings.selection.two_periods() {
            form.hint(&format!("Comparing {} with {}.", earlier.readable(), later.readable()));
        }
        let (width, in_force) = (state.width(), in_force(state));
        let settings = &mut state.settings.drill;
        if width > 2 {
            let tooltip = "Every sub-portfolio of at least this many series is tested";
            form.slider_or(
                "Smallest size",
                tooltip,
                &mut settings.min_size,
                in_force.smallest(width),
                Dial::whole(2..=width),
            );
            if settings.min_size.is_none() && in_force.min_size.is_some() {
                form.hint(&format!("Fitted to {width} series."));
            }
        }
        let mut measure = in_force.measure;
        shared::measure(form, "Measure", &mut measure);
        if measure != in_force.measure {
            settings.measure = Some(measure);
        }
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        let (dial, stamps, window) = (shared::window_dial(state), state.stamps(), in_force(state).window);
        let chosen = state.settings.drill.window.or(state.settings.monitor.options.window);
        let settings = &mut state.settings.drill;
        form.slider_or(
            "Window",
            "The rows on each side of a date, and behind the chart's curves. It follows the monitor's until you move it.",
            &mut settings.window,
            window,
            dial,
        );
        shared::fitted(form, stamps, &chosen, window, Options::default().window);
        let tooltip = "β: the chance of any false finding among all sub-portfolios";
        form.slider("Overall level", tooltip, &mut settings.beta, Dial::percent(0.001..=0.5, 1).logarithmic());
        shared::estimator(form, state.settings);
        shared::seed(form, state.settings);
    }

    fn reset(&self, _page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        settings.drill = defaults.drill;
        PAPER_VALUES
    }
}

fn in_force(state: &ViewState) -> Options {
    drill::options(state.settings, state.stamps().len(), state.width())
}
