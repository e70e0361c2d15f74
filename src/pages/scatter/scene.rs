//! Every number on the page of clouds, and the stretches of rows that it sets apart.

use std::ops::Range;

use super::inputs::{Pair, Pick, options, selected_rows};
use crate::Result;
use crate::analysis::scatter::{self, Comparison, Options, Stretch};
use crate::chart::format;
use crate::error::require_within;
use crate::pages::Context;
use crate::setting::naming;

pub struct Scene {
    pub pair: Pair,
    pub options: Options,
    pub comparison: Comparison,
    pub highlight: Highlight,
}

pub enum Highlight {
    Corners,
    Split {
        before: Stretch,
        after: Stretch,
    },
    /// One selected period, or the window that plays through time.
    Window(Stretch),
}

impl Scene {
    pub fn new(context: &Context) -> Result<Self> {
        let pair = Pair::new(context)?;
        let mut options = options(context.settings, pair.panel.rows());
        if let Some(Pick::MostJointFalls { pairs }) = pair.pick {
            options.pairs_tried = pairs;
        }
        let comparison = scatter::run(&pair.panel, &options, context.progress)?;
        let stretch =
            |rows: &Range<usize>| Stretch::new(&pair.panel, rows.clone(), context.settings.estimator, context.progress);
        let highlight = match (context.settings.scatter.playhead, selected_rows(context)?.as_slice()) {
            (Some(playhead), _) => {
                require_within(naming!("The playhead " Playhead ""), playhead, 0.0..=1.0)?;
                let length = options.window.min(pair.panel.rows());
                let start = (playhead * (pair.panel.rows() - length) as f64).round() as usize;
                Highlight::Window(stretch(&(start..start + length))?)
            }
            (None, [before, after]) => Highlight::Split { before: stretch(before)?, after: stretch(after)? },
            (None, [period]) => Highlight::Window(stretch(period)?),
            (None, _) => Highlight::Corners,
        };
        Ok(Self { pair, options, comparison, highlight })
    }
}

impl Highlight {
    pub fn stretches(&self) -> Vec<&Stretch> {
        match self {
            Self::Corners => Vec::new(),
            Self::Split { before, after } => vec![before, after],
            Self::Window(window) => vec![window],
        }
    }
}

pub fn rho_text(stretch: &Stretch) -> String {
    stretch.rho.map_or_else(|| "undefined".to_owned(), |rho| format::fixed(rho, 2))
}
