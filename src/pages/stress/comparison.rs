//! The t copula's figures beside the Gaussian's, as bars and as rows of a table.

use crate::analysis::Estimate;
use crate::chart::{Bar, Cell, Column, Ink, Layer, Mark};

pub const T_NAME: &str = "t copula";
pub const GAUSSIAN_NAME: &str = "Gaussian";

/// For each category, the Gaussian's bar and then the t copula's.
pub fn paired_bars(gaussian: impl IntoIterator<Item = f64>, t: impl IntoIterator<Item = f64>) -> [Layer; 2] {
    fn bars(values: impl IntoIterator<Item = f64>, shift: f64) -> Mark {
        let bar = |(value, place): (f64, u32)| Bar { at: f64::from(place) + shift, value, link: None };
        Mark::Bars { bars: values.into_iter().zip(0..).map(bar).collect(), width: 0.36 }
    }
    [Layer::new(GAUSSIAN_NAME, Ink::Muted, bars(gaussian, -0.2)), Layer::new(T_NAME, Ink::Primary, bars(t, 0.2))]
}

/// t ÷ Gaussian, unless either is lost in its error or in rounding.
pub fn ratio(gaussian: Estimate, t: Estimate) -> Option<f64> {
    [gaussian, t].iter().all(|figure| figure.value > 1e-7 + 2.0 * figure.error).then(|| t.value / gaussian.value)
}

pub fn comparison_columns(first: Column, simulated: bool) -> Vec<Column> {
    let error = simulated.then(|| Column::new("± error", "The Monte Carlo standard error of the figure before it"));
    let columns = [
        Some(first),
        Some(Column::new(GAUSSIAN_NAME, "Under the Gaussian copula")),
        error.clone(),
        Some(Column::new(T_NAME, "Under the t copula with the same correlation")),
        error,
        Some(Column::new("t ÷ Gaussian", "The t copula's figure as a multiple of the Gaussian's")),
    ];
    columns.into_iter().flatten().collect()
}

pub fn comparison_cells(first: Cell, gaussian: Estimate, t: Estimate, simulated: bool) -> Vec<Cell> {
    let decimals = if gaussian.value.abs().min(t.value.abs()) < 1.0 { 4 } else { 2 };
    let cells = |figure: Estimate| [figure.value].into_iter().chain(simulated.then_some(figure.error));
    let numbers = cells(gaussian).chain(cells(t)).map(|number| Cell::Number(number, decimals));
    [first].into_iter().chain(numbers).chain([Cell::number(ratio(gaussian, t), 2)]).collect()
}
