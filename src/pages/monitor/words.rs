//! Phrases about a change of rho.

use crate::analysis::rho::Measure;
use crate::chart::format;
use crate::data::Panel;

/// To start a sentence: `A and B`, or `The 9 series`.
pub fn they(panel: &Panel) -> String {
    match panel.width() {
        2 => format::list(panel.names().map(|name| format::shortened(name, 24)), 2),
        width => format!("The {} series", format::count(width)),
    }
}

/// How series move once their rho has gone from `before` to `after`, as in “they move much more closely”.
pub fn closeness(before: f64, after: f64) -> String {
    let degree = match (after - before).abs() {
        0.2.. => "much ",
        0.05.. => "",
        _ => "a little ",
    };
    let way = match (before + after < 0.0, after > before) {
        (false, true) => "more closely",
        (false, false) => "less closely",
        (true, true) => "less against each other",
        (true, false) => "more against each other",
    };
    format!("{degree}{way}")
}

/// `0.47 → 0.56`, with more digits where two decimals would hide the change.
pub fn shift(before: f64, after: f64) -> String {
    let decimals = if (after - before).abs() < 0.01 { 3 } else { 2 };
    format!("{}\u{A0}→\u{A0}{}", format::fixed(before, decimals), format::fixed(after, decimals))
}

/// A chance p-value, as `under 1% by chance`.
pub fn by_chance(p: f64) -> String {
    format!("{} by chance", share(p))
}

/// A chance p-value as a clause: `shuffled days show as much 33% of the time`.
pub fn in_shuffles(panel: &Panel, p: f64) -> String {
    format!("shuffled {}s show as much {} of the time", panel.step().noun(), share(p))
}

fn share(p: f64) -> String {
    match p {
        ..0.01 => "under 1%".to_owned(),
        ..0.1 => format::level((p * 1000.0).round() / 1000.0),
        _ => format::percent(p, 0),
    }
}

pub fn wide_panel_note(panel: &Panel, advice: &str) -> Option<String> {
    let width = panel.width();
    (Measure::suited_to(width) == Measure::Pairwise)
        .then(|| format!("With {width} series the multivariate rho is near zero and ruled by single days. {advice}"))
}

/// What the curve alone says, as a line of evidence.
pub fn latest_level(panel: &Panel, pairwise: &[f64]) -> String {
    let (latest, mean) = (pairwise[pairwise.len() - 1], crate::stats::summary::mean(pairwise));
    let window = panel.step().counted(panel.rows() + 1 - pairwise.len());
    format!(
        "Average rho {} over the last {window}, against a mean of {}.",
        format::fixed(latest, 2),
        format::fixed(mean, 2)
    )
}
