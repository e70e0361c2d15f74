//! Dragging the periods of a timeline: by an edge, as a whole, or anew from an empty place.

use std::ops::Range;

use eframe::egui::{CursorIcon, Response, Ui};

use crate::app::command::{Command, Commands};
use crate::chart::draw::Projection;
use crate::chart::{Link, Mark};
use crate::data::{Period, Stamp};

/// How near, in points, the pointer must come to an edge to take it, and an edge to the end of a stretch to snap to it.
const REACH: f32 = 6.0;

/// What the pointer took hold of, as it then stood.
#[derive(Clone, Debug, PartialEq)]
struct Grip {
    periods: Vec<Range<usize>>,
    held: usize,
    part: Part,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    /// One edge follows the pointer, and the other stays on this row.
    Edge { fixed: usize },
    /// It was taken on this row.
    Whole { taken_at: usize },
}

/// Shows what a drag would do, or carries it out. No period gets fewer than `shortest` rows.
pub fn react(
    ui: &Ui,
    response: &Response,
    projection: &Projection,
    stamps: &[Stamp],
    shortest: usize,
    commands: &mut Commands,
) {
    let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { return };
    let timeline = Timeline { projection, stamps };
    let grip = if response.dragged() && !response.drag_started() {
        ui.data(|data| data.get_temp::<Grip>(response.id))
    } else {
        timeline.grip(ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer).x)
    };
    let Some(grip) = grip.filter(|grip| grip.periods.iter().all(|rows| rows.end <= stamps.len())) else { return };
    ui.set_cursor_icon(match grip.part {
        Part::Edge { .. } => CursorIcon::ResizeHorizontal,
        Part::Whole { .. } if response.dragged() => CursorIcon::Grabbing,
        Part::Whole { .. } => CursorIcon::Grab,
    });
    if response.dragged() && stamps.len() >= shortest {
        let row = match grip.part {
            Part::Edge { fixed } => timeline.snapped_row(pointer.x, fixed),
            Part::Whole { .. } => timeline.row_at(pointer.x),
        };
        let periods = grip.moved_to(row, shortest, stamps.len()).into_iter().map(|rows| Period::of_rows(stamps, rows));
        commands.push(Command::Follow(Link::default().over(periods)));
        ui.data_mut(|data| data.insert_temp(response.id, grip));
    }
}

struct Timeline<'a> {
    projection: &'a Projection<'a>,
    stamps: &'a [Stamp],
}

impl Timeline<'_> {
    fn row_of(&self, position: f64) -> usize {
        let stamp = Stamp::nearest(self.stamps, position);
        stamp.map_or(0, |stamp| self.stamps.partition_point(|&other| other < stamp))
    }

    fn row_at(&self, x: f32) -> usize {
        self.row_of(self.projection.value_at([x, 0.0])[0])
    }

    /// The row at `x`, or that of a stretch's start or end close by: an end if it lies after the `fixed` edge.
    fn snapped_row(&self, x: f32, fixed: usize) -> usize {
        let side = usize::from(self.row_at(x) > fixed);
        let stretches = self.projection.chart.layers.iter().flat_map(|layer| match &layer.mark {
            Mark::Stretches(stretches) => stretches.as_slice(),
            _ => &[],
        });
        let ends = stretches.map(|stretch| (stretch.span[side], (self.projection.x(stretch.span[side]) - x).abs()));
        let nearest = ends.filter(|end| end.1 <= REACH).min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.map_or_else(|| self.row_at(x), |(position, _)| self.row_of(position))
    }

    fn grip(&self, x: f32) -> Option<Grip> {
        let spans: Vec<[f64; 2]> = self.projection.chart.brushes().collect();
        let periods: Vec<Range<usize>> = spans.iter().map(|&[a, b]| self.row_of(a)..self.row_of(b) + 1).collect();
        let edges: Vec<[f32; 2]> = spans.iter().map(|span| span.map(|end| self.projection.x(end))).collect();
        // The nearest period, and among those under the pointer the shortest, which could not be had otherwise.
        let outside = |period: usize| (edges[period][0] - x).max(x - edges[period][1]).max(0.0);
        let by_nearness =
            |&a: &usize, &b: &usize| outside(a).total_cmp(&outside(b)).then(periods[a].len().cmp(&periods[b].len()));
        let held = (0..periods.len()).min_by(by_nearness)?;
        let ([left, right], rows) = (edges[held], &periods[held]);
        // A narrow period keeps a middle to be moved by, and one that fills the data has nowhere to move.
        let inwards = REACH.min((right - left) / 4.0);
        let part = match x {
            _ if (left - REACH..left + inwards).contains(&x) => Part::Edge { fixed: rows.end - 1 },
            _ if (right - inwards..right + REACH).contains(&x) => Part::Edge { fixed: rows.start },
            _ if outside(held) == 0.0 && rows.len() < self.stamps.len() => Part::Whole { taken_at: self.row_at(x) },
            _ => Part::Edge { fixed: self.row_at(x) },
        };
        Some(Grip { periods, held, part })
    }
}

impl Grip {
    /// The periods, the earlier first, with the pointer on `row` of `rows`.
    fn moved_to(&self, row: usize, shortest: usize, rows: usize) -> Vec<Range<usize>> {
        let mut periods = self.periods.clone();
        let held = &mut periods[self.held];
        let (start, length) = match self.part {
            Part::Whole { taken_at } => ((held.start + row).saturating_sub(taken_at), held.len()),
            Part::Edge { fixed } => {
                let length = (row.abs_diff(fixed) + 1).max(shortest);
                (if row < fixed { (fixed + 1).saturating_sub(length) } else { fixed }, length)
            }
        };
        let start = start.min(rows - length);
        *held = start..start + length;
        periods.sort_by_key(|rows| (rows.start, rows.end));
        periods
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dragged_period_stays_within_the_data_long_enough_and_in_order() {
        let moved = |part, row| Grip { periods: vec![20..40, 50..80], held: 1, part }.moved_to(row, 10, 100);
        assert_eq!(moved(Part::Whole { taken_at: 60 }, 99), [20..40, 70..100]);
        assert_eq!(moved(Part::Whole { taken_at: 60 }, 2), [0..30, 20..40]);
        assert_eq!(moved(Part::Edge { fixed: 50 }, 52), [20..40, 50..60]);
        assert_eq!(moved(Part::Edge { fixed: 79 }, 45), [20..40, 45..80]);
        assert_eq!(moved(Part::Edge { fixed: 97 }, 98), [20..40, 90..100]);
    }
}
