//! A chart in the window: egui_plot pans and zooms it, and the pointer reads values and follows links.

use std::ops::RangeInclusive;
use std::sync::Arc;

use eframe::egui::{
    self, Color32, CursorIcon, PointerButton, Pos2, Rect, Response, Role, Shape, Stroke, Ui, WidgetInfo, vec2,
};
use egui_plot::{Plot, PlotBounds, PlotGeometry, PlotItem, PlotItemBase, PlotTransform};

use super::canvas::{Canvas, Request};
use super::chart_menu::{self, NAVIGATION_HINT};
use super::surroundings::Surroundings;
use super::zoom::Zoom;
use super::{dendrogram, paint, periods};
use crate::app::command::{Command, Commands};
use crate::app::style::{self, colour};
use crate::chart::draw::{self, Bounds, Detail, Frame, Projection};
use crate::chart::export::svg::Shown;
use crate::chart::{Chart, Gesture, Link};

/// The charts that stand side by side, the one being drawn included.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub charts: &'a [Arc<Chart>],
    /// All leave room for it, so that their plotting areas line up.
    pub tallest_legend: f32,
}

/// Draws a chart that only shows, filling `ui`.
pub fn show_still(ui: &mut Ui, chart: &Arc<Chart>, serial: u64) {
    super::remembering(ui, ui.scope_id(), |ui, canvas: &mut Canvas| {
        let request = Request { serial, bounds: canvas.whole(chart, serial), detail: Detail::Card, least_legend: 0.0 };
        if let Some(marks) = canvas.paint(ui, chart, request) {
            ui.painter_at(marks.plot).extend(marks.shapes);
        }
    });
}

/// Draws an interactive chart, filling `ui`.
pub fn show(ui: &mut Ui, chart: &Arc<Chart>, row: Row, around: &Surroundings, commands: &mut Commands) {
    let (id, outer, least_legend) = (ui.scope_id(), ui.max_rect(), row.tallest_legend);
    super::remembering(ui, id, |ui, canvas: &mut Canvas| {
        let zoom = Zoom::of(chart, canvas.whole(chart, around.serial));
        let bounds = zoom.bounds(ui);
        let marks =
            canvas.paint(ui, chart, Request { serial: around.serial, bounds, detail: Detail::Full, least_legend });
        let area = Frame::plot(chart, bounds, paint::area(outer), Detail::Full, least_legend);
        let projection = Projection { chart, bounds, area };
        let shapes = marks.map(|marks| marks.shapes).unwrap_or_default();
        let response = super::within(ui, paint::rect(area), "plot", |ui| plot(ui, &projection, shapes, &zoom));
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("Chart: {}", chart.title)));
        react(ui, &response, &projection, around, commands);
        dendrogram::react(ui, &projection, outer, commands);
        super::corner_menu(ui, outer, format!("Export or zoom {}", chart.title), |ui| {
            chart_menu::exports(ui, &Shown { chart: Arc::clone(chart), bounds }, row.charts, around, commands);
            ui.separator();
            chart_menu::moves(ui, bounds, &zoom);
        });
        if zoom.is_zoomed(ui) {
            let corner =
                Rect::from_min_size(response.rect.right_top() + vec2(-96.0, 4.0), vec2(92.0, style::CONTROL_HEIGHT));
            if super::within(ui, corner, "reset", |ui| ui.button("Reset zoom")).clicked() {
                zoom.reset(ui);
            }
        }
    });
}

fn plot(ui: &mut Ui, projection: &Projection, shapes: Vec<Shape>, zoom: &Zoom) -> Response {
    let (chart, Bounds { x, y }) = (projection.chart, projection.bounds);
    // Zooming into a stretch of time keeps the whole range of values in sight.
    let axes = [true, !chart.x.scale.is_time()];
    let drag_is_taken =
        matches!(chart.gesture, Some(Gesture::Drag { .. } | Gesture::PickDates | Gesture::DragPeriods { .. }))
            && !ui.input(|input| input.modifiers.shift);
    let shown = Plot::new("plot")
        .min_size(vec2(1.0, 1.0))
        .show_axes(false)
        .show_grid(false)
        .show_background(false)
        .show_x(false)
        .show_y(false)
        .invert_y(chart.y.scale.has_categories())
        .allow_scroll(false)
        .allow_zoom(axes)
        .allow_drag(axes.map(|free| free && !drag_is_taken))
        .show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([x[0], y[0]], [x[1], y[1]]));
            plot.add(Marks { base: PlotItemBase::new(String::new()), shapes });
        });
    let ([left, bottom], [right, top]) = (shown.transform.bounds().min(), shown.transform.bounds().max());
    let moved = Bounds { x: [left, right], y: if axes[1] { [bottom, top] } else { y } };
    if shown.response.double_clicked() {
        zoom.reset(ui);
    } else if moved != projection.bounds
        && (shown.response.contains_pointer() || shown.response.dragged() || shown.response.drag_stopped())
    {
        zoom.set(ui, moved);
    }
    shown.response
}

