//! Which columns are the series, and what they are called.

use std::collections::HashMap;

use super::columns::Column;
use super::header::Labels;
use super::vocabulary::{Field, field_and_owner, is_generic};
use super::{Layout, refusal};
use crate::Result;

/// A column that becomes a series; in a long table, one series for each name.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// Empty if the header does not say what this is the price or P&L of.
    pub name: String,
    pub column: usize,
    pub var: Option<usize>,
    /// False for the likes of a ticker's volume, which start unselected.
    pub is_main: bool,
}

/// A column of numbers, and what its label says.
struct Labelled<'a> {
    column: usize,
    label: &'a str,
    /// The label, or else the number of the column.
    name: String,
    field: Option<Field>,
    /// The label without its field.
    owner: &'a str,
}

/// The layout of the `values` columns, which is never the long one, and their series.
pub fn plan(labels: &Labels, values: &[usize], wanted: Option<Layout>, is_long: bool) -> Result<(Layout, Vec<Plan>)> {
    let labelled = |&column: &usize| {
        let label = labels.texts[column].as_str();
        let (field, owner) = field_and_owner(label).map_or((None, label), |(field, owner)| (Some(field), owner));
        Labelled { column, label, name: labels.name(column), field, owner }
    };
    let columns: Vec<Labelled> = values.iter().map(labelled).collect();
    let (books, tickers) = (books(&columns), tickers(&columns));
    let pairs = books.iter().filter(|plan| plan.var.is_some()).count();
    let layout = match wanted.filter(|&layout| layout != Layout::Long) {
        Some(Layout::PnlVar) if pairs == 0 => {
            return Err(refusal(
                "No columns pair up like “Book P&L” and “Book VaR”. Choose another layout (--layout).",
            ));
        }
        Some(Layout::Ohlc) if closes(&columns).is_empty() => {
            return Err(refusal("No column is called close, last or price. Choose another layout (--layout)."));
        }
        Some(layout) => layout,
        // A ticker may be called VAR or LOW, so one such name among many proves nothing.
        None if pairs > 0 && 4 * pairs >= columns.len() => Layout::PnlVar,
        None if has_quotes(&columns, labels.has_field_row) => Layout::Ohlc,
        None => Layout::Wide,
    };
    let plans = match layout {
        Layout::PnlVar => books,
        Layout::Ohlc => tickers,
        Layout::Wide | Layout::Long => as_they_stand(&columns, is_long),
    };
    Ok((layout, plans))
}

/// Names four columns without a header as open, high, low and close, if that is how their numbers behave: the first
/// and the last always lie between the other two, and often touch them.
pub fn label_bare_quotes(labels: &mut Labels, values: &[usize], columns: &[Column]) {
    let Some(quotes) = values.first_chunk::<4>().filter(|_| labels.texts.iter().all(String::is_empty)) else { return };
    let [open, high, low, close] = quotes.map(|column| &columns[column].values);
    let ends = || (0..open.len()).flat_map(|row| [open[row], close[row]].map(|end| (low[row], end, high[row])));
    let touches = ends().filter(|&(low, end, high)| low < high && (end == low || end == high)).count();
    if 200 * touches >= open.len() && !ends().any(|(low, end, high)| end < low || end > high) {
        for (&column, label) in quotes.iter().zip(["Open", "High", "Low", "Close"]) {
            labels.texts[column] = label.to_owned();
        }
    }
}

impl Labelled<'_> {
    fn plan(&self, is_main: bool) -> Plan {
        Plan { name: self.name.clone(), column: self.column, var: None, is_main }
    }

    fn main(&self, name: &str) -> Plan {
        Plan { name: name.to_owned(), ..self.plan(true) }
    }
}

fn as_they_stand(columns: &[Labelled], is_long: bool) -> Vec<Plan> {
    let value = columns.iter().find(|column| is_generic(column.label));
    match (columns, value) {
        ([only], _) if is_long || only.label.is_empty() || value.is_some() => vec![only.main("")],
        (_, Some(value)) if is_long => columns
            .iter()
            .map(|column| if column.column == value.column { column.main("") } else { column.plan(false) })
            .collect(),
        _ => columns.iter().map(|column| column.plan(true)).collect(),
    }
}

/// The best close of each ticker.
fn closes<'a>(columns: &'a [Labelled]) -> HashMap<&'a str, &'a Labelled<'a>> {
    let mut best: HashMap<&str, &Labelled> = HashMap::new();
    for column in columns.iter().filter(|column| column.field.is_some_and(Field::is_close)) {
        let entry = best.entry(column.owner).or_insert(column);
        *entry = if column.field < entry.field { column } else { entry };
    }
    best
}

fn has_quotes(columns: &[Labelled], has_field_row: bool) -> bool {
    let closes = closes(columns);
    let is_companion = |column: &&Labelled| {
        column.field.is_some() && closes.get(column.owner).is_some_and(|close| close.field != column.field)
    };
    let companions = columns.iter().filter(is_companion).count();
    !closes.is_empty() && (has_field_row || companions > 1 || (companions == 1 && columns.len() <= 6))
}

fn tickers(columns: &[Labelled]) -> Vec<Plan> {
    let closes = closes(columns);
    let only = closes.get("").or(closes.values().next().filter(|_| closes.len() == 1));
    let plan = |column: &Labelled| {
        let close = only.or(closes.get(column.owner));
        // Two columns with one label are two tickers whose names are lost, so both are kept.
        let is_close = close.is_some_and(|close| (close.owner, close.field) == (column.owner, column.field));
        let is_unrelated = || column.field.is_none() && !closes.keys().any(|ticker| column.label.contains(ticker));
        if is_close { column.main(column.owner) } else { column.plan(only.is_none() && is_unrelated()) }
    };
    columns.iter().map(plan).collect()
}

fn books(columns: &[Labelled]) -> Vec<Plan> {
    let is_var = |column: &Labelled| column.field == Some(Field::Var);
    let mut unpaired: HashMap<String, usize> = columns
        .iter()
        .rev()
        .filter(|column| is_var(column))
        .map(|var| (var.owner.to_lowercase(), var.column))
        .collect();
    let mut plans = Vec::new();
    for column in columns.iter().filter(|column| !is_var(column)) {
        let is_pnl = column.field == Some(Field::Pnl);
        let book = if is_pnl { column.owner } else { column.label };
        let var = if is_pnl || !book.is_empty() { unpaired.remove(&book.to_lowercase()) } else { None };
        plans.push(if is_pnl || var.is_some() { Plan { var, ..column.main(book) } } else { column.plan(false) });
    }
    let is_paired = |var: &Labelled| plans.iter().any(|plan| plan.var == Some(var.column));
    let left: Vec<Plan> =
        columns.iter().filter(|column| is_var(column) && !is_paired(column)).map(|var| var.plan(false)).collect();
    plans.into_iter().chain(left).collect()
}
