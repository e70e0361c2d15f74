//! The page that ranks the families.

use super::inputs::Pair;
use crate::Result;
use crate::analysis::families::{self, Fit, MOST_CORRELATION, Options};
use crate::chart::{Axis, Cell, Chart, Column, Record, Table, format};
use crate::copula::{Copula, Family};
use crate::pages::charts::{NamedBar, starred_bars};
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;
use crate::setting::Setting::Flip;

pub fn families(context: &Context) -> Result<Figure> {
    let pair = Pair::new(context)?;
    let fits = families::run(&pair.panel, &Options::default(), context.progress)?;
    Ok(finding(&fits, &pair)
        .row(Prominence::Main, [chart(&fits).into()])
        .row(Prominence::Detail, [table(&fits).into()])
        .notes(notes(&fits))
        .lead("Test this pair's tails", pair.link(Page::TailCurve))
        .lead("Compare its falls and rises", pair.link(Page::Corners)))
}

fn finding(fits: &[Fit], pair: &Pair) -> Figure {
    let (best, next, names, picked) = (&fits[0], &fits[1], pair.names().join(" and "), pair.how_picked());
    if !best.beats_independence() {
        return Figure::new(Verdict::NothingFound, format!("No model of {names} is clearly better than independence"))
            .evidence(format!("The best family gains {} points of fit (AIC).{picked}", format::fixed(-best.aic, 1)));
    }
    let rivals: Vec<&str> =
        fits[1..].iter().filter(|fit| !fit.is_clearly_behind()).map(|fit| fit.family.label()).collect();
    let (headline, lead) = match rivals.as_slice() {
        [] => (
            format!("The {} copula describes {names} clearly best", best.family.label()),
            format!("It leads {} by {} points of fit (AIC)", next.family.label(), format::fixed(next.gap, 0)),
        ),
        _ => (
            format!("The {} copula describes {names} best, but only just", best.family.label()),
            format!("Its lead over {} could be chance", format::list(rivals, 3)),
        ),
    };
    let [lower, upper] = [best.lower_tail, best.upper_tail].map(|lambda| format::fixed(lambda, 2));
    Figure::new(Verdict::Described, headline).evidence(format!(
        "{lead}. It puts the chance that one follows the other to an extreme at {lower} in falls and {upper} in rises.{picked}"
    ))
}

fn chart(fits: &[Fit]) -> Chart {
    let bar = |fit: &Fit| NamedBar {
        name: fit.family.label().to_owned(),
        value: -fit.aic,
        link: None,
        stands_out: !fit.is_clearly_behind(),
    };
    let (x, bars) = (Axis::linear("Gain in AIC over independence"), Vec::from_iter(fits.iter().map(bar)));
    starred_bars("Families, the best first", x, "Family", &bars, "Could be the best", "Clearly behind")
}

fn table(fits: &[Fit]) -> Table {
    let columns = vec![
        Column::new("Family", "The copula; a survival copula is its namesake with falls and rises swapped"),
        Column::new("Parameters", "The fitted correlation r and degrees of freedom ν, or θ"),
        Column::new("AIC", "Twice the number of parameters less twice the log-likelihood; lower is better"),
        Column::new("Behind by", "The AIC less that of the best family"),
        Column::new("St. error", "The standard error of that gap; a gap under twice this could be chance"),
        Column::new("Lower λ", "The chance that one series crashes given that the other does, in the limit"),
        Column::new("Upper λ", "The chance that one series soars given that the other does, in the limit"),
    ];
    let record = |fit: &Fit| {
        let parameter = format::fixed(fit.parameter, 3);
        let parameters = match (fit.family, fit.nu) {
            (_, Some(nu)) => format!("r = {parameter}, ν = {}", format::significant(nu, 3)),
            (Family::Gaussian, _) => format!("r = {parameter}"),
            _ => format!("θ = {parameter}"),
        };
        let mut cells = vec![Cell::text(fit.family.label()), Cell::Text(parameters)];
        cells.extend([fit.aic, fit.gap, fit.gap_error].map(|value| Cell::Number(value, 1)));
        cells.extend([fit.lower_tail, fit.upper_tail].map(|value| Cell::Number(value, 3)));
        Record { cells, link: None, stands_out: !fit.is_clearly_behind() }
    };
    Table::new("Families by AIC", columns, fits.iter().map(record))
}

fn notes(fits: &[Fit]) -> Vec<String> {
    let mut notes = vec!["The best of these families need not fit well: check its corners in the scatter.".to_owned()];
    if fits[0].beats_independence() && fits[0].tau < 0.0 {
        notes.push(format!(
            "The series move in opposite directions, which the Clayton and Gumbel families cannot describe. Flip one \
             series {Flip} to give them a chance."
        ));
    }
    let is_at_limit = |fit: &&Fit| match fit.family {
        Family::Gaussian | Family::Student => {
            fit.parameter.abs() == MOST_CORRELATION || fit.nu == Some(*Copula::NU.start())
        }
        _ => fit.parameter.abs() == Copula::MOST_THETA,
    };
    let at_limit = format::list(fits.iter().filter(is_at_limit).map(|fit| fit.family.label()), 7);
    if !at_limit.is_empty() {
        notes.push(format!(
            "For {at_limit}, the fit stopped at the end of a parameter's range. A duplicated or pegged series does that."
        ));
    }
    notes
}
