//! The verdict on one pair in words.

use super::words::{NAME_LENGTH, both_ends, headline, p_value_clause};
use crate::analysis::bearbull::{Alternative, Asymmetry, FEW_ROWS, Options, Pair};
use crate::chart::{Link, format};
use crate::data::Panel;
use crate::pages::Figure;

/// `panel` holds the pair alone. `picked_from` is the number of pairs among which it showed the most, if it was picked.
pub fn of(panel: &Panel, options: &Options, pair: &Pair, picked_from: Option<usize>, alpha: f64) -> Figure {
    let asymmetry = picked_from.map_or(pair.asymmetry(alpha), |pairs| pair.asymmetry_among(pairs, alpha));
    let names = format::list(panel.names().map(|name| format::shortened(name, 2 * NAME_LENGTH)), 2);
    let evidence = match pair.lower.rho.zip(pair.upper.rho).filter(|_| asymmetry != Asymmetry::TooFewRows) {
        None => format!(
            "Both are low on {} and high on {}; the test needs {FEW_ROWS} of each, over which both vary.",
            panel.step().counted(pair.lower.rows),
            format::count(pair.upper.rows)
        ),
        Some(rhos) => {
            let test = pair.p_value(Alternative::Different).map(|p_value| format!(" ({})", p_value_clause(p_value)));
            format!("Rho {}{}.", both_ends(panel, options, rhos.into()), test.unwrap_or_default())
        }
    };
    let figure = headline(&names, asymmetry, options);
    let Some(pairs) = picked_from else { return figure.evidence(evidence) };
    let pairs = format::count(pairs);
    figure
        .evidence(format!("{evidence} Picked as the clearest of {pairs} pairs, which the verdict allows for."))
        .lead("Select this pair", Link::default().of([panel.id(0), panel.id(1)]))
}
