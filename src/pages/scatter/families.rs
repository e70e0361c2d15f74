//! The page that ranks the families.

use std::sync::Arc;

use super::{link, names};
use crate::Result;
use crate::analysis::families::{self, Fit, MOST_CORRELATION, Options};
use crate::analysis::scatter::METHOD;
use crate::chart::{Axis, Cell, Chart, Column, Record, Table, format};
use crate::copula::{Copula, Family};
use crate::pages::charts::{NamedBar, starred_bars};
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;

/// The best comes first.
pub fn fits(context: &Context) -> Result<Arc<Vec<Fit>>> {
    let (pair, options) = (context.pair(METHOD)?, Options::default());
    context.cached(&pair, &options, || families::run(&pair, &options, context.progress))
}

pub fn families(context: &Context) -> Result<Figure> {
    let (pair, fits) = (context.pair(METHOD)?, fits(context)?);
    let verdict = if fits[0].beats_independence() { Verdict::Described } else { Verdict::NothingFound };
    Ok(Figure::new(verdict, finding(&fits, &names(&pair)))
        .row(Prominence::Main, [chart(&fits).into()])
        .row(Prominence::Detail, [table(&fits).into()])
        .notes(notes(&fits))
        .lead("Test this pair's tails", link(Page::TailCurve, &pair))
        .lead("Compare its falls and rises", link(Page::Corners, &pair)))
}

fn finding(fits: &[Fit], [first, second]: &[String; 2]) -> String {
    let (best, next) = (&fits[0], &fits[1]);
    if !best.beats_independence() {
        return format!("No family fits {first} and {second} clearly better than independence does.");
    }
    let rivals: Vec<&str> =
        fits[1..].iter().filter(|fit| !fit.is_clearly_behind()).map(|fit| fit.family.label()).collect();
    let lead = match rivals.as_slice() {
        [] => format!("clearly ahead of {} by {} points of fit (AIC)", next.family.label(), format::fixed(next.gap, 0)),
        _ => format!("but its lead over {} could be chance", format::list(rivals, 3)),
    };
    let [lower, upper] = [best.lower_tail, best.upper_tail].map(|lambda| format::fixed(lambda, 2));
    format!(
        "The {} copula fits {first} and {second} best, {lead}. It puts tail dependence, the chance that \
         one follows the other to an extreme, at {lower} in falls and {upper} in rises.",
        best.family.label()
    )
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
        notes.push(
            "The series move in opposite directions, which the Clayton and Gumbel families cannot describe. Flip one \
             series (--flip) to give them a chance."
                .to_owned(),
        );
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