fn react(ui: &Ui, response: &Response, projection: &Projection, around: &Surroundings, commands: &mut Commands) {
    let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { return };
    let pointer = response.rect.clamp(pointer);
    let x_at = |point: Pos2| projection.value_at(point.into())[0];
    let is_steering = response.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.shift);
    let probe = if response.dragged() { None } else { draw::probe(projection, pointer.into()) };
    let link = probe.as_ref().and_then(|probe| probe.link.clone()).or_else(|| match projection.chart.gesture? {
        Gesture::PickDate(page) => Some(Link::to(page).at(around.stamp_near(x_at(pointer))?)),
        _ => None,
    });
    let hint = match (&link, projection.chart.gesture) {
        (Some(_), Some(Gesture::DragPeriods { .. })) => "Click to select, or drag a period".to_owned(),
        (None, Some(Gesture::DragPeriods { .. })) => "Drag a period or its edge".to_owned(),
        (Some(link), _) => link
            .page
            .map(crate::session::Page::from)
            .filter(|&page| page != around.page)
            .map_or("Click to select".into(), |page| format!("Click to open {}", page.full_title())),
        (None, Some(Gesture::Drag { hint })) => hint.to_owned(),
        (None, Some(Gesture::PickDates)) => "Drag to choose the dates".to_owned(),
        _ => String::new(),
    };
    match (link, projection.chart.gesture) {
        (Some(link), _) if response.clicked() => commands.push(Command::Follow(link)),
        (_, Some(Gesture::Drag { .. })) if is_steering || response.clicked() => {
            commands.push(Command::Adjust(x_at(pointer)))
        }
        (_, Some(Gesture::PickDates)) if is_steering => {
            let start = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
            commands.push(Command::NarrowDates([x_at(start), x_at(pointer)]));
        }
        (_, Some(Gesture::DragPeriods { shortest })) if is_steering || !response.dragged() => {
            periods::react(ui, response, projection, around.stamps, shortest, commands)
        }
        (Some(_), _) => ui.set_cursor_icon(CursorIcon::PointingHand),
        (None, Some(_)) => ui.set_cursor_icon(CursorIcon::ResizeHorizontal),
        (None, None) => {}
    }
    if let Some(probe) = probe {
        read_out(ui, response, &probe, &hint);
    }
}

fn read_out(ui: &Ui, response: &Response, probe: &draw::Probe, hint: &str) {
    let palette = style::palette(ui);
    for (at, ink) in probe.readings.iter().filter_map(|reading| Some((reading.at?, reading.ink))) {
        ui.painter_at(response.rect).circle(
            at.into(),
            3.5,
            colour(palette.canvas),
            Stroke::new(2.0, colour(palette.ink(ink))),
        );
    }
    let tooltip = egui::Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), response.id, egui::PopupAnchor::Pointer);
    tooltip.gap(16.0).show(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.spacing_mut().interact_size.y = 14.0;
        ui.label(style::strong(crate::chart::format::shortened(&probe.heading, 70)));
        for reading in &probe.readings {
            ui.horizontal(|ui| {
                super::swatch(ui, reading.ink);
                ui.label(crate::chart::format::shortened(&reading.text, 70));
            });
        }
        ui.label(style::aside(if hint.is_empty() { NAVIGATION_HINT } else { hint }));
    });
}

/// The layers of a chart as one item of the plot. They are already placed, by the projection that the export uses.
struct Marks {
    base: PlotItemBase,
    shapes: Vec<Shape>,
}

impl PlotItem for Marks {
    fn shapes(&self, _ui: &Ui, _transform: &PlotTransform, shapes: &mut Vec<Shape>) {
        shapes.extend_from_slice(&self.shapes);
    }

    fn initialize(&mut self, _x_range: RangeInclusive<f64>) {}

    fn color(&self) -> Color32 {
        Color32::TRANSPARENT
    }

    fn geometry(&self) -> PlotGeometry<'_> {
        PlotGeometry::None
    }

    fn bounds(&self) -> PlotBounds {
        PlotBounds::NOTHING
    }

    fn base(&self) -> &PlotItemBase {
        &self.base
    }

    fn base_mut(&mut self) -> &mut PlotItemBase {
        &mut self.base
    }
}
