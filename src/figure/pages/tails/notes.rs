//! The caveats of a fit, for the pages and the JSON alike.

use crate::analysis::tails::{Baskets, Boundary, Duplicate, Fit, Scaling};
use crate::data::Panel;
use crate::figure::format;

/// Below this many rows a series, the correlations fit the noise and ν comes out too large.
const ROWS_A_SERIES: usize = 10;

pub fn fit_notes(panel: &Panel, fit: &Fit) -> Vec<String> {
    let repair = fit.repair.map(|change| {
        format!(
            "The correlation matrix from Kendall's τ was not positive definite, and was repaired: no entry moved by more than {}. Some series are nearly a mix of others, so read ν with care.",
            format::significant(change, 2)
        )
    });
    let boundary = fit.boundary().map(|end| match end {
        Boundary::Lower => "The likelihood is largest at ν = 2, the lower end of the search: extremes come together at least that often. Long runs of tied values can do this too.".to_owned(),
        Boundary::Upper => "The likelihood is largest at ν = 100,000, the upper end of the search, which stands for the Gaussian.".to_owned(),
    });
    let notes = [
        duplicates(panel, &fit.duplicates),
        repair,
        boundary,
        few_rows(panel, fit.series.len()),
        simulated(fit.scaling),
    ];
    notes.into_iter().flatten().collect()
}

pub fn basket_notes(panel: &Panel, all: &Baskets) -> Vec<String> {
    let repaired = all.baskets.iter().filter(|basket| basket.repaired).count();
    let repair = (repaired > 0).then(|| {
        format!(
            "The correlation matrix of {} was not positive definite, and was repaired.",
            format::counted(repaired, "basket")
        )
    });
    [duplicates(panel, &all.duplicates), repair, few_rows(panel, all.size()), simulated(all.scaling)]
        .into_iter()
        .flatten()
        .collect()
}

fn duplicates(panel: &Panel, duplicates: &[Duplicate]) -> Option<String> {
    let describe = |pair: &Duplicate| {
        let relation = if pair.opposite { "the exact opposite" } else { "a duplicate" };
        format!("“{}” ({relation} of “{}”)", panel.name(pair.copy), panel.name(pair.original))
    };
    (!duplicates.is_empty()).then(|| {
        format!(
            "Duplicate ranks make the correlation matrix singular. It was repaired by leaving out {}.",
            format::list(duplicates.iter().map(describe), 5)
        )
    })
}

fn few_rows(panel: &Panel, series: usize) -> Option<String> {
    (panel.rows() < ROWS_A_SERIES * series).then(|| {
        format!(
            "{} rows are few for {series} series: the correlations are noisy, and ν and its p-values are unreliable.",
            format::count(panel.rows())
        )
    })
}

fn simulated(scaling: Scaling) -> Option<String> {
    scaling.simulated.map(|ratio| {
        format!(
            "Simulation gives 1 + γ = {} ± {}; the p-values use {}.",
            format::fixed(ratio.value, 2),
            format::fixed(ratio.error, 2),
            format::fixed(1.0 + scaling.gamma, 2)
        )
    })
}
