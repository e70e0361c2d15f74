//! Phrases and notes that the three pages share.

use crate::analysis::bearbull::{Asymmetry, Options, smallest_sound_share};
use crate::chart::format;
use crate::data::Panel;
use crate::pages::{Figure, Verdict};

/// The characters of a series' name in a title or on an axis.
pub const NAME_LENGTH: usize = 16;

/// A verdict on rho inside the corners. `subject` is plural and starts a sentence.
pub fn headline(subject: &str, asymmetry: Asymmetry, options: &Options) -> Figure {
    // Rho changes with the size of a corner, so unequal shares say nothing of falls and rises as such.
    let unequal = if options.p == options.upper_share() { "" } else { ", at these unequal shares" };
    let headline = match asymmetry {
        Asymmetry::Falls => format!("{subject} move together more closely in falls than in rises{unequal}"),
        Asymmetry::Rises => format!("{subject} move together more closely in rises than in falls{unequal}"),
        Asymmetry::NotShown => format!("{subject} show no clear difference between falls and rises"),
        Asymmetry::TooFewRows => format!("{subject} share too few falls and rises to compare the two"),
        Asymmetry::Untested => format!("{subject} move in lockstep, so there is nothing to test"),
    };
    with_remedy(Figure::new(Verdict::of_test(asymmetry.is_found()), headline), asymmetry, options)
}

/// Offers the widest corners where these hold too few rows.
pub fn with_remedy(figure: Figure, asymmetry: Asymmetry, options: &Options) -> Figure {
    if asymmetry != Asymmetry::TooFewRows || options.p.min(options.upper_share()) >= 0.5 {
        return figure;
    }
    figure.remedy("Widen the corners to 50%", |settings| (settings.bearbull.p, settings.bearbull.q) = (Some(0.5), None))
}

/// `0.25 in their worst 20% of days and 0.17 in their best`.
pub fn both_ends(panel: &Panel, options: &Options, [bear, bull]: [f64; 2]) -> String {
    let q = options.upper_share();
    format!(
        "{} in their worst {} of {}s and {} in their best{}",
        format::fixed(bear, 2),
        format::level(options.p),
        panel.step().noun(),
        format::fixed(bull, 2),
        if q == options.p { String::new() } else { format!(" {}", format::level(q)) }
    )
}

/// Warnings for a p or q below the rule of thumb, and for two that differ.
pub fn share_notes(panel: &Panel, options: &Options) -> impl Iterator<Item = String> + use<> {
    let (share, sound) = (options.p.min(options.upper_share()), smallest_sound_share(panel.rows()));
    let thin = (share < sound).then(|| {
        format!(
            "A share of {} is too thin for {}: below ln(n)/√n = {}, the corners may hold too few rows to trust.",
            format::level(share),
            panel.step().counted(panel.rows()),
            format::percent(sound, 1)
        )
    });
    let unequal = "Rho changes with the share, so with q other than p there can be a gap even if falls mirror rises.";
    thin.into_iter().chain((options.upper_share() != options.p).then(|| unequal.to_owned()))
}

/// `p-value 0.012` or `p-value < 0.0001`, since a bare p is the share on these pages.
pub fn p_value_clause(p_value: f64) -> String {
    format!("p-value {}", format::p_value(p_value))
}

/// `p = 20%`, or `p = 20%, q = 10%`.
pub fn shares_clause(p: f64, q: f64) -> String {
    let own_q = if p == q { String::new() } else { format!(", q = {}", format::level(q)) };
    format!("p = {}{own_q}", format::level(p))
}
