//! How ν and Λ are written and marked.

use crate::analysis::tails::Scaling;
use crate::chart::{Dash, Ink, Layer, format};

/// A ν to the digits that mean something.
pub fn nu_text(nu: f64) -> String {
    format::fixed(nu, nu_decimals(nu))
}

pub fn nu_decimals(nu: f64) -> usize {
    usize::from(nu < 100.0 && nu.fract() != 0.0)
}

/// Where a log axis of Λ begins. Smaller values are drawn there.
pub const LEAST_STATISTIC: f64 = 0.1;
/// The second, stricter level that the charts mark.
pub const STRICT_LEVEL: f64 = 1e-4;

/// The Λ above which the test rejects, at the chosen level and at the strict one.
pub fn critical_lines(scaling: Scaling, alpha: f64) -> Vec<Layer> {
    let line = |level: f64, dash: Dash| {
        Layer::horizontals(format!("p = {}", format::level(level)), Ink::Alert, dash, [scaling.critical(level)])
    };
    let strict = (alpha != STRICT_LEVEL).then(|| line(STRICT_LEVEL, Dash::Dotted));
    [line(alpha, Dash::Dashed)].into_iter().chain(strict).collect()
}
