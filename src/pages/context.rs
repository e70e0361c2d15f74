//! What a page is computed from. The window, the subcommands and the report all go through it, so they agree.

use std::sync::Arc;

use super::Figure;
use crate::data::{Panel, Prepared, Truth};
use crate::session::Settings;
use crate::{Error, Progress, Result};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// An error here stops only the pages that need data.
    pub prepared: &'a Result<Arc<Prepared>>,
    pub settings: &'a Settings,
    pub progress: &'a Progress,
    /// Receives the cheap part of a figure while the rest is computed; absent where nobody is watching.
    pub early: Option<&'a (dyn Fn(Figure) + Sync)>,
}

impl<'a> Context<'a> {
    pub fn data(&self) -> Result<&'a Prepared> {
        self.prepared.as_deref().map_err(Error::clone)
    }

    /// The residuals of every ticked series.
    pub fn panel(&self) -> Result<&'a Panel> {
        Ok(&self.data()?.residuals)
    }

    /// The places in the panel of the selected series that are ticked.
    pub fn selected(&self) -> Result<Vec<usize>> {
        let panel = self.panel()?;
        Ok(self.settings.selection.series.iter().filter_map(|&id| panel.place_of(id)).collect())
    }

    /// The selected pair or sub-portfolio, or else the whole panel.
    pub fn focus(&self) -> Result<Panel> {
        let (panel, selected) = (self.panel()?, self.selected()?);
        if selected.len() < 2 { Ok(panel.clone()) } else { panel.select(&selected) }
    }

    /// The first two series of the focus.
    pub fn pair(&self, method: &'static str) -> Result<Panel> {
        let focus = self.focus()?;
        focus.select(&[0, 1]).map_err(|_| Error::TooFewSeries { method, found: focus.width() })
    }

    /// What the scenario put into the data, if it is simulated.
    pub fn truth(&self) -> Option<&'a Truth> {
        self.data().ok()?.truth.as_deref()
    }

    /// Shows a first version of the figure, if someone is watching.
    pub fn show_early(&self, figure: impl FnOnce() -> Figure) {
        if let Some(show) = self.early {
            show(figure());
        }
    }
}

/// Runs `test` in a context of `panel`, taken as both the returns and the residuals.
#[cfg(test)]
pub fn with_panel<T>(panel: &Panel, settings: &Settings, test: impl FnOnce(&Context) -> T) -> T {
    let prepared = Ok(Arc::new(Prepared::of_returns(panel.clone())));
    test(&Context {
        prepared: &prepared,
        settings,
        progress: &Progress::default().remembering(crate::session::Cache::shared()),
        early: None,
    })
}

/// A page of `dataset`, computed from nothing. The overview and the import preview have no figure to compute.
#[cfg(test)]
pub fn computed(page: crate::session::Page, dataset: &crate::data::Dataset, settings: &Settings) -> Result<Figure> {
    let progress = &Progress::default().remembering(crate::session::Cache::shared());
    let prepared = &crate::data::prepare(dataset, &settings.preparation, progress).map(Arc::new);
    page.figure(&Context { prepared, settings, progress, early: None })
}
