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

/// A count that chance or a model gives on average, with a decimal only while it is small.
pub fn expected_count(count: f64) -> String {
    if count < 0.05 { "next to none".to_owned() } else { format::fixed(count, usize::from(count < 9.95)) }
}
