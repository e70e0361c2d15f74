//! The verdict on the whole panel in words, and what the paper's tests of single pairs say beside it.

use super::pair_tables;
use super::words::{NAME_LENGTH, both_ends, headline, p_value_clause};
use crate::analysis::bearbull::{AllPairs, Alternative, Asymmetry, FEW_ROWS, MeanGap, Options, Pair};
use crate::chart::format;
use crate::data::Panel;
use crate::pages::words::expected_count;
use crate::pages::{Figure, Verdict};

pub fn before_test() -> Figure {
    Figure::new(Verdict::Described, "Testing whether falls differ from rises")
}

pub fn of(panel: &Panel, options: &Options, found: &MeanGap, alpha: f64) -> Figure {
    let asymmetry = found.asymmetry(alpha);
    let figure = headline("They", asymmetry, options);
    let (Some(lower), Some(upper), Some(gap)) = (found.lower, found.upper, found.gap) else {
        return figure
            .evidence(format!("No pair has {} in both corners, over which both vary.", panel.step().counted(3)));
    };
    let rhos = both_ends(panel, options, [lower, upper]);
    let rho = if found.pairs > 1 { "Mean rho" } else { "Rho" };
    figure.evidence(match found.error.zip(found.p_value()) {
        _ if asymmetry == Asymmetry::TooFewRows => format!(
            "The average corner holds {}, and the test needs {FEW_ROWS}.",
            panel.step().counted(found.rows as usize)
        ),
        Some((error, p_value)) => {
            let decimals = if error < 0.01 { 3 } else { 2 };
            let [gap, error] = [gap, error].map(|figure| format::fixed(figure, decimals));
            format!("{rho} {rhos}; gap {gap} ± {error} ({}).", p_value_clause(p_value))
        }
        None => format!("{rho} {rhos}, in every resample."),
    })
}

/// Adds the paper's counts of pairs, why they do not decide, and a way to the clearest pair.
pub fn with_single_pairs(figure: Figure, panel: &Panel, found: &AllPairs, alpha: f64) -> Figure {
    let tested = found.tested();
    if tested < 2 {
        return figure;
    }
    let differs = |pair: &Pair| pair.shows(Alternative::Different, alpha);
    let falls = found.count(|pair| differs(pair) && pair.gap() > Some(0.0));
    let figure = figure.notes([format!(
        "The paper tests each pair alone: of {}, it finds {} tighter in falls and {} in rises at {}, where chance gives \
         {} each way. Pairs share series and {}s, so such counts stray far; the verdict tests their mean gap instead.",
        format::count(tested),
        format::count(falls),
        format::count(found.count(differs) - falls),
        format::level(alpha),
        expected_count(alpha / 2.0 * tested as f64),
        panel.step().noun()
    )]);
    let size = |pair: &Pair| pair.statistic().map_or(0.0, f64::abs);
    let differing = found.pairs.iter().filter(|pair| pair.asymmetry(alpha).is_found());
    match differing.max_by(|a, b| size(a).total_cmp(&size(b))) {
        Some(pair) => figure
            .lead(format!("Open {}", pair_tables::names(panel, pair, NAME_LENGTH)), pair_tables::link(panel, pair)),
        None => figure,
    }
}
