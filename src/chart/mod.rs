//! Charts and tables as plain data, with their layout, theme and writers. Nothing here knows a method.

mod description;
pub mod draw;
pub mod export;
pub mod format;
mod link;
mod table;
pub mod theme;

pub use description::{Axis, Bar, Chart, Dash, Dot, Gesture, Grid, Ink, Layer, Mark, Ramp, Scale, Shape};
pub use link::{Destination, Link};
pub use table::{Branches, Cell, Column, Record, Rows, Table, Tree};
