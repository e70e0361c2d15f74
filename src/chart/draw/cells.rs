//! A matrix or a density as coloured cells.

use super::{Anchor, Area, Bounds, Primitive, Projection, Text, text};
use crate::chart::theme::{Colour, Palette, size};
use crate::chart::{Grid, Ink, Ramp};

/// Cells smaller than this many points are drawn in blocks, each coloured by its first cell.
const SMALLEST_CELL: f32 = 2.0;

/// Where a grid's cells lie on the page.
pub(super) struct Lattice {
    /// The outer corner of the first cell.
    origin: [f32; 2],
    /// From one cell to the next; negative where the axis runs upwards.
    step: [f32; 2],
    counts: [usize; 2],
}

impl Lattice {
    pub fn new(grid: &Grid, projection: &Projection) -> Self {
        let (chart, whole) = (projection.chart, Bounds::fitted(projection.chart));
        let [origin, end] = [0, 1]
            .map(|end| projection.point([chart.x.scale.to_value(whole.x[end]), chart.y.scale.to_value(whole.y[end])]));
        let counts = [grid.columns, grid.values.len() / grid.columns.max(1)];
        Self { origin, step: [0, 1].map(|axis| (end[axis] - origin[axis]) / counts[axis] as f32), counts }
    }

    /// The column and row under a point.
    pub fn cell_at(&self, point: [f32; 2]) -> Option<[usize; 2]> {
        let cell = [0, 1].map(|axis| (point[axis] - self.origin[axis]) / self.step[axis]);
        (0..2)
            .all(|axis| (0.0..self.counts[axis] as f32).contains(&cell[axis]))
            .then(|| cell.map(|place| place as usize))
    }

    fn corner(&self, cell: [usize; 2]) -> [f32; 2] {
        [0, 1].map(|axis| self.origin[axis] + self.step[axis] * cell[axis] as f32)
    }
}

pub(super) fn cells(grid: &Grid, ink: Ink, projection: &Projection, palette: &Palette) -> Vec<Primitive> {
    let lattice = Lattice::new(grid, projection);
    let [width, height] = lattice.step.map(f32::abs);
    let stride = (SMALLEST_CELL / width.min(height)).ceil().max(1.0) as usize;
    let is_matrix = projection.chart.x.scale.has_categories();
    // A matrix has gaps between its cells. A density has overlaps instead, which hide the seams.
    let gap = if is_matrix && width.min(height) > 8.0 { 0.5 } else { -0.3 };
    let text_size = (0.3 * width).min(0.8 * height).min(size::TEXT);
    let mut primitives = Vec::new();
    for row in (0..lattice.counts[1]).step_by(stride) {
        for column in (0..lattice.counts[0]).step_by(stride) {
            let value = grid.values[row * grid.columns + column];
            let area = Area::between(lattice.corner([column, row]), lattice.corner([column + stride, row + stride]));
            let centre = [area.left.midpoint(area.right), area.top.midpoint(area.bottom)];
            if value.is_nan() || !projection.area.grown(width.max(height)).contains(centre) {
                continue;
            }
            let share = (value - grid.ends[0]) / (grid.ends[1] - grid.ends[0]);
            let colour = shade(grid.ramp, ink, share as f32, palette);
            primitives.push(Primitive::Rectangle { area: area.grown(-gap), colour });
            if is_matrix && text_size >= 8.5 {
                let label = (grid.label)(value);
                let fitting_size = text_size.min((width - 3.0) / text::width(&label, 1.0));
                if fitting_size >= 7.0 {
                    primitives
                        .push(Text::new(label, centre, Anchor::Middle, fitting_size, colour.legible_text()).into());
                }
            }
        }
    }
    primitives
}

/// The colour `share` of the way along a ramp.
pub(super) fn shade(ramp: Ramp, ink: Ink, share: f32, palette: &Palette) -> Colour {
    let share = if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) };
    let (ink, strength) = match ramp {
        Ramp::Sequential => (ink, share),
        Ramp::Diverging => (if share < 0.5 { Ink::Bull } else { Ink::Bear }, (2.0 * share - 1.0).abs()),
    };
    palette.panel.towards(palette.ink(ink), strength)
}
