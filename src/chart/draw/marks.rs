//! The layers of a chart as primitives.

use super::projection::bar_corners;
use super::{Area, Point, Primitive, Projection, cells, thin, timeline};
use crate::chart::theme::{Colour, Palette};
use crate::chart::{Dash, Layer, Mark, Shape};

pub(super) const BAND_OPACITY: f32 = 0.18;
pub(super) const SPAN_OPACITY: f32 = 0.14;
/// Smaller dots are those of a cloud.
const CLOUD_RADIUS: f32 = 1.8;
const THICKEST_BAR: f64 = 32.0;
/// Marks reach this far past the plotting area, so that one on the edge is cut by the clip and not left out.
const OVERHANG: f32 = 6.0;

/// Every layer from back to front. The painter clips them to the projection's area.
pub fn marks(projection: &Projection, palette: &Palette) -> Vec<Primitive> {
    projection.chart.layers.iter().flat_map(|layer| layer_marks(layer, projection, palette)).collect()
}

fn layer_marks(layer: &Layer, projection: &Projection, palette: &Palette) -> Vec<Primitive> {
    let colour = palette.ink(layer.ink);
    let (area, reach) = (projection.area, projection.area.grown(OVERHANG));
    let rule =
        |ends: [Point; 2], dash| reach.contains(ends[0]).then(|| stroke(ends.to_vec(), colour, dash, RULE_WEIGHT));
    let block = |one: Point, other: Point, colour| Primitive::Rectangle {
        area: Area::between(reach.nearest(one), reach.nearest(other)),
        colour,
    };
    match &layer.mark {
        Mark::Line { points, dash } => points
            .split(|point| point[0].is_nan() || point[1].is_nan())
            .map(|unbroken| thin::extremes(unbroken.iter().map(|&point| projection.point(point)), 1.0))
            .flat_map(|points| line(&points, reach, colour, *dash))
            .collect(),
        Mark::Dots { dots, shape, radius } => {
            // A cloud shows its density only if its dots let one another through.
            let colour = if *radius < CLOUD_RADIUS { colour.faded(0.6) } else { colour };
            let centres = thin::distinct(dots.iter().map(|dot| projection.point(dot.at)), reach);
            // Small dots come in crowds, which merge in a small chart unless they shrink with it.
            let scale =
                if *radius <= 3.0 { (area.width().min(1.5 * area.height()) / 400.0).clamp(0.7, 1.15) } else { 1.0 };
            centres.into_iter().map(|centre| marker(centre, *shape, scale * radius, colour)).collect()
        }
        Mark::Band(rungs) => rungs
            .split(|rung| rung.iter().any(|value| value.is_nan()))
            .filter(|unbroken| unbroken.len() > 1)
            .map(|unbroken| ribbon(unbroken, projection, colour.faded(BAND_OPACITY)))
            .collect(),
        Mark::Bars { bars, width } => {
            // Two or three flat bars would otherwise grow into slabs.
            let pitch = f64::from((projection.y(1.0) - projection.y(0.0)).abs());
            let width =
                if projection.chart.y.scale.has_categories() { width.min(THICKEST_BAR / pitch) } else { *width };
            let corners =
                bars.iter().filter(|bar| !bar.value.is_nan()).map(|bar| bar_corners(projection.chart, bar, width));
            corners.map(|[foot, head]| block(projection.point(foot), projection.point(head), colour)).collect()
        }
        Mark::Verticals { at, dash } => {
            at.iter().filter_map(|&x| rule([area.top, area.bottom].map(|y| [projection.x(x), y]), *dash)).collect()
        }
        Mark::Horizontals { at, dash } => {
            at.iter().filter_map(|&y| rule([area.left, area.right].map(|x| [x, projection.y(y)]), *dash)).collect()
        }
        Mark::Spans(spans) => {
            let shade = |&[from, to]: &[f64; 2]| {
                block([projection.x(from), area.top], [projection.x(to), area.bottom], colour.faded(SPAN_OPACITY))
            };
            spans.iter().map(shade).collect()
        }
        Mark::Grid(grid) => cells::cells(grid, layer.ink, projection, palette),
        Mark::Flags(flags) => cells::flags(flags, projection, colour),
        Mark::Outlines(blocks) => blocks.iter().flat_map(|block| cells::outline(block, projection, colour)).collect(),
        // The frame draws it, outside the plotting area.
        Mark::Dendrogram(_) => Vec::new(),
        Mark::Stretches(stretches) => timeline::stretches(stretches, projection, colour),
        Mark::Brush(span) => timeline::brush(*span, projection, colour, palette),
    }
}

