//! Value-at-Risk: the backtest of one portfolio, and the errors over random ones.

mod backtest;
mod finding;
mod portfolios;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use self::backtest::{backtest, notes};
pub use self::portfolios::portfolios;
use crate::analysis::var::{Backtest, Method, Model, Options, Portfolios};
use crate::chart::{Cell, Column, Dash, Ink, Shape, format};
use crate::data::{Panel, ValueKind};
use crate::pages::view::{Description, Tab};
use crate::pages::{Context, Figure, Verdict};
use crate::session::Page;
use crate::{Error, Progress, Result};

pub const VIEW: Description = Description {
    title: "Value-at-Risk",
    purpose: "Which way of forecasting losses held its level",
    manual: include_str!("../../../docs/value-at-risk.md"),
    tabs: &[
        Tab::new(Page::Backtest, "Backtest", backtest).answers(6, "What does it mean for Value-at-Risk?"),
        Tab::new(Page::Portfolios, "Random portfolios", portfolios),
    ],
};

/// A simulation with more work than this, about a second's, is first shown from fewer draws.
const WORK_WORTH_A_PREVIEW: f64 = 1e9;
const PREVIEW_DRAWS: usize = 1_000;

impl Method {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Lcp => "Adaptive copula",
            Self::Window => "Moving window",
            Self::RiskMetrics => "RiskMetrics",
        }
    }
}

fn in_a_sentence(method: Method) -> &'static str {
    match method {
        Method::Lcp => "the adaptive copula",
        Method::Window => "the moving window",
        Method::RiskMetrics => "RiskMetrics",
    }
}

fn look(method: Method) -> (Ink, Dash, Shape) {
    match method {
        Method::Lcp => (Ink::Primary, Dash::Solid, Shape::Cross),
        Method::Window => (Ink::Secondary, Dash::Dashed, Shape::Ring),
        Method::RiskMetrics => (Ink::Tertiary, Dash::Dotted, Shape::Down),
    }
}

/// The columns that name a row of results.
fn key_columns() -> [Column; 2] {
    [
        Column::new("Method", "How the next day's returns were forecast"),
        Column::new("Level", "α: the share of days on which the loss should exceed the VaR"),
    ]
}

fn key_cells(method: Method, level: f64) -> [Cell; 2] {
    [Cell::text(method.title()), Cell::Percent(level, 1)]
}

/// A backtest that has passed its checks, with equal weights until others are set.
pub struct Request<'a> {
    context: Context<'a>,
    returns: &'a Panel,
    options: Options,
    /// Builds the figure to show from fewer draws, while a long simulation runs.
    preview: Option<fn(&Self) -> Result<Figure>>,
}

impl<'a> Request<'a> {
    fn new(context: &Context<'a>) -> Result<Self> {
        let (data, settings) = (context.data()?, &context.settings.var);
        if data.kind == ValueKind::Pnl {
            return Err(Error::UnsuitableData(
                "The backtest needs prices or returns, and this data is P&L. Open prices or returns, or, if that is \
                 what the values are, say so in the Data view (--input)."
                    .into(),
            ));
        }
        let mut options = Options {
            draws: settings.draws,
            window: settings.window,
            portfolios: settings.portfolios,
            lcp: context.settings.lcp.options.over_paper(context.settings.seed),
            seed: context.settings.seed,
            ..Options::default()
        };
        if !options.levels.contains(&settings.level) {
            options.levels.push(settings.level);
        }
        options.require(&data.returns)?;
        Ok(Self { context: *context, returns: &data.returns, options, preview: None })
    }

    /// For the portfolio of these weights, in the order of the series, or else for that of the settings.
    pub fn weighted(context: &Context<'a>, weights: Option<Vec<f64>>) -> Result<Self> {
        let mut request = Self::new(context)?;
        let (returns, settings) = (request.returns, &context.settings.var);
        let saved = || (0..returns.width()).map(|place| settings.weight(returns.id(place))).collect();
        request.options.weights = Some(weights.unwrap_or_else(saved));
        request.options.shares(returns.width())?;
        Ok(request)
    }

    /// For the random portfolios.
    pub fn random(context: &Context<'a>) -> Result<Self> {
        let request = Self::new(context)?;
        request.options.require_affordable(request.returns, request.options.portfolios)?;
        Ok(request)
    }

    pub fn backtest(&self) -> Result<Arc<Backtest>> {
        let bytes = |backtest: &Backtest| backtest.dates.len() * (48 + 17 * backtest.results.len());
        let options = Options { portfolios: 0, ..self.options.clone() };
        self.simulated(&options, bytes, Model::backtest)
    }

    pub fn portfolios(&self) -> Result<Arc<Portfolios>> {
        let bytes = |all: &Portfolios| 8 * all.weights.len() * (self.returns.width() + all.results.len());
        self.simulated(&self.options, bytes, Model::portfolios)
    }

    fn simulated<T: Send + Sync + 'static>(
        &self,
        options: &Options,
        bytes: impl FnOnce(&T) -> usize,
        simulate: fn(&Model, &Options, &Progress) -> Result<T>,
    ) -> Result<Arc<T>> {
        let (context, returns, window) = (&self.context, self.returns, options.window);
        context.cached_sized(&(returns.digest(), options), bytes, || {
            self.show_preview()?;
            let procedure = crate::analysis::lcp::Procedure::new(&options.lcp, returns.width(), context.progress)?;
            let model_bytes = |_: &Model| 16 * returns.rows() * (returns.width() + 2);
            let fit = || Model::fit(returns, window, &procedure, context.progress);
            simulate(
                &*context.cached_sized(&(returns.digest(), window, &procedure), model_bytes, fit)?,
                options,
                context.progress,
            )
        })
    }

    fn show_preview(&self) -> Result<()> {
        let is_slow =
            self.options.work(self.returns, 0) > WORK_WORTH_A_PREVIEW && self.options.draws >= 4 * PREVIEW_DRAWS;
        if let Some(build) = self.preview.filter(|_| is_slow && self.context.early.is_some()) {
            let options = Options { draws: PREVIEW_DRAWS, ..self.options.clone() };
            let mut figure = build(&Self { options, preview: None, ..*self })?;
            figure.finding.verdict = Verdict::Described;
            figure.finding.headline = format!("A first look, from {} draws a day.", format::count(PREVIEW_DRAWS));
            self.context.show_early(|| figure);
        }
        Ok(())
    }
}
