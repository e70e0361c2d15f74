//! The stretches of rows that the scatter sets apart: before and after a date, or a moving window.

use std::ops::Range;

use serde::Serialize;

use super::Settings;
use crate::Result;
use crate::analysis::scatter::rho_of_rows;
use crate::data::{Panel, Stamp};
use crate::error::require_within;
use crate::figure::{Context, format};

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

impl Highlight {
    pub fn new(context: &Context, pair: &Panel) -> Result<Self> {
        let (settings, rows) = (&context.settings.scatter, pair.rows());
        require_within("The window (--window)", settings.window, Settings::WINDOW)?;
        let period = |rows: Range<usize>, rho| Period {
            from: pair.stamps()[rows.start],
            to: pair.stamps()[rows.end - 1],
            rho,
            rows,
        };
        if let Some(playhead) = settings.playhead {
            require_within("The playhead (--playhead)", playhead, 0.0..=1.0)?;
            let length = settings.window.min(rows);
            let start = (playhead * (rows - length) as f64).round() as usize;
            // Not cached: an animation would push everything else out of the cache.
            return Ok(Self::Window(period(start..start + length, rho_of_rows(pair, start..start + length))));
        }
        let date = context.settings.selection.date.filter(|_| settings.split_at_date);
        let Some(split) = date.map(|date| pair.row_from(date)).filter(|split| (1..rows).contains(split)) else {
            return Ok(Self::Corners);
        };
        let reach = if settings.near_date_only { settings.window } else { rows };
        let sides = [split.saturating_sub(reach)..split, split..rows.min(split + reach)];
        let periods = || Ok(sides.clone().map(|rows| period(rows.clone(), rho_of_rows(pair, rows))));
        let [before, after] = <[Period; 2]>::clone(&*context.cached_sized(&(pair.digest(), &sides), |_| 0, periods)?);
        Ok(Self::Split { before, after })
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
        let rho = |period: &Period| period.rho.map_or_else(|| "undefined".to_owned(), |rho| format::fixed(rho, 2));
        let over = |period: &Period| format!("{} in the {}", rho(period), format::counted(period.rows.len(), "row"));
        let what = match self {
            Self::Corners => return None,
            Self::Split { before, after } => {
                format!("{} before {} and {} from then on", over(before), after.from.readable(), over(after))
            }
            Self::Window(window) => {
                format!("{} from {} to {}", rho(window), window.from.readable(), window.to.readable())
            }
        };
        Some(format!("Rho of {first} and {second} is {what}."))
    }
}
