//! The settings of the tail test.

use clap::ValueEnum;

use super::{PAPER_VALUES, ViewState, ViewUi, shared};
use crate::analysis::tails::{GAUSSIAN_NU, Gamma};
use crate::app::widgets::form::{Dial, Form};
use crate::pages::tails::PairMeasure;
use crate::session::{Page, Settings};

pub struct Tails;

impl ViewUi for Tails {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        if state.page == Page::TailCurve {
            shared::focus(form, state);
        }
        let width = state.width();
        let settings = &mut state.settings.tails;
        match state.page {
            Page::TailCurve => {
                let tooltip = "ν₀: the degrees of freedom to test. Few mean many joint extremes, and 100,000 stands for the Gaussian.";
                form.slider("Tested ν₀", tooltip, &mut settings.nu0, Dial::real(2.1..=GAUSSIAN_NU, 1).logarithmic());
            }
            Page::TailPairs => {
                let measures = PairMeasure::value_variants().iter().map(|&measure| (measure, measure.title()));
                let tooltip = "A small ν or p, or a large λ, marks a pair whose extremes come together";
                form.choice("Cells show", tooltip, &mut settings.matrix, measures);
            }
            _ => {
                form.slider(
                    "Basket size",
                    "Every set of this many series is tested",
                    &mut settings.basket_size,
                    Dial::whole(2..=width),
                );
                form.check(
                    "Include slow sizes",
                    "Compares every size within the limit, which can take minutes",
                    &mut settings.slow_sizes,
                );
            }
        }
        shared::level(form, &mut settings.alpha, 0.0001..=0.2);
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        let choices = [
            (Gamma::Fixed(1.0), "1 + γ = 2 (cautious)"),
            (Gamma::Fixed(0.1), "1 + γ = 1.1"),
            (Gamma::Fixed(0.0), "1 + γ = 1 (none)"),
            (Gamma::Simulated, "Simulated for this data"),
        ];
        let tooltip = "Λ is divided by 1 + γ, to allow for testing on ranks. A larger γ makes it harder to reject.";
        form.choice("Allowance γ", tooltip, &mut state.settings.tails.gamma, choices);
        if state.page == Page::TailCurve {
            let tooltip = "The Gaussian panels that are simulated for the verdict. A stricter level needs more, and 0 leaves it out.";
            form.number("Samples", tooltip, &mut state.settings.tails.samples, Dial::whole(0..=99_999));
        }
        shared::seed(form, state.settings);
    }

    fn reset(&self, _page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        settings.tails = defaults.tails;
        PAPER_VALUES
    }
}
