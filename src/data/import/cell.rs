//! What a cell holds, as far as it shows by itself.

use super::date::Written;
use super::number::{is_gap, is_number};
use super::row::Row;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// Nothing, or a mark for a missing value.
    Gap,
    Number,
    /// A date that is not also a number.
    Date,
    Text,
}

impl Content {
    pub fn of(cell: &str) -> Self {
        if is_number(cell) {
            Self::Number
        } else if is_gap(cell) {
            Self::Gap
        } else if Written::parse(cell).is_some() {
            Self::Date
        } else {
            Self::Text
        }
    }

    pub fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Date)
    }
}

impl Row<'_> {
    pub fn has_number(&self) -> bool {
        self.cells().any(is_number)
    }
}
