//! The settings of bear and bull.

use super::{PAPER_VALUES, ViewState, ViewUi, shared};
use crate::analysis::bearbull::Options;
use crate::app::widgets::form::{Dial, Form};
use crate::pages::bearbull::{self, PairValue, bear_share};
use crate::session::{Page, Settings};

pub struct BearBull;

impl ViewUi for BearBull {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        match state.page {
            Page::Corners => shared::pair(form, state),
            Page::CornerPortfolio => shared::focus(form, state),
            _ => {
                let values = [
                    (PairValue::Statistic, "The gap in standard errors"),
                    (PairValue::Gap, "Bear rho less bull rho"),
                    (PairValue::Lower, "Bear rho"),
                    (PairValue::Upper, "Bull rho"),
                ];
                form.choice(
                    "Cells show",
                    "What the matrix shows, and the table is ranked by",
                    &mut state.settings.bearbull.pair_value,
                    values,
                );
            }
        }
        let (p, stamps) = (bear_share(state.settings, state.stamps().len()), state.stamps());
        let settings = &mut state.settings.bearbull;
        let dial = Dial::percent(settings.p_range(), 0);
        let tooltip = "p: the share of each series' lowest returns that makes a bear market. Choose it before you look at the curve.";
        form.slider_or("Bear share p", tooltip, &mut settings.p, p, dial);
        shared::fitted(form, stamps, &settings.p, p, Options::default().p);
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        let p = bear_share(state.settings, state.stamps().len());
        let settings = &mut state.settings.bearbull;
        let mut has_own_q = settings.q.is_some();
        if form.check("A bull share of its own", "Otherwise the bull share q equals p", &mut has_own_q) {
            settings.p = settings.p.map(|p| p.min(0.5));
            settings.q = has_own_q.then_some(p.min(0.5));
        }
        let dial = Dial::percent(bearbull::Settings::q_range(p), 0);
        if let Some(q) = &mut settings.q {
            form.slider(
                "Bull share q",
                "q: the share of each series' highest returns that makes a bull market",
                q,
                dial,
            );
        }
        shared::level(form, &mut settings.alpha, 0.001..=0.25);
        let tooltip = "The bootstrap resamples behind each standard error and band";
        form.slider("Resamples", tooltip, &mut settings.resamples, Dial::whole(50..=10_000).logarithmic());
        shared::estimator(form, state.settings);
        shared::seed(form, state.settings);
    }

    fn reset(&self, _page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        settings.bearbull = defaults.bearbull;
        PAPER_VALUES
    }
}
