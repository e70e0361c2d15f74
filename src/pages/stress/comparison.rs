//! The t copula's figures beside the Gaussian's, as bars and as rows of a table.

use crate::analysis::Estimate;
use crate::chart::{Cell, Column, Layer, format};

pub const T_NAME: &str = "t copula";
pub const GAUSSIAN_NAME: &str = "Gaussian";

/// For each category, the Gaussian's bar and then the t copula's.
pub fn paired_bars(gaussian: impl IntoIterator<Item = f64>, t: impl IntoIterator<Item = f64>) -> [Layer; 2] {
    crate::pages::charts::paired_bars(
        [GAUSSIAN_NAME, T_NAME],
        [gaussian.into_iter().collect(), t.into_iter().collect()],
    )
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

/// How the t copula's figure compares, as in `12% higher`, `3.4 times as high` or `about the same`.
pub fn compared(gaussian: Estimate, t: Estimate) -> Option<String> {
    let is_noise = (t.value - gaussian.value).abs() <= 2.0 * t.error.hypot(gaussian.error);
    Some(match ratio(gaussian, t)? {
        ratio if is_noise || (ratio - 1.0).abs() < 0.02 => "about the same".to_owned(),
        ratio @ 2.0.. => format!("{} times as high", format::significant(ratio, 2)),
        ratio @ 1.0.. => format!("{} higher", format::percent(ratio - 1.0, 0)),
        ratio => format!("{} lower", format::percent(1.0 - ratio, 0)),
    })
}
