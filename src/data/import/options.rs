//! An override for every guess that reading a file makes.

use std::str::FromStr;

use super::Encoding;
use crate::Error;
use crate::data::choice::choice;

choice! {
    /// What stands between the cells of a row.
    Separator {
        /// A comma.
        Comma => "Comma",
        /// A semicolon.
        Semicolon => "Semicolon",
        /// A tab.
        Tab => "Tab",
        /// A vertical bar.
        Bar => "Bar",
        /// One or more spaces.
        Spaces => "Spaces",
    }
}

choice! {
    /// What stands before the decimals of a number.
    DecimalMark {
        /// As in 1,234.5.
        Point => "Point",
        /// As in 1.234,5.
        Comma => "Comma",
    }
}

choice! {
    /// How to read a date such as 01/02/03.
    DateOrder {
        /// Day, month, year.
        DayFirst => "Day first",
        /// Month, day, year.
        MonthFirst => "Month first",
        /// Year, month, day.
        YearFirst => "Year first",
        /// Not a written date, but a spreadsheet's count of days.
        Serial => "Spreadsheet serial",
    }
}

choice! {
    /// How the series lie in the table.
    Layout {
        /// One column a series.
        Wide => "One column a series",
        /// Rows of date, name and value.
        Long => "Date, name, value",
        /// Open, high, low and close, for one ticker or many.
        Ohlc => "Open, high, low, close",
        /// P&L and VaR columns, paired by name.
        PnlVar => "P&L and VaR",
        /// One row a series, under a row of dates.
        Across => "Dates along a row",
    }
}

choice! {
    /// Which row to keep of several that have the same date.
    RepeatedDates {
        /// The first in the file.
        First => "Keep the first",
        /// The last in the file.
        Last => "Keep the last",
    }
}

/// Where the dates are. It parses from `none` or a column number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateColumn {
    /// There are none, and the rows are numbered.
    None,
    /// In this column, counted from 1.
    Number(usize),
}

impl FromStr for DateColumn {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.parse() {
            Ok(number @ 1..) => Ok(Self::Number(number)),
            _ if text == "none" => Ok(Self::None),
            _ => Err(Error::InvalidOption("The date column is a number from 1, or none.".into())),
        }
    }
}

/// How to read a file. Whatever is absent is guessed.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
pub struct ImportOptions {
    /// The text encoding, such as utf-8, utf-16le or windows-1252.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub encoding: Option<Encoding>,
    /// What stands between the cells.
    #[cfg_attr(feature = "cli", arg(long, value_enum))]
    pub separator: Option<Separator>,
    /// The decimal mark.
    #[cfg_attr(feature = "cli", arg(long, value_enum))]
    pub decimal: Option<DecimalMark>,
    /// The number of rows above the first values of the table, not counting empty ones.
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub header_rows: Option<usize>,
    /// The column of the dates, counted from 1, or none.
    #[cfg_attr(feature = "cli", arg(long, value_name = "N|none"))]
    pub date_column: Option<DateColumn>,
    /// How to read the dates.
    #[cfg_attr(feature = "cli", arg(long, value_enum))]
    pub date_order: Option<DateOrder>,
    /// The sheet of a workbook, by name or counted from 1, or one file of a zip archive.
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub sheet: Option<String>,
    /// Which of several tables in the file to read, counted from 1.
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub table: Option<usize>,
    /// How the series lie in the table.
    #[cfg_attr(feature = "cli", arg(long, value_enum))]
    pub layout: Option<Layout>,
    /// Whether returns without a % sign are in percent.
    #[cfg_attr(feature = "cli", arg(long, value_name = "true|false"))]
    pub percent: Option<bool>,
    /// Which row to keep where a date repeats with other values; without this, the file is refused.
    #[cfg_attr(feature = "cli", arg(long, value_enum))]
    pub repeated_dates: Option<RepeatedDates>,
    /// Keep rows that repeat the one before in every series, which are otherwise dropped as holidays.
    #[cfg_attr(feature = "cli", arg(long))]
    pub keep_holidays: bool,
    /// Take −99.99 and −999 among returns as values, not as marks of a gap.
    #[cfg_attr(feature = "cli", arg(long))]
    pub keep_codes: bool,
    /// Leave out cells and rows that cannot be read, rather than refuse the file.
    #[cfg_attr(feature = "cli", arg(long))]
    pub skip_unreadable: bool,
}
