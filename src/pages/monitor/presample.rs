//! The page of control limits against the size of the pre-sample, and of why the chart watches steps.

use super::charts::style;
use super::inputs::limits_options;
use crate::Result;
use crate::analysis::monitor::limits::growth::{SizedLimits, by_size};
use crate::analysis::monitor::{LimitSource, Options};
use crate::analysis::rho::{self, Autocorrelation};
use crate::chart::format::{count, level, percent, significant};
use crate::chart::{Axis, Bar, Cell, Chart, Column, Dash, Gesture, Ink, Layer, Mark, Record, Scale, Table};
use crate::pages::{Block, Context, Figure, Prominence, Verdict};
use crate::session::Settings;

const SOURCES: [(&str, Ink, Dash); 2] =
    [("Empirical", Ink::Primary, Dash::Solid), ("Bootstrap", Ink::Secondary, Dash::Dashed)];

pub fn limits(context: &Context) -> Result<Figure> {
    let (panel, progress) = (context.panel()?, context.progress);
    let options = limits_options(context.settings, panel.rows());
    let sizes = |limits| by_size(panel, &Options { limits, ..options.clone() }, progress);
    let empirical = sizes(LimitSource::Empirical)?;
    let curves = rho::curves(panel, options.window, options.estimator, progress)?;
    let memory = memory(&Autocorrelation::of(&curves[options.measure], options.lag), &options);
    context.show_early(|| figure(&[&empirical], &memory, &options));
    match sizes(LimitSource::Bootstrap) {
        Err(refusal) if refusal.is_heavy_work() => {
            Ok(figure(&[&empirical], &memory, &options).notes([refusal.to_string()]))
        }
        bootstrap => Ok(figure(&[&empirical, &bootstrap?], &memory, &options)),
    }
}

/// The autocorrelations of rho and of its steps, side by side; nothing for a flat curve.
fn memory(found: &Autocorrelation, options: &Options) -> Vec<Block> {
    let chart = |title: String, values: &[f64]| {
        let bars = (1_u32..).zip(values).map(|(lag, &value)| Bar { at: lag.into(), value, link: None }).collect();
        Chart::new(title, Axis::new("Lag, in values of the chart", Scale::Whole), Axis::linear("Autocorrelation"))
            .layer(Layer::new("Autocorrelation", Ink::Primary, Mark::Bars { bars, width: 0.7 }).unlisted())
    };
    if found.steps.is_empty() {
        return Vec::new();
    }
    let rho = chart(format!("Memory of the {} rho", style(options.measure).0.to_lowercase()), &found.rho);
    let chance = Layer::horizontals("Chance, 95%", Ink::Alert, Dash::Dashed, [-found.chance, found.chance]);
    vec![rho.into(), chart("Memory of its steps".to_owned(), &found.steps).layer(chance).into()]
}

pub fn drag(settings: &mut Settings, size: f64) {
    settings.monitor.options.presample = Some((size.round() as usize).clamp(10, 5000));
}

/// `paths` runs parallel to `SOURCES`, as far as they are computed.
fn figure(paths: &[&[SizedLimits]], memory: &[Block], options: &Options) -> Figure {
    let chart = |title: &str, y: Axis| {
        Chart::new(title, Axis::linear("Values in the pre-sample"), y)
            .gesture(Gesture::Drag { hint: "Drag to set the pre-sample size" })
            .layer(Layer::verticals("Chosen size", Ink::Strong, Dash::Dotted, [options.presample as f64]))
    };
    let mut limits = chart("Control limits as the pre-sample grows", Axis::linear("Limit of Y"));
    let mut alarms = chart("Later values outside those limits", Axis::new("Share outside", Scale::Percent))
        .layer(Layer::horizontals("Intended, α", Ink::Alert, Dash::Dotted, [options.alpha]));
    for (path, (name, ink, dash)) in paths.iter().zip(SOURCES) {
        let line = |value: fn(&SizedLimits) -> f64| {
            Layer::line(name, ink, dash, path.iter().map(|at| [at.size as f64, value(at)]))
        };
        limits = limits.layers([line(|at| at.limits.upper), line(|at| at.limits.lower)]);
        alarms = alarms.layer(line(|at| at.outside.unwrap_or(f64::NAN)));
    }
    let figure = finding(paths, options)
        .notes(["These are the chart's first limits, held fixed. Where they still move at the chosen size, the pre-sample is too short."])
        .row(Prominence::Main, [limits.into()])
        .row(Prominence::Support, [alarms.into()]);
    let figure = if memory.is_empty() { figure } else { figure.row(Prominence::Detail, memory.to_vec()) };
    figure.row(Prominence::Detail, [table(paths, options.presample).into()])
}

fn finding(paths: &[&[SizedLimits]], options: &Options) -> Figure {
    let chosen: Vec<_> = paths.iter().filter_map(|path| path.iter().find(|at| at.size == options.presample)).collect();
    let ranges = chosen.iter().zip(SOURCES).map(|(at, (name, ..))| {
        format!(
            "{} limits of {} and {}",
            name.to_lowercase(),
            significant(at.limits.lower, 2),
            significant(at.limits.upper, 2)
        )
    });
    let in_force =
        chosen.get(usize::from(options.limits == LimitSource::Bootstrap)).or(chosen.first()).and_then(|at| at.outside);
    let headline = match in_force {
        Some(share) => format!(
            "Of later steps, {} cross the first limits, against an intended {}",
            percent(share, 1),
            level(options.alpha)
        ),
        None => "The pre-sample takes every step, so none is left to watch".to_owned(),
    };
    let ranges = ranges.collect::<Vec<_>>().join(", and ");
    Figure::new(Verdict::Described, headline)
        .evidence(format!("A pre-sample of {} steps gives {ranges}.", count(options.presample)))
}

fn table(paths: &[&[SizedLimits]], chosen: usize) -> Table {
    let columns = vec![
        Column::new("Size", "The number of chart values in the pre-sample"),
        Column::new("Limits", "Quantiles of those values, or the medians of each day's bootstrap quantiles"),
        Column::new("Lower", "A value of Y below it is an alarm"),
        Column::new("Upper", "A value of Y above it is an alarm"),
        Column::new("Outside", "The share of all later values outside these limits"),
    ];
    let places = (0..paths[0].len()).filter(|&place| paths[0][place].size == chosen || place % 30 == 20);
    let records = places.flat_map(|place| {
        paths.iter().zip(SOURCES).map(move |(path, (name, ..))| {
            let SizedLimits { size, limits, outside } = path[place];
            let outside = outside.map_or(Cell::Missing, |share| Cell::Percent(share, 1));
            let cells = vec![
                Cell::Count(size),
                Cell::text(name),
                Cell::Number(limits.lower, 4),
                Cell::Number(limits.upper, 4),
                outside,
            ];
            Record { cells, link: None, stands_out: size == chosen }
        })
    });
    Table::new("Limits by pre-sample size", columns, records)
}
