//! The files that the window writes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::ColorImage;

use super::document::file_name;
use crate::chart::Table;
use crate::chart::export::csv::{self, Dialect};
use crate::chart::export::{png, pptx, svg};
use crate::chart::theme::Palette;
use crate::data;
use crate::pages::report::{Report, html};
use crate::pages::{Context, Finding, story};
use crate::session::Cache;
use crate::session::workspace::{self, Workspace, atomic};
use crate::{Progress, Result};

#[derive(Clone)]
pub enum Export {
    Workspace,
    Report,
    Story,
    Chart(Arc<Snapshot>, ChartFormat),
    /// With the order of its rows, if it is sorted.
    Table(Table, Option<Arc<[usize]>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChartFormat {
    Png,
    Svg,
    Csv,
}

/// One chart, or several side by side, as they were on the screen when the user asked for them.
pub struct Snapshot {
    pub charts: Vec<svg::Shown>,
    pub palette: &'static Palette,
    pub finding: Finding,
}

/// What an export may need of the open document.
pub struct Material {
    pub title: String,
    pub workspace: Workspace,
    pub cache: Arc<Cache>,
    pub has_decimal_comma: bool,
}

impl Export {
    pub fn extension(&self) -> &'static str {
        match self {
            Self::Workspace => workspace::EXTENSION,
            Self::Report => "html",
            Self::Story => "pptx",
            Self::Chart(_, ChartFormat::Png) => "png",
            Self::Chart(_, ChartFormat::Svg) => "svg",
            Self::Chart(_, ChartFormat::Csv) | Self::Table(..) => "csv",
        }
    }

    /// The heading of its dialog.
    pub fn action(&self) -> &'static str {
        match self {
            Self::Workspace => "Save the workspace",
            Self::Report => "Export the report",
            Self::Story => "Export the story",
            Self::Chart(..) => "Export the chart",
            Self::Table(..) => "Export the table",
        }
    }

    pub fn suggested_name(&self, document_title: &str) -> String {
        let title = match self {
            Self::Workspace | Self::Story => document_title,
            Self::Report => &format!("{document_title} report"),
            Self::Chart(snapshot, _) => &snapshot.picture().title(),
            Self::Table(table, _) => &table.title,
        };
        file_name(title, self.extension())
    }

    /// The path, with this export's extension if it has none.
    pub fn with_extension(&self, path: PathBuf) -> PathBuf {
        if path.extension().is_some() || path.is_dir() { path } else { path.with_extension(self.extension()) }
    }

    pub fn write(&self, path: &Path, material: &Material, progress: &Progress) -> Result<()> {
        let (progress, dialect) =
            (&progress.remembering(material.cache.clone()), Dialect::of_file(material.has_decimal_comma));
        let bytes = match self {
            Self::Workspace => return material.workspace.save(path),
            Self::Report => report(material, progress)?.into_bytes(),
            // Each slide was pinned to be shown, and the export can be cancelled.
            Self::Story => pptx::write(&story::deck(&material.workspace, &progress.forced())?)?,
            Self::Chart(snapshot, ChartFormat::Png) => {
                png::encoded(&png::pixels(&snapshot.picture(), png::SLIDE_WIDTH)?)?
            }
            Self::Chart(snapshot, ChartFormat::Svg) => svg::write(&snapshot.picture()).into_bytes(),
            Self::Chart(snapshot, ChartFormat::Csv) => csv::of_chart(&snapshot.charts[0].chart, dialect)?,
            Self::Table(table, order) => rows_as_text(table, order.as_deref(), dialect, progress)?,
        };
        progress.check()?;
        atomic::write(path, &bytes)
    }
}

impl Snapshot {
    fn picture(&self) -> svg::Picture<'_> {
        let Finding { headline, evidence, .. } = &self.finding;
        svg::Picture { charts: &self.charts, palette: self.palette, size: svg::SLIDE, headline, evidence }
    }

    pub fn image(&self) -> Result<ColorImage> {
        let pixels = png::pixels(&self.picture(), png::SLIDE_WIDTH)?;
        Ok(ColorImage::from_rgba_premultiplied([pixels.width() as usize, pixels.height() as usize], pixels.data()))
    }
}

pub fn rows_as_text(table: &Table, order: Option<&[usize]>, dialect: Dialect, progress: &Progress) -> Result<Vec<u8>> {
    let rows = (0..table.rows.count()).map(|place| order.map_or(place, |order| order[place]));
    csv::of_table(table, rows, dialect, progress)
}

fn report(material: &Material, progress: &Progress) -> Result<String> {
    let Workspace { dataset, settings, .. } = &material.workspace;
    let prepared = data::prepare(dataset, &settings.preparation, progress).map(Arc::new);
    let context = Context { prepared: &prepared, settings, progress, early: None };
    Ok(html::write(&Report::compute(&material.title, &context)?))
}
