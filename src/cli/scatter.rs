//! `comove scatter`.

use serde::Serialize;

use super::output::Output;
use super::{Analysis, set};
use crate::Result;
use crate::analysis::families::Fit;
use crate::analysis::scatter::CornerCount;
use crate::data::Stamp;
use crate::pages::Context;
use crate::pages::scatter::{self, Comparison, Period, Scale};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// The scale on which the corners are cut [default: normal-scores]
    #[arg(long, value_enum)]
    scale: Option<Scale>,
    /// The share of each series that counts as extreme at either end [default: 0.05]
    #[arg(long, value_name = "SHARE")]
    corner: Option<f64>,
    /// Give rho before this date and from it on
    #[arg(long, value_name = "DATE")]
    at: Option<Stamp>,
    /// Take only one window of rows on each side of the date
    #[arg(long)]
    near: bool,
    /// Give rho of one window, placed from 0 (the first rows) to 1 (the last)
    #[arg(long, value_name = "PLACE", conflicts_with = "at")]
    playhead: Option<f64>,
    /// The rows of that window [default: 150]
    #[arg(long, value_name = "ROWS")]
    window: Option<usize>,
}

#[derive(Serialize)]
struct Fields<'a> {
    pair: Vec<&'a str>,
    correlation: f64,
    nu: f64,
    corners: &'a [CornerCount],
    periods: Vec<&'a Period>,
    families: &'a [Fit],
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        let scatter = &mut settings.scatter;
        set(&mut scatter.scale, self.scale);
        set(&mut scatter.corner, self.corner);
        set(&mut scatter.window, self.window);
        set(&mut scatter.playhead, self.playhead.map(Some));
        scatter.near_date_only |= self.near;
        if self.at.is_some() {
            (settings.selection.date, scatter.split_at_date, scatter.playhead) = (self.at, true, None);
        }
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        if !output.wants_json() {
            output.figure(&scatter::clouds(context)?);
            output.figure(&scatter::families(context)?);
            return Ok(());
        }
        let comparison = Comparison::new(context)?;
        let fields = Fields {
            pair: comparison.pair.names().collect(),
            correlation: comparison.models.correlation,
            nu: comparison.models.nu,
            corners: &comparison.corners,
            periods: comparison.highlight.periods(),
            families: &scatter::fits(context)?,
        };
        output.object(&fields, comparison.notes(context))
    }
}
