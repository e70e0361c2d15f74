//! `comove data`.

use serde::{Serialize, Serializer};

use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::diagnostics::{Diagnostics, KurtosisDifference, Options};
use crate::data::{Panel, Stamp, Standardizing, ValueKind};
use crate::pages::Context;
use crate::pages::data as page;
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    #[arg(long, value_name = "N", help = format!("The lags of the Ljung-Box test [default: {}]", Options::default().ljung_box_lags))]
    ljung_box_lags: Option<usize>,
    #[arg(long, value_name = "N", help = format!("The lags of the ARCH-LM test [default: {}]", Options::default().arch_lags))]
    arch_lags: Option<usize>,
    /// Also compare the kurtosis of every pair, by bootstrap
    #[arg(long)]
    pairs: bool,
    #[arg(long, value_name = "N", help = format!("The bootstrap samples for --pairs [default: {}]", Options::default().resamples))]
    resamples: Option<usize>,
    #[arg(long, value_name = "LEVEL", help = format!("The confidence of the intervals for --pairs [default: {}]", Options::default().confidence))]
    confidence: Option<f64>,
}

#[derive(Serialize)]
struct Fields<'a> {
    input: ValueKind,
    standardize: Standardizing,
    dates: &'a [Stamp],
    #[serde(serialize_with = "by_row")]
    values: &'a Panel,
    diagnostics: &'a [Diagnostics],
    #[serde(skip_serializing_if = "Option::is_none")]
    kurtosis_pairs: Option<Vec<Pair<'a>>>,
}

#[derive(Serialize)]
struct Pair<'a> {
    columns: [&'a str; 2],
    #[serde(flatten)]
    interval: &'a KurtosisDifference,
}

impl<'a> Pair<'a> {
    fn new(panel: &'a Panel, interval: &'a KurtosisDifference) -> Self {
        Self { columns: interval.pair.map(|place| panel.name(place)), interval }
    }
}

fn by_row<S: Serializer>(panel: &&Panel, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq((0..panel.rows()).map(|row| panel.columns().map(|values| values[row]).collect::<Vec<_>>()))
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        let options = &mut settings.data.diagnostics;
        set(&mut options.ljung_box_lags, self.ljung_box_lags);
        set(&mut options.arch_lags, self.arch_lags);
        set(&mut options.resamples, self.resamples);
        set(&mut options.confidence, self.confidence);
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        if !output.wants_json() {
            output.figure(&page::series(context)?);
            output.figure(&if self.pairs {
                page::diagnostics(context)?
            } else {
                page::diagnostics_of_series(context)?
            });
            return Ok(());
        }
        let (data, panel) = (context.data()?, context.panel()?);
        let pairs = self.pairs.then(|| page::kurtosis_pairs(context)).transpose()?;
        let diagnostics = page::diagnosed(context)?;
        let fields = Fields {
            input: data.kind,
            standardize: data.standardizing,
            dates: panel.stamps(),
            values: panel,
            diagnostics: &diagnostics,
            kurtosis_pairs: pairs
                .as_ref()
                .map(|pairs| pairs.iter().map(|interval| Pair::new(panel, interval)).collect()),
        };
        output.analysis(&fields, &page::independence(data, &diagnostics))
    }
}
