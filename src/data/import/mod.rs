//! From files to a dataset.
//!
//! `read` takes each source out of its `container`, `file` takes it to its chosen table, `assemble` and `block` take
//! the table to series on sorted dates, and `join` joins the files. Each other module makes one guess or reads one
//! kind of thing.

mod across;
mod aligned;
mod assemble;
mod block;
mod calendar;
mod cell;
mod columns;
mod container;
mod date;
mod dated;
mod decimal;
mod encoding;
mod fault;
mod file;
mod foreign;
mod frame;
mod header;
mod instrument;
mod join;
mod keys;
mod kind;
mod layout;
mod long;
mod notes;
mod number;
mod options;
mod pieces;
mod preview;
mod read;
mod reading;
mod row;
mod separator;
mod source;
mod steady;
mod table;
#[cfg(test)]
mod tests;
mod track;
mod vocabulary;
mod workbook;

pub use self::encoding::Encoding;
pub use self::options::{DateColumn, DateOrder, DecimalMark, ImportOptions, Layout, RepeatedDates, Separator};
#[cfg(feature = "gui")]
pub(crate) use self::preview::Preview;
#[cfg(any(feature = "gui", test))]
pub(crate) use self::read::Import;
#[cfg(any(feature = "gui", test))]
pub(crate) use self::read::import;
pub use self::read::read;
#[cfg(feature = "gui")]
pub(crate) use self::source::READABLE_EXTENSIONS;
pub use self::source::Source;
