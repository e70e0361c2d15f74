//! A sheet of an xlsx, xls or ods workbook, rewritten as text with tabs so that one reader serves every container.

mod book;
mod ods;
mod sheet;
mod xls;
mod xlsx;

pub use self::book::Workbook;
pub use self::sheet::Sheet;
