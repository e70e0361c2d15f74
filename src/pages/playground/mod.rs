//! The playground: one or two families at one τ, as samples, densities and tail curves.

mod charts;
#[cfg(test)]
mod tests;

use self::charts::Exhibit;
use crate::Result;
#[cfg(any(feature = "gui", test))]
pub use crate::analysis::playground::Margins;
use crate::analysis::playground::Specimen;
use crate::chart::{Cell, Column, Link, Table, format};
use crate::copula::{Family, Recipe};
use crate::error::require_within;
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;
pub use crate::session::settings::playground::Settings;

pub fn figure(context: &Context) -> Result<Figure> {
    let settings = &context.settings.playground;
    require_within("The number of points", settings.points, Settings::POINTS)?;
    // A change of family must not end in an error just because the slider stood beyond the new family's reach.
    let (least, most) = settings.taus().into_inner();
    let tau = settings.recipe.tau.clamp(least, most);
    let mut exhibits = Vec::new();
    for family in settings.families() {
        context.progress.check()?;
        exhibits.extend(exhibits_of(Recipe { family, tau, ..settings.recipe }, settings, context.settings.seed)?);
    }

    let samples = charts::samples(&exhibits, settings.margins);
    let densities = charts::densities(&exhibits, settings.margins);
    let tails = charts::tail_curves(&exhibits);
    let figure = Figure::new(Verdict::Described, headline(&exhibits)).evidence(evidence(&exhibits));
    let figure = match exhibits.len() {
        1 => figure.row(Prominence::Main, samples.chain(densities)).row(Prominence::Support, [tails]),
        2 => figure.row(Prominence::Main, samples).row(Prominence::Support, densities.chain([tails])),
        _ => figure.row(Prominence::Main, samples).row(Prominence::Support, densities).row(Prominence::Detail, [tails]),
    };
    let held_back = (tau != settings.recipe.tau).then(|| {
        let [least, most] = [least, most].map(|tau| format::fixed(tau, 2));
        format!("Here τ can only run from {least} to {most}, so the nearest value is shown.")
    });
    Ok(figure
        .row(Prominence::Detail, [table(&exhibits).into()])
        .notes(held_back)
        .lead("Build a scenario", Link::to(Page::Scenario)))
}

/// One exhibit, or for the nested Gumbel copula one for each of its two kinds of pair.
fn exhibits_of(recipe: Recipe, settings: &Settings, seed: u64) -> Result<Vec<Exhibit>> {
    let family = recipe.family;
    let copula = recipe.copula(family.fixed_dimension().unwrap_or(2))?;
    let columns = copula.sample(settings.points, seed);
    let exhibit = |name, copula, second: usize| {
        let specimen = Specimen::new(copula, [&columns[0], &columns[second]], settings.margins);
        Exhibit { name, family, specimen }
    };
    if family != Family::NestedGumbel {
        return Ok(vec![exhibit(family.label(), copula, 1)]);
    }
    let across = Recipe::new(Family::Gumbel, recipe.tau * recipe.across).copula(2)?;
    Ok(vec![exhibit("Nested, in a pair", copula, 1), exhibit("Nested, across", across, 2)])
}

/// Which extremes the series share, by the lower and the upper λ.
fn headline(exhibits: &[Exhibit]) -> String {
    let lambdas = |exhibit: &Exhibit| [exhibit.specimen.copula.lower_tail(), exhibit.specimen.copula.upper_tail()];
    let (first, name) = (&exhibits[0], exhibits[0].family.label());
    let Some(second) = exhibits.iter().find(|exhibit| exhibit.family != first.family) else {
        let shared = match lambdas(first).map(|lambda| lambda >= 0.005) {
            [true, true] => "share both their worst crashes and their best booms",
            [true, false] => "share their worst crashes, but not their best booms",
            [false, true] => "share their best booms, but not their worst crashes",
            [false, false] => "seldom share their very largest moves",
        };
        return format!("Under the {name} copula, series {shared}");
    };
    let (other, gaps) = (second.family.label(), [0, 1].map(|tail| lambdas(first)[tail] - lambdas(second)[tail]));
    match gaps.into_iter().zip(["crash", "soar"]).find(|(gap, _)| gap.abs() >= 0.01) {
        Some((gap, verb)) => {
            let (more, less) = if gap > 0.0 { (name, other) } else { (other, name) };
            format!("At the same correlation, {more} series {verb} together more than {less}")
        }
        None => format!("{name} and {other} series share their very largest moves about equally"),
    }
}

fn evidence(exhibits: &[Exhibit]) -> String {
    let two = |value: f64| format::fixed(value, 2);
    let (first, last) = (&exhibits[0], &exhibits[exhibits.len() - 1]);
    // Of the first family and the second, each has the shared τ in its first exhibit.
    let second = exhibits.iter().find(|exhibit| exhibit.family != first.family);
    let (copula, name) = (&first.specimen.copula, first.family.label());
    let (tau, rho) = (two(copula.kendall_tau()), two(copula.spearman_rho()));
    match second {
        Some(second) => format!(
            "At the same τ = {tau}, {name} (rho {rho}) has {}; {} (rho {}) has {}.",
            tails(first),
            second.family.label(),
            two(second.specimen.copula.spearman_rho()),
            tails(second)
        ),
        None if exhibits.len() > 1 => format!(
            "Inside each pair, the {name} copula has τ = {tau}, rho {rho} and {}. Across the pairs τ is {}.",
            tails(first),
            two(last.specimen.copula.kendall_tau())
        ),
        None => format!("At τ = {tau}, the {name} copula has rho {rho} and {}.", tails(first)),
    }
}

fn tails(exhibit: &Exhibit) -> String {
    const NONE: &str = "0.00";
    let copula = &exhibit.specimen.copula;
    let lambdas = [copula.lower_tail(), copula.upper_tail()];
    match lambdas.map(|lambda| format::fixed(lambda, 2)) {
        _ if lambdas == [0.0; 2] => format!("no tail dependence (λ = {NONE})"),
        [lower, upper] if lower == NONE && upper == NONE => "next to no tail dependence (λ < 0.01)".to_owned(),
        [lower, upper] if upper == NONE => format!("tail dependence in falls only (λ = {lower})"),
        [lower, upper] if lower == NONE => format!("tail dependence in rises only (λ = {upper})"),
        [lower, _] => format!("tail dependence in falls and rises alike (λ = {lower})"),
    }
}

fn table(exhibits: &[Exhibit]) -> Table {
    let columns = vec![
        Column::new("Family", "The copula"),
        Column::new("Parameter", "The correlation of the Gaussian and t copulas, and θ of the others"),
        Column::new("τ", "Kendall's τ: how much more often two rows agree in order than disagree"),
        Column::new("Rho", "Spearman's rho: the correlation of the ranks"),
        Column::new("Lower λ", "The chance that one series crashes given that the other does, in the limit"),
        Column::new("Upper λ", "The chance that one series soars given that the other does, in the limit"),
        Column::new("Pearson", "The ordinary correlation of this sample; it alone changes with the margins"),
    ];
    let record = |exhibit: &Exhibit| {
        let Specimen { copula, pearson, .. } = &exhibit.specimen;
        let measures =
            [copula.parameter(), copula.kendall_tau(), copula.spearman_rho(), copula.lower_tail(), copula.upper_tail()];
        let numbers = measures.map(Some).into_iter().chain([*pearson]).map(|value| Cell::number(value, 3));
        [Cell::text(exhibit.name)].into_iter().chain(numbers).collect::<Vec<_>>()
    };
    Table::new("Measures of dependence", columns, exhibits.iter().map(record))
}
