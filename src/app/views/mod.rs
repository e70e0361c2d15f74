//! What each view adds to its figures in the window: its controls.

mod bearbull;
pub mod data;
mod drill;
pub mod import;
mod lab;
mod lcp;
mod matrix;
mod monitor;
mod overrides;
pub mod overview;
mod scatter;
mod shared;
mod state;
pub mod story;
mod stress;
mod tails;
mod var;

use eframe::egui::Ui;

use self::state::{DEFAULTS, PAPER_VALUES};
pub use self::state::{ViewState, ViewUi};
use crate::session::View;

pub fn of(view: View) -> &'static dyn ViewUi {
    match view {
        View::Overview => &overview::Overview,
        View::Data => &data::Data,
        View::Monitor => &monitor::Monitor,
        View::Matrix => &matrix::Matrix,
        View::Drill => &drill::Drill,
        View::Lcp => &lcp::Lcp,
        View::Var => &var::Var,
        View::Tails => &tails::Tails,
        View::Scatter => &scatter::Scatter,
        View::BearBull => &bearbull::BearBull,
        View::Stress => &stress::Stress,
        View::Lab => &lab::Lab,
        View::Story => &story::Story,
    }
}

/// Moves on by one frame whatever plays through time.
pub fn play(state: &mut ViewState, ui: &Ui) {
    if state.page.view() == View::Matrix { matrix::play(state, ui) } else { scatter::play(state, ui) }
}
