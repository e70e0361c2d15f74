//! A chart's primitives as egui shapes.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use eframe::egui::epaint::{Mesh, RectShape, Tessellator, TextShape};
use eframe::egui::{Pos2, Rect, Shape, Stroke, Ui, pos2, vec2};

use crate::app::style::{self, colour};
use crate::figure::draw::{Anchor, Area, Primitive, Text};

pub fn area(rect: Rect) -> Area {
    Area::between(rect.min.into(), rect.max.into())
}

pub fn rect(area: Area) -> Rect {
    Rect::from_min_max(pos2(area.left, area.top), pos2(area.right, area.bottom))
}

pub fn shape(ui: &Ui, primitive: &Primitive) -> Shape {
    let positions = |points: &[[f32; 2]]| points.iter().map(Pos2::from).collect::<Vec<_>>();
    match primitive {
        Primitive::Path { points, colour: ink, width, dashes } => {
            let (points, stroke) = (positions(points), Stroke::new(*width, colour(*ink)));
            let runs = dashes.map_or_else(|| vec![points.clone()], |pattern| dashed(&points, pattern));
            let line = |run: &[Pos2]| match *run {
                // egui snaps a single segment to the pixels, which keeps grids and rules crisp.
                [from, to] if points.len() == 2 => Shape::line_segment([from, to], stroke),
                _ => Shape::line(run.to_vec(), stroke),
            };
            Shape::Vec(runs.iter().flat_map(|run| unfolded(run)).map(line).collect())
        }
        Primitive::Polygon { points, colour: ink } => {
            Shape::convex_polygon(positions(points), colour(*ink), Stroke::NONE)
        }
        Primitive::Ribbon { rungs, colour: ink } => {
            let mut mesh = Mesh::default();
            rungs
                .iter()
                .flat_map(|&[x, one, other]| [pos2(x, one), pos2(x, other)])
                .for_each(|corner| mesh.colored_vertex(corner, colour(*ink)));
            (2..2 * rungs.len() as u32).for_each(|corner| mesh.add_triangle(corner - 2, corner - 1, corner));
            mesh.into()
        }
        Primitive::Circle { centre, radius, colour: ink, outline: None } => {
            Shape::circle_filled(centre.into(), *radius, colour(*ink))
        }
        Primitive::Circle { centre, radius, colour: ink, outline: Some(width) } => {
            // egui puts the stroke of a circle outside its radius, and SVG astride it.
            Shape::circle_stroke(centre.into(), radius - width / 2.0, Stroke::new(*width, colour(*ink)))
        }
        Primitive::Rectangle { area, colour: ink } => RectShape::filled(rect(*area), 0.0, colour(*ink)).into(),
        Primitive::Text(text) => text_shape(ui, text),
    }
}

/// The dashes of a line, each as a line of its own. egui's dashes break at every point, which frays a dense line.
fn dashed(points: &[Pos2], [drawn, skipped]: [f32; 2]) -> Vec<Vec<Pos2>> {
    let mut dashes = vec![points.first().copied().into_iter().collect::<Vec<_>>()];
    let (mut is_drawing, mut left) = (true, drawn);
    for &[mut from, to] in points.array_windows() {
        while from.distance(to) > left {
            from += (to - from).normalized() * left;
            match dashes.last_mut() {
                Some(dash) if is_drawing => dash.push(from),
                _ => dashes.push(vec![from]),
            }
            (is_drawing, left) = (!is_drawing, if is_drawing { skipped } else { drawn });
        }
        left -= from.distance(to);
        dashes.last_mut().filter(|_| is_drawing).into_iter().for_each(|dash| dash.push(to));
    }
    dashes.iter_mut().for_each(Vec::dedup);
    dashes
}

/// Splits a line where it doubles back, since egui's joints grow spikes there that would look like data.
fn unfolded(points: &[Pos2]) -> impl Iterator<Item = &[Pos2]> {
    let folds = (1..points.len().saturating_sub(1))
        .filter(|&at| (points[at] - points[at - 1]).dot(points[at + 1] - points[at]) <= 0.0);
    let mut start = 0;
    folds.chain(points.len().checked_sub(1)).map(move |end| &points[std::mem::replace(&mut start, end)..=end])
}

fn text_shape(ui: &Ui, text: &Text) -> Shape {
    let ink = colour(text.colour);
    let galley = ui.painter().layout_no_wrap(text.text.clone(), style::font(text.size, text.bold), ink);
    let before_anchor = match text.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => galley.size().x / 2.0,
        Anchor::End => galley.size().x,
    };
    let half_height = galley.size().y / 2.0;
    let (offset, angle) = if text.upright {
        (vec2(-half_height, before_anchor), -FRAC_PI_2)
    } else {
        (vec2(-before_anchor, -half_height), 0.0)
    };
    TextShape::new(Pos2::from(text.at) + offset, galley, ink).with_angle(angle).into()
}

/// Primitives made into triangles once, so that a frame in which the chart is unchanged only copies them.
pub struct Baked {
    mesh: Arc<Mesh>,
    /// Text is laid out anew on each frame, because egui may move its glyphs in the font texture.
    texts: Vec<Primitive>,
}

impl Baked {
    pub fn new(ui: &Ui, primitives: Vec<Primitive>) -> Self {
        let (texts, drawings): (Vec<_>, Vec<_>) =
            primitives.into_iter().partition(|primitive| matches!(primitive, Primitive::Text(_)));
        // With no discs from the font texture, the mesh stays valid when that texture grows.
        let mut tessellator = Tessellator::new(ui.pixels_per_point(), Default::default(), [1, 1], Vec::new());
        let mut mesh = Mesh::default();
        drawings.iter().for_each(|primitive| tessellator.tessellate_shape(shape(ui, primitive), &mut mesh));
        Self { mesh: Arc::new(mesh), texts }
    }

    pub fn shapes<'a>(&'a self, ui: &'a Ui) -> impl Iterator<Item = Shape> + 'a {
        [Shape::Mesh(Arc::clone(&self.mesh))].into_iter().chain(self.texts.iter().map(|text| shape(ui, text)))
    }
}
