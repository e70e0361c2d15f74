//! The baskets of one size, and the weakest evidence against the Gaussian at each size.

use std::collections::BTreeMap;

use super::basket_table::BasketRows;
use super::scales::{LEAST_STATISTIC, critical_lines, nu_decimals};
use super::{inputs, sizes_left_out};
use crate::Result;
use crate::analysis::tails::{Baskets, Sizes};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Gesture, Ink, Layer, Record, Scale, Shape, Table};
use crate::pages::{Context, Figure, Prominence, Verdict};

const DRAG: Gesture = Gesture::Drag { hint: "Click to choose the size" };

pub fn drag(settings: &mut crate::session::Settings, size: f64) {
    settings.tails.basket_size = (size.round() as usize).max(2);
}

pub fn baskets(context: &Context) -> Result<Figure> {
    let (panel, slow) = (context.panel()?, context.settings.tails.slow_sizes);
    let with_others = |context: &Context, slow: bool| -> Result<Figure> {
        let sizes = sizes(context, slow)?;
        Ok(figure(context, &sizes)?.notes(sizes_left_out(panel, &sizes, slow)))
    };
    let alone = |context: &Context| figure(context, &chosen_size(context)?);
    context.in_stages(&[&alone, &|context| with_others(context, false)], &|context| with_others(context, slow))
}

/// The chosen size and those that are compared with it.
pub fn sizes(context: &Context, slow: bool) -> Result<Sizes> {
    chosen_size(context)?.with_others(context.panel()?, slow, context.progress)
}

fn chosen_size(context: &Context) -> Result<Sizes> {
    Sizes::of_one(context.panel()?, context.settings.tails.basket_size, &inputs::options(context)?, context.progress)
}

/// The finding and the table of one size, without the comparison of sizes.
pub fn baskets_of_size(context: &Context, size: usize) -> Result<Figure> {
    let rows = BasketRows::new(context, size)?;
    Ok(rows.figure().row(Prominence::Detail, [rows.table().into()]))
}

fn figure(context: &Context, sizes: &Sizes) -> Result<Figure> {
    let (settings, by_size, width) = (&context.settings.tails, &sizes.tested, sizes.largest);
    let chosen = BasketRows::of(context, by_size[&sizes.chosen].clone())?;
    let mut figure = chosen.figure();
    let adds_to_it = by_size.len() > 1 && figure.finding.verdict == Verdict::Found;
    if let Some(size) = sizes.all_reject_from(settings.alpha).filter(|_| adds_to_it) {
        figure.finding.evidence += &format!(" Every basket tested with {size} or more series rejects the Gaussian.");
    }

    let height = |all: &Baskets| all.smallest_statistic().max(LEAST_STATISTIC);
    let line = (2..=width).map(|size| [size as f64, by_size.get(&size).map_or(f64::NAN, height)]);
    let dots = by_size.iter().map(|(&size, all)| [size as f64, height(all)]);
    let marked = [chosen.all.size() as f64, height(&chosen.all)];
    let x = Axis::new("Series in the basket", Scale::Whole).range(1.5, width as f64 + 0.5);
    let chart = Chart::new("The weakest basket of each size", x, Axis::new("Smallest Λ of the Gaussian", Scale::Log))
        .layers(critical_lines(chosen.all.scaling, settings.alpha))
        .layer(Layer::line("Smallest Λ", Ink::Primary, Dash::Solid, line))
        .layer(Layer::dots("Smallest Λ", Ink::Primary, Shape::Circle, 4.0, dots))
        .layer(Layer::dots("Chosen size", Ink::Strong, Shape::Ring, 7.0, [marked]))
        .gesture(DRAG);
    Ok(figure
        .row(Prominence::Main, [chart.into()])
        .row(Prominence::Detail, [size_table(by_size, settings.alpha).into()])
        .row(Prominence::Detail, [chosen.table().into()]))
}

fn size_table(by_size: &BTreeMap<usize, Baskets>, alpha: f64) -> Table {
    let columns = vec![
        Column::new("Size", "The number of series in each basket"),
        Column::new("Baskets", "How many baskets of this size were tested"),
        Column::new("Rejected", "How many reject the Gaussian copula at the chosen level"),
        Column::new("Median ν", "The median of their fitted degrees of freedom"),
        Column::new("Smallest Λ", "The weakest evidence against the Gaussian copula among them"),
        Column::new("Largest p", "The p-value of that weakest basket"),
    ];
    let record = |(&size, all): (&usize, &Baskets)| {
        let (rejected, smallest, nu) = (all.rejected(alpha), all.smallest_statistic(), all.median_nu());
        let cells = vec![
            Cell::Count(size),
            Cell::Count(all.baskets.len()),
            Cell::Count(rejected),
            Cell::Number(nu, nu_decimals(nu)),
            Cell::Number(smallest, 2),
            Cell::PValue(all.scaling.p_value(smallest)),
        ];
        Record { cells, link: None, stands_out: rejected == all.baskets.len() }
    };
    Table::new("By basket size", columns, by_size.iter().map(record))
}
