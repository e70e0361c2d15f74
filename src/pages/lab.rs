//! The Lab, whose tabs need no data.

use super::view::{Description, Tab};
use super::{playground, scenario, study};
use crate::session::Page;

pub const VIEW: Description = Description {
    title: "Lab",
    purpose: "Move a copula, build a scenario, and rerun the papers' studies",
    manual: include_str!("../../docs/lab.md"),
    tabs: &[
        Tab::new(Page::Playground, "Playground", playground::figure),
        Tab::new(Page::Scenario, "Scenario builder", scenario::figure),
        Tab::new(Page::Studies, "Studies", study::figure),
    ],
};
