//! The exceedance errors over the equal portfolio and random ones.

use super::inputs::in_two_steps;
use super::words::{capitalised, in_order, key_cells, key_columns, look, names};
use crate::Result;
use crate::analysis::var::{self, Errors, Portfolios};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Ink, Layer, Link, Record, Scale, Table, format};
use crate::data::Step;
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;

pub fn page(context: &Context) -> Result<Figure> {
    in_two_steps(context, var::portfolios, figure)
}

pub fn figure(context: &Context, all: &Portfolios) -> Result<Figure> {
    let (level, step) = (context.settings.var.level, context.panel()?.step());
    let at_level = in_order(&all.results, |errors| errors.method, |errors| errors.alpha == level);
    let largest_weights: Vec<f64> =
        all.weights.iter().map(|weights| weights.iter().copied().fold(0.0, f64::max)).collect();
    let dots = |errors: &&Errors| {
        let (ink, _, shape) = look(errors.method);
        let points = largest_weights.iter().zip(&errors.relative_errors).map(|(&weight, &error)| [weight, error]);
        Layer::dots(errors.method.title(), ink, shape, 2.6, points)
    };
    let margin = at_level[0].chance_margin;
    let title = format!("Error of each portfolio's {} VaR", format::level(level));
    let chart = Chart::new(
        title,
        Axis::new("Largest weight", Scale::Percent),
        Axis::new("Exceedances above those promised", Scale::Percent),
    )
    .layer(Layer::horizontals("As promised", Ink::Muted, Dash::Thin, [0.0]).unlisted())
    .layer(Layer::horizontals("Range of chance", Ink::Alert, Dash::Dashed, [(-margin).max(-1.0), margin]))
    .layers(at_level.iter().map(dots));
    let noun = step.noun();
    Ok(finding(&at_level, all, step)
        .lead(format!("See the {noun}s behind it"), Link::to(Page::Backtest))
        .notes([format!(
            "The portfolios share their {noun}s and most of their weights, so together they are about one test."
        )])
        .row(Prominence::Main, [chart.into()])
        .row(Prominence::Detail, [summary_table(all).into()])
        .row(Prominence::Detail, [errors_table(&at_level, &largest_weights).into()]))
}

pub(super) fn finding(at_level: &[&Errors], all: &Portfolios, step: Step) -> Figure {
    // An error just beyond chance must not read the same as the margin.
    let margin = at_level[0].chance_margin;
    let is_close = |errors: &&Errors| format::percent(errors.average.abs(), 0) == format::percent(margin, 0);
    let decimals = usize::from(at_level.iter().any(is_close));
    let clause = |errors: &&Errors| {
        let sign = if errors.average >= 0.005 { "+" } else { "" };
        format!("{sign}{} for {}", format::percent(errors.average, decimals), names([errors.method]))
    };
    let methods =
        |missed: bool| at_level.iter().filter(move |one| one.record.is_missed() == missed).map(|one| one.method);
    let over = format!("over {}", format::counted(all.weights.len(), "portfolio"));
    let headline = match (methods(false).count(), methods(true).count()) {
        _ if at_level[0].record == var::Record::TooShort => {
            format!("A backtest of {} is too short to tell which method holds", step.counted(all.days))
        }
        (1, 0) => format!("{} held its level {over}", names(methods(false))),
        (_, 0) => format!("Every method held its level {over}"),
        (0, 2..) => format!("No method held its level {over}"),
        (1, 2..) => format!("Only {} held its level {over}", names(methods(false))),
        _ => format!("{} missed the level {over}", names(methods(true))),
    };
    Figure::new(Verdict::of_test(methods(true).next().is_some()), capitalised(&headline)).evidence(format!(
        "Exceedances of the {} VaR against the number promised: {}. Chance explains up to ±{}.",
        format::level(at_level[0].alpha),
        format::list(at_level.iter().map(clause), at_level.len()),
        format::percent(margin, decimals)
    ))
}

fn summary_table(all: &Portfolios) -> Table {
    let columns = [
        Column::new("Equal weights", "The relative exceedance error of the equal portfolio"),
        Column::new("Mean A_W", "The mean error over all portfolios: positive if the risk was understated"),
        Column::new("Spread D_W", "The standard deviation of the error over all portfolios"),
        Column::new("Chance ±", "A correct forecast's error stays within this 95% of the time"),
    ];
    let record = |errors: &Errors| {
        let numbers = [errors.relative_errors[0], errors.average, errors.deviation, errors.chance_margin];
        Record {
            cells: key_cells(errors.method, errors.alpha)
                .into_iter()
                .chain(numbers.map(|number| Cell::Number(number, 2)))
                .collect(),
            link: None,
            stands_out: errors.record.is_missed(),
        }
    };
    Table::new(
        "Errors over the portfolios",
        key_columns().into_iter().chain(columns).collect(),
        all.results.iter().map(record),
    )
}

fn errors_table(at_level: &[&Errors], largest_weights: &[f64]) -> Table {
    let mut columns = vec![
        Column::new("Portfolio", "The equal one, then those drawn from the seed"),
        Column::new("Largest weight", "The higher, the less the portfolio is spread"),
    ];
    columns.extend(
        at_level.iter().map(|errors| Column::new(errors.method.title(), "The method's relative exceedance error")),
    );
    let record = |(portfolio, &weight): (usize, &f64)| -> Vec<Cell> {
        let name = if portfolio == 0 { "Equal".to_owned() } else { format!("Random {portfolio}") };
        let errors = at_level.iter().map(|errors| Cell::Number(errors.relative_errors[portfolio], 2));
        [Cell::Text(name), Cell::Percent(weight, 1)].into_iter().chain(errors).collect()
    };
    let title = format!("Each portfolio at {}", format::level(at_level[0].alpha));
    Table::new(title, columns, largest_weights.iter().enumerate().map(record))
}
