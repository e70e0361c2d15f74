//! Whether the residuals look independent over time, and how heavy their tails are.

use super::values::{NAME_LENGTH, Values, featured};
use crate::analysis::diagnostics::{self, Diagnostics, Independence, KurtosisDifference, Options, QuantilePlot};
use crate::chart::{Axis, Bar, Cell, Chart, Column, Dash, Dot, Ink, Layer, Link, Mark, Record, Shape, Table, format};
use crate::data::{Panel, Prepared, Standardizing};
use crate::pages::{Block, Context, Figure, Prominence, Verdict};
use crate::session::Page;
use crate::setting::naming;
use crate::{Error, Result};

/// Past this share of tied values, ranks say little about a series.
const MANY_TIES: f64 = 0.2;

/// The diagnostics of every ticked series.
pub fn diagnosed(context: &Context) -> Result<Vec<Diagnostics>> {
    diagnostics::run(context.panel()?, &context.settings.data.diagnostics, context.progress)
}

/// The difference in kurtosis of every pair.
pub fn kurtosis_pairs(context: &Context) -> Result<Vec<KurtosisDifference>> {
    let options = Options { seed: context.settings.seed, ..context.settings.data.diagnostics.clone() };
    diagnostics::kurtosis_differences(context.panel()?, &options, context.progress)
}

/// The finding and the notes alone.
pub fn independence(data: &Prepared, series: &[Diagnostics]) -> Figure {
    let independence = Independence::of(series);
    finding(data, &independence).notes(notes(data, series, &independence))
}

pub fn diagnostics(context: &Context) -> Result<Figure> {
    let figure = diagnostics_of_series(context)?;
    context.show_early(|| figure.clone());
    match kurtosis_pairs(context) {
        Ok(pairs) => {
            let table = pairs_table(context.panel()?, &pairs, context.settings.data.diagnostics.confidence);
            Ok(figure.row(Prominence::Detail, [table.into()]))
        }
        Err(Error::TooFewSeries { .. }) => Ok(figure),
        Err(cause @ (Error::TooFewRows { .. } | Error::ConstantSeries { .. } | Error::Limit(_))) => {
            Ok(figure.notes([cause.to_string()]))
        }
        Err(error) => Err(error),
    }
}

/// The page without its bootstrap of pairs.
pub fn diagnostics_of_series(context: &Context) -> Result<Figure> {
    let (data, series, place) = (context.data()?, diagnosed(context)?, featured(context)?);
    let (panel, mut figure) = (&data.residuals, independence(data, &series));
    if series[place].kurtosis.is_some() {
        let plot = diagnostics::quantile_plot(panel, place, context.progress)?;
        let charts = [autocorrelation_chart(&series[place], panel), quantile_chart(data, place, &plot)];
        figure = figure.row(Prominence::Main, charts.map(Block::from));
    }
    Ok(figure.row(Prominence::Detail, [tests_table(panel, &series, &Independence::of(&series)).into()]))
}

fn finding(data: &Prepared, independence: &Independence) -> Figure {
    let (panel, values) = (&data.residuals, Values::of(data).several);
    let among = |places: &[usize]| match places.len() {
        0 => None,
        1..=3 => Some(format::list(places.iter().map(|&place| format::shortened(panel.name(place), NAME_LENGTH)), 3)),
        count if count == panel.width() => Some(format!("all {} series", format::count(count))),
        count => Some(format!("{} of {} series", format::count(count), format::count(panel.width()))),
    };
    let clusters = among(&independence.clustered).map(|series| format!("volatility clusters in {series}"));
    let memory = among(&independence.autocorrelated).map(|series| format!("there is autocorrelation in {series}"));
    let faults: Vec<String> = clusters.into_iter().chain(memory).collect();
    let step = panel.step();
    let noun = step.noun();
    if independence.tests == 0 {
        return Figure::new(
            Verdict::NothingFound,
            format!("Too little data to tell whether one {noun} foretells the next"),
        )
        .evidence(format!("The {values} of {} are too few, or too constant, to test.", step.counted(panel.rows())));
    }
    let level = format::level(Independence::LEVEL);
    if faults.is_empty() {
        return Figure::new(Verdict::NothingFound, format!("No sign that one {noun} foretells the next")).evidence(format!(
            "In the {values}, no autocorrelation or clustering of volatility beats chance at {level} over all tests."
        ));
    }
    let (headline, places) = match (&independence.clustered[..], &independence.autocorrelated[..]) {
        ([], places) => (format!("One {noun}'s move says something about the next"), places),
        (places, _) => (format!("Wild {noun}s come in clusters"), places),
    };
    let headline = format!("{headline} in {}", among(places).unwrap_or_default());
    let evidence = format!("In the {values}, {}; beyond chance at {level} over all tests.", faults.join(", and "));
    let mut figure = Figure::new(Verdict::Found, headline).evidence(evidence);
    if !independence.clustered.is_empty() && data.standardizing == Standardizing::None {
        figure = figure
            .remedy("Standardise by EWMA", |settings| settings.preparation.standardizing = Some(Standardizing::Ewma));
    }
    match independence.clustered.first().or(independence.autocorrelated.first()) {
        Some(&place) => {
            let label = format!("Show {}", format::shortened(panel.name(place), NAME_LENGTH));
            figure.lead(label, Link::to(Page::Diagnostics).of([panel.id(place)]))
        }
        None => figure,
    }
}

