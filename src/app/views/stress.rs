//! The inputs of the stress calculators.

use super::{ViewState, ViewUi, shared};
use crate::analysis::stress::{Dependence, book, defaults};
use crate::app::widgets::form::{Dial, Form};
use crate::session::{Page, Settings};

const RATE: &str = "The yearly interest rate";

pub struct Stress;

impl ViewUi for Stress {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        // Without a fit, the sliders stand at these until they are moved.
        let (nu, correlation) = state.worker.fitted().map_or((6.0, 0.3), |fitted| (fitted.nu, fitted.correlation));
        let settings = &mut state.settings.stress;
        let tooltip = "ν, the degrees of freedom: the smaller, the more often extremes come together";
        form.slider_or(
            "Tail weight ν",
            tooltip,
            &mut settings.nu,
            nu,
            Dial::real(2.1..=*Dependence::NU.end(), 1).logarithmic(),
        );
        form.slider_or(
            "Correlation",
            "Of every pair of assets",
            &mut settings.correlation,
            correlation,
            Dial::real(-0.99..=0.99, 2),
        );
        match state.page {
            Page::JointFalls => {
                let tooltip = "How far both must fall, in standard deviations";
                form.slider("Fall", tooltip, &mut settings.fall, Dial::real(0.5..=6.0, 1).unit(" sd"));
            }
            Page::OptionBook => {
                form.slider(
                    "VaR level",
                    "The share of outcomes that the VaR covers",
                    &mut settings.book.level,
                    Dial::percent(0.9..=0.999, 1),
                );
            }
            _ => {
                form.slider(
                    "Years",
                    "How long the protection lasts",
                    &mut settings.defaults.years,
                    Dial::real(0.5..=30.0, 1).logarithmic(),
                );
            }
        }
        if form.button("Use the paper's inputs", "Sets every input to that of the paper's table") {
            settings.set_paper_inputs(state.page);
        }
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        match state.page {
            Page::OptionBook => option_book(form, &mut state.settings.stress.book),
            Page::Defaults => basket(form, &mut state.settings.stress.defaults),
            _ => {}
        }
        shared::seed(form, state.settings);
    }

    fn reset(&self, _page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        settings.stress = defaults.stress;
        Some("Reset to the fitted values")
    }
}

fn option_book(form: &mut Form, book: &mut book::Options) {
    let price = || Dial::real(0.01..=1e6, 2);
    form.number("Calls sold", "Each on an asset of its own", &mut book.calls, Dial::whole(0..=500));
    form.number("Puts sold", "Each on an asset of its own", &mut book.puts, Dial::whole(0..=500));
    form.number("Strike", "Of every option", &mut book.strike, price());
    form.number("Price under calls", "Today's price of the assets under the calls", &mut book.call_spot, price());
    form.number("Price under puts", "Today's price of the assets under the puts", &mut book.put_spot, price());
    form.number(
        "Expiry",
        "The time until the options expire",
        &mut book.expiry_months,
        Dial::real(0.1..=120.0, 1).unit(" months"),
    );
    form.number(
        "Horizon",
        "The time over which the loss is measured, of 250 days a year",
        &mut book.horizon_days,
        Dial::real(0.1..=250.0, 1).unit(" days"),
    );
    form.number(
        "Volatility",
        "The yearly volatility of every asset",
        &mut book.volatility,
        Dial::percent(0.001..=2.0, 1),
    );
    form.number("Drift", "The yearly drift of every asset", &mut book.drift, Dial::percent(-1.0..=1.0, 1));
    form.number("Interest", RATE, &mut book.rate, Dial::percent(-0.1..=0.5, 1));
    form.slider(
        "Paths",
        "More paths give a smaller Monte Carlo error",
        &mut book.paths,
        Dial::whole(1_000..=2_000_000).logarithmic(),
    );
}

fn basket(form: &mut Form, basket: &mut defaults::Options) {
    form.number("Names", "The borrowers in the basket", &mut basket.names, Dial::whole(2..=125));
    form.number(
        "Largest k",
        "Protection is priced on the first default, the second, and so on up to this",
        &mut basket.orders,
        Dial::whole(1..=10),
    );
    form.number(
        "Hazard",
        "The yearly default intensity of every name",
        &mut basket.hazard,
        Dial::percent(0.0001..=0.5, 2),
    );
    form.number(
        "Recovery",
        "The share of a defaulted name that is recovered",
        &mut basket.recovery,
        Dial::percent(0.0..=0.99, 0),
    );
    form.number("Interest", RATE, &mut basket.rate, Dial::percent(-0.1..=0.5, 1));
}
