//! The pages of the tail test.

mod basket_table;
mod baskets;
mod curve;
mod notes;
mod pairs;
mod results;
mod sizes;
#[cfg(test)]
mod tests;

pub use self::baskets::{baskets, baskets_of_size};
pub use self::curve::{curve, tested_points};
pub use self::notes::{basket_notes, fit_notes};
pub use self::pairs::pairs;
pub use self::results::{fit, fitted_baskets, unscaled_fit};
pub use self::sizes::Sizes;
use crate::analysis::tails::Scaling;
use crate::chart::{Dash, Ink, Layer, format};
use crate::pages::view::{Description, Tab};
use crate::session::Page;
pub use crate::session::settings::tails::{PairMeasure, Settings};

pub const VIEW: Description = Description {
    title: "Tail test",
    purpose: "Whether they crash together more than correlation says",
    manual: include_str!("../../../docs/tail-test.md"),
    tabs: &[
        Tab::new(Page::TailCurve, "Test", curve).answers(3, "Do they crash together?").drags(curve::drag),
        Tab::new(Page::TailPairs, "Pair matrix", pairs),
        Tab::new(Page::TailBaskets, "Baskets", baskets).drags(baskets::drag),
    ],
};

/// A ν to the digits that mean something.
pub fn nu_text(nu: f64) -> String {
    format::fixed(nu, nu_decimals(nu))
}

fn nu_decimals(nu: f64) -> usize {
    usize::from(nu < 100.0 && nu.fract() != 0.0)
}

/// Where a log axis of Λ begins. Smaller values are drawn there.
const LEAST_STATISTIC: f64 = 0.1;
/// The second, stricter level that the charts mark.
const STRICT_LEVEL: f64 = 1e-4;

/// The Λ above which the test rejects, at the chosen level and at the strict one.
fn critical_lines(scaling: Scaling, alpha: f64) -> Vec<Layer> {
    let line = |level: f64, dash: Dash| {
        Layer::horizontals(format!("p = {}", format::level(level)), Ink::Alert, dash, [scaling.critical(level)])
    };
    let strict = (alpha != STRICT_LEVEL).then(|| line(STRICT_LEVEL, Dash::Dotted));
    [line(alpha, Dash::Dashed)].into_iter().chain(strict).collect()
}
