//! `comove var`.

use serde::Serialize;

use super::lcp::Grid;
use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::var::{Backtest, Portfolios};
use crate::pages::Context;
use crate::pages::var::{self, Request};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// The value held in each series, in their order and on any scale; negative if short [default: equal]
    #[arg(long, value_name = "W,W", value_delimiter = ',', allow_hyphen_values = true)]
    weights: Option<Vec<f64>>,
    /// The level that the finding judges; 0.05 and 0.01 are always computed too [default: 0.05]
    #[arg(long, visible_alias = "alpha", value_name = "ALPHA")]
    level: Option<f64>,
    /// The draws of each day and method [default: 10000]
    #[arg(long, value_name = "N")]
    draws: Option<usize>,
    /// The rows before each day that give its ranks and margins [default: 250]
    #[arg(long, value_name = "ROWS")]
    window: Option<usize>,
    /// The random portfolios behind A_W and D_W; 0 leaves them out [default: 100]
    #[arg(long, value_name = "N")]
    portfolios: Option<usize>,
    #[command(flatten)]
    grid: Grid,
}

#[derive(Serialize)]
struct Fields<'a> {
    #[serde(flatten)]
    backtest: &'a Backtest,
    portfolios: Option<&'a Portfolios>,
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        self.grid.configure(&mut settings.lcp.options);
        set(&mut settings.var.level, self.level);
        set(&mut settings.var.draws, self.draws);
        set(&mut settings.var.window, self.window);
        set(&mut settings.var.portfolios, self.portfolios.filter(|&count| count > 0));
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let chosen = Request::weighted(context, self.weights.clone())?;
        let random = (self.portfolios != Some(0)).then(|| Request::random(context)).transpose()?;
        if output.wants_json() {
            let (backtest, portfolios) = (chosen.backtest()?, random.map(|random| random.portfolios()).transpose()?);
            let fields = Fields { backtest: &backtest, portfolios: portfolios.as_deref() };
            let (mut notes, said) = (var::notes(&backtest, context.settings.var.level), &context.data()?.notes);
            notes.retain(|note| !said.contains(note));
            return output.object(&fields, notes);
        }
        output.figure(&chosen.backtest_figure()?);
        if let Some(random) = random {
            let mut figure = random.portfolios_figure()?;
            // The last table has a row for each portfolio, too many for a short read-out.
            figure.rows.pop();
            output.figure(&figure);
        }
        Ok(())
    }
}
