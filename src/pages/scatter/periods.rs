//! The stretches of rows that the scatter sets apart: before and after a date, or a moving window.

use std::ops::Range;
use std::sync::Arc;

use serde::Serialize;

use super::Settings;
use crate::Result;
use crate::analysis::scatter::rho_of_rows;
use crate::chart::format;
use crate::data::{Panel, Stamp};
use crate::error::require_within;
use crate::pages::Context;
use crate::setting::naming;

#[derive(Clone, Debug, Serialize)]
pub struct Period {
    #[serde(skip)]
    pub rows: Range<usize>,
    pub from: Stamp,
    pub to: Stamp,
    pub rho: Option<f64>,
}

pub enum Highlight {
    Corners,
    Split { before: Period, after: Period },
    Window(Period),
}

impl Period {
    pub fn rho_text(&self) -> String {
        self.rho.map_or_else(|| "undefined".to_owned(), |rho| format::fixed(rho, 2))
    }
}

impl Highlight {
    pub fn new(context: &Context, pair: &Panel) -> Result<Self> {
        let (settings, rows) = (&context.settings.scatter, pair.rows());
        require_within(naming!("The window " Window ""), settings.window, Settings::WINDOW)?;
        let estimator = context.settings.estimator;
        let period = |rows: Range<usize>| -> Result<Period> {
            let rho = rho_of_rows(pair, rows.clone(), estimator, context.progress)?;
            Ok(Period { from: pair.stamps()[rows.start], to: pair.stamps()[rows.end - 1], rho, rows })
        };
        if let Some(playhead) = settings.playhead {
            require_within(naming!("The playhead " Playhead ""), playhead, 0.0..=1.0)?;
            let length = settings.window.min(rows);
            let start = (playhead * (rows - length) as f64).round() as usize;
            // Not cached: an animation would push everything else out of the cache.
            return period(start..start + length).map(Self::Window);
        }
        let date = context.settings.selection.date.filter(|_| settings.split_at_date);
        let Some(split) = date.map(|date| pair.row_from(date)).filter(|split| (1..rows).contains(split)) else {
            return Ok(Self::Corners);
        };
        let reach = if settings.near_date_only { settings.window } else { rows };
        let side = |rows: Range<usize>| {
            let inputs = (pair.digest(), rows.clone(), estimator);
            context.cached_sized(&inputs, size_of_val, || period(rows)).map(Arc::unwrap_or_clone)
        };
        Ok(Self::Split {
            before: side(split.saturating_sub(reach)..split)?,
            after: side(split..rows.min(split + reach))?,
        })
    }

    pub fn periods(&self) -> Vec<&Period> {
        match self {
            Self::Corners => Vec::new(),
            Self::Split { before, after } => vec![before, after],
            Self::Window(window) => vec![window],
        }
    }

    /// The rho of each period, as a sentence.
    pub fn sentence(&self, [first, second]: &[String; 2]) -> Option<String> {
        let over =
            |period: &Period| format!("{} in the {}", period.rho_text(), format::counted(period.rows.len(), "row"));
        let what = match self {
            Self::Corners => return None,
            Self::Split { before, after } => {
                format!("{} before {} and {} from then on", over(before), after.from.readable(), over(after))
            }
            Self::Window(window) => {
                format!("{} from {} to {}", window.rho_text(), window.from.readable(), window.to.readable())
            }
        };
        Some(format!("Rho of {first} and {second} is {what}."))
    }
}
