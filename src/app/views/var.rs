//! The settings of the Value-at-Risk backtest.

use super::{PAPER_VALUES, ViewState, ViewUi, shared};
use crate::analysis::var::Method;
use crate::app::widgets::form::{Dial, Form};
use crate::session::{Page, Settings};

pub struct Var;

impl ViewUi for Var {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        let series = shared::series(state);
        let settings = &mut state.settings.var;
        let tooltip = "α: the share of days on which the loss should exceed the VaR";
        form.slider("Level", tooltip, &mut settings.level, Dial::percent(0.001..=0.25, 1).logarithmic());
        for method in Method::ALL {
            let mut is_drawn = settings.drawn.contains(&method);
            if form.check(method.title(), "Draws this method; the table always holds all three", &mut is_drawn) {
                settings.drawn.retain(|&other| other != method);
                settings.drawn.extend(is_drawn.then_some(method));
            }
        }
        if state.page != Page::Backtest {
            return;
        }
        let tooltip = "The value held in each series, on any scale, and negative if short";
        let summary = if series.iter().all(|&(id, _)| settings.weight(id) == 1.0) { "Equal" } else { "Edited" };
        form.popup("Weights", tooltip, summary, |ui| {
            let mut form = Form::column(ui);
            if form.button("Make equal", "Hold the same value in every series") {
                settings.weights.clear();
            }
            for (id, name) in series {
                let mut weight = settings.weight(id);
                if form.number(name, tooltip, &mut weight, Dial::real(-1e9..=1e9, 2)) {
                    settings.weights.insert(id, weight);
                }
            }
        });
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        let settings = &mut state.settings.var;
        let tooltip = "The rows before each day that give its ranks and margins";
        form.slider("Window", tooltip, &mut settings.window, Dial::whole(50..=2_000).logarithmic().unit(" rows"));
        form.slider(
            "Draws a day",
            "More draws give a steadier VaR",
            &mut settings.draws,
            Dial::whole(1_000..=100_000).logarithmic(),
        );
        let tooltip = "How many portfolios with random weights the errors are averaged over";
        form.slider("Portfolios", tooltip, &mut settings.portfolios, Dial::whole(1..=1_000).logarithmic());
        shared::seed(form, state.settings);
        form.hint("The adaptive copula's intervals are set in its own view.");
    }

    fn reset(&self, _page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        settings.var = defaults.var;
        PAPER_VALUES
    }
}
