//! What the window asks of a view, and what it lends to it.

use crate::Error;
use crate::app::command::Commands;
use crate::app::import::Import;
use crate::app::widgets::form::Form;
use crate::app::worker::Worker;
use crate::data::{Dataset, Panel, Stamp};
use crate::session::{Page, Settings, Slide};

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

/// What a view may read and change during one frame.
pub struct ViewState<'a> {
    pub page: Page,
    pub settings: &'a mut Settings,
    pub story: &'a mut Vec<Slide>,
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

pub const PAPER_VALUES: Option<&str> = Some("Reset to the paper's values");
pub const DEFAULTS: Option<&str> = Some("Reset to the defaults");
