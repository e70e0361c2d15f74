//! The table that most studies end in.

use crate::analysis::study::Comparison;
use crate::chart::{Cell, Column, Table};

/// Our figures beside the paper's. Columns that nothing fills are left out.
pub fn comparison_table(title: &str, comparisons: &[Comparison], decimals: usize) -> Table {
    type Figures = fn(&Comparison) -> Option<f64>;
    let figures: [(Column, Figures); 4] = [
        (Column::new("Ours", "Computed now, from the seed"), |row| Some(row.ours.value)),
        (Column::new("± error", "The Monte Carlo standard error of our figure"), |row| {
            (row.ours.error > 0.0).then_some(row.ours.error)
        }),
        (Column::new("The paper's", "As the paper prints it; not computed here"), |row| row.paper),
        (Column::new("Reference", "From theory, or from a separate implementation; not computed here"), |row| {
            row.reference
        }),
    ];
    let (mut columns, filled): (Vec<Column>, Vec<Figures>) =
        figures.into_iter().filter(|(_, figure)| comparisons.iter().any(|row| figure(row).is_some())).unzip();
    columns.insert(0, Column::new("Quantity", "What was measured"));
    let cells = |row: &Comparison| -> Vec<Cell> {
        let numbers = filled.iter().map(|figure| Cell::number(figure(row), decimals));
        [Cell::text(&row.quantity)].into_iter().chain(numbers).collect()
    };
    Table::new(title, columns, comparisons.iter().map(cells))
}