fn notes(data: &Prepared, series: &[Diagnostics], independence: &Independence) -> Vec<String> {
    let mut notes = Vec::new();
    if !independence.clustered.is_empty() || !independence.autocorrelated.is_empty() {
        let advice = match data.standardizing {
            _ if independence.clustered.is_empty() => "",
            Standardizing::None => {
                naming!(" Standardising by EWMA or GARCH " Standardize " takes out most clustering.")
            }
            Standardizing::Garch => "",
            _ => naming!(" Standardising by GARCH " Standardize " may take out more of the clustering."),
        };
        let noun = data.residuals.step().noun();
        notes.push(format!("The other views assume independent {noun}s, so their p-values may be too small.{advice}"));
    }
    let tied: Vec<&str> = series.iter().filter(|one| one.tied_share > MANY_TIES).map(|one| &*one.column).collect();
    if !tied.is_empty() {
        let (share, names) = (format::level(MANY_TIES), format::list(tied, 4));
        notes.push(format!(
            "Over {share} of the values are tied in {names}, as with a peg or a coarsely rounded price."
        ));
    }
    notes
}

fn autocorrelation_chart(series: &Diagnostics, panel: &Panel) -> Chart {
    let by_lag =
        |values: &[f64]| values.iter().zip(1_u32..).map(|(&value, lag)| [lag.into(), value]).collect::<Vec<_>>();
    let bars = by_lag(&series.autocorrelation).into_iter().map(|[at, value]| Bar { at, value, link: None }).collect();
    let chance = Independence::chance_autocorrelation(panel.rows());
    let title = format!("Autocorrelation of {}", format::shortened(&series.column, NAME_LENGTH));
    let lags =
        Axis::linear(format!("Lag, in {}s", panel.step().noun())).range(0.0, series.autocorrelation.len() as f64 + 1.0);
    Chart::new(title, lags, Axis::linear("Autocorrelation")).layers([
        Layer::new("Values", Ink::Primary, Mark::Bars { bars, width: 0.6 }),
        Layer::dots("Squares", Ink::Secondary, Shape::Diamond, 3.5, by_lag(&series.squared_autocorrelation)),
        Layer::horizontals("95% by chance", Ink::Muted, Dash::Dashed, [-chance, chance]),
    ])
}

fn quantile_chart(data: &Prepared, place: usize, plot: &QuantilePlot) -> Chart {
    let panel = &data.residuals;
    let dots = plot.points.iter().map(|point| {
        let stamp = panel.stamps()[point.row];
        Dot { at: [point.score, point.value], stamp: Some(stamp), link: Some(Box::new(Link::default().at(stamp))) }
    });
    let student = plot.nu.map(|nu| {
        let points = plot.points.iter().filter_map(|point| Some([point.score, point.student?]));
        Layer::line(format!("t, ν = {}", format::fixed(nu, 1)), Ink::Secondary, Dash::Solid, points)
    });
    let title = format!("Q-Q plot of {}", format::shortened(panel.name(place), NAME_LENGTH));
    Chart::new(title, Axis::linear("Normal quantile"), Values::of(data).axis())
        .layer(Layer::line(
            "Normal",
            Ink::Muted,
            Dash::Dashed,
            plot.points.iter().map(|point| [point.score, point.normal]),
        ))
        .layers(student)
        .layer(Layer::dots("Data", Ink::Primary, Shape::Circle, 2.0, dots))
}

fn tests_table(panel: &Panel, series: &[Diagnostics], independence: &Independence) -> Table {
    let columns = vec![
        Column::new("Series", "Click a row to chart that series"),
        Column::new("Lag 1", "The correlation of each value with the one before"),
        Column::new("Ljung-Box p", "Small if the values are correlated with their own past"),
        Column::new("ARCH p", "Small if large moves come in clusters (the ARCH-LM test)"),
        Column::new("Kurtosis", "The weight of the tails; 3 for a normal"),
        Column::new("Jarque-Bera p", "Small if the values are not normal, which the rank methods do not mind"),
    ];
    let p_value = |p: Option<f64>| p.map_or(Cell::Missing, Cell::PValue);
    let record = |(place, one): (usize, &Diagnostics)| Record {
        cells: vec![
            Cell::text(&one.column),
            Cell::number(one.autocorrelation.first().copied(), 3),
            p_value(one.ljung_box_p),
            p_value(one.arch_p),
            Cell::number(one.kurtosis, 2),
            p_value(one.jarque_bera_p),
        ],
        link: Some(Link::default().of([panel.id(place)])),
        stands_out: independence.clustered.contains(&place) || independence.autocorrelated.contains(&place),
    };
    let title = format!("Tests of each series; p ≤ {} beats chance", format::significant(independence.threshold, 2));
    Table::new(title, columns, series.iter().enumerate().map(record))
}

fn pairs_table(panel: &Panel, pairs: &[KurtosisDifference], confidence: f64) -> Table {
    let columns = vec![
        Column::new("First", "Click a row to select the pair"),
        Column::new("Second", "The series whose kurtosis is subtracted"),
        Column::new("Difference", "The kurtosis of the first minus that of the second"),
        Column::new("From", "The lower end of the bootstrap interval"),
        Column::new("To", "The upper end of the bootstrap interval"),
    ];
    let (clear, unclear): (Vec<_>, Vec<_>) = pairs.iter().partition(|pair| pair.is_clear());
    let title = format!(
        "Kurtosis differs in {} of {}, at {} confidence each",
        format::count(clear.len()),
        format::counted(pairs.len(), "pair"),
        format::level(confidence)
    );
    let record = |pair: &KurtosisDifference| {
        let names = pair.pair.map(|place| Cell::text(panel.name(place)));
        let numbers = [pair.difference, pair.low, pair.high].map(|value| Cell::number(value, 2));
        Record {
            cells: names.into_iter().chain(numbers).collect(),
            link: Some(Link::default().of(pair.pair.map(|place| panel.id(place)))),
            stands_out: pair.is_clear(),
        }
    };
    Table::new(title, columns, clear.into_iter().chain(unclear).map(record))
}
