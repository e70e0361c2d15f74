//! A Clayton copula that follows the data through time, by local change point detection (LCP).
//!
//! Each day's θ comes from the longest recent interval in which tests find no change. After Giacomini, Härdle and
//! Spokoiny (2007), *Inhomogeneous Dependence Modelling with Time Varying Copulae*. [`run`] gives the paper's path,
//! and beside it a steady one whose critical values come from the data. [`test_change`] says whether θ changed at all.

mod change;
mod course;
mod critical;
mod curve;
#[cfg(any(feature = "cli", test))]
mod day;
mod likelihood;
mod options;
mod path;
mod procedure;
mod quintic;
mod ranked;
#[cfg(feature = "cli")]
mod sketch;
mod split;
mod steady;
#[cfg(test)]
pub(crate) mod tests;

pub use self::change::{Change, test_change};
#[cfg(feature = "cli")]
pub(crate) use self::course::Course;
#[cfg(feature = "cli")]
pub(crate) use self::critical::simulate;
#[cfg(feature = "gui")]
pub(crate) use self::critical::{PRESET_RHOS, PRESET_THETAS};
pub(crate) use self::curve::Sums;
#[cfg(feature = "cli")]
pub(crate) use self::day::{Day, Step, inspect};
#[cfg(feature = "cli")]
pub(crate) use self::likelihood::{LARGEST_THETA, kendall_tau, lower_tail};
pub(crate) use self::likelihood::{Likelihood, Powers};
pub use self::options::Options;
pub use self::path::{Path, Scores, run};
pub use self::procedure::Procedure;
#[cfg(feature = "cli")]
pub(crate) use self::sketch::{Sketch, sketch};
#[cfg(feature = "cli")]
pub(crate) use self::steady::steady;
