//! What lies under the pointer: its read-out, and where a click on it leads.

use super::cells::Lattice;
use super::projection::bar_corners;
use super::{Area, Point, Projection};
use crate::chart::{Axis, Ink, Layer, Link, Mark, Scale, format};
use crate::data::Stamp;

/// How near, in points, the pointer must come to a dot.
const REACH: f32 = 8.0;
const MOST_READINGS: usize = 8;

#[derive(Debug, PartialEq)]
pub struct Probe {
    pub heading: String,
    pub readings: Vec<Reading>,
    pub link: Option<Link>,
}

#[derive(Debug, PartialEq)]
pub struct Reading {
    pub text: String,
    pub ink: Ink,
    /// The point that was read, to be ringed.
    pub at: Option<Point>,
}

pub fn probe(projection: &Projection, pointer: Point) -> Option<Probe> {
    let layers = || projection.chart.layers.iter().rev();
    nearest_dot(projection, pointer)
        .or_else(|| layers().find_map(|layer| bar_or_cell(layer, projection, pointer)))
        .or_else(|| lines(projection, pointer))
}

fn nearest_dot(projection: &Projection, pointer: Point) -> Option<Probe> {
    let chart = projection.chart;
    let dots = chart.layers.iter().rev().flat_map(|layer| {
        match &layer.mark {
            Mark::Dots { dots, .. } => dots.as_slice(),
            _ => &[],
        }
        .iter()
        .map(move |dot| (layer, dot, distance(projection.point(dot.at), pointer)))
    });
    let (layer, dot, _) = dots.filter(|found| found.2 <= REACH).min_by(|a, b| a.2.total_cmp(&b.2))?;
    let x = labelled(&chart.x, dot.at[0]);
    let y = Reading { text: labelled(&chart.y, dot.at[1]), ink: layer.ink, at: Some(projection.point(dot.at)) };
    let date = dot.stamp.map(Stamp::readable);
    let (date, readings) = match chart.x.scale.is_time() {
        true => (date.or(Some(x)), vec![y]),
        false => (date, vec![Reading { text: x, ink: layer.ink, at: None }, y]),
    };
    let heading = date.map_or_else(|| layer.name.clone(), |date| format!("{date} · {}", layer.name));
    Some(Probe { heading, readings, link: dot.link.as_deref().cloned() })
}

fn bar_or_cell(layer: &Layer, projection: &Projection, pointer: Point) -> Option<Probe> {
    let chart = projection.chart;
    let probe = |heading, value: String, link| {
        let readings = vec![Reading { text: format!("{}: {value}", layer.name), ink: layer.ink, at: None }];
        Some(Probe { heading, readings, link })
    };
    match &layer.mark {
        Mark::Bars { bars, width } => {
            let bar = bars.iter().filter(|bar| !bar.value.is_nan()).find(|bar| {
                let [foot, head] = bar_corners(chart, bar, *width).map(|corner| projection.point(corner));
                Area::between(foot, head).grown(2.0).contains(pointer)
            })?;
            let (along, across) =
                if chart.y.scale.has_categories() { (&chart.y, &chart.x) } else { (&chart.x, &chart.y) };
            probe(labelled(along, bar.at), written(across, bar.value), bar.link.clone())
        }
        Mark::Grid(grid) => {
            let [column, row] = Lattice::new(grid, projection).cell_at(pointer)?;
            let value = Some(grid.values[row * grid.columns + column]).filter(|value| !value.is_nan())?;
            let [x, y] = projection.value_at(pointer);
            let link = grid
                .pairs
                .as_ref()
                .filter(|_| row != column)
                .and_then(|(series, link)| Some(link.clone().of([*series.get(row)?, *series.get(column)?])));
            let heading = format!("{} and {}", labelled(&chart.y, y), labelled(&chart.x, x));
            let is_flagged =
                |other: &&Layer| matches!(&other.mark, Mark::Flags(flags) if flags[row * grid.columns + column]);
            let flags = chart.layers.iter().filter(is_flagged);
            let mut found = probe(heading, (grid.label)(value), link)?;
            found.readings.extend(flags.map(|flag| Reading { text: flag.name.clone(), ink: flag.ink, at: None }));
            Some(found)
        }
        Mark::Stretches(stretches) => {
            let x = projection.value_at(pointer)[0];
            let stretch = stretches.iter().rfind(|stretch| stretch.span[0] <= x)?;
            let [from, to] = stretch.span.map(|end| written(&chart.x, end));
            let mut found =
                probe(format!("{from} to {to}"), written(&chart.y, stretch.value), Some(stretch.link.clone()))?;
            if let Some(Probe { heading: date, readings, .. }) = lines(projection, pointer) {
                let dated = |reading: Reading| Reading { text: format!("{} on {date}", reading.text), ..reading };
                found.readings.extend(readings.into_iter().map(dated));
            }
            Some(found)
        }
        _ => None,
    }
}

/// The value of each line at the pointer's x, the nearest lines if there are many.
fn lines(projection: &Projection, pointer: Point) -> Option<Probe> {
    let chart = projection.chart;
    let x = projection.value_at(pointer)[0];
    let mut found: Vec<(&Layer, [f64; 2])> = Vec::new();
    for layer in &chart.layers {
        let Mark::Line { points, .. } = &layer.mark else { continue };
        let nearest = points
            .iter()
            .filter(|point| !point[0].is_nan())
            .min_by(|a, b| (a[0] - x).abs().total_cmp(&(b[0] - x).abs()));
        found.extend(nearest.filter(|point| !point[1].is_nan()).map(|&point| (layer, point)));
    }
    let offset = |point: [f64; 2]| (projection.x(point[0]) - pointer[0]).abs();
    let anchor = found.iter().map(|found| found.1).min_by(|&a, &b| offset(a).total_cmp(&offset(b)))?;
    found.retain(|&(_, point)| (projection.x(point[0]) - projection.x(anchor[0])).abs() < 2.0);
    if found.len() > MOST_READINGS {
        found.sort_by(|a, b| {
            distance(projection.point(a.1), pointer).total_cmp(&distance(projection.point(b.1), pointer))
        });
        found.truncate(MOST_READINGS);
    }
    let reading = |(layer, point): (&Layer, [f64; 2])| Reading {
        text: format!("{}: {}", layer.name, written(&chart.y, point[1])),
        ink: layer.ink,
        at: Some(projection.point(point)),
    };
    Some(Probe {
        heading: labelled(&chart.x, anchor[0]),
        readings: found.into_iter().map(reading).collect(),
        link: None,
    })
}

fn distance(one: Point, other: Point) -> f32 {
    ((one[0] - other[0]).powi(2) + (one[1] - other[1]).powi(2)).sqrt()
}

/// A value with the name of its axis, unless it speaks for itself.
fn labelled(axis: &Axis, value: f64) -> String {
    let text = written(axis, value);
    if axis.scale.is_time() || axis.scale.has_categories() { text } else { format!("{}: {text}", axis.label) }
}

fn written(axis: &Axis, value: f64) -> String {
    match &axis.scale {
        Scale::Calendar => Stamp::at_position(value).map(Stamp::readable).unwrap_or_default(),
        Scale::Rows => Stamp::row(value.round() as u32).readable(),
        Scale::Categories(names) => names.get(value.round() as usize).cloned().unwrap_or_default(),
        Scale::Percent => format!("{}%", format::significant(100.0 * value, 3)),
        Scale::Linear | Scale::Whole | Scale::Log if value.fract() == 0.0 => format::fixed(value, 0),
        Scale::Linear | Scale::Whole | Scale::Log => format::significant(value, 3),
    }
}
