//! The timeline on which periods are chosen: the regimes, over the rolling rho.

use std::ops::Range;

use super::words::ORDINALS;
use crate::analysis::matrix::SHORTEST_PERIOD;
use crate::analysis::regimes::{self, Change, Regime, Regimes};
use crate::analysis::rho;
use crate::chart::{Axis, Chart, Dash, Dot, Gesture, Ink, Layer, Link, Mark, Shape, Stretch};
use crate::data::{Panel, Period};
use crate::pages::{Context, monitor, words};
use crate::setting::WIDEN_DATES;
use crate::work::Work;
use crate::{Error, Progress, Result};

pub struct Timeline<'a> {
    context: Context<'a>,
    panel: &'a Panel,
    /// The rows of the rolling rho's window.
    window: usize,
    rolling: Vec<Layer>,
    regimes: Option<Regimes>,
    /// Whether the search for regimes is so long that the matrix should be shown first.
    pub awaits_regimes: bool,
    /// Why there are no regimes.
    pub note: Option<String>,
}

impl<'a> Timeline<'a> {
    pub fn new(context: &Context<'a>) -> Result<Self> {
        let (panel, focus) = (context.panel()?, context.focus()?);
        panel.require("The matrix", SHORTEST_PERIOD, WIDEN_DATES)?;
        let window = rho::Options::fitted(panel.rows()).window;
        let rolling = |panel: &Panel, name: String, ink, dash| -> Result<Layer> {
            let curves = rho::curves(panel, window, context.settings.estimator, context.progress)?;
            Ok(Layer::path(name, ink, dash, &panel.stamps()[window - 1..], curves.pairwise.iter().copied()))
        };
        let mut lines = vec![rolling(panel, format!("Last {}", panel.step().counted(window)), Ink::Muted, Dash::Thin)?];
        if focus.width() < panel.width() {
            lines.push(rolling(
                &focus,
                format!("Only {}", words::subject(context, &focus)),
                Ink::Tertiary,
                Dash::Solid,
            )?);
        }
        let mut timeline =
            Self { context: *context, panel, window, rolling: lines, regimes: None, awaits_regimes: false, note: None };
        let a_moment = Work::steps([1], 3e8);
        match timeline.search(&context.progress.with_budget(a_moment)) {
            Err(error) if error.is_heavy_work() => timeline.awaits_regimes = true,
            searched => timeline.take(searched)?,
        }
        Ok(timeline)
    }

    pub fn find_regimes(&mut self) -> Result<()> {
        self.take(self.search(self.context.progress))
    }

    fn search(&self, progress: &Progress) -> Result<Regimes> {
        regimes::run(self.panel, &monitor::regime_options(self.context.settings), progress)
    }

    fn take(&mut self, searched: Result<Regimes>) -> Result<()> {
        match searched {
            Ok(regimes) => self.regimes = Some(regimes),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(cause) => self.note = Some(format!("The timeline shows no regimes. {cause}")),
        }
        Ok(())
    }

    fn changes(&self) -> &[Change] {
        self.regimes.as_ref().map_or(&[], |found| &found.changes)
    }

    fn regimes(&self) -> &[Regime] {
        self.regimes.as_ref().map_or(&[], |found| &found.regimes)
    }

    /// Two periods of these rows, if both are long enough.
    fn periods_of(&self, rows: [Range<usize>; 2]) -> Option<[Period; 2]> {
        let are_long_enough = rows.iter().all(|rows| rows.len() >= SHORTEST_PERIOD);
        are_long_enough.then(|| rows.map(|rows| Period::of_rows(self.panel.stamps(), rows)))
    }

    /// While no period is selected: a window on each side of the selected date, or the regimes of the leading change.
    pub fn opening_periods(&self) -> Vec<Period> {
        let around = |row: usize| [row.saturating_sub(self.window)..row, row..self.panel.rows().min(row + self.window)];
        let at_date = self.context.settings.selection.date.map(|date| around(self.panel.row_from(date)));
        let leading = || Some(self.regimes.as_ref()?.leading()?.periods.map(|period| period.rows(self.panel.stamps())));
        at_date
            .and_then(|rows| self.periods_of(rows))
            .or_else(|| self.periods_of(leading()?))
            .map_or(Vec::new(), Vec::from)
    }