/// The parts of an unbroken line that lie within `reach`. A lone point is drawn as a dot.
fn line(points: &[Point], reach: Area, colour: Colour, dash: Dash) -> Vec<Primitive> {
    if let &[lone] = points {
        return reach.contains(lone).then(|| marker(lone, Shape::Circle, 1.5, colour)).into_iter().collect();
    }
    let weight = weight_of(points, dash);
    thin::clipped(points, reach).into_iter().map(|piece| stroke(piece, colour, dash, weight)).collect()
}

/// A line that mostly runs up and down would become a smear at its full width.
fn weight_of(line: &[Point], dash: Dash) -> f32 {
    let travel =
        |axis: usize| line.array_windows().map(|[from, to]: &[Point; 2]| (to[axis] - from[axis]).abs()).sum::<f32>();
    if dash != Dash::Thin && line.len() > 200 && travel(1) > 4.0 * travel(0) { 0.7 } else { 1.0 }
}

/// Rules are context, so they are drawn lighter than data.
pub(super) const RULE_WEIGHT: f32 = 0.8;

pub(super) fn stroke(points: Vec<Point>, colour: Colour, dash: Dash, weight: f32) -> Primitive {
    let (width, dashes) = match dash {
        Dash::Solid => (1.7, None),
        Dash::Thin => (1.0, None),
        Dash::Dashed => (1.5, Some([6.0, 4.0])),
        Dash::Dotted => (1.6, Some([2.0, 3.0])),
    };
    Primitive::Path { points, colour, width: width * weight, dashes }
}

pub(super) fn marker(centre: Point, shape: Shape, radius: f32, colour: Colour) -> Primitive {
    let corners = |offsets: &[Point]| {
        offsets.iter().map(|offset| [0, 1].map(|axis| centre[axis] + radius * offset[axis])).collect()
    };
    let polygon = |offsets: &[Point]| Primitive::Polygon { points: corners(offsets), colour };
    let line_width = (0.4 * radius).clamp(0.8, 1.6);
    match shape {
        Shape::Circle => Primitive::Circle { centre, radius, colour, outline: None },
        Shape::Ring => Primitive::Circle { centre, radius, colour, outline: Some(line_width) },
        Shape::Diamond => polygon(&[[0.0, -1.3], [1.3, 0.0], [0.0, 1.3], [-1.3, 0.0]]),
        Shape::Up => polygon(&[[0.0, -1.3], [1.2, 0.9], [-1.2, 0.9]]),
        Shape::Down => polygon(&[[0.0, 1.3], [-1.2, -0.9], [1.2, -0.9]]),
        Shape::Cross => {
            let points = corners(&[[-1.0, -1.0], [1.0, 1.0], [0.0, 0.0], [1.0, -1.0], [-1.0, 1.0]]);
            Primitive::Path { points, colour, width: line_width, dashes: None }
        }
    }
}

fn ribbon(rungs: &[[f64; 3]], projection: &Projection, colour: Colour) -> Primitive {
    let mut drawn: Vec<[f32; 3]> = Vec::new();
    for &[x, one, other] in rungs {
        let (x, one, other) = (projection.x(x), projection.y(one), projection.y(other));
        match drawn.last_mut() {
            Some(last) if x - last[0] < 0.5 => {
                *last = [last[0], last[1].min(one.min(other)), last[2].max(one.max(other))]
            }
            _ => drawn.push([x, one.min(other), one.max(other)]),
        }
    }
    Primitive::Ribbon { rungs: drawn, colour }
}
