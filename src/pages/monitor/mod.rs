//! The Monitor view: the regimes, the paper's signals, and its control limits.

mod charts;
mod finding;
mod inputs;
mod presample;
mod regimes;
mod rolling;
mod tables;
#[cfg(test)]
mod tests;
mod words;

pub use self::charts::{curve_layer, style};
pub use self::inputs::{limits_options, options, regime_options, rho_options};
pub use self::presample::limits;
pub use self::regimes::regimes;
pub use self::rolling::rolling;
pub use self::tables::rho_summary;
pub use self::words::{closeness, in_shuffles, shift, wide_panel_note};
use crate::pages::view::{Description, Tab};
use crate::session::Page;

pub const VIEW: Description = Description {
    title: "Monitor",
    purpose: "Whether dependence changed, and when",
    manual: include_str!("../../../docs/monitor.md"),
    tabs: &[
        Tab::new(Page::Regimes, "Regimes", regimes)
            .manual(include_str!("../../../docs/regimes.md"))
            .answers(1, "Did dependence change, and when?"),
        Tab::new(Page::Monitor, "Signals", rolling),
        Tab::new(Page::Limits, "Control limits", limits).drags(presample::drag),
    ],
};
