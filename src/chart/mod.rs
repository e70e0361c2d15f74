//! Charts and tables as plain data, with their layout, theme and writers. Nothing here knows a method.

mod description;
pub mod draw;
mod event;
pub mod export;
pub mod format;
mod link;
mod table;
pub mod theme;
mod zoom;

pub use description::{
    Axis, Bar, Chart, Dash, Dot, Fork, Gesture, Grid, Ink, Layer, Mark, Ramp, Scale, Shape, Stretch,
};
pub use event::Event;
pub use link::{Destination, Link};
pub use table::{Branches, Cell, Column, Record, Rows, Table, Tree};
pub use zoom::Zooms;
