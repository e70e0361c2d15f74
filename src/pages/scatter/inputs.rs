//! The options of the scatter, and the pair and rows that it is about.

use std::ops::Range;

use crate::analysis::scatter::{self, METHOD, Options};
use crate::chart::{Link, format};
use crate::data::{Panel, Period};
use crate::error::require_within;
use crate::pages::Context;
use crate::session::{Defaults, Page, Settings, settings};
use crate::setting::naming;
use crate::stats::pair_count;
use crate::{Error, Result};

pub struct Pair {
    pub panel: Panel,
    /// How it was picked, unless it was selected.
    pub pick: Option<Pick>,
}

#[derive(Clone, Copy)]
pub enum Pick {
    MostChanged { pairs: usize },
    MostJointFalls { pairs: usize },
}

/// For a panel of `rows` rows.
pub fn options(settings: &Settings, rows: usize) -> Options {
    let (own, rest) =
        (&settings.scatter, settings.defaults.choose(Options::default(), Options::fitted(rows), |_| true));
    let (corner, window) = (own.corner.unwrap_or(rest.corner), own.window.unwrap_or(rest.window));
    Options { scale: own.scale, corner, window, seed: settings.seed, ..rest }
}

/// The rows of the selected periods, or those before and from the selected date; none if any of them is empty.
pub fn selected_rows(context: &Context) -> Result<Vec<Range<usize>>> {
    let (panel, Settings { scatter, selection, .. }) = (context.panel()?, context.settings);
    let (rows, window) = (panel.rows(), options(context.settings, panel.rows()).window);
    require_within(naming!("The window " Window ""), window, settings::scatter::Settings::WINDOW)?;
    let mut sides: Vec<Range<usize>> =
        selection.periods.iter().take(2).map(|period| period.rows(panel.stamps())).collect();
    if let (true, Some(date)) = (sides.is_empty(), selection.date) {
        let (split, reach) = (panel.row_from(date), if scatter.near_date_only { window } else { rows });
        sides = vec![split.saturating_sub(reach)..split, split..rows.min(split + reach)];
    }
    sides.sort_by_key(|rows| rows.start);
    Ok(if scatter.split_at_date && !sides.iter().any(Range::is_empty) { sides } else { Vec::new() })
}

impl Pair {
    /// The selected pair, or else the one that shows the most. The paper's defaults keep to the first two series.
    pub fn new(context: &Context) -> Result<Self> {
        let (focus, progress) = (context.focus()?, context.progress);
        let first_two = || Ok(Self { panel: context.pair(METHOD)?, pick: None });
        if focus.width() <= 2 || context.settings.defaults == Defaults::Paper {
            return first_two();
        }
        let pairs = pair_count(focus.width());
        let (places, pick) = match <[Range<usize>; 2]>::try_from(selected_rows(context)?) {
            Ok(sides) => {
                let periods = sides.map(|rows| Period::of_rows(focus.stamps(), rows));
                (scatter::most_changed(&focus, periods, progress), Pick::MostChanged { pairs })
            }
            // The corner that the user drags plays no part, or the pair would change under the hand.
            Err(_) => (
                scatter::most_joint_falls(&focus, Options::fitted(focus.rows()).corner, progress),
                Pick::MostJointFalls { pairs },
            ),
        };
        match places {
            Ok(places) => Ok(Self { panel: focus.select(&places)?, pick: Some(pick) }),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            // What rules out the whole matrix, such as one constant series, need not rule out the first two.
            Err(_) => first_two(),
        }
    }

    /// The two names, short enough for a sentence.
    pub fn names(&self) -> [String; 2] {
        [0, 1].map(|series| format::shortened(self.panel.name(series), 24))
    }

    /// Opens another page on this pair.
    pub fn link(&self, page: Page) -> Link {
        Link::to(page).of([self.panel.id(0), self.panel.id(1)])
    }

    /// A sentence to follow the evidence, with its leading space; empty for a selected pair.
    pub fn how_picked(&self) -> String {
        match self.pick {
            None => String::new(),
            Some(Pick::MostChanged { pairs }) => {
                format!(" Picked as the most changed of {} pairs.", format::count(pairs))
            }
            Some(Pick::MostJointFalls { pairs }) => {
                format!(" Picked from {} pairs for its joint falls.", format::count(pairs))
            }
        }
    }
}
