//! The menu of a chart: its exports, and zooming without a mouse wheel.

use std::sync::Arc;

use eframe::egui::{Button, Ui};

use super::surroundings::Surroundings;
use super::zoom::Zoom;
use crate::app::command::{Command, Commands, Purpose};
use crate::app::saving::{ChartFormat, Export, Snapshot};
use crate::app::style;
use crate::chart::Chart;
use crate::chart::draw::Bounds;
use crate::chart::export::svg::Shown;
use crate::pages::Finding;

pub const NAVIGATION_HINT: &str = "Ctrl + scroll or right-drag to zoom";

/// The exports of a chart as it is shown, and of all the charts of its `row`, unzoomed, on one slide.
pub fn exports(ui: &mut Ui, shown: &Shown, row: &[Arc<Chart>], around: &Surroundings, commands: &mut Commands) {
    let mut entry = |ui: &mut Ui, label: &str, format: Option<ChartFormat>, charts: &dyn Fn() -> Vec<Shown>| {
        let button = ui.add_enabled(around.is_final, Button::new(label));
        if button.on_disabled_hover_text("The result is still being computed").clicked() {
            let finding = Finding { evidence: around.finding.under(None).1, ..around.finding.clone() };
            let snapshot = Arc::new(Snapshot { charts: charts(), palette: style::palette(ui), finding });
            commands.push(match format {
                Some(format) => Command::Choose(Purpose::Write(Export::Chart(snapshot, format))),
                None => Command::CopyChart(snapshot),
            });
        }
    };
    let (alone, together) = (|| vec![shown.clone()], || row.iter().cloned().map(Shown::whole).collect());
    entry(ui, "Copy as a picture", None, &alone);
    entry(ui, "Export as PNG…", Some(ChartFormat::Png), &alone);
    entry(ui, "Export as SVG…", Some(ChartFormat::Svg), &alone);
    entry(ui, "Export the numbers as CSV…", Some(ChartFormat::Csv), &alone);
    if row.len() > 1 {
        ui.separator();
        entry(ui, "Copy the whole row", None, &together);
        entry(ui, "Export the whole row as PNG…", Some(ChartFormat::Png), &together);
        entry(ui, "Export the whole row as SVG…", Some(ChartFormat::Svg), &together);
    }
}

pub fn moves(ui: &mut Ui, Bounds { x: [low, high], y }: Bounds, zoom: &Zoom) {
    let quarter = (high - low) / 4.0;
    let moves =
        [("Zoom in", [1.0, -1.0]), ("Zoom out", [-2.0, 2.0]), ("Move left", [-2.0, -2.0]), ("Move right", [2.0, 2.0])];
    for (label, [left, right]) in moves {
        if ui.add_enabled(left > right || zoom.is_zoomed(ui), Button::new(label)).clicked() {
            let x = [low + left * quarter, high + right * quarter];
            // A matrix stays square, and moves along its diagonal.
            zoom.set(ui, Bounds { x, y: if y == [low, high] { x } else { y } });
        }
    }
    ui.label(style::aside(format!("{NAVIGATION_HINT};\nShift + drag to pan")));
}
