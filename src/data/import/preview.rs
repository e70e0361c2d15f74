//! What the window shows of a file, whether or not it could be read.

use super::ImportOptions;
use super::row::{Row, tidied};

const ROWS: usize = 30;
const MOST_ROWS: usize = 200;
const MOST_CELLS: usize = 60;
const LONGEST_CELL: usize = 200;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preview {
    /// The name of the file.
    pub name: String,
    /// The options in force, given or guessed. Those that the reading did not get to, or did not need, are absent.
    pub guesses: ImportOptions,
    /// The first rows of the table and what stands above it. The first `guesses.header_rows` of them are not values.
    pub rows: Vec<PreviewRow>,
    /// The sheets of a workbook or the files of an archive, to choose from.
    pub sheets: Vec<String>,
    /// A line on each table to choose from. `ImportOptions::table` counts them from 1.
    pub tables: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PreviewRow {
    /// The line of the file or the row of the sheet, from 1.
    pub number: u32,
    pub is_header: bool,
    pub cells: Vec<String>,
}

impl Preview {
    pub(super) fn show(&mut self, above: &[Row], body: &[Row]) {
        let shown = |row: &Row, is_header| {
            let cell = |cell: &str| tidied(&cell[..cell.floor_char_boundary(LONGEST_CELL)]);
            PreviewRow { number: row.number, is_header, cells: row.cells().take(MOST_CELLS).map(cell).collect() }
        };
        let values = body.iter().take(ROWS.saturating_sub(above.len()).max(ROWS / 3));
        let rows = above.iter().map(|row| shown(row, true)).chain(values.map(|row| shown(row, false)));
        self.rows = rows.take(MOST_ROWS).collect();
    }
}
