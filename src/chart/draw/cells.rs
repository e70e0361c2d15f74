//! A matrix or a density as coloured cells.

use std::ops::Range;

use super::{Anchor, Area, Bounds, Primitive, Projection, Text, text};
use crate::chart::theme::{Colour, Palette, size};
use crate::chart::{Grid, Ink, Ramp};

/// Cells smaller than this many points are drawn in blocks, each coloured by its mean.
const SMALLEST_CELL: f32 = 2.0;
/// Flags on smaller cells are drawn for blocks, each dot's area in proportion to the cells that it stands for.
const SMALLEST_FLAGGED: f32 = 4.0;
/// The least size of the number in a cell, before it is fitted to the cell's width.
const SMALLEST_NUMBER: f32 = 8.5;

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
    #[cfg(any(feature = "gui", test))]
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
    let text_size = number_size(width, height);
    let mut primitives = Vec::new();
    for row in (0..lattice.counts[1]).step_by(stride) {
        for column in (0..lattice.counts[0]).step_by(stride) {
            let held = block([column, row], stride, lattice.counts).map(|cell| grid.values[cell]);
            let (sum, count) =
                held.filter(|value| !value.is_nan()).fold((0.0, 0.0), |to, value| (to.0 + value, to.1 + 1.0));
            let value: f64 = sum / count;
            let area = Area::between(lattice.corner([column, row]), lattice.corner([column + stride, row + stride]));
            let centre = [area.left.midpoint(area.right), area.top.midpoint(area.bottom)];
            // Large cells on an empty diagonal would look like holes.
            if value.is_nan() && is_matrix && row == column && text_size >= SMALLEST_NUMBER {
                primitives.push(Primitive::Rectangle { area: area.grown(-gap), colour: palette.control });
            }
            if value.is_nan() || !projection.area.grown(width.max(height)).contains(centre) {
                continue;
            }
            let share = (value - grid.ends[0]) / (grid.ends[1] - grid.ends[0]);
            let colour = shade(grid.ramp, ink, share as f32, palette);
            primitives.push(Primitive::Rectangle { area: area.grown(-gap), colour });
            if is_matrix && text_size >= SMALLEST_NUMBER {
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

fn number_size(width: f32, height: f32) -> f32 {
    (0.3 * width).min(0.8 * height).min(size::TEXT.max(0.2 * width).min(size::LARGE_TEXT))
}

/// The places in a grid's values of the square of cells, `side` long, that starts at this column and row.
fn block([column, row]: [usize; 2], side: usize, [columns, rows]: [usize; 2]) -> impl Iterator<Item = usize> {
    (row..rows.min(row + side)).flat_map(move |row| row * columns + column..row * columns + columns.min(column + side))
}

/// A dot in the middle of each flagged cell of a square matrix, or in its corner if the cell holds a number.
pub(super) fn flags(flags: &[bool], projection: &Projection, colour: Colour) -> Vec<Primitive> {
    let count = flags.len().isqrt();
    let [width, height] = [projection.x(1.0) - projection.x(0.0), projection.y(1.0) - projection.y(0.0)];
    let stride = (SMALLEST_FLAGGED / width.min(height)).ceil().max(1.0) as usize;
    let (radius, has_number) =
        ((0.16 * width.min(height) * stride as f32).clamp(1.1, 2.6), number_size(width, height) >= SMALLEST_NUMBER);
    let dot = |corner: [usize; 2]| {
        let flagged = block(corner, stride, [count; 2]).filter(|&cell| flags[cell]).count();
        let [x, y] = projection.point(corner.map(|place| place as f64 + (stride - 1) as f64 / 2.0));
        let inset = 2.0 * radius + 0.02 * width;
        let centre = if has_number { [x + width / 2.0 - inset, y - height / 2.0 + inset] } else { [x, y] };
        let radius = (radius * (flagged as f32).sqrt() / stride as f32).max(0.4);
        (flagged > 0 && projection.area.contains(centre)).then_some(Primitive::Circle {
            centre,
            radius,
            colour,
            outline: None,
        })
    };
    let starts = || (0..count).step_by(stride);
    starts().flat_map(|row| starts().map(move |column| [column, row])).filter_map(dot).collect()
}

/// The frame of these columns and rows, drawn inside them so that the edge of the matrix does not cut it.
pub(super) fn outline([columns, rows]: &[Range<usize>; 2], projection: &Projection, colour: Colour) -> [Primitive; 4] {
    const WIDTH: f32 = 1.6;
    let corner = |column: usize, row: usize| projection.point([column, row].map(|place| place as f64 - 0.5));
    let area = Area::between(corner(columns.start, rows.start), corner(columns.end, rows.end));
    let Area { left, top, right, bottom } = area;
    let sides = [
        Area { right: left + WIDTH, ..area },
        Area { left: right - WIDTH, ..area },
        Area { bottom: top + WIDTH, ..area },
        Area { top: bottom - WIDTH, ..area },
    ];
    sides.map(|area| Primitive::Rectangle { area, colour })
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
