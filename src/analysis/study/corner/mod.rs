//! Corner rho by copula family, and the size and power of the bear-bull test (Dobrić, Frahm and Schmid, 2.1 and 2.3).

mod power;
mod printed;
mod rho;
#[cfg(test)]
mod tests;

pub use self::power::{ALPHA, MIXTURE_SHARE, Power, ROWS, Rejections, power};
pub use self::printed::{Family, LEVELS, RHO_SHARES};
pub use self::rho::{FamilyRho, by_family};
use crate::analysis::pieces;
use crate::copula::Copula;
use crate::data::Panel;
use crate::stats::random::Generator;
use crate::{Progress, Result};

/// A sample of a pair, drawn in pieces so that a long one can be cancelled.
fn sample(copula: &Copula, rows: usize, generator: &mut Generator, progress: &Progress) -> Result<Panel> {
    const PIECE: usize = 10_000;
    let mut columns = vec![Vec::new(); 2];
    for piece in pieces(0..rows, PIECE) {
        progress.check()?;
        let piece = copula.draw(piece.len(), generator);
        columns.iter_mut().zip(piece).for_each(|(column, values)| column.extend(values));
    }
    Panel::from_columns(columns)
}
