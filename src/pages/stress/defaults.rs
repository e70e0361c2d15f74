//! The spreads of k-th to default baskets under both copulas.

use super::Inputs;
use super::comparison::{compared, comparison_cells, comparison_columns, paired_bars, ratio};
use crate::Result;
use crate::analysis::stress::defaults::{self, Spread};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Ink, Layer, Scale, Shape, Table, format};
use crate::pages::{Context, Figure, Prominence};

pub fn default_spreads(context: &Context) -> Result<(Inputs, Vec<Spread>)> {
    let options = defaults::Options { seed: context.settings.seed, ..context.settings.stress.defaults.clone() };
    let inputs = Inputs::new(context, options.names)?;
    let spreads = defaults::run(inputs.dependence, &options, context.progress)?;
    Ok((inputs, spreads))
}

pub fn defaults(context: &Context) -> Result<Figure> {
    let (names, (inputs, spreads)) =
        (format::counted(context.settings.stress.defaults.names, "name"), default_spreads(context)?);
    let prices = |spread: &Spread| [spread.t, spread.gaussian].map(|price| format::fixed(price.value, 1));
    let [t, gaussian] = prices(&spreads[0]);
    let mut claim = format!(
        "protection on the first default of {names} costs {t} basis points a year under the t copula and {gaussian} under the Gaussian"
    );
    if let Some([t, gaussian]) = spreads.get(1).map(prices) {
        claim += &format!("; on the second, {t} and {gaussian}");
    }
    let (telling, which) = spreads.get(1).map_or((&spreads[0], "first"), |second| (second, "second"));
    let headline = compared(telling.gaussian, telling.t).map_or_else(
        || "What joint extremes do to the price of insuring against defaults".to_owned(),
        |compared| format!("With joint extremes, the price of insuring a {which} default is {compared}"),
    );

    let axis = Axis::categories("Default that pays, k", spreads.iter().map(|spread| spread.k.to_string()));
    let (gaussian, t) =
        (spreads.iter().map(|spread| spread.gaussian.value), spreads.iter().map(|spread| spread.t.value));
    let bars =
        Chart::new("Par spread", axis.clone(), Axis::linear("Basis points a year")).layers(paired_bars(gaussian, t));
    let multiple = |spread: &Spread| Some([(spread.k - 1) as f64, ratio(spread.gaussian, spread.t)?]);
    let multiples: Vec<[f64; 2]> = spreads.iter().filter_map(multiple).collect();
    let ratios = Chart::new("t against Gaussian", axis, Axis::new("Ratio of the spreads", Scale::Log))
        .layer(Layer::horizontals("Same price", Ink::Muted, Dash::Dashed, [1.0]))
        .layer(Layer::line("t ÷ Gaussian", Ink::Primary, Dash::Thin, multiples.clone()))
        .layer(Layer::dots("t ÷ Gaussian", Ink::Primary, Shape::Circle, 4.0, multiples));

    let simulated = spreads[0].t.error > 0.0;
    let columns = comparison_columns(Column::new("k", "Which default triggers the payment"), simulated);
    let rows =
        spreads.iter().map(|spread| comparison_cells(Cell::Count(spread.k), spread.gaussian, spread.t, simulated));
    Ok(inputs
        .figure(headline, &claim)
        .notes(
            simulated.then_some("With a negative correlation the spreads are simulated; the table gives their errors."),
        )
        .row(Prominence::Main, [bars.into(), ratios.into()])
        .row(Prominence::Detail, [Table::new("Par spread, in basis points a year", columns, rows).into()]))
}
