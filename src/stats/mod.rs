//! Numerical building blocks that know nothing of panels or copulas.

pub mod chebyshev;
pub mod cluster;
mod concordance;
pub mod correlation;
pub mod ewma;
pub mod garch;
mod inversions;
pub mod kendall;
pub mod lanes;
pub mod moments;
pub mod normal;
pub mod optimise;
pub mod pearson;
pub mod quadrature;
pub mod random;
pub mod ranks;
pub mod recount;
pub mod serial;
pub mod student;
pub mod summary;
pub mod vector;

/// The number of pairs among `series` series.
pub fn pair_count(series: usize) -> usize {
    series * series.saturating_sub(1) / 2
}
