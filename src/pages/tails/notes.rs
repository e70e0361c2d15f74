//! The caveats of a fit, for the pages and the JSON alike.

use crate::analysis::tails::{Baskets, Boundary, Duplicate, Fit, Scaling, Sizes};
use crate::chart::format;
use crate::data::Panel;
use crate::setting::Setting::{Columns, Dates, Gamma, SlowSizes};

/// `fit` is that of `panel`, which is the `whole` or a part of it.
pub fn fit_notes(whole: &Panel, panel: &Panel, fit: &Fit) -> Vec<String> {
    let part = (panel.width() < whole.width()).then(|| {
        format!(
            "One t copula cannot take {} series over {}, so it is fitted to {} of them, spread evenly.",
            format::count(whole.width()),
            whole.step().counted(whole.rows()),
            panel.width()
        )
    });
    let repair = fit.repair.map(|change| {
        format!(
            "The correlation matrix from Kendall's τ was not positive definite, and was repaired: no entry moved by more than {}. Some series are nearly a mix of others, so read ν with care.",
            format::significant(change, 2)
        )
    });
    let boundary = fit.boundary().map(|end| match end {
        Boundary::Lower => "The likelihood is largest at ν = 2, the lower end of the search: extremes come together at least that often.".to_owned(),
        Boundary::Upper => "The likelihood is largest at ν = 100,000, the upper end of the search, which stands for the Gaussian.".to_owned(),
    });
    let notes = [
        part,
        duplicates(panel, &fit.duplicates),
        repair,
        boundary,
        fit.fragile.then(|| fragile("The series", fit.scaling)),
        ties(panel, &fit.tied),
        simulated(fit.scaling),
    ];
    notes.into_iter().flatten().collect()
}

pub fn basket_notes(panel: &Panel, all: &Baskets) -> Vec<String> {
    let noisy = all.baskets.iter().filter(|basket| basket.fragile).count();
    let noise =
        (noisy > 0).then(|| fragile(&format!("In {} the series", format::counted(noisy, "basket")), all.scaling));
    let repaired = all.baskets.iter().filter(|basket| basket.repaired).count();
    let repair = (repaired > 0).then(|| {
        format!(
            "The correlation matrix of {} was not positive definite, and was repaired.",
            format::counted(repaired, "basket")
        )
    });
    let caveat = "The p-values of pairs and baskets are the paper's, which take shifts in correlation and errors of \
                  volatility for joint extremes. Only the verdict of the test itself allows for those.";
    [
        duplicates(panel, &all.duplicates),
        repair,
        noise,
        ties(panel, &all.tied),
        simulated(all.scaling),
        Some(caveat.into()),
    ]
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

fn fragile(subject: &str, scaling: Scaling) -> String {
    let advice = match scaling.simulated {
        Some(_) => "The simulated γ allows for that only roughly.".to_owned(),
        None => format!("Simulate γ {}, or use more rows or fewer series.", Gamma.to("simulated")),
    };
    format!(
        "{subject} are so many or so alike, for the number of rows, that noise in their ranks can pass for joint extremes and lower ν. {advice}"
    )
}

fn ties(panel: &Panel, tied: &[usize]) -> Option<String> {
    (!tied.is_empty()).then(|| {
        format!(
            "More than a fifth of the rows hold one and the same value in {}. Series that stand still together can pass for joint extremes: narrow the dates {Dates}, or leave them out.",
            format::list(tied.iter().map(|&series| format!("“{}”", panel.name(series))), 5)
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

/// The note on the basket sizes that were not tested.
pub fn sizes_left_out(panel: &Panel, sizes: &Sizes, with_slow: bool) -> Option<String> {
    let missing: Vec<usize> = (2..=sizes.largest).filter(|size| !sizes.tested.contains_key(size)).collect();
    let span = |run: &[usize]| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run[0].to_string(),
    };
    let cause = if missing.last()? >= &panel.rows() { ", or they need more rows" } else { "" };
    let advice = if with_slow { "Select".to_owned() } else { format!("Include the slow sizes {SlowSizes}, or select") };
    Some(format!(
        "Baskets of {} series are left out: fitting them all would take too long{cause}. {advice} fewer series {Columns}.",
        format::list(missing.chunk_by(|a, b| a + 1 == *b).map(span), 4)
    ))
}
