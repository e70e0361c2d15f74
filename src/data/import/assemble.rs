//! From the chosen table to its numbers, and the blocks that they form.

use super::columns::{self, Cells, Column};
use super::frame::Frame;
use super::header::Header;
use super::keys::{self, Key};
use super::reading::Reading;
use super::row::require_columns;
use super::table::Table;
use super::{DateColumn, Separator, decimal};
use crate::Result;
use crate::words::counted;

impl Reading<'_> {
    pub fn table(&mut self, table: &Table, separator: Separator) -> Result<Frame> {
        let header = Header::of(table);
        require_columns(header.width)?;
        let keys = keys::find(table, &header, self.options)?;
        let date_column = keys.first().map_or(DateColumn::None, |key| DateColumn::Number(key.first() + 1));
        self.preview.guesses.date_column = Some(date_column);

        let mut wanted = vec![true; header.width];
        keys.iter()
            .flat_map(Key::columns)
            .filter(|&column| column < header.width)
            .for_each(|column| wanted[column] = false);
        let is_counter = |column: usize| {
            keys::is_row_number(table, &header, column)
                || (keys.is_empty() && keys::counts(table, &header, column).is_some())
        };
        let counters: Vec<usize> = (0..header.width).filter(|&column| wanted[column] && is_counter(column)).collect();
        counters.iter().for_each(|&column| wanted[column] = false);
        self.left_out(counters.len(), "column", "of row numbers, or of other numbers that only ever rise or fall");

        let mut cells = Cells { body: &table.body, header: &header, columns: self.columns(table, &wanted, separator)? };
        // Each block runs up to the dates of the next.
        let starts = [0].into_iter().chain(keys.iter().skip(1).map(Key::first));
        let ends = keys.iter().skip(1).map(Key::first).chain([header.width]);
        let mut frames = Vec::new();
        for (block, (start, end)) in starts.zip(ends).enumerate() {
            frames.push(self.block(&mut cells, start..end, keys.get(block))?);
        }
        Frame::join(frames, self.progress)
    }

    fn columns(&mut self, table: &Table, wanted: &[bool], separator: Separator) -> Result<Vec<Column>> {
        let cells =
            table.body.iter().take_while(|_| self.progress.check().is_ok()).flat_map(|row| row.cells().zip(wanted));
        let cells = cells.filter(|(_, wanted)| **wanted).map(|(cell, _)| cell);
        let mark = self.preview.guesses.decimal.map_or_else(|| decimal::guess(cells, separator), Ok)?;
        self.preview.guesses.decimal = Some(mark);
        self.guessed.push(format!("decimal {}", mark.label().to_lowercase()));
        let columns = columns::read(&table.body, wanted, mark, self.options.skip_unreadable, self.progress)?;
        if !columns.overlong.is_empty() {
            self.note(format!("Took {} with too many cells as empty.", counted(columns.overlong.len(), "row")));
        }
        Ok(columns.all)
    }
}
