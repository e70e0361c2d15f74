//! The settings of the drill-down, and the rows that they compare.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::analysis::Estimator;
use crate::analysis::monitor::LONGEST_WINDOW;
use crate::analysis::rho::{self, DEFAULT_WINDOW, Measure, SHORTEN_OR_WIDEN, SHORTEST_WINDOW, require_width};
use crate::data::{Panel, Period, Stamp};
use crate::error::require_within;
use crate::setting::Setting::{self, At, Window};
use crate::setting::{WIDEN_DATES, naming};
use crate::stats::random::DEFAULT_SEED;
use crate::{Error, Result};

/// The values on one side. Their resampled ranks take about 700 bytes each.
pub(super) const MOST_VALUES: usize = 300_000;
/// However few the series, the counts of the resamples take about 7 kB a row.
const LONGEST_PERIOD: usize = 10_000;

/// The earlier and the later rows.
pub(super) type Sides = [Range<usize>; 2];

/// The settings of [`run`](super::run).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The rows on each side of the date, from 10 to 5,000.
    pub window: usize,
    /// The fewest series in a sub-portfolio; by default two fewer than the panel has, and at least 2.
    pub min_size: Option<usize>,
    /// The measure of a sub-portfolio.
    pub measure: Measure,
    /// β, the chance of any false finding among all sub-portfolios, from 0.0001 to 0.5.
    pub beta: f64,
    /// The version of rho.
    #[serde(skip)]
    pub estimator: Estimator,
    /// The seed of the resamples.
    #[serde(skip)]
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            window: DEFAULT_WINDOW,
            min_size: None,
            measure: Measure::default(),
            beta: 0.1,
            estimator: Estimator::default(),
            seed: DEFAULT_SEED,
        }
    }
}

impl Options {
    /// Options that suit the panel: a window of a quarter of the rows where there are fewer than 600, the pairwise
    /// measure beyond 15 series, and beyond 100 only the sub-portfolios that lack one series.
    pub fn fitted(rows: usize, series: usize) -> Self {
        let (window, min_size) = (rho::Options::fitted(rows).window, (series > 100).then(|| series - 1));
        Self { window, min_size, measure: Measure::suited_to(series), ..Self::default() }
    }

    pub(crate) fn smallest(&self, width: usize) -> usize {
        self.min_size.unwrap_or(width.saturating_sub(2).max(2))
    }

    /// Refuses options out of range, and a panel that is too short for any date.
    pub(crate) fn validate(&self, panel: &Panel) -> Result<()> {
        require_within(naming!("The window length " Window ""), self.window, SHORTEST_WINDOW..=LONGEST_WINDOW)?;
        self.validate_for(panel, 2 * self.window, SHORTEN_OR_WIDEN)
    }

    fn validate_for(&self, panel: &Panel, rows: usize, advice: &'static str) -> Result<()> {
        require_within(naming!("The level β " Beta ""), self.beta, 0.0001..=0.5)?;
        panel.require("The drill-down", rows, advice)?;
        require_width(panel)?;
        require_within(naming!("The smallest size " MinSize ""), self.smallest(panel.width()), 2..=panel.width())
    }

    /// The first row on or after `date`, if a whole window lies on each side of it.
    pub(crate) fn row_of(&self, panel: &Panel, date: Stamp) -> Result<usize> {
        self.validate(panel)?;
        let (row, first, last) = (panel.row_from(date), self.window, panel.rows() - self.window);
        if (first..=last).contains(&row) {
            return Ok(row);
        }
        Err(Error::InvalidOption(format!(
            "The drill-down needs {} rows on each side of {}. Pick a date {At} from {} to {}, or shorten the window {Window}.",
            self.window,
            date.readable(),
            panel.stamps()[first].readable(),
            panel.stamps()[last].readable()
        )))
    }

    /// The window before `row`, and the one from it on.
    pub(super) fn around(&self, row: usize) -> Sides {
        [row - self.window..row, row..row + self.window]
    }

    /// The rows of two periods, the earlier first. Of a period too long to resample, those nearest to the other.
    pub(super) fn sides_of(&self, panel: &Panel, periods: [Period; 2]) -> Result<Sides> {
        self.validate_for(panel, 2 * SHORTEST_WINDOW, WIDEN_DATES)?;
        let refuse =
            |cause: String| Err(Error::InvalidOption(format!("{cause}. Choose other periods {}.", Setting::Period)));
        let mut sides = periods.map(|period| period.rows(panel.stamps()));
        if let Some((period, rows)) = periods.iter().zip(&sides).find(|(_, rows)| rows.len() < SHORTEST_WINDOW) {
            let [held, needed] = [rows.len(), SHORTEST_WINDOW].map(|rows| panel.step().counted(rows));
            return refuse(format!(
                "The period {} holds {held} of the data, and the drill-down needs {needed}",
                period.readable()
            ));
        }
        sides.sort_by_key(|rows| rows.start);
        let [earlier, later] = sides;
        if later.start < earlier.end {
            let shared = panel.step().counted(earlier.end.min(later.end) - later.start);
            return refuse(format!("The periods overlap by {shared}, and the drill-down's test needs them apart"));
        }
        let longest = longest_period(panel);
        Ok([earlier.end - earlier.len().min(longest)..earlier.end, later.start..later.start + later.len().min(longest)])
    }
}

/// The most rows of a period whose resamples fit in memory.
pub(super) fn longest_period(panel: &Panel) -> usize {
    LONGEST_PERIOD.min(MOST_VALUES / panel.width())
}
