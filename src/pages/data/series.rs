//! The data as it was read, and the residuals made of it.

use super::diagnostics::diagnosed;
use super::values::{NAME_LENGTH, Values, featured};
use crate::Result;
use crate::analysis::diagnostics::Diagnostics;
use crate::chart::{Axis, Cell, Chart, Column, Dash, Gesture, Ink, Layer, Link, Mark, Record, Scale, Table, format};
use crate::data::{Panel, Prepared, Standardizing, ValueKind};
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;

/// More lines than this fit a legend only if their names are short.
const MOST_LINES: usize = 5;
const MOST_LEGEND_LETTERS: usize = 36;

pub fn series(context: &Context) -> Result<Figure> {
    let data = context.data()?;
    let frame = |chart: Chart| {
        let outside = Layer::new("Outside the date range", Ink::Muted, Mark::Spans(outside(data))).unlisted();
        let date = Layer::selected_date(context.settings.selection.date).unlisted();
        chart.layers([outside, date]).gesture(Gesture::PickDates)
    };
    let figure = finding(data)
        .row(Prominence::Main, [frame(levels_chart(data, &context.selected()?)).into()])
        .row(Prominence::Support, [frame(residuals_chart(data, featured(context)?)).into()])
        .notes(&data.notes)
        .lead("Check independence over time", Link::to(Page::Diagnostics));
    context.show_early(|| figure.clone());
    Ok(figure.row(Prominence::Detail, [table(data, &diagnosed(context)?).into()]))
}

fn finding(data: &Prepared) -> Figure {
    let panel = &data.residuals;
    let subject = match panel.width() {
        1 => format!("{} has", format::shortened(panel.name(0), 2 * NAME_LENGTH)),
        width => format!("{} series share", format::count(width)),
    };
    let what = if data.kind == ValueKind::Pnl { "profit and loss" } else { "returns" };
    let scale = match data.standardizing {
        Standardizing::None => "not standardised".to_owned(),
        Standardizing::Var => "each divided by its VaR".to_owned(),
        model => format!("each divided by its {} volatility", model.label()),
    };
    let (first, last) = (panel.stamps()[0].readable(), panel.stamps()[panel.rows() - 1].readable());
    Figure::new(Verdict::Described, format!("{subject} {} of {what}", panel.step().counted(panel.rows())))
        .evidence(format!("From {first} to {last}, {scale}."))
}

/// The parts of the time axis that the date range leaves out.
fn outside(data: &Prepared) -> Vec<[f64; 2]> {
    let (all, kept) = (data.levels.stamps(), data.residuals.stamps());
    // The first price has no return, so it is not cut off by the range.
    let start = all[usize::from(data.kind == ValueKind::Prices)];
    let before = (start < kept[0]).then(|| [all[0], kept[0]]);
    let after = Some([kept[kept.len() - 1], all[all.len() - 1]]).filter(|[from, to]| from < to);
    before.into_iter().chain(after).map(|span| span.map(|stamp| stamp.position())).collect()
}

fn levels_chart(data: &Prepared, selected: &[usize]) -> Chart {
    let panel = &data.levels;
    let (title, y) = match (data.kind, panel.width()) {
        (ValueKind::Prices, 1) => ("Price", Axis::linear("Price")),
        (ValueKind::Prices, _) => ("Prices", Axis::new("First price = 100", Scale::Log)),
        (ValueKind::Returns, _) => ("Cumulative returns", Axis::new("Sum of returns", Scale::Percent)),
        (ValueKind::Pnl, _) => ("Cumulative P&L", Axis::linear("Sum of P&L")),
    };
    let path = |place: usize| {
        let values = panel.column(place);
        values.iter().scan(0.0, move |sum, &value| {
            *sum += value;
            Some(match (data.kind, panel.width()) {
                (ValueKind::Prices, 1) => value,
                (ValueKind::Prices, _) => (100.0 * (value / values[0])).clamp(1e-300, 1e300),
                _ => *sum,
            })
        })
    };
    let letters: usize = panel.names().map(|name| name.chars().count().max(3)).sum();
    let shown: Vec<usize> = match selected {
        [] if letters <= MOST_LEGEND_LETTERS => (0..panel.width()).collect(),
        [] => (0..panel.width()).take(MOST_LINES).collect(),
        _ => selected.iter().copied().take(MOST_LINES).collect(),
    };
    let line = |&place: &usize| line(panel, place, path(place));
    Chart::new(title, Axis::time(panel.stamps()), y)
        .layers((shown.len() < panel.width()).then(|| envelope(panel, path)))
        .layers(shown.iter().map(line))
}

fn residuals_chart(data: &Prepared, place: usize) -> Chart {
    let panel = &data.residuals;
    let title = format!("The {} of {}", Values::of(data).several, format::shortened(panel.name(place), NAME_LENGTH));
    let values = panel.column(place).iter().copied();
    Chart::new(title, Axis::time(data.levels.stamps()), Values::of(data).axis())
        .layer(line(panel, place, values).unlisted())
}

fn line(panel: &Panel, place: usize, values: impl Iterator<Item = f64>) -> Layer {
    let name = format::shortened(panel.name(place), NAME_LENGTH);
    Layer::path(name, Ink::Series(panel.id(place)), Dash::Thin, panel.stamps(), values)
}

/// The lowest and the highest of all the paths, which stands for those that get no line.
fn envelope<P: Iterator<Item = f64>>(panel: &Panel, path: impl Fn(usize) -> P) -> Layer {
    let mut band: Vec<[f64; 3]> = panel.stamps().iter().map(|stamp| [stamp.position(), f64::MAX, f64::MIN]).collect();
    for place in 0..panel.width() {
        for ([_, low, high], value) in band.iter_mut().zip(path(place)) {
            (*low, *high) = (low.min(value), high.max(value));
        }
    }
    Layer::new(format!("Range of all {}", format::count(panel.width())), Ink::Muted, Mark::Band(band))
}

fn table(data: &Prepared, series: &[Diagnostics]) -> Table {
    let columns = vec![
        Column::new("Series", "Click a row to chart that series"),
        Column::new("Mean", "The average value"),
        Column::new("St. dev.", "The standard deviation: the typical distance from the mean"),
        Column::new("Skewness", "Below 0 if the large moves are mostly falls; 0 for a normal"),
        Column::new("Kurtosis", "The weight of the tails; 3 for a normal"),
        Column::new("Tied", "The share of values that equal another, as the zero returns of a stale price do"),
    ];
    // Three digits of the smallest spread, whether the values are fractions or millions.
    let least = series.iter().map(|one| one.standard_deviation).filter(|&spread| spread > 0.0).fold(f64::MAX, f64::min);
    let decimals = (2.0 - least.log10().floor()).clamp(0.0, 8.0) as usize;
    let record = |(place, one): (usize, &Diagnostics)| Record {
        cells: vec![
            Cell::text(&one.column),
            Cell::number(one.mean, decimals),
            Cell::number(one.standard_deviation, decimals),
            Cell::number(one.skewness, 2),
            Cell::number(one.kurtosis, 2),
            Cell::Percent(one.tied_share, 1),
        ],
        link: Some(Link::default().of([data.residuals.id(place)])),
        stands_out: false,
    };
    Table::new(format!("The shape of the {}", Values::of(data).several), columns, series.iter().enumerate().map(record))
}
