//! The settings of the drill-down.

use super::{PAPER_VALUES, ViewState, ViewUi, shared};
use crate::app::widgets::form::{Dial, Form};
use crate::pages::drill;
use crate::session::{Page, Settings};

pub struct Drill;

impl ViewUi for Drill {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        shared::date(form, state, "The rows before this date are compared with the rows from it on", "Largest break");
        let (width, in_force) = (state.width(), drill::options(state.settings, state.width()));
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
        }
        let mut measure = in_force.measure;
        shared::measure(form, "Measure", &mut measure);
        if measure != in_force.measure {
            settings.measure = Some(measure);
        }
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        let (dial, monitor_window) = (shared::window_dial(state), state.settings.monitor.options.window);
        let settings = &mut state.settings.drill;
        form.slider_or(
            "Window",
            "The rows on each side of the date. It follows the monitor's until you move it.",
            &mut settings.window,
            monitor_window,
            dial,
        );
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
