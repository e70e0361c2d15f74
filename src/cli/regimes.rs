//! `comove regimes`.

use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::regimes::{self, Options};
use crate::pages::{Context, monitor};
use crate::session::{Defaults, Settings};

#[derive(clap::Args)]
pub struct Args {
    #[arg(long, help = format!("The chance of finding any change where there is none [default: {}]", Options::default().alpha))]
    alpha: Option<f64>,
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The shuffles behind a chance p-value [default: {}]", Options::default().shuffles))]
    shuffles: Option<usize>,
    #[arg(long, value_name = "ROWS")]
    #[arg(help = format!("The fewest rows in a regime [default: {}]", Options::default().shortest))]
    shortest: Option<usize>,
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        let options = &mut settings.monitor.regimes;
        set(&mut options.alpha, self.alpha);
        set(&mut options.shuffles, self.shuffles);
        set(&mut options.shortest, self.shortest);
        Ok(())
    }

    fn defaults(&self) -> Defaults {
        Defaults::Fitted
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        // The page makes do with the curve where the search is refused, but this command would be empty.
        let found = regimes::run(context.panel()?, &monitor::regime_options(context.settings), context.progress)?;
        let figure = monitor::regimes(context)?;
        if output.wants_json() {
            return output.analysis(&found, &figure);
        }
        output.figure(&figure);
        Ok(())
    }
}
