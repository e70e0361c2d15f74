//! The shape of each series, and whether it is independent over time, as the tests of dependence assume.

#[cfg(any(feature = "cli", test))]
mod independence;
mod kurtosis;
mod options;
#[cfg(any(feature = "cli", test))]
mod quantiles;
mod series;
#[cfg(test)]
mod tests;

#[cfg(any(feature = "cli", test))]
pub(crate) use self::independence::Independence;
pub use self::kurtosis::{KurtosisDifference, kurtosis_differences};
pub use self::options::Options;
#[cfg(feature = "cli")]
pub(crate) use self::quantiles::QuantilePlot;
#[cfg(any(feature = "cli", test))]
pub(crate) use self::quantiles::quantile_plot;
pub use self::series::{Diagnostics, run};
