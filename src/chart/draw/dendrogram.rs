//! The tree of a clustered matrix, in the margin beside its rows or above its columns.

use std::ops::Range;

use super::{Area, Point, Primitive, Projection};
use crate::chart::theme::Palette;
use crate::chart::{Chart, Fork, Mark};

/// Between the matrix and the tips of the tree.
const GAP: f32 = 3.0;
/// The closest join stands at this share of the tree's depth. The stems below it tell nothing.
const SHORTEST_STEM: f32 = 0.12;
/// A narrower cluster is drawn as one stem until it is zoomed into, or its lines would merge.
const NARROWEST_CLUSTER: f32 = 7.0;

pub struct Dendrogram<'a> {
    forks: &'a [Fork],
    /// Whether it stands to the right, where a wide chart has room to spare.
    is_beside: bool,
    depth: f32,
}

/// A fork on the page: one stem, the bar and the other stem.
pub struct Branch {
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub places: Range<usize>,
    pub corners: [Point; 4],
}

impl<'a> Dendrogram<'a> {
    /// That of a chart which fills `outer`, if it has one.
    pub fn of(chart: &'a Chart, outer: Area) -> Option<Self> {
        let forks = chart.layers.iter().find_map(|layer| match &layer.mark {
            Mark::Dendrogram(forks) => Some(&**forks),
            _ => None,
        })?;
        let is_beside = outer.width() > outer.height() + 20.0;
        let depth =
            if is_beside { (0.16 * outer.width()).min(130.0) } else { (0.11 * outer.height()).clamp(22.0, 56.0) };
        Some(Self { forks, is_beside, depth: depth.min(14.0 * forks.len() as f32) })
    }

    /// The room that it takes to the right of the matrix, and above it.
    pub(super) fn room(&self) -> [f32; 2] {
        if self.is_beside { [self.depth + GAP, 0.0] } else { [0.0, self.depth + GAP] }
    }

    /// Where it stands, given where the matrix does.
    pub fn area(&self, plot: Area) -> Area {
        let [right, above] = self.room();
        match self.is_beside {
            true => Area { left: plot.right, right: plot.right + right + GAP, ..plot },
            false => Area { top: plot.top - above - GAP, bottom: plot.top, ..plot },
        }
    }

    /// The forks that are in sight, cut off at the edges of the matrix.
    pub fn branches(&self, projection: &Projection) -> Vec<Branch> {
        let (plot, area) = (projection.area, self.area(projection.area));
        let (lowest, highest) = (self.forks[0].height, self.forks[self.forks.len() - 1].height);
        let point = |(place, depth): (f64, f32)| match self.is_beside {
            true => [plot.right + GAP + depth, projection.y(place)],
            false => [projection.x(place), plot.top - GAP - depth],
        };
        // The place and depth of the stem of the cluster that starts at each place.
        let mut stems: Vec<(f64, f32)> = (0..=self.forks.len()).map(|place| (place as f64, 0.0)).collect();
        let pitch = projection.x(1.0) - projection.x(0.0);
        let branch = |fork: &Fork| {
            if pitch * (fork.places.len() as f32) < NARROWEST_CLUSTER {
                stems[fork.places.start].0 = (fork.places.start + fork.places.end - 1) as f64 / 2.0;
                return None;
            }
            let share = if highest > lowest { ((fork.height - lowest) / (highest - lowest)) as f32 } else { 1.0 };
            let depth = self.depth * (SHORTEST_STEM + (1.0 - SHORTEST_STEM) * share);
            let (one, other) = (stems[fork.places.start], stems[fork.split]);
            stems[fork.places.start] = (one.0.midpoint(other.0), depth);
            let [foot, top, other_top, other_foot] = [one, (one.0, depth), (other.0, depth), other].map(point);
            // A stem that is out of sight shrinks to the end of its bar.
            let kept = |foot: Point, top: Point| if area.contains(top) { foot } else { top };
            let corners = [kept(foot, top), top, other_top, kept(other_foot, other_top)].map(|at| area.nearest(at));
            (corners[1] != corners[2]).then(|| Branch { places: fork.places.clone(), corners })
        };
        self.forks.iter().filter_map(branch).collect()
    }

    pub(super) fn primitives(&self, projection: &Projection, palette: &Palette) -> Vec<Primitive> {
        let colour = palette.ink(crate::chart::Ink::Muted);
        let lines = |Branch { corners, .. }| (0..3).map(move |line| (corners[line], corners[line + 1]));
        let lines = self.branches(projection).into_iter().flat_map(lines).filter(|(from, to)| from != to);
        lines.map(|(from, to)| Primitive::hairline(from, to, colour)).collect()
    }
}

impl Branch {
    /// From a point to its bar.
    #[cfg(feature = "gui")]
    pub fn distance(&self, point: Point) -> f32 {
        let nearest = Area::between(self.corners[1], self.corners[2]).nearest(point);
        (nearest[0] - point[0]).hypot(nearest[1] - point[1])
    }
}
