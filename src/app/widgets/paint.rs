//! A chart's primitives as egui shapes.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use eframe::egui::epaint::{Mesh, Tessellator, TextShape};
use eframe::egui::{Pos2, Rect, Shape, Stroke, TextureId, Ui, Vec2, pos2, vec2};

use super::mesh::Pen;
use crate::app::style::{self, colour};
use crate::chart::draw::{Anchor, Area, Primitive, Text};

pub fn area(rect: Rect) -> Area {
    Area::between(rect.min.into(), rect.max.into())
}

pub fn rect(area: Area) -> Rect {
    Rect::from_min_max(pos2(area.left, area.top), pos2(area.right, area.bottom))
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
    texts: Vec<Text>,
}

impl Baked {
    pub fn new(primitives: Vec<Primitive>, pixels_per_point: f32, brush: TextureId) -> Self {
        // The mesh is drawn with the brush's texture, so it may take no discs from that of the font.
        let mut tessellator = Tessellator::new(pixels_per_point, Default::default(), [1, 1], Vec::new());
        let (mut mesh, mut texts, pixel) = (Mesh::default(), Vec::new(), pixels_per_point.recip());
        let positions = |points: &[[f32; 2]]| points.iter().map(Pos2::from).collect::<Vec<_>>();
        for primitive in primitives {
            let mut add = |shape: Shape| tessellator.tessellate_shape(shape, &mut mesh);
            match primitive {
                Primitive::Text(text) => texts.push(text),
                Primitive::Path { points, colour: ink, width, dashes } => {
                    let stroke = Stroke::new(width, colour(ink));
                    match (points.as_slice(), dashes) {
                        // egui snaps single segments to the pixels, which keeps grids and rules crisp.
                        (&[from, to], None) => add(Shape::line_segment([from.into(), to.into()], stroke)),
                        ([_, _], Some([drawn, skipped])) => {
                            add(Shape::Vec(Shape::dashed_line(&positions(&points), stroke, drawn, skipped)))
                        }
                        _ => Pen { mesh: &mut mesh, pixel, colour: stroke.color }.line(&points, width, dashes),
                    }
                }
                Primitive::Polygon { points, colour: ink } => {
                    add(Shape::convex_polygon(positions(&points), colour(ink), Stroke::NONE))
                }
                Primitive::Ribbon { rungs, colour: ink } => {
                    Pen { mesh: &mut mesh, pixel, colour: colour(ink) }.ribbon(&rungs)
                }
                Primitive::Circle { centre, radius, colour: ink, outline } => match outline {
                    None => Pen { mesh: &mut mesh, pixel, colour: colour(ink) }.dot(centre.into(), radius),
                    // egui puts the stroke of a circle outside its radius, and SVG astride it.
                    Some(width) => {
                        add(Shape::circle_stroke(centre.into(), radius - width / 2.0, Stroke::new(width, colour(ink))))
                    }
                },
                Primitive::Rectangle { area, colour: ink } if rect(area).size().min_elem() >= 2.0 * pixel => {
                    Pen { mesh: &mut mesh, pixel, colour: colour(ink) }.block(rect(area))
                }
                // Snapping could make a thinner one vanish.
                Primitive::Rectangle { area, colour: ink } => add(Shape::rect_filled(rect(area), 0.0, colour(ink))),
            }
        }
        Self { mesh: Arc::new(Mesh { texture_id: brush, ..mesh }), texts }
    }

    pub fn translate(&mut self, by: Vec2) {
        Arc::make_mut(&mut self.mesh).translate(by);
        self.texts.iter_mut().for_each(|text| text.at = (Pos2::from(text.at) + by).into());
    }

    pub fn shapes(&self, ui: &Ui) -> Vec<Shape> {
        [Shape::Mesh(Arc::clone(&self.mesh))]
            .into_iter()
            .chain(self.texts.iter().map(|text| text_shape(ui, text)))
            .collect()
    }
}
