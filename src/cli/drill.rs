//! `comove drill`.

use serde::Serialize;

use super::{Analysis, Output, set};
use crate::analysis::drill::{Options, SeriesChange, SubPortfolio, Verdict};
use crate::analysis::rho::Measure;
use crate::data::{Period, Stamp};
use crate::pages::Context;
use crate::pages::drill;
use crate::session::Settings;
use crate::{Error, Result};

#[derive(clap::Args)]
pub struct Args {
    /// The first date of the later window, or a row number [default: the largest pairwise break, or with --fitted
    /// the leading change of regime]
    #[arg(long, value_name = "DATE")]
    at: Option<Stamp>,
    /// Given twice: two periods of any lengths to compare, in place of the windows around a date
    #[arg(long, value_name = "FROM..TO", conflicts_with_all = ["at", "window"])]
    period: Vec<Period>,
    /// The fewest series in a sub-portfolio [default: all but two]
    #[arg(long, value_name = "N")]
    min_size: Option<usize>,
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The rows on each side of the date [default: {}]", Options::default().window))]
    window: Option<usize>,
    /// The measure of a sub-portfolio [default: multivariate, or pairwise beyond 15 series]
    #[arg(long, value_enum)]
    measure: Option<Measure>,
    #[arg(long)]
    #[arg(help = format!("The chance of any false finding among all sub-portfolios [default: {}]", Options::default().beta))]
    beta: Option<f64>,
    /// How many of the most changed sub-portfolios the JSON lists
    #[arg(long, value_name = "N", default_value_t = 100)]
    top: usize,
}

#[derive(Serialize)]
struct Fields<'a> {
    date: Stamp,
    periods: [Period; 2],
    verdict: Verdict,
    chance_p: Option<f64>,
    /// The series that drive a change that was found. `series` and `rejected` take the date as given.
    drivers: Vec<&'a str>,
    tested: usize,
    critical: f64,
    rejected: bool,
    significant: usize,
    bootstrap_critical: f64,
    max_statistic: f64,
    series: Vec<Series<'a>>,
    leading_pair: [&'a str; 2],
    subsets: Vec<Subset<'a>>,
}

#[derive(Serialize)]
struct Series<'a> {
    column: &'a str,
    #[serde(flatten)]
    change: &'a SeriesChange,
}

#[derive(Serialize)]
struct Subset<'a> {
    columns: Vec<&'a str>,
    before: f64,
    after: f64,
    statistic: f64,
    p_value: f64,
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        match (self.at, self.period.len()) {
            (None, 0) => {}
            (None, 2) => settings.selection.set_periods(self.period.clone()),
            (None, given) => {
                return Err(Error::InvalidOption(format!(
                    "The drill-down compares two periods (--period), not {given}."
                )));
            }
            (date, _) => settings.selection.set_date(date),
        }
        set(&mut settings.drill.min_size, self.min_size.map(Some));
        set(&mut settings.drill.window, self.window.map(Some));
        set(&mut settings.drill.measure, self.measure.map(Some));
        set(&mut settings.drill.beta, self.beta);
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let panel = context.panel()?;
        // A click near the edge is moved to the nearest date that works, but a typed date is meant exactly.
        if let Some(date) = self.at {
            drill::options(context.settings, panel.rows(), panel.width()).row_of(panel, date)?;
        }
        let figure = drill::ranking(context)?;
        if !output.wants_json() {
            output.figure(&figure);
            return Ok(());
        }
        let examined = drill::Examined::new(context)?.found;
        let found = &examined.tests;
        let subset = |SubPortfolio { series, before, after, statistic, p_value }| Subset {
            columns: series.into_iter().map(|place| panel.name(place)).collect(),
            before,
            after,
            statistic,
            p_value,
        };
        let fields = Fields {
            date: found.date,
            periods: found.periods,
            verdict: examined.verdict,
            chance_p: examined.chance_p,
            drivers: (0..panel.width())
                .filter(|&place| examined.drives(place))
                .map(|place| panel.name(place))
                .collect(),
            tested: found.tested,
            critical: found.critical,
            rejected: found.significant > 0,
            significant: found.significant,
            bootstrap_critical: found.bootstrap_critical,
            max_statistic: found.max_statistic,
            series: panel.names().zip(&found.series).map(|(column, change)| Series { column, change }).collect(),
            leading_pair: found.leading_pair.series.map(|place| panel.name(place)),
            subsets: found.ranked().take(self.top).map(subset).collect(),
        };
        output.analysis(&fields, &figure)
    }
}
