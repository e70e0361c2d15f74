//! Phrases that the findings of several views share.

use crate::chart::format;
use crate::data::Panel;
use crate::pages::Context;

/// `A and B`, `A, B and C`, `the 9 series` or `the 5 selected series`.
pub fn subject(context: &Context, focus: &Panel) -> String {
    let is_part = context.panel().is_ok_and(|whole| focus.width() < whole.width());
    match focus.width() {
        ..=3 => format::list(focus.names().map(|name| format::shortened(name, 24)), 3),
        width => format!("the {} {}series", format::count(width), if is_part { "selected " } else { "" }),
    }
}

/// `rose from 0.35 to 0.59`, with more decimals where two would hide the change.
pub fn movement(before: f64, after: f64) -> String {
    let is_slight = (after - before).abs() < 0.01;
    let shown = |value: f64| if is_slight { format::significant(value, 3) } else { format::fixed(value, 2) };
    format!("{} from {} to {}", if after < before { "fell" } else { "rose" }, shown(before), shown(after))
}

/// A count that chance or a model gives on average, with a decimal only while it is small.
pub fn expected_count(count: f64) -> String {
    if count < 0.05 { "next to none".to_owned() } else { format::fixed(count, usize::from(count < 9.95)) }
}
