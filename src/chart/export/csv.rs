//! The numbers of a chart or a table, unrounded.

use crate::chart::draw::Bounds;
use crate::chart::{Axis, Cell, Chart, Grid, Layer, Mark, Scale, Table};
use crate::data::Stamp;
use crate::{Error, Progress, Result};

/// How cells are parted, and numbers written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    separator: u8,
    has_decimal_comma: bool,
}

impl Dialect {
    /// Spreadsheets that write a decimal comma part their cells with semicolons.
    pub fn of_file(has_decimal_comma: bool) -> Self {
        Self { separator: if has_decimal_comma { b';' } else { b',' }, has_decimal_comma }
    }

    pub fn of_clipboard(has_decimal_comma: bool) -> Self {
        Self { separator: b'\t', has_decimal_comma }
    }

    /// The shortest digits that read back to the same number.
    fn number(self, value: Option<f64>) -> String {
        let digits = match value.filter(|value| value.is_finite()) {
            Some(value) if value == 0.0 || (1e-5..1e16).contains(&value.abs()) => value.to_string(),
            Some(value) => format!("{value:e}"),
            None => String::new(),
        };
        if self.has_decimal_comma { digits.replace('.', ",") } else { digits }
    }
}

/// A chart on a time axis has one row a date and one column a layer, like a panel. Any other has one row a point.
pub fn of_chart(chart: &Chart, dialect: Dialect) -> Result<Vec<u8>> {
    let points: Vec<Datum> = chart.layers.iter().flat_map(|layer| data_of(chart, layer)).collect();
    let records = if chart.x.scale.is_time() && !chart.y.scale.has_categories() {
        by_date(chart, &points, dialect)
    } else {
        by_point(chart, &points, dialect)
    };
    write(dialect, records.into_iter().map(Ok))
}

/// The rows of a table in this order.
pub fn of_table(
    table: &Table,
    order: impl ExactSizeIterator<Item = usize>,
    dialect: Dialect,
    progress: &Progress,
) -> Result<Vec<u8>> {
    progress.begin("Writing rows", order.len())?;
    let headings = table.columns.iter().map(|column| inert(&column.heading)).collect();
    let field = |cell: Cell| match cell {
        Cell::Text(text) => inert(&text),
        Cell::Date(stamp) => stamp.to_string(),
        _ => dialect.number(cell.value()),
    };
    let record = |row| {
        progress
            .advance(1)
            .map(|()| (0..table.columns.len()).map(|column| field(table.rows.cell(row, column))).collect())
    };
    write(dialect, [Ok(headings)].into_iter().chain(order.map(record)))
}

/// Text that a spreadsheet will not run as a formula.
pub fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.to_owned() }
}

fn write(Dialect { separator, .. }: Dialect, records: impl Iterator<Item = Result<Vec<String>>>) -> Result<Vec<u8>> {
    let fault = |cause: &dyn ToString| Error::Internal(cause.to_string());
    // Without a byte-order mark, Excel reads the Greek letters of a CSV file as something else.
    let start = if separator != b'\t' { "\u{FEFF}" } else { "" };
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(start.as_bytes().to_vec());
    for record in records {
        writer.write_record(record?).map_err(|error| fault(&error))?;
    }
    writer.into_inner().map_err(|error| fault(&error))
}

/// One point of a layer. A rule has only one of its coordinates.
#[derive(Default)]
struct Datum<'a> {
    layer: &'a str,
    /// Which edge of a band or span it is on.
    part: &'static str,
    x: Option<f64>,
    y: Option<f64>,
    /// Of a cell.
    value: Option<f64>,
    stamp: Option<Stamp>,
}

fn data_of<'a>(chart: &Chart, layer: &'a Layer) -> Vec<Datum<'a>> {
    let datum = |part, x, y| Datum { layer: &layer.name, part, x, y, ..Datum::default() };
    let point = |[x, y]: [f64; 2]| datum("", Some(x), Some(y));
    match &layer.mark {
        Mark::Line { points, .. } => {
            points.iter().filter(|at| !at[0].is_nan() && !at[1].is_nan()).map(|&at| point(at)).collect()
        }
        Mark::Dots { dots, .. } => dots.iter().map(|dot| Datum { stamp: dot.stamp, ..point(dot.at) }).collect(),
        Mark::Band(rungs) => rungs
            .iter()
            .filter(|rung| !rung.iter().any(|value| value.is_nan()))
            .flat_map(|&[x, low, high]| [datum(", low", Some(x), Some(low)), datum(", high", Some(x), Some(high))])
            .collect(),
        Mark::Bars { bars, .. } if chart.y.scale.has_categories() => {
            bars.iter().map(|bar| point([bar.value, bar.at])).collect()
        }
        Mark::Bars { bars, .. } => bars.iter().map(|bar| point([bar.at, bar.value])).collect(),
        Mark::Verticals { at, .. } => at.iter().map(|&x| datum("", Some(x), None)).collect(),
        Mark::Horizontals { at, .. } => at.iter().map(|&y| datum("", None, Some(y))).collect(),
        Mark::Spans(spans) => spans
            .iter()
            .flat_map(|&[from, to]| [datum(", from", Some(from), None), datum(", to", Some(to), None)])
            .collect(),
        Mark::Grid(grid) => cell_centres(chart, grid)
            .zip(&grid.values)
            .map(|(at, &value)| Datum { value: Some(value), ..point(at) })
            .collect(),
        Mark::Flags(flags) => {
            let size = flags.len().isqrt();
            let flagged = (0..flags.len()).filter(|&cell| flags[cell]);
            flagged
                .map(|cell| Datum { value: Some(1.0), ..point([cell % size, cell / size].map(|at| at as f64)) })
                .collect()
        }
        Mark::Outlines(_) | Mark::Dendrogram(_) => Vec::new(),
        Mark::Stretches(stretches) => {
            stretches.iter().flat_map(|stretch| stretch.span.map(|x| point([x, stretch.value]))).collect()
        }
        &Mark::Brush([from, to]) => vec![datum(", from", Some(from), None), datum(", to", Some(to), None)],
    }
}

