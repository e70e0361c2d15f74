//! Which sub-portfolios changed at a date: the hierarchical test of Gaisser, Memmel, Schmidt and Wehn (sections 3.3
//! and 4.4), and which series drive the change.
//!
//! # How the kernels work, on four series
//!
//! Rho of a sub-portfolio follows from one sum over the rows. For the multivariate measure a row adds the product of
//! its series' *factors* 2(1 − U). Take series A, B, C and D, and two rows with these factors:
//!
//! ```text
//!           A     B     C     D
//! row 1    1.5   0.5   1.0   1.5
//! row 2    0.5   1.5   1.0   0.5
//! ```
//!
//! The series are split into a *head*, A and B, and a *tail*, C and D. A *plane* holds, for each row, the product over
//! some series. Each sub-portfolio is one plane of the head times one of the tail, summed over the rows, so all their
//! sums are one matrix product, and no product over series is worked out twice:
//!
//! ```text
//!                        tail CD (1.5, 0.5)   D (1.5, 0.5)   C (1, 1)   none (1, 1)
//! head AB (0.75, 0.75)        ABCD 1.5         ABD 1.5       ABC 1.5      AB 1.5
//!      B  (0.5, 1.5)           BCD 1.5          BD 1.5        BC 2
//!      A  (1.5, 0.5)           ACD 2.5          AD 2.5        AC 2
//!      none (1, 1)              CD 2
//! ```
//!
//! Read row by row, this table is the order in which `lattice` numbers the sub-portfolios, its *nodes*: ABCD is 0, ABD
//! is 1, and CD is 10. `sums` builds the planes and multiplies them, four by four. A head's plane is the product of the
//! series kept before its last dropped one and of all series after it, so that of B is (none) × (B).
//!
//! For the pairwise measure a plane holds the sum of the centred ranks instead. The same matrix product then gives the
//! pairs with one series in the head and one in the tail, and the pairs within each come from the planes' squares.
//!
//! A resample only changes the factors and how often each row counts. `sides` ranks eight resamples at a time as a
//! *block*, one in each lane of a vector, and `evidence` turns their sums into Q. `bands` is the same product under
//! another split, for panels so wide that nearly every node drops two head series.

mod bands;
mod drilldown;
mod drivers;
mod evidence;
mod examination;
mod lattice;
mod options;
mod planes;
mod sides;
mod sums;
#[cfg(test)]
mod tests;

pub use self::drilldown::{Drilldown, SubPortfolio};
pub use self::drivers::{PairChange, SeriesChange};
#[cfg(feature = "cli")]
pub(crate) use self::evidence::Evidence;
pub use self::examination::{Examination, Subject, Verdict, examine};
pub use self::options::Options;
use crate::data::{Panel, Stamp};
use crate::{Progress, Result};

/// Compares the window before `date` with the window from it on, for every sub-portfolio that is large enough.
/// [`examine`] also compares two periods, or picks the change itself, and gives a verdict.
///
/// # Errors
/// If an option is out of range, there are more than 2²¹ sub-portfolios, a whole window does not lie on each side of
/// the date, or the panel has a constant series or not from 2 to 1,000 series.
pub fn run(panel: &Panel, date: Stamp, options: &Options, progress: &Progress) -> Result<Drilldown> {
    Drilldown::of(panel, options.around(options.row_of(panel, date)?), options, progress)
}
