//! `comove drill`.

use serde::Serialize;

use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::drill::{SeriesChange, SubPortfolio};
use crate::analysis::rho::Measure;
use crate::data::Stamp;
use crate::pages::Context;
use crate::pages::drill;
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// The first date of the later window, or a row number [default: the largest pairwise break]
    #[arg(long, value_name = "DATE")]
    at: Option<Stamp>,
    /// The fewest series in a sub-portfolio [default: all but two]
    #[arg(long, value_name = "N")]
    min_size: Option<usize>,
    /// The rows on each side of the date [default: 150]
    #[arg(long, value_name = "N")]
    window: Option<usize>,
    /// The measure of a sub-portfolio [default: multivariate, or pairwise beyond 15 series]
    #[arg(long, value_enum)]
    measure: Option<Measure>,
    /// The chance of any false finding among all sub-portfolios [default: 0.1]
    #[arg(long)]
    beta: Option<f64>,
    /// How many of the most changed sub-portfolios the JSON lists
    #[arg(long, value_name = "N", default_value_t = 100)]
    top: usize,
}

#[derive(Serialize)]
struct Fields<'a> {
    date: Stamp,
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
        set(&mut settings.selection.date, self.at.map(Some));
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
            drill::options(context.settings, panel.width()).row_of(panel, date)?;
        }
        if !output.wants_json() {
            output.figure(&drill::ranking(context)?);
            return Ok(());
        }
        let examined = drill::examine(context)?;
        let found = &examined.found;
        let subset = |SubPortfolio { series, before, after, statistic, p_value }| Subset {
            columns: series.into_iter().map(|place| panel.name(place)).collect(),
            before,
            after,
            statistic,
            p_value,
        };
        let fields = Fields {
            date: found.date,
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
        output.object(&fields, examined.notes(panel))
    }
}
