//! The settings of the adaptive copula.

use super::{PAPER_VALUES, ViewState, ViewUi, shared};
use crate::analysis::lcp::{Options, PRESET_RHOS, PRESET_THETAS};
use crate::app::widgets::form::{Dial, Form};
use crate::data::Stamp;
use crate::pages::lcp::{self, Reading};
use crate::session::settings::lcp::Choices;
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
        let (stamps, used) = (state.stamps(), lcp::options(state.settings, state.stamps().len()));
        let settings = &mut state.settings.lcp;
        let readings = [Reading::Theta, Reading::Tau, Reading::Tail].map(|reading| (reading, reading.title()));
        form.choice(
            "Show as",
            "One estimate on three scales: θ, Kendall's τ, or the chance λ that all crash when one does",
            &mut settings.reading,
            readings,
        );
        let tooltip = "The path by the paper's critical values, which reacts sooner and is far noisier on real returns";
        form.check("The paper's path", tooltip, &mut settings.paper_path);
        if state.page == Page::LcpPath {
            let dial = Dial::whole(10..=1_000).logarithmic().unit(" rows");
            let tooltip = "The length of the fixed window that is drawn for comparison";
            form.slider_or("Moving window", tooltip, &mut settings.options.window, used.window, dial);
            shared::fitted(form, stamps, &settings.options.window, used.window, Options::default().window);
        }
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        let (stamps, used) = (state.stamps(), lcp::options(state.settings, state.stamps().len()));
        grid(form, &mut state.settings.lcp.options, &used, stamps);
        paper_path(form, &mut state.settings.lcp.options);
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

fn grid(form: &mut Form, options: &mut Choices, used: &Options, stamps: &[Stamp]) {
    let paper = Options::default();
    let tooltip = "m₀: the fewest rows that θ is ever estimated on";
    form.slider_or(
        "Shortest interval",
        tooltip,
        &mut options.shortest,
        used.shortest,
        Dial::whole(5..=200).unit(" rows"),
    );
    shared::fitted(form, stamps, &options.shortest, used.shortest, paper.shortest);
    let tooltip = "The ratio of each interval's length to the one before";
    form.slider("Growth", tooltip, &mut options.growth, Dial::real(1.05..=2.0, 2));
    let tooltip = "K: how many ever longer intervals are tested";
    form.slider_or("Steps", tooltip, &mut options.steps, used.steps, Dial::whole(1..=30));
    shared::fitted(form, stamps, &options.steps, used.steps, paper.steps);
}

fn paper_path(form: &mut Form, options: &mut Choices) {
    form.heading("For the paper's path");
    preset(form, "Sensitivity", RHO, &mut options.rho, "ρ", PRESET_RHOS);
    preset(form, "Critical values for", THETA, &mut options.calibration_theta, "θ*", PRESET_THETAS);
    form.check(
        "Calibrate by simulation",
        "Simulates the critical values even where the paper's table has them",
        &mut options.calibrate,
    );
    form.hint("Other intervals, and other values below, are beyond the paper's table and always simulated.");
    form.number("Any ρ", RHO, &mut options.rho, Dial::real(0.05..=2.0, 2));
    form.number("Any θ*", THETA, &mut options.calibration_theta, Dial::real(0.05..=20.0, 2));
    form.number(
        "Simulated paths",
        "More paths give steadier critical values",
        &mut options.paths,
        Dial::whole(200..=20_000),
    );
}
