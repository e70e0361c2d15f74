//! The Lab's studies as figures.

mod corner;
mod lcp;
mod rho;
mod tails;

use crate::Result;
use crate::analysis::study::{Comparison, Options};
use crate::chart::{Cell, Column, Table};
use crate::pages::{Context, Figure};
pub use crate::session::settings::study::{Settings, Study};

pub fn figure(context: &Context) -> Result<Figure> {
    let Settings { study, size } = context.settings.study;
    let options = Options { size, seed: context.settings.seed };
    let build = match study {
        Study::RhoDimension => rho::dimension,
        Study::MonitorErrors => rho::monitor_errors,
        Study::LcpBands => lcp::bands,
        Study::LcpDelay => lcp::delay,
        Study::LcpDivergence => lcp::divergence,
        Study::NuRecovery => tails::recovery,
        Study::StatisticLaw => tails::statistic_law,
        Study::TDistance => tails::distance,
        Study::CornerRho => corner::by_family,
        Study::CornerPower => corner::power,
    };
    // A study's figure holds a few thousand points at most.
    let figure = context.cached_sized(&(study, options), |_| 1 << 20, || build(context, options))?;
    Ok(Figure::clone(&figure))
}

/// Our figures beside the paper's. Columns that nothing fills are left out.
fn comparison_table(title: &str, comparisons: &[Comparison], decimals: usize) -> Table {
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

/// A study at its quick size, which needs no data.
#[cfg(test)]
fn quick(study: Study) -> Figure {
    let settings = crate::session::Settings {
        study: Settings { study, size: crate::analysis::study::Size::Quick },
        ..Default::default()
    };
    crate::pages::with_panel(&crate::data::Panel::from_columns(Vec::new()).unwrap(), &settings, figure).unwrap()
}
