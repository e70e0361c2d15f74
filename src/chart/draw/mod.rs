//! Lays a chart out as lines, shapes and text. The window and the SVG writer paint the same primitives.

mod cells;
mod dendrogram;
mod events;
mod frame;
mod legend;
mod marks;
mod names;
#[cfg(any(feature = "gui", test))]
mod probe;
mod projection;
mod text;
mod thin;
mod ticks;
mod timeline;

#[cfg(feature = "gui")]
pub use dendrogram::Dendrogram;
pub use frame::{Detail, Frame};
pub use marks::marks;
#[cfg(feature = "gui")]
pub use probe::Probe;
#[cfg(any(feature = "gui", test))]
pub use probe::probe;
pub use projection::{Bounds, Projection};
pub use text::wrapped;
#[cfg(feature = "gui")]
pub use text::{fitted, width as text_width};

use super::theme::Colour;

/// In points, with y growing downwards.
pub type Point = [f32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Primitive {
    /// The dashes are the lengths drawn and skipped.
    Path {
        points: Vec<Point>,
        colour: Colour,
        width: f32,
        dashes: Option<[f32; 2]>,
    },
    /// A convex shape, filled.
    Polygon {
        points: Vec<Point>,
        colour: Colour,
    },
    /// The space between two lines, as `[x, one y, the other]`.
    Ribbon {
        rungs: Vec<[f32; 3]>,
        colour: Colour,
    },
    /// Filled, or only outlined if it has an outline width.
    Circle {
        centre: Point,
        radius: f32,
        colour: Colour,
        outline: Option<f32>,
    },
    Rectangle {
        area: Area,
        colour: Colour,
    },
    Text(Text),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub text: String,
    /// Half way up the line of text, at its anchor.
    pub at: Point,
    pub anchor: Anchor,
    pub size: f32,
    pub colour: Colour,
    pub bold: bool,
    /// Whether it reads from bottom to top.
    pub upright: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

impl Area {
    /// The area with these opposite corners.
    pub fn between(one: Point, other: Point) -> Self {
        Self {
            left: one[0].min(other[0]),
            top: one[1].min(other[1]),
            right: one[0].max(other[0]),
            bottom: one[1].max(other[1]),
        }
    }

    pub fn width(self) -> f32 {
        self.right - self.left
    }

    pub fn height(self) -> f32 {
        self.bottom - self.top
    }

    pub fn contains(self, [x, y]: Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    fn grown(self, by: f32) -> Self {
        Self { left: self.left - by, top: self.top - by, right: self.right + by, bottom: self.bottom + by }
    }

    fn nearest(self, [x, y]: Point) -> Point {
        [x.max(self.left).min(self.right), y.max(self.top).min(self.bottom)]
    }
}

impl Primitive {
    fn hairline(from: Point, to: Point, colour: Colour) -> Self {
        Self::Path { points: vec![from, to], colour, width: 1.0, dashes: None }
    }
}

impl Text {
    pub fn new(text: impl Into<String>, at: Point, anchor: Anchor, size: f32, colour: Colour) -> Self {
        Self { text: text.into(), at, anchor, size, colour, bold: false, upright: false }
    }
}

impl From<Text> for Primitive {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}
