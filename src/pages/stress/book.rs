//! The option book's losses under both copulas.

use super::Inputs;
use super::comparison::{GAUSSIAN_NAME, T_NAME, compared, comparison_cells, comparison_columns, paired_bars};
use crate::Result;
use crate::analysis::stress::book::{self, Book, Risk};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Ink, Layer, Link, Scale, Table, format};
use crate::pages::{Context, Figure, Prominence};
use crate::session::Page;

pub fn book_risk(context: &Context) -> Result<(Inputs, Book)> {
    let options = book::Options { seed: context.settings.seed, ..context.settings.stress.book.clone() };
    let inputs = Inputs::new(context, options.calls.saturating_add(options.puts))?;
    let book = book::run(inputs.dependence, &options, context.progress)?;
    Ok((inputs, book))
}

pub fn option_book(context: &Context) -> Result<Figure> {
    let (options, (inputs, book)) = (&context.settings.stress.book, book_risk(context)?);
    let (t, gaussian, level) = (&book.t, &book.gaussian, format::level(options.level));
    let claim = format!(
        "the {level} VaR is {} under the t copula and {} under the Gaussian, whose VaR is exceeded {} of the time for a promised {}",
        format::significant(t.var.value, 3),
        format::significant(gaussian.var.value, 3),
        format::percent(book.gaussian_var_exceeded.value, if options.level > 0.99 { 2 } else { 1 }),
        format::level(1.0 - options.level)
    );
    let headline = compared(gaussian.var, t.var).map_or_else(
        || "What joint extremes do to the risk of a book of options".to_owned(),
        |compared| format!("With joint extremes, the option book's Value-at-Risk is {compared}"),
    );

    let tail = |risk: &Risk| risk.tail.iter().map(|point| [point.loss, point.chance]).collect::<Vec<_>>();
    let tails =
        Chart::new("The tail of the loss", Axis::linear("Loss"), Axis::new("Chance of a larger loss", Scale::Log))
            .layer(Layer::horizontals(format!("{level} level"), Ink::Alert, Dash::Dotted, [1.0 - options.level]))
            .layer(Layer::line(GAUSSIAN_NAME, Ink::Muted, Dash::Dashed, tail(gaussian)))
            .layer(Layer::line(T_NAME, Ink::Primary, Dash::Solid, tail(t)));
    let heights = |risk: &Risk| [risk.var.value, risk.shortfall.value];
    let bars =
        Chart::new(format!("Risk at {level}"), Axis::categories("Measure", ["VaR", "Shortfall"]), Axis::linear("Loss"))
            .layers(paired_bars(heights(gaussian), heights(t)));

    let heading =
        Column::new("Measure", "VaR is the loss exceeded only beyond the level; shortfall is the mean of those losses");
    let row = |name: &str, gaussian, t| comparison_cells(Cell::text(format!("{level} {name}")), gaussian, t, true);
    let rows = [row("VaR", gaussian.var, t.var), row("shortfall", gaussian.shortfall, t.shortfall)];
    let title = format!(
        "Loss on {} and {} sold for {}",
        format::counted(options.calls, "call"),
        format::counted(options.puts, "put"),
        format::significant(book.premium, 4)
    );
    Ok(inputs
        .figure(headline, &claim)
        .row(Prominence::Main, [tails.into(), bars.into()])
        .row(Prominence::Detail, [Table::new(title, comparison_columns(heading, true), rows).into()])
        .lead("See it in default baskets", Link::to(Page::Defaults)))
}
