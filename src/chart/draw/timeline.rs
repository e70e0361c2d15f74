//! The marks of a timeline: levels that hold for a stretch of time, and the periods that can be dragged over them.

use super::{Area, Primitive, Projection};
use crate::chart::Stretch;
use crate::chart::theme::{Colour, Palette};

pub(super) const BRUSH_OPACITY: f32 = 0.14;
pub(super) const STRETCH_WIDTH: f32 = 2.6;
/// Half the width and half the height of the grip on a brush's edge.
const GRIP: [f32; 2] = [2.5, 9.0];

pub(super) fn stretches(stretches: &[Stretch], projection: &Projection, colour: Colour) -> Vec<Primitive> {
    let line = |stretch: &Stretch| {
        let points = stretch.span.map(|x| projection.area.nearest(projection.point([x, stretch.value])));
        Primitive::Path { points: points.into(), colour, width: STRETCH_WIDTH, dashes: None }
    };
    stretches.iter().map(line).collect()
}

pub(super) fn brush(span: [f64; 2], projection: &Projection, colour: Colour, palette: &Palette) -> Vec<Primitive> {
    let (plot, [left, right]) = (projection.area, span.map(|x| projection.x(x)));
    let block = |one, other, colour| Primitive::Rectangle { area: Area::between(one, other), colour };
    let mut primitives =
        vec![block(plot.nearest([left, plot.top]), plot.nearest([right, plot.bottom]), colour.faded(BRUSH_OPACITY))];
    // The grips lie inside the brush, so that those of two periods that meet both show.
    for (edge, inwards) in [(left, 1.0), (right, -1.0)] {
        let (middle, y) = (edge + inwards * (GRIP[0] + 0.5), plot.top + GRIP[1]);
        if plot.grown(1.0).contains([edge, y]) {
            primitives.extend([
                block([edge, plot.top], [edge + inwards, plot.bottom], colour),
                block([edge, plot.top], [middle + inwards * GRIP[0], y + GRIP[1]], colour),
                Primitive::hairline([middle, y - 4.0], [middle, y + 4.0], palette.canvas),
            ]);
        }
    }
    primitives
}
