//! The settings of the Value-at-Risk backtest.

use super::shared;
use super::state::{PAPER_VALUES, ViewState, ViewUi};
use crate::analysis::var::{Hold, Method, Options};
use crate::app::widgets::form::{Dial, Form};
use crate::chart::format;
use crate::data::ValueKind;
use crate::pages::var;
use crate::session::{Page, Settings};

pub struct Var;

impl ViewUi for Var {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        let series = shared::series(state);
        let is_pnl = matches!(state.worker.prepared(), Some(Ok(data)) if data.kind == ValueKind::Pnl);
        let settings = &mut state.settings.var;
        let tooltip = "α: how often the loss should exceed the VaR";
        form.slider("Level", tooltip, &mut settings.level, Dial::percent(0.001..=0.25, 1).logarithmic());
        if state.page != Page::Backtest {
            return;
        }
        let tooltip = "What is held of each series, on any scale, and negative if short";
        let summary = if series.iter().all(|&(id, _)| settings.weight(id) == 1.0) { "Equal" } else { "Edited" };
        form.popup("Weights", tooltip, summary, |ui| {
            let mut form = Form::column(ui);
            if form.button("Make equal", "Hold as much of every series") {
                settings.weights.clear();
            }
            for (id, name) in series {
                let mut weight = settings.weight(id);
                if form.number(name, tooltip, &mut weight, Dial::real(-1e9..=1e9, 2)) {
                    settings.weights.insert(id, weight);
                }
            }
        });
        if is_pnl {
            return;
        }
        let tooltip = "Parts of the value are restored after every return. Numbers of shares drift with their prices.";
        form.choice(
            "Weights are",
            tooltip,
            &mut settings.hold,
            [(Hold::Value, "Parts of the value"), (Hold::Shares, "Numbers of shares")],
        );
        let drawn = format::list(
            Method::ALL.iter().filter(|method| settings.drawn.contains(method)).map(|method| method.title()),
            2,
        );
        form.popup("Drawn over the P&L", "The tables and the other charts always hold every method", &drawn, |ui| {
            for method in Method::ALL {
                let mut is_drawn = settings.drawn.contains(&method);
                if Form::column(ui).check(method.title(), "Draws this method's VaR", &mut is_drawn) {
                    settings.drawn.retain(|&other| other != method);
                    settings.drawn.extend(is_drawn.then_some(method));
                }
            }
            if settings.drawn.is_empty() {
                settings.drawn.insert(Method::Historical);
            }
        });
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        let (used, panel) = (var::sizes(state.settings, state.stamps().len()).window, state.panel());
        let settings = &mut state.settings.var;
        let tooltip = "The rows before each forecast that give its scenarios, ranks and margins";
        form.slider_or(
            "Window",
            tooltip,
            &mut settings.window,
            used,
            Dial::whole(Options::WINDOWS).logarithmic().unit(" rows"),
        );
        if let Some(panel) = panel.filter(|_| settings.window.is_none() && used != Options::default().window) {
            form.hint(&format!("Fitted to {}.", panel.step().counted(panel.rows())));
        }
        let tooltip = "More draws for each forecast give the simulated methods a steadier VaR";
        form.slider("Draws", tooltip, &mut settings.draws, Dial::whole(1_000..=100_000).logarithmic());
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
