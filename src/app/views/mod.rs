//! What each view adds to its figures in the window: its controls.

mod bearbull;
pub mod data;
mod drill;
pub mod import;
mod lab;
mod lcp;
mod monitor;
mod overrides;
pub mod overview;
mod scatter;
mod shared;
mod stress;
mod tails;
mod var;

pub use self::scatter::play;
use super::command::Commands;
use super::opening::Import;
use super::widgets::form::Form;
use super::worker::Worker;
use crate::Error;
use crate::data::{Dataset, Panel, Stamp};
use crate::session::{Page, Settings, View};

pub trait ViewUi {
    /// The two or three settings that matter most. Present mode shows these too.
    fn main_settings(&self, form: &mut Form, state: &mut ViewState);

    fn has_more_settings(&self, _page: Page) -> bool {
        true
    }

    /// The settings that start folded away.
    fn more_settings(&self, _form: &mut Form, _state: &mut ViewState) {}

    /// Puts the view's own settings back to `defaults`, and returns the label of the button that does so.
    fn reset(&self, page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str>;
}

pub fn of(view: View) -> &'static dyn ViewUi {
    match view {
        View::Overview => &overview::Overview,
        View::Data => &data::Data,
        View::Monitor => &monitor::Monitor,
        View::Drill => &drill::Drill,
        View::Lcp => &lcp::Lcp,
        View::Var => &var::Var,
        View::Tails => &tails::Tails,
        View::Scatter => &scatter::Scatter,
        View::BearBull => &bearbull::BearBull,
        View::Stress => &stress::Stress,
        View::Lab => &lab::Lab,
    }
}

/// What a view may read and change during one frame.
pub struct ViewState<'a> {
    pub page: Page,
    pub settings: &'a mut Settings,
    pub dataset: &'a Dataset,
    pub worker: &'a Worker,
    /// The latest import, which is that of the open data unless it has an error.
    pub import: Option<&'a Import>,
    pub import_error: Option<&'a Error>,
    pub is_playing: &'a mut bool,
    pub commands: &'a mut Commands,
}

impl<'a> ViewState<'a> {
    /// The residuals, once they are prepared.
    pub fn panel(&self) -> Option<&'a Panel> {
        Some(&self.worker.prepared()?.as_ref().ok()?.residuals)
    }

    /// The dates of the residuals.
    pub fn stamps(&self) -> &'a [Stamp] {
        self.panel().map_or(&[], Panel::stamps)
    }

    /// The number of ticked series.
    pub fn width(&self) -> usize {
        self.panel().map_or(0, Panel::width)
    }
}

const PAPER_VALUES: Option<&str> = Some("Reset to the paper's values");
const DEFAULTS: Option<&str> = Some("Reset to the defaults");
