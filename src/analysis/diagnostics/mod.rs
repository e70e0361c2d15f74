//! The shape of each series, and whether it is independent over time, as the tests of dependence assume.

mod independence;
mod kurtosis;
mod options;
mod quantiles;
mod series;
#[cfg(test)]
mod tests;

pub(crate) use self::independence::Independence;
pub use self::kurtosis::{KurtosisDifference, kurtosis_differences};
pub use self::options::Options;
pub(crate) use self::quantiles::{QuantilePlot, quantile_plot};
pub use self::series::{Diagnostics, run};
