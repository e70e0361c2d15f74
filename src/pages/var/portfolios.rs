//! The exceedance errors over the equal portfolio and random ones.

use super::{Request, in_a_sentence, key_cells, key_columns, look};
use crate::Result;
use crate::analysis::var::{Errors, Portfolios};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Ink, Layer, Link, Record, Scale, Table, format};
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;

pub fn portfolios(context: &Context) -> Result<Figure> {
    Request { preview: Some(Request::portfolios_figure), ..Request::random(context)? }.portfolios_figure()
}

impl Request<'_> {
    pub fn portfolios_figure(&self) -> Result<Figure> {
        let (all, settings) = (self.portfolios()?, &self.context.settings.var);
        let at_level: Vec<&Errors> = all.results.iter().filter(|errors| errors.alpha == settings.level).collect();
        let largest_weights: Vec<f64> =
            all.weights.iter().map(|weights| weights.iter().copied().fold(0.0, f64::max)).collect();
        let dots = |errors: &&Errors| {
            let (ink, _, shape) = look(errors.method);
            let points = largest_weights.iter().zip(&errors.relative_errors).map(|(&weight, &error)| [weight, error]);
            Layer::dots(errors.method.title(), ink, shape, 3.0, points)
        };
        let margin = at_level[0].chance_margin;
        let title = format!("Error of each portfolio's {} VaR", format::level(settings.level));
        let chart =
            Chart::new(title, Axis::new("Largest weight", Scale::Percent), Axis::linear("Relative exceedance error"))
                .layer(Layer::horizontals("As promised", Ink::Muted, Dash::Thin, [0.0]).unlisted())
                .layer(Layer::horizontals("Range of chance", Ink::Alert, Dash::Dashed, [(-margin).max(-1.0), margin]))
                .layers(at_level.iter().filter(|errors| settings.drawn.contains(&errors.method)).map(dots));
        Ok(finding(&at_level, all.weights.len())
            .lead("See the days behind it", Link::to(Page::Backtest))
            .notes(["The portfolios share their days and most of their weights, so together they are about one test."])
            .row(Prominence::Main, [chart.into()])
            .row(Prominence::Detail, [summary_table(&all).into()])
            .row(Prominence::Detail, [errors_table(&at_level, &largest_weights).into()]))
    }
}

fn is_beyond_chance(errors: &Errors) -> bool {
    errors.average.abs() > errors.chance_margin
}

pub(super) fn finding(at_level: &[&Errors], portfolios: usize) -> Figure {
    // An error just beyond chance must not read the same as the margin.
    let margin = at_level[0].chance_margin;
    let is_close = |errors: &&Errors| format::percent(errors.average.abs(), 0) == format::percent(margin, 0);
    let decimals = usize::from(at_level.iter().any(is_close));
    let clause = |errors: &&Errors| {
        let sign = if errors.average >= 0.005 { "+" } else { "" };
        format!("{sign}{} for {}", format::percent(errors.average, decimals), in_a_sentence(errors.method))
    };
    let beyond: Vec<&str> =
        at_level.iter().filter(|errors| is_beyond_chance(errors)).map(|errors| in_a_sentence(errors.method)).collect();
    let judgement = match beyond.len() {
        0 => "so every method held the level".to_owned(),
        count if count == at_level.len() => "so no method held the level".to_owned(),
        _ => format!("so only {} missed the level", format::list(&beyond, 3)),
    };
    let text = format!(
        "Over {}, exceedances of the {} VaR differed from the promised number by {}. Chance explains up to ±{}, {judgement}.",
        format::counted(portfolios, "portfolio"),
        format::level(at_level[0].alpha),
        format::list(at_level.iter().map(clause), 3),
        format::percent(margin, decimals)
    );
    Figure::new(Verdict::of_test(!beyond.is_empty()), text)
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
            stands_out: is_beyond_chance(errors),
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
