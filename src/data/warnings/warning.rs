//! One warning, in words and with its remedies.

use serde::Serialize;

use super::remedy::Remedy;
use crate::data::Stamp;

/// The kinds of fault that a [`Warning`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WarningKind {
    /// One series follows another a row later: markets close at different hours, or a file is dated a day off.
    Lag,
    /// A price leaps in one row, as in a split or from pence to pounds.
    Jump,
    /// A series that otherwise moves stands still for 20 rows or more.
    Stale,
    /// The step between the dates changes for good.
    Spacing,
}

/// A fault in the data that can fake a finding.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// The kind of fault.
    pub kind: WarningKind,
    /// The series that have it. For a lag, the leader and then the follower.
    pub columns: Vec<String>,
    /// Where it starts. A lag has no date.
    pub date: Option<Stamp>,
    /// What is wrong, and how to mend it.
    pub text: String,
    /// The text without its advice, for where the remedies are buttons.
    #[serde(skip)]
    pub(crate) fault: String,
    /// The likeliest first.
    #[serde(skip)]
    pub(crate) remedies: Vec<Remedy>,
}

impl Warning {
    pub(super) fn new<'a>(
        kind: WarningKind,
        columns: impl IntoIterator<Item = &'a str>,
        date: Option<Stamp>,
        fault: String,
        remedies: impl IntoIterator<Item = Option<Remedy>>,
    ) -> Self {
        let remedies: Vec<Remedy> = remedies.into_iter().flatten().collect();
        let mut text = fault.clone();
        for (place, remedy) in remedies.iter().enumerate() {
            let label = remedy.label();
            let (initial, rest) = label.split_at(1);
            text += &if place == 0 { format!(" {label}") } else { format!(", or {}{rest}", initial.to_lowercase()) };
            text += &format!(" {}{}", remedy.settings(), if place + 1 == remedies.len() { "." } else { "" });
        }
        Self { kind, columns: columns.into_iter().map(str::to_owned).collect(), date, text, fault, remedies }
    }
}
