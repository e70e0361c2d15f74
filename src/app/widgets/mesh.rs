//! Triangles for bands, and for what charts have by the ten thousand: line segments and small dots.
//!
//! egui's own tessellator is several times slower for these, and its joints grow spikes where a line doubles back,
//! which would look like data.

use eframe::egui::epaint::Mesh;
use eframe::egui::{Color32, Pos2, Vec2};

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
                    self.segment(from, to, direction, width);
                }
                (from, rest, left) = (to, rest - step, left - step);
                if left <= 0.0 {
                    (is_drawing, left) = (!is_drawing, if is_drawing { skipped } else { drawn });
                }
            }
        }
    }

    fn segment(&mut self, from: Pos2, to: Pos2, direction: Vec2, width: f32) {
        // A line finer than a pixel is drawn a pixel wide, and fainter.
        let solid = self.colour.gamma_multiply((width / self.pixel).min(1.0));
        let (across, core) = (direction.rot90(), (width - self.pixel).max(0.0) / 2.0);
        let (first, clear) = (self.mesh.vertices.len() as u32, Color32::TRANSPARENT);
        for end in [from, to] {
            for (offset, colour) in
                [(-core - self.pixel, clear), (-core, solid), (core, solid), (core + self.pixel, clear)]
            {
                self.mesh.colored_vertex(end + offset * across, colour);
            }
        }
        const STRIPS: [u32; 18] = [0, 1, 4, 1, 4, 5, 1, 2, 5, 2, 5, 6, 2, 3, 6, 3, 6, 7];
        self.mesh.indices.extend(STRIPS.map(|corner| first + corner));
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

    /// A dot of a few pixels, as a hexagon. At that size it cannot be told from a disc.
    pub fn speck(&mut self, centre: Pos2, radius: f32) {
        // Far enough out that the hexagon has the area of the disc.
        const CORNERS: [[f32; 2]; 6] =
            [[1.1, 0.0], [0.55, 0.95], [-0.55, 0.95], [-1.1, 0.0], [-0.55, -0.95], [0.55, -0.95]];
        const TRIANGLES: [u32; 48] = [
            0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5, 0, 1, 6, 1, 6, 7, 1, 2, 7, 2, 7, 8, 2, 3, 8, 3, 8, 9, 3, 4, 9, 4, 9,
            10, 4, 5, 10, 5, 10, 11, 5, 0, 11, 0, 11, 6,
        ];
        let first = self.mesh.vertices.len() as u32;
        for (reach, colour) in
            [((radius - self.pixel / 2.0).max(0.0), self.colour), (radius + self.pixel / 2.0, Color32::TRANSPARENT)]
        {
            CORNERS.iter().for_each(|&corner| self.mesh.colored_vertex(centre + reach * Vec2::from(corner), colour));
        }
        self.mesh.indices.extend(TRIANGLES.map(|corner| first + corner));
    }
}
