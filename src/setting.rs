//! The settings that an error or a note can point to.
//!
//! Errors and notes are plain strings in the public interface, so a setting travels inside its sentence, as `‹Window›`.
//! This module alone writes and reads that form. The command line turns it into a flag, and the window into a button.

use std::fmt;

use serde::Deserialize;

/// Something that the user can change. With `use Setting::Window`, a message reads `"Shorten the window {Window}."`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
pub(crate) enum Setting {
    // Shared by all views.
    Alpha,
    Columns,
    Dates,
    /// Going on with work that is beyond the budget.
    Force,
    Resamples,
    Standardize,
    Window,

    // Reading and preparing data.
    Adjust,
    ArchLags,
    BadPrices,
    DateColumn,
    DateOrder,
    Decimal,
    Drop,
    Encoding,
    Flip,
    Frequency,
    HeaderRows,
    Input,
    KeepCodes,
    KeepHolidays,
    Layout,
    LjungBoxLags,
    Percent,
    RepeatedDates,
    Returns,
    Separator,
    Sheet,
    Shift,
    SkipUnreadable,
    Table,

    // The monitor, the drill-down and the scatter.
    At,
    Beta,
    Corner,
    Decay,
    Lag,
    Limits,
    Measure,
    MinSize,
    Playhead,
    Presample,
    Shortest,
    Shuffles,

    // The matrix and Value-at-Risk.
    Draws,
    Level,
    Methods,
    Period,
    Portfolios,
    Weights,

    // The adaptive copula, the tail test, and bear and bull.
    Baskets,
    Gamma,
    Growth,
    M0,
    Nu,
    Nu0,
    P,
    Paths,
    Q,
    Rho,
    Samples,
    SlowSizes,
    Steps,
    Theta,

    // The stress calculators.
    CallSpot,
    Calls,
    Confidence,
    Correlation,
    Drift,
    ExpiryMonths,
    Fall,
    Hazard,
    HorizonDays,
    Names,
    Orders,
    PutSpot,
    Puts,
    Rate,
    Recovery,
    Strike,
    Thresholds,
    Volatility,
    Years,

    // Simulated panels.
    BaseTau,
    Family,
    Group,
    Rows,
    Series,
    Tau,
    Weight,
}

/// A constant sentence that names settings: `naming!("Widen the dates " Dates ".")`.
macro_rules! naming {
    ($start:literal $($setting:ident $rest:literal)+) => {{
        $(let _ = $crate::setting::Setting::$setting;)+
        concat!($start $(, "‹", stringify!($setting), "›", $rest)+)
    }};
}
pub(crate) use naming;

/// The advice for most panels that are too short.
pub(crate) const WIDEN_DATES: &str = naming!("Widen the dates " Dates ".");

impl Setting {
    /// This setting with the value to give it, for a message.
    pub fn to(self, value: impl fmt::Display) -> String {
        format!("‹{self:?} {value}›")
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "‹{self:?}›")
    }
}

/// A setting that a message names, and the value that it advises, if any.
#[cfg(any(feature = "cli", test))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mention<'a> {
    pub setting: Setting,
    pub value: Option<&'a str>,
}

/// `message` with each run of mentions, and the space before it, replaced by what `write` makes of the run.
#[cfg(any(feature = "cli", test))]
pub(crate) fn rewritten<'a>(message: &'a str, mut write: impl FnMut(&[Mention<'a>]) -> String) -> String {
    let (mut text, mut rest, mut run) = (String::new(), message, Vec::new());
    while let Some(letter) = rest.chars().next() {
        while let Some((mention, after)) = leading_mention(rest) {
            run.push(mention);
            rest = after;
        }
        if run.is_empty() {
            text.push(letter);
            rest = &rest[letter.len_utf8()..];
        } else {
            text += &write(&std::mem::take(&mut run));
        }
    }
    text
}

#[cfg(any(feature = "cli", test))]
fn leading_mention(text: &str) -> Option<(Mention<'_>, &str)> {
    use serde::de::value::{Error, StrDeserializer};
    let (inside, after) = text.strip_prefix(" ‹")?.split_once('›')?;
    let (name, value) = inside.split_once(' ').map_or((inside, None), |(name, value)| (name, Some(value)));
    Some((Mention { setting: Setting::deserialize(StrDeserializer::<Error>::new(name)).ok()?, value }, after))
}

/// The sentence alone.
#[cfg(any(feature = "cli", test))]
pub(crate) fn plain(message: &str) -> String {
    rewritten(message, |_| String::new())
}

/// The settings that `message` names, each once.
#[cfg(any(feature = "cli", test))]
#[cfg(any(feature = "gui", test))]
pub(crate) fn named_in(message: &str) -> Vec<Setting> {
    let mut settings = Vec::new();
    rewritten(message, |run| {
        for mention in run {
            if !settings.contains(&mention.setting) {
                settings.push(mention.setting);
            }
        }
        String::new()
    });
    settings
}

#[cfg(test)]
mod tests {
    use super::Setting::{BadPrices, Calls, Dates, Puts};
    use super::*;

    #[test]
    fn a_message_gives_back_its_settings_and_its_sentence() {
        let message = format!("Sell fewer {Calls} {Puts}, or skip “a ‹b›” {}. {WIDEN_DATES}", BadPrices.to("skip"));
        assert_eq!(named_in(&message), [Calls, Puts, BadPrices, Dates]);
        assert_eq!(plain(&message), "Sell fewer, or skip “a ‹b›”. Widen the dates.");
        let counted = rewritten(&message, |run| format!(" {}{}", run.len(), run[0].value.unwrap_or("")));
        assert_eq!(counted, "Sell fewer 2, or skip “a ‹b›” 1skip. Widen the dates 1.");
    }
}
