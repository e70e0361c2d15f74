//! The picture of one chart. Its marks can be megabytes of triangles, so they are made in the background, and the last
//! picture stays up for the frame or two that this takes.

use std::sync::{Arc, Mutex, PoisonError};

use eframe::egui::{Pos2, Rect, Shape, Ui, Vec2};

use super::brush;
use super::paint::{self, Baked};
use crate::Result;
use crate::app::style;
use crate::app::task::Task;
use crate::chart::Chart;
use crate::chart::draw::{self, Bounds, Detail, Frame, Projection};

/// What is kept of a chart between frames.
#[derive(Clone, Default)]
pub struct Canvas {
    whole: Option<(u64, Bounds)>,
    /// Shared only because egui's memory asks for values that can be cloned.
    pictures: Arc<Mutex<Pictures>>,
}

#[derive(Default)]
struct Pictures {
    shown: Option<Picture>,
    coming: Option<Task<Result<Picture>>>,
    /// The look last asked for, so that one whose drawing failed is not asked for again and again.
    asked: Option<Look>,
    last_frame: u64,
}

struct Picture {
    look: Look,
    corner: Pos2,
    plot: Rect,
    around: Baked,
    marks: Baked,
}

/// Everything that a picture depends on, but for its place on the screen.
#[derive(Clone, Copy, PartialEq)]
struct Look {
    request: Request,
    size: Vec2,
    dark: bool,
    pixels_per_point: f32,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Request {
    /// Of the answer that the chart is from.
    pub serial: u64,
    pub bounds: Bounds,
    pub detail: Detail,
    pub least_legend: f32,
}

/// The marks of the picture on the screen, which is the one that was asked for or will be in a moment.
pub struct Marks {
    pub shapes: Vec<Shape>,
    pub plot: Rect,
}

impl Canvas {
    /// The bounds that hold the whole chart.
    pub fn whole(&mut self, chart: &Chart, serial: u64) -> Bounds {
        self.whole.take_if(|(of, _)| *of != serial);
        self.whole.get_or_insert_with(|| (serial, Bounds::fitted(chart))).1
    }

    /// Paints title, legend and axes to fill `ui`, and returns the marks to paint over them.
    pub fn paint(&self, ui: &Ui, chart: &Arc<Chart>, request: Request) -> Option<Marks> {
        let (outer, palette) = (ui.max_rect(), style::palette(ui));
        let look =
            Look { request, size: outer.size().round(), dark: palette.dark, pixels_per_point: ui.pixels_per_point() };
        let pictures = &mut *self.pictures.lock().unwrap_or_else(PoisonError::into_inner);
        let frame = ui.cumulative_frame_nr();
        // After being out of sight, the old picture may be of other data.
        if std::mem::replace(&mut pictures.last_frame, frame) + 1 < frame
            && pictures.shown.as_ref().is_none_or(|shown| shown.look != look)
        {
            *pictures = Pictures { last_frame: frame, ..Pictures::default() };
        }
        if let Some(drawn) = Task::finish(&mut pictures.coming) {
            pictures.shown = drawn.ok();
        }
        if pictures.coming.is_none() && pictures.asked.replace(look) != Some(look) {
            let (chart, brush) = (Arc::clone(chart), brush::texture(ui.ctx()));
            pictures.coming = Some(Task::once(ui.ctx(), move |_| {
                let chart = if request.detail == Detail::Card { Arc::new(chart.for_card()) } else { chart };
                let Frame { plot, primitives } = Frame::new(
                    &chart,
                    request.bounds,
                    paint::area(outer),
                    request.detail,
                    request.least_legend,
                    palette,
                );
                let marks = draw::marks(&Projection { chart: &chart, bounds: request.bounds, area: plot }, palette);
                let [around, marks] =
                    [primitives, marks].map(|primitives| Baked::new(primitives, look.pixels_per_point, brush));
                Ok(Picture { look, corner: outer.min, plot: paint::rect(plot), around, marks })
            }));
        }
        let picture = pictures.shown.as_mut().filter(|_| ui.is_rect_visible(outer))?;
        picture.move_to(outer.min);
        ui.painter_at(outer.expand(2.0)).extend(picture.around.shapes(ui));
        Some(Marks { shapes: picture.marks.shapes(ui), plot: picture.plot })
    }
}

impl Picture {
    /// As when the page scrolls. Whole pixels keep the grid crisp.
    fn move_to(&mut self, corner: Pos2) {
        let by = ((corner - self.corner) * self.look.pixels_per_point).round() / self.look.pixels_per_point;
        if by != Vec2::ZERO {
            (self.corner, self.plot) = (self.corner + by, self.plot.translate(by));
            self.around.translate(by);
            self.marks.translate(by);
        }
    }
}
