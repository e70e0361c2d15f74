//! `comove scatter`.

use serde::Serialize;

use super::option::name_of;
use super::output::Output;
use super::{Analysis, set};
use crate::Result;
use crate::analysis::families::{self, Fit};
use crate::analysis::scatter::{CornerCount, Options, Scale, Stretch};
use crate::data::{Period, Stamp};
use crate::pages::Context;
use crate::pages::scatter::{self, Scene};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    #[arg(long, value_enum)]
    #[arg(help = format!("The scale on which the corners are cut [default: {}]", name_of(Scale::default())))]
    scale: Option<Scale>,
    #[arg(long, value_name = "SHARE")]
    #[arg(help = format!("The share of each series that counts as extreme at either end [default: {}]", Options::default().corner))]
    corner: Option<f64>,
    /// Give rho before this date and from it on
    #[arg(long, value_name = "DATE")]
    at: Option<Stamp>,
    /// Give rho of this period; given twice, of both
    #[arg(long, value_name = "FROM..TO", conflicts_with_all = ["at", "playhead"])]
    period: Vec<Period>,
    /// Take only one window of rows on each side of the date
    #[arg(long)]
    near: bool,
    /// Give rho of one window, placed from 0 (the first rows) to 1 (the last)
    #[arg(long, value_name = "PLACE", conflicts_with = "at")]
    playhead: Option<f64>,
    #[arg(long, value_name = "ROWS")]
    #[arg(help = format!("The rows of that window [default: {}]", Options::default().window))]
    window: Option<usize>,
}

#[derive(Serialize)]
struct Fields<'a> {
    pair: Vec<&'a str>,
    correlation: f64,
    nu: f64,
    corners: &'a [CornerCount],
    periods: Vec<&'a Stretch>,
    families: &'a [Fit],
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        let scatter = &mut settings.scatter;
        set(&mut scatter.scale, self.scale);
        set(&mut scatter.corner, self.corner.map(Some));
        set(&mut scatter.window, self.window.map(Some));
        set(&mut scatter.playhead, self.playhead.map(Some));
        scatter.near_date_only |= self.near;
        if self.period.len() > 2 {
            return Err(crate::Error::InvalidOption("The scatter takes at most two periods (--period).".to_owned()));
        }
        if self.at.is_some() || !self.period.is_empty() {
            (scatter.split_at_date, scatter.playhead) = (true, None);
            settings.selection.set_periods(self.period.clone());
            set(&mut settings.selection.date, self.at.map(Some));
        }
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        if !output.wants_json() {
            output.figure(&scatter::clouds(context)?);
            output.figure(&scatter::families(context)?);
            return Ok(());
        }
        let Scene { pair, comparison, highlight, .. } = &Scene::new(context)?;
        let fields = Fields {
            pair: pair.panel.names().collect(),
            correlation: comparison.models.correlation,
            nu: comparison.models.nu,
            corners: &comparison.corners,
            periods: highlight.stretches(),
            families: &families::run(&pair.panel, &families::Options::default(), context.progress)?,
        };
        output.analysis(&fields, &scatter::clouds(context)?)
    }
}
