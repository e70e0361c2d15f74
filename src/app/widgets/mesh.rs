//! Triangles for bands, and for what charts have by the ten thousand: line segments, small dots and cells.
//!
//! egui's own tessellator makes several times as many for these, which it then copies on every frame. And its joints
//! grow spikes where a line doubles back, which would look like data.

use eframe::egui::epaint::{Mesh, Vertex};
use eframe::egui::{Color32, Pos2, Rect, Vec2};

use super::brush::Tip;

/// Adds to a mesh that is drawn with the texture of [`brush`](super::brush).
pub struct Pen<'a> {
    pub mesh: &'a mut Mesh,
    /// The width of a pixel in points. Every edge fades out over that distance.
    pub pixel: f32,
    pub colour: Color32,
}

impl Pen<'_> {
    /// A line through the points, with dashes of the lengths drawn and skipped.
    pub fn line(&mut self, points: &[[f32; 2]], width: f32, dashes: Option<[f32; 2]>) {
        let [drawn, skipped] = dashes.unwrap_or([f32::INFINITY; 2]);
        // A line finer than a pixel is drawn a pixel wide, and fainter.
        let tip = Tip::new(width.max(self.pixel) / 2.0, self.pixel);
        let colour = self.colour.gamma_multiply((width / self.pixel).min(1.0));
        let (mut is_drawing, mut left, mut heading) = (true, drawn, Vec2::ZERO);
        for [from, to] in points.array_windows() {
            let (mut from, run) = (Pos2::from(from), Pos2::from(to) - Pos2::from(from));
            let (direction, mut rest) = (run.normalized(), run.length());
            // Reaching back closes the gap on the outside of a sharp turn. At a gentle one it would leave a bead.
            let overlap = if direction.dot(std::mem::replace(&mut heading, direction)) < 0.9 {
                width.min(rest) / 3.0
            } else {
                0.0
            };
            (from, rest) = (from - overlap * direction, rest + overlap);
            while rest > 0.0 {
                let step = rest.min(left);
                let to = from + step * direction;
                if is_drawing {
                    self.segment([from, to], direction, tip, colour);
                }
                (from, rest, left) = (to, rest - step, left - step);
                if left <= 0.0 {
                    (is_drawing, left) = (!is_drawing, if is_drawing { skipped } else { drawn });
                }
            }
        }
    }

    /// Each cut across the segment is a cut through the middle of a disc.
    fn segment(&mut self, ends: [Pos2; 2], direction: Vec2, tip: Tip, colour: Color32) {
        let across = tip.reach * direction.rot90();
        let sides = [(-across, tip.square.left_center()), (across, tip.square.right_center())];
        self.quad(ends.map(|end| sides.map(|(side, uv)| Vertex { pos: end + side, uv, color: colour })));
    }

    fn quad(&mut self, corners: [[Vertex; 2]; 2]) {
        let first = self.mesh.vertices.len() as u32;
        self.mesh.vertices.extend(corners.as_flattened());
        self.mesh.indices.extend([0, 1, 2, 1, 2, 3].map(|corner| first + corner));
    }

    /// The space between two lines, given as `[x, one y, the other]`.
    pub fn ribbon(&mut self, rungs: &[[f32; 3]]) {
        let first = self.mesh.vertices.len() as u32;
        for corner in rungs.iter().flat_map(|&[x, one, other]| [[x, one], [x, other]]) {
            self.mesh.colored_vertex(corner.into(), self.colour);
        }
        (first + 2..self.mesh.vertices.len() as u32)
            .for_each(|corner| self.mesh.add_triangle(corner - 2, corner - 1, corner));
    }

    /// A rectangle on whole pixels, whose edges need no fading.
    pub fn block(&mut self, area: Rect) {
        let snapped = |corner: Pos2| (corner / self.pixel).round() * self.pixel;
        self.mesh.add_colored_rect(Rect::from_min_max(snapped(area.min), snapped(area.max)), self.colour);
    }

    pub fn dot(&mut self, centre: Pos2, radius: f32) {
        let tip = Tip::new(radius, self.pixel);
        let around = Rect::from_center_size(centre, Vec2::splat(2.0 * tip.reach));
        let corner =
            |at: [f32; 2]| Vertex { pos: around.lerp_inside(at), uv: tip.square.lerp_inside(at), color: self.colour };
        self.quad([0.0, 1.0].map(|y| [0.0, 1.0].map(|x| corner([x, y]))));
    }
}
