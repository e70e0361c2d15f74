//! The settings of the adaptive copula.

use super::{PAPER_VALUES, ViewState, ViewUi, shared};
use crate::analysis::lcp::{Options, PRESET_RHOS, PRESET_THETAS};
use crate::app::widgets::form::{Dial, Form};
use crate::pages::lcp::Reading;
use crate::session::{Page, Settings};

const RHO: &str = "ρ: the risk allowed for false alarms. A larger one reacts sooner, on shorter intervals.";
const THETA: &str = "θ*: the constant dependence under which the critical values were worked out";

pub struct Lcp;

impl ViewUi for Lcp {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        if state.page == Page::LcpDay {
            shared::date(form, state, "The day whose nested intervals are shown", "Last day");
        }
        shared::focus(form, state);
        let settings = &mut state.settings.lcp;
        let readings = [Reading::Theta, Reading::Tau, Reading::Tail].map(|reading| (reading, reading.title()));
        form.choice(
            "Show as",
            "One estimate on three scales: θ, Kendall's τ, or the chance λ that all crash when one does",
            &mut settings.reading,
            readings,
        );
        let options = &mut settings.options;
        preset(form, "Sensitivity", RHO, &mut options.rho, "ρ", PRESET_RHOS);
        if state.page == Page::LcpPath {
            let dial = Dial::whole(10..=1_000).logarithmic().unit(" rows");
            form.slider(
                "Moving window",
                "The length of the fixed window that is drawn for comparison",
                &mut options.window,
                dial,
            );
        }
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        grid(form, &mut state.settings.lcp.options);
        shared::seed(form, state.settings);
    }

    fn reset(&self, _page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        settings.lcp = defaults.lcp;
        PAPER_VALUES
    }
}

/// One of the values that the paper tabulates, or the one that was set by hand.
fn preset(form: &mut Form, label: &str, tooltip: &str, value: &mut f64, symbol: &str, presets: [f64; 3]) {
    let own = Some(*value).filter(|value| !presets.contains(value));
    form.choice(
        label,
        tooltip,
        value,
        presets.into_iter().chain(own).map(|value| (value, format!("{symbol} = {value}"))),
    );
}

fn grid(form: &mut Form, options: &mut Options) {
    preset(form, "Critical values for", THETA, &mut options.calibration_theta, "θ*", PRESET_THETAS);
    form.check(
        "Calibrate by simulation",
        "Simulates the critical values even where the paper's table has them",
        &mut options.calibrate,
    );
    form.hint("Any change below is beyond the paper's table, so the critical values are then simulated.");
    form.slider(
        "Shortest interval",
        "m₀: the fewest rows that θ is ever estimated on",
        &mut options.shortest,
        Dial::whole(5..=200).unit(" rows"),
    );
    form.slider(
        "Growth",
        "The ratio of each interval's length to the one before",
        &mut options.growth,
        Dial::real(1.05..=2.0, 2),
    );
    form.slider("Steps", "K: how many ever longer intervals are tested", &mut options.steps, Dial::whole(1..=30));
    form.number("Any ρ", RHO, &mut options.rho, Dial::real(0.05..=2.0, 2));
    form.number("Any θ*", THETA, &mut options.calibration_theta, Dial::real(0.05..=20.0, 2));
    form.number(
        "Simulated paths",
        "More paths give steadier critical values",
        &mut options.paths,
        Dial::whole(200..=20_000),
    );
}
