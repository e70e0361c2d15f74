//! The names along an axis of categories, where they are too many to stand side by side.

use super::ticks::{Tick, ticks};
use super::{Anchor, Bounds, Primitive, Projection, Text, text};
use crate::chart::theme::{Palette, size};
use crate::chart::{Ink, Scale};

/// The least room for each name; the names shrink to fit it.
pub(super) const SPACING: f32 = 9.5;
/// Two columns of longer names would take too much from the matrix.
const WIDEST_STAGGERED: f32 = 48.0;
const COLUMN_GAP: f32 = 5.0;
pub(super) const POINTER: f32 = 4.0;

/// The names of all rows, in two columns by turns.
pub(super) struct Staggered {
    names: Vec<Tick>,
    size: f32,
    column: f32,
}

/// How many categories lie within `range`.
pub(super) fn in_sight(scale: &Scale, [low, high]: [f64; 2]) -> usize {
    if scale.has_categories() { (high.floor() - low.ceil() + 1.0).max(0.0) as usize } else { 0 }
}

/// The names to write under the columns in place of `named`, and what to say below them if some are left out.
pub(super) fn under_columns(projection: &Projection, named: Vec<Tick>) -> (Vec<Tick>, Option<String>) {
    let (chart, Bounds { x, y }) = (projection.chart, projection.bounds);
    match in_sight(&chart.x.scale, x).div_ceil(named.len().max(1)) {
        ..=1 => (named, None),
        // The columns of a matrix take the names that its rows leave out.
        2 if chart.square && chart.x.scale == chart.y.scale && x == y && named.len() <= 100 => {
            let others = ticks(&chart.x.scale, x, 2 * named.len()).into_iter().skip(1).step_by(2);
            (others.collect(), Some("Same order as the rows".to_owned()))
        }
        every => (named, Some(format!("1 in {every} named; zoom for all"))),
    }
}

impl Staggered {
    /// If the rows in sight are too close for one column of names along `height`, and not for two.
    pub fn new(scale: &Scale, range: [f64; 2], height: f32) -> Option<Self> {
        let count = in_sight(scale, range);
        let pitch = height / count as f32;
        let names = (0.42 * SPACING..SPACING).contains(&pitch).then(|| ticks(scale, range, count))?;
        let size = (1.95 * pitch).min(size::SMALL_TEXT - 1.0);
        let widest = names.iter().map(|name| text::width(&name.label, size)).fold(0.0, f32::max);
        (widest <= WIDEST_STAGGERED && names.len() == count).then_some(Self {
            names,
            size,
            column: widest + COLUMN_GAP,
        })
    }

    pub fn width(&self) -> f32 {
        2.0 * self.column
    }

    /// Each name with a line to its row.
    pub fn primitives(self, projection: &Projection, palette: &Palette) -> Vec<Primitive> {
        let edge = projection.area.left;
        let entry = |Tick { value, label }| {
            let (is_far, y) = (value % 2.0 == 1.0, projection.y(value));
            let end = edge - POINTER - if is_far { self.column } else { 0.0 };
            let colour = if is_far { palette.border } else { palette.ink(Ink::Muted) };
            let name = Text::new(label, [end - 1.0, y], Anchor::End, self.size, palette.weak_text);
            [Primitive::hairline([end, y], [edge, y], colour), name.into()]
        };
        self.names.into_iter().flat_map(entry).collect()
    }
}