    pub fn are_regimes(&self, periods: &[Period]) -> bool {
        periods.iter().all(|&period| self.regimes().iter().any(|regime| regime.period == period))
    }

    /// A comparison to start from `period`: with the regime before it, as many rows beside it, or between its halves.
    pub fn comparison_with(&self, period: Period) -> Option<[Period; 2]> {
        let (rows, all) = (period.rows(self.panel.stamps()), self.panel.rows());
        let change = match rows.len() == all {
            true => self.regimes.as_ref().and_then(Regimes::leading),
            false => self.changes().iter().find(|change| change.periods.contains(&period)),
        };
        let (length, middle) = (rows.len(), rows.start.midpoint(rows.end));
        let choices = [
            [rows.start.saturating_sub(length)..rows.start, rows.clone()],
            [rows.clone(), rows.end..all.min(rows.end + length)],
            [rows.start..middle, middle..rows.end],
        ];
        change.map(|change| change.periods).or_else(|| choices.into_iter().find_map(|rows| self.periods_of(rows)))
    }

    pub fn chart(&self, periods: &[Period]) -> Chart {
        let span = |period: Period| [period.from.position(), period.to.position()];
        let brushes = periods
            .iter()
            .zip(if periods.len() == 2 { [Ink::Secondary, Ink::Primary] } else { [Ink::Primary; 2] })
            .zip(ORDINALS)
            .map(|((&period, ink), name)| {
                Layer::new(if periods.len() == 1 { "Period" } else { name }, ink, Mark::Brush(span(period)))
            });
        let stretch = |regime: &Regime| {
            // The nearer period snaps to the regime.
            let [from, to] = span(regime.period);
            let distance = |period: &Period| span(*period).map(|end| (end - from.midpoint(to)).abs()).into_iter().sum();
            let mut snapped = periods.to_vec();
            snapped.sort_by(|a, b| {
                (*b == regime.period).cmp(&(*a == regime.period)).then(f64::total_cmp(&distance(a), &distance(b)))
            });
            snapped[0] = regime.period;
            snapped.sort_by_key(|period| period.from);
            Stretch { span: [from, to], value: regime.rho, link: Link::default().over(snapped) }
        };
        let change = |change: &Change| Dot {
            at: [change.date.position(), change.before.midpoint(change.after)],
            stamp: Some(change.date),
            link: Some(Box::new(Link::default().over(change.periods))),
        };
        // They leave the legend to a selection's line, or it would take a second line from a low chart.
        let changes = Layer::dots("Change", Ink::Strong, Shape::Diamond, 3.2, self.changes().iter().map(change));
        let truth = self
            .context
            .truth()
            .map(|truth| Layer::line("Truth", Ink::Strong, Dash::Dashed, truth.pairwise_rho(self.panel)));
        let regroupings =
            self.context.truth().into_iter().flat_map(|truth| &truth.regroupings).map(|(date, _)| date.position());
        // Nobody watches a report being made, or can drag in it.
        let advice = match (self.context.early.is_some(), self.changes().is_empty()) {
            (false, _) => "",
            (true, true) => ". Drag a period",
            (true, false) => ". Drag a period, or click a regime or a change",
        };
        let rho = if self.panel.width() > 2 { "Average rho" } else { "Rho" };
        Chart::new(
            format!("{rho} through time{advice}"),
            Axis { label: String::new(), ..Axis::time(self.panel.stamps()) },
            Axis::linear("Rho"),
        )
        .layers(brushes)
        .layers(self.rolling.iter().cloned())
        .layers(truth)
        .layer(Layer::verticals("Truth", Ink::Strong, Dash::Dashed, regroupings))
        .layer(Layer::new("Regime", Ink::Strong, Mark::Stretches(self.regimes().iter().map(stretch).collect())))
        .layer(Layer { in_legend: self.rolling.len() == 1, ..changes })
        .gesture(Gesture::DragPeriods { shortest: SHORTEST_PERIOD })
    }
}