fn cell_centres(chart: &Chart, grid: &Grid) -> impl Iterator<Item = [f64; 2]> {
    let (whole, columns) = (Bounds::fitted(chart), grid.columns.max(1));
    let rows = grid.values.len() / columns;
    let centre = |axis: &Axis, [low, high]: [f64; 2], place: usize, count: usize| {
        axis.scale.to_value(low + (high - low) * (place as f64 + 0.5) / count as f64)
    };
    (0..grid.values.len()).map(move |cell| {
        [centre(&chart.x, whole.x, cell % columns, columns), centre(&chart.y, whole.y, cell / columns, rows)]
    })
}

/// A marked date holds 1, and a level is repeated on every date. A layer with several values on a date, or with several
/// levels, gets as many columns.
fn by_date(chart: &Chart, points: &[Datum], dialect: Dialect) -> Vec<Vec<String>> {
    let mut dates: Vec<f64> = points.iter().filter_map(|point| point.x).collect();
    dates.sort_by(f64::total_cmp);
    dates.dedup();
    let mut columns: Vec<(String, Vec<Option<f64>>)> = Vec::new();
    for point in points {
        let heading = inert(&format!("{}{}", point.layer, point.part));
        let first = point.x.map(|x| dates.partition_point(|&date| date < x));
        let rows = first.map_or(0..dates.len(), |row| row..row + 1);
        let has_room = |(name, values): &(String, Vec<Option<f64>>)| {
            *name == heading && values[rows.clone()].iter().all(Option::is_none)
        };
        let place = columns.iter().position(has_room).unwrap_or(columns.len());
        if place == columns.len() {
            columns.push((heading, vec![None; dates.len()]));
        }
        columns[place].1[rows].fill(point.y.or(Some(1.0)));
    }
    let header = [inert(if chart.x.label.is_empty() { "Date" } else { &chart.x.label })]
        .into_iter()
        .chain(columns.iter().map(|(heading, _)| heading.clone()))
        .collect();
    let record = |(row, &date): (usize, &f64)| {
        let values = columns.iter().map(|(_, values)| coordinate(dialect, &chart.y, values[row]));
        [coordinate(dialect, &chart.x, Some(date))].into_iter().chain(values).collect()
    };
    [header].into_iter().chain(dates.iter().enumerate().map(record)).collect()
}

fn by_point(chart: &Chart, points: &[Datum], dialect: Dialect) -> Vec<Vec<String>> {
    let (has_values, has_dates) =
        (points.iter().any(|point| point.value.is_some()), points.iter().any(|point| point.stamp.is_some()));
    let kept = |fields: [String; 5]| {
        fields
            .into_iter()
            .zip([true, true, true, has_values, has_dates])
            .filter_map(|(field, kept)| kept.then_some(field))
            .collect()
    };
    let heading = |axis: &Axis, otherwise: &str| inert(if axis.label.is_empty() { otherwise } else { &axis.label });
    let header = ["Layer".into(), heading(&chart.x, "x"), heading(&chart.y, "y"), "Value".into(), "Date".into()];
    let record = |point: &Datum| {
        let date = point.stamp.map(|stamp| stamp.to_string()).unwrap_or_default();
        [
            inert(&format!("{}{}", point.layer, point.part)),
            coordinate(dialect, &chart.x, point.x),
            coordinate(dialect, &chart.y, point.y),
            dialect.number(point.value),
            date,
        ]
    };
    [header].into_iter().chain(points.iter().map(record)).map(kept).collect()
}

fn coordinate(dialect: Dialect, axis: &Axis, value: Option<f64>) -> String {
    let written = match &axis.scale {
        Scale::Calendar => value.and_then(Stamp::at_position).map(|stamp| stamp.to_string()),
        Scale::Categories(names) => value.and_then(|place| names.get(place.round() as usize)).map(|name| inert(name)),
        _ => Some(dialect.number(value)),
    };
    written.unwrap_or_default()
}
