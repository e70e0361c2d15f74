//! The page of control limits against the size of the pre-sample.

use std::sync::Arc;

use super::{curves, options};
use crate::analysis::monitor::limits::chart_values;
use crate::analysis::monitor::limits::growth::{SizedLimits, by_size};
use crate::analysis::monitor::{LimitSource, Options};
use crate::chart::format::{count, level, percent, significant};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Gesture, Ink, Layer, Record};
use crate::chart::{Scale, Table};
use crate::pages::Verdict;
use crate::pages::{Context, Figure, Prominence};
use crate::session::Settings;
use crate::{Error, Result};

const SOURCES: [(&str, Ink, Dash); 2] =
    [("Empirical", Ink::Primary, Dash::Solid), ("Bootstrap", Ink::Secondary, Dash::Dashed)];

pub fn limits(context: &Context) -> Result<Figure> {
    let options = options(context.settings);
    let empirical = limits_by_size(context, LimitSource::Empirical)?;
    context.show_early(|| figure(&[&empirical], &options));
    match limits_by_size(context, LimitSource::Bootstrap) {
        Err(Error::Limit(_)) => Ok(figure(&[&empirical], &options)
            .notes(["Bootstrap limits would take too long. Select fewer series (--columns) to see them too."])),
        bootstrap => Ok(figure(&[&empirical, &bootstrap?], &options)),
    }
}

/// The first limits of the chart, for pre-samples of up to twice the chosen size.
pub fn limits_by_size(context: &Context, limits: LimitSource) -> Result<Arc<Vec<SizedLimits>>> {
    let (panel, options) = (context.panel()?, options(context.settings));
    options.validate(panel)?;
    let advice = "Shorten the pre-sample (--presample), the lag (--lag) or the window (--window).";
    panel.require("The pre-sample", options.window + options.presample * options.lag, advice)?;
    let options = Options { limits, fixed_limits: false, shuffles: 0, ..options };
    context.cached(panel, &options, || {
        let values = chart_values(&*curves(context, panel, options.window)?, panel.width(), &options);
        by_size(panel, &values, &options, context.progress)
    })
}

/// `paths` runs parallel to `SOURCES`, as far as they are computed.
pub fn drag(settings: &mut Settings, size: f64) {
    settings.monitor.options.presample = (size.round() as usize).clamp(10, 5000);
}

fn figure(paths: &[&[SizedLimits]], options: &Options) -> Figure {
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
    Figure::new(Verdict::Described, finding(paths, options))
        .notes(["These are the chart's first limits, held fixed. Where they still move at the chosen size, the pre-sample is too short."])
        .row(Prominence::Main, [limits.into()])
        .row(Prominence::Support, [alarms.into()])
        .row(Prominence::Detail, [table(paths, options.presample).into()])
}

fn finding(paths: &[&[SizedLimits]], options: &Options) -> String {
    let chosen: Vec<_> = paths.iter().filter_map(|path| path.iter().find(|at| at.size == options.presample)).collect();
    let ranges = chosen.iter().zip(SOURCES).map(|(at, (name, ..))| {
        format!(
            "{} limits of {} and {}",
            name.to_lowercase(),
            significant(at.limits.lower, 2),
            significant(at.limits.upper, 2)
        )
    });
    let shares: Vec<String> = chosen.iter().filter_map(|at| Some(percent(at.outside?, 1))).collect();
    let later = match shares.as_slice() {
        [] => String::new(),
        _ => format!(
            " Of the later values {} fall outside, where {} is intended.",
            shares.join(" and "),
            level(options.alpha)
        ),
    };
    format!(
        "A pre-sample of {} values gives {}.{later}",
        count(options.presample),
        ranges.collect::<Vec<_>>().join(", and ")
    )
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
