//! From the data's units to points on the page, by way of a plane in which every scale is linear.

use super::{Area, Point};
use crate::chart::{Axis, Bar, Chart, Mark, Scale};

/// The part of the plane that is shown: logarithms on a log axis, and the values themselves on any other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub x: [f64; 2],
    pub y: [f64; 2],
}

#[derive(Clone, Copy)]
pub struct Projection<'a> {
    pub chart: &'a Chart,
    pub bounds: Bounds,
    pub area: Area,
}

/// Values are held within this, so that the width of any range is finite.
const LARGEST: f64 = 1e300;

impl Scale {
    pub fn to_plane(&self, value: f64) -> f64 {
        match self {
            // Zero lies far off a log axis, not nowhere: a line towards it should leave through the edge.
            Self::Log => value.clamp(LARGEST.recip(), LARGEST).log10(),
            _ => value.clamp(-LARGEST, LARGEST),
        }
    }

    pub fn to_value(&self, place: f64) -> f64 {
        if *self == Self::Log { 10_f64.powf(place) } else { place }
    }

    pub fn is_time(&self) -> bool {
        matches!(self, Self::Calendar | Self::Rows)
    }

    pub fn has_categories(&self) -> bool {
        matches!(self, Self::Categories(_))
    }
}

impl Bounds {
    /// The ranges that the chart asks for, and where it asks for none, what holds all its layers.
    pub fn fitted(chart: &Chart) -> Self {
        let (mut x, mut y) = (Extent::along(&chart.x), Extent::along(&chart.y));
        for layer in &chart.layers {
            let include = |point: [f64; 2]| {
                x.include(point[0]);
                y.include(point[1]);
            };
            match &layer.mark {
                Mark::Line { points, .. } => points.iter().copied().for_each(include),
                Mark::Dots { dots, .. } => dots.iter().map(|dot| dot.at).for_each(include),
                Mark::Band(rungs) => rungs.iter().flat_map(|&[x, low, high]| [[x, low], [x, high]]).for_each(include),
                Mark::Bars { bars, width } => {
                    bars.iter().flat_map(|bar| bar_corners(chart, bar, *width)).for_each(include)
                }
                Mark::Verticals { at, .. } => at.iter().for_each(|&place| x.include(place)),
                Mark::Horizontals { at, .. } => at.iter().for_each(|&place| y.include(place)),
                Mark::Stretches(stretches) => stretches.iter().for_each(|stretch| y.include(stretch.value)),
                Mark::Spans(_) | Mark::Brush(_) => {}
                Mark::Grid(_) | Mark::Flags(_) | Mark::Outlines(_) | Mark::Dendrogram(_) => {}
            }
        }
        Self { x: x.range(), y: y.range() }
    }
}

struct Extent<'a> {
    axis: &'a Axis,
    low: f64,
    high: f64,
}

impl<'a> Extent<'a> {
    fn along(axis: &'a Axis) -> Self {
        Self { axis, low: f64::INFINITY, high: f64::NEG_INFINITY }
    }

    fn include(&mut self, value: f64) {
        if value.is_finite() && (value > 0.0 || self.axis.scale != Scale::Log) {
            (self.low, self.high) = (self.low.min(value), self.high.max(value));
        }
    }

    fn range(&self) -> [f64; 2] {
        const MARGIN: f64 = 0.05;
        let scale = &self.axis.scale;
        let ([low, high], margin) = match (scale, self.axis.range) {
            (Scale::Categories(names), _) => return [-0.5, names.len().max(1) as f64 - 0.5],
            (_, Some([low, high])) if low <= high => ([low, high], 0.0),
            _ if self.low <= self.high => ([self.low, self.high], MARGIN),
            _ => return [0.0, 1.0],
        };
        let (low, high) = (scale.to_plane(low), scale.to_plane(high));
        let flat = high - low <= 1e-9 * high.abs().max(1e-200);
        let room = if flat { (0.1 * high.abs()).max(0.1) } else { margin * (high - low) };
        [low - room, high + room]
    }
}

impl Projection<'_> {
    /// Far enough out to keep the slope of a line that leaves the chart, and well within what `f32` holds.
    const FARTHEST: f64 = 1e4;

    pub fn x(&self, value: f64) -> f32 {
        self.area.left + self.area.width() * Self::share(&self.chart.x.scale, self.bounds.x, value)
    }

    pub fn y(&self, value: f64) -> f32 {
        let rise = self.area.height() * Self::share(&self.chart.y.scale, self.bounds.y, value);
        if self.chart.y.scale.has_categories() { self.area.top + rise } else { self.area.bottom - rise }
    }

    pub fn point(&self, [x, y]: [f64; 2]) -> Point {
        [self.x(x), self.y(y)]
    }

    /// The data's coordinates under a point.
    #[cfg(any(feature = "gui", test))]
    pub fn value_at(&self, [x, y]: Point) -> [f64; 2] {
        let rise = if self.chart.y.scale.has_categories() { y - self.area.top } else { self.area.bottom - y };
        let value =
            |scale: &Scale, [low, high]: [f64; 2], share: f32| scale.to_value(low + (high - low) * f64::from(share));
        [
            value(&self.chart.x.scale, self.bounds.x, (x - self.area.left) / self.area.width()),
            value(&self.chart.y.scale, self.bounds.y, rise / self.area.height()),
        ]
    }

    fn share(scale: &Scale, [low, high]: [f64; 2], value: f64) -> f32 {
        ((scale.to_plane(value) - low) / (high - low)).clamp(-Self::FARTHEST, Self::FARTHEST) as f32
    }
}

/// Two opposite corners of a bar, in the data's units.
pub(super) fn bar_corners(chart: &Chart, bar: &Bar, width: f64) -> [[f64; 2]; 2] {
    let upright = [[bar.at - width / 2.0, 0.0], [bar.at + width / 2.0, bar.value]];
    if chart.y.scale.has_categories() { upright.map(|[along, value]| [value, along]) } else { upright }
}
