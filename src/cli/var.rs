//! `comove var`.

use serde::Serialize;

use super::analysis::Analysis;
use super::lcp::Grid;
use super::option::set;
use super::output::Output;
use crate::Result;
use crate::analysis::var::{self, Backtest, Hold, Method, Options, Portfolios};
use crate::pages::{self, Context};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// What is held of each series, in their order and on any scale; negative if short [default: equal]
    #[arg(long, value_name = "W,W", value_delimiter = ',', allow_hyphen_values = true)]
    weights: Option<Vec<f64>>,
    #[arg(long, value_enum, help = format!("What the weights are [default: {}]", format!("{:?}", Hold::default()).to_lowercase()))]
    hold: Option<Hold>,
    /// The methods to report; historical alone needs no draws [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_enum)]
    methods: Option<Vec<Method>>,
    #[arg(long, visible_alias = "alpha", value_name = "ALPHA")]
    #[arg(help = format!("The level of the finding; {:?} are always computed [default: {}]", Options::default().levels, Options::default().levels[0]))]
    level: Option<f64>,
    #[arg(long, value_name = "N", help = format!("The draws of each day and simulated method [default: {}]", Options::default().draws))]
    draws: Option<usize>,
    #[arg(long, value_name = "ROWS")]
    #[arg(help = format!("The rows behind each forecast [default: {}, or half of the rows if fitted]", Options::default().window))]
    window: Option<usize>,
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The random portfolios behind A_W and D_W; 0 leaves them out [default: {}]", Options::default().portfolios))]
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
        set(&mut settings.var.window, self.window.map(Some));
        set(&mut settings.var.hold, self.hold);
        set(&mut settings.var.portfolios, self.portfolios.filter(|&count| count > 0));
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let (data, mut options) = (context.data()?, pages::var::options(context)?);
        set(&mut options.weights, self.weights.clone().map(Some));
        set(&mut options.methods, self.methods.clone());
        let backtest = var::run(&data.returns, &options, context.progress)?;
        let random = (self.portfolios != Some(0)).then(|| var::portfolios(&data.returns, &options, context.progress));
        let (random, mut figure) = (random.transpose()?, pages::var::backtest::figure(context, &backtest)?);
        figure.notes.retain(|note| !data.notes.contains(note));
        if output.wants_json() {
            return output.analysis(&Fields { backtest: &backtest, portfolios: random.as_ref() }, &figure);
        }
        output.figure(&figure);
        if let Some(random) = random {
            let mut figure = pages::var::portfolios::figure(context, &random)?;
            // The last table has a row for each portfolio, too many for a short read-out.
            figure.rows.pop();
            output.figure(&figure);
        }
        Ok(())
    }
}
