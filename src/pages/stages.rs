//! A page that is shown several times, as more of its results come in.

use super::{Context, Figure};
use crate::Result;

/// One version of a page. It must do its work through the context that it is given.
pub type Stage<'a> = &'a dyn Fn(&Context) -> Result<Figure>;

impl Context<'_> {
    /// The figure of the `last` stage. Whoever is watching sees the `earlier` ones first, but only from the furthest
    /// whose results are in memory, so that a changed setting does not make finished parts blink.
    pub fn in_stages(&self, earlier: &[Stage], last: Stage) -> Result<Figure> {
        let Some(show) = self.early else { return last(self) };
        let recalled = Context { progress: &self.progress.recalling(), ..*self };
        if let Ok(figure) = last(&recalled) {
            return Ok(figure);
        }
        let furthest = earlier.iter().rposition(|stage| stage(&recalled).is_ok());
        for stage in &earlier[furthest.unwrap_or(0)..] {
            show(stage(self)?);
        }
        last(self)
    }
}
