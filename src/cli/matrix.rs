//! `comove matrix`.

use super::analysis::Analysis;
use super::option::set;
use super::output::Output;
use crate::Result;
use crate::analysis::matrix::{self, Correlation, Options};
use crate::data::Period;
use crate::pages::{self, Context};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// A period, both ends included; give two to compare them [default: all rows]
    #[arg(long, value_name = "FROM..TO")]
    period: Vec<Period>,
    #[arg(long, value_enum, help = format!("What the cells hold [default: {}]", format!("{:?}", Correlation::default()).to_lowercase()))]
    correlation: Option<Correlation>,
    #[arg(long, help = format!("The chance that any pair is marked where nothing changed [default: {}]", Options::default().alpha))]
    alpha: Option<f64>,
    #[arg(long, value_name = "N", help = format!("The bootstrap's draws [default: {}]", Options::default().resamples))]
    resamples: Option<usize>,
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        if !self.period.is_empty() {
            settings.selection.set_periods(self.period.clone());
        }
        set(&mut settings.matrix.correlation, self.correlation);
        set(&mut settings.matrix.alpha, self.alpha);
        set(&mut settings.matrix.resamples, self.resamples);
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let (data, options) = (context.data()?, pages::matrix::options(context.settings));
        let matrix = matrix::run(&data.residuals, &data.returns, &options, context.progress)?;
        let figure = pages::matrix::summary(context, &matrix)?;
        if output.wants_json() {
            return output.analysis(&matrix, &figure);
        }
        output.figure(&figure);
        Ok(())
    }
}
