//! Which columns are the series, and what they are called. The numbers decide, and the words of the header help.

use std::collections::{HashMap, HashSet};

use super::fault::refusal;
use super::header::Labels;
use super::instrument::{self, Instrument};
use super::options::Layout;
use super::track::Track;
use super::vocabulary::{Field, common_end, common_start, field_and_owner, is_generic, says_return};
use crate::Result;
use crate::setting::Setting;

/// A table about one instrument has at most this many columns, unless its header shows that it is one.
const MOST_COLUMNS_OF_ONE: usize = 28;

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
    track: &'a Track,
    label: &'a str,
    /// The label, or else the number of the column.
    name: String,
    field: Option<Field>,
    /// The label without its field.
    owner: &'a str,
}

/// The layout of the `values` columns, which is never the long one, and their series. `names` counts those in a column
/// of names, if there is one.
pub fn plan(
    labels: &Labels,
    values: &[usize],
    tracks: &[Track],
    wanted: Option<Layout>,
    names: Option<usize>,
) -> Result<(Layout, Vec<Plan>)> {
    let labelled = |&column: &usize| {
        let label = labels.texts[column].as_str();
        let (field, owner) = field_and_owner(label).map_or((None, label), |(field, owner)| (Some(field), owner));
        Labelled { column, track: &tracks[column], label, name: labels.name(column), field, owner }
    };
    let columns: Vec<Labelled> = values.iter().map(labelled).collect();
    let (books, is_long) = (books(&columns), names > Some(1));
    let pairs = books.iter().filter(|plan| plan.var.is_some()).count();
    let another = |cause: &str| Err(refusal(format!("{cause}. Choose another layout {}.", Setting::Layout)));
    // PL and VAR are tickers too, but a P&L does not wander like a price.
    let is_ticker = |column: &Labelled| column.label.eq_ignore_ascii_case("pl") && column.track.is_level();
    Ok(match wanted {
        Some(Layout::PnlVar) if pairs == 0 => return another("No columns pair up like “Book P&L” and “Book VaR”"),
        Some(Layout::PnlVar) => (Layout::PnlVar, books),
        Some(Layout::Ohlc) if !closes(&columns).is_empty() => (Layout::Ohlc, tickers(&columns)),
        Some(Layout::Ohlc) => match by_numbers(&columns) {
            Some(plans) => (Layout::Ohlc, plans),
            None => return another("No column is called close, last or price, or lies between a high and a low"),
        },
        Some(Layout::Wide) => (Layout::Wide, as_they_stand(&columns, is_long, &[])),
        _ if pairs > 0 && 4 * pairs >= columns.len() && !columns.iter().any(is_ticker) => (Layout::PnlVar, books),
        _ if let Some(main) = names.and_then(|_| returns(&columns, is_long)) => {
            (Layout::Wide, one_of(&columns, main, ""))
        }
        _ if has_quotes(&columns, labels.has_field_row) => (Layout::Ohlc, tickers(&columns)),
        _ => match by_numbers(&columns) {
            Some(plans) => (Layout::Ohlc, plans),
            None => (Layout::Wide, as_they_stand(&columns, is_long, &instrument::volumes(&tracks_of(&columns)))),
        },
    })
}

impl Labelled<'_> {
    fn plan(&self, is_main: bool) -> Plan {
        Plan { name: self.name.clone(), column: self.column, var: None, is_main }
    }

    fn main(&self, name: &str) -> Plan {
        Plan { name: name.to_owned(), ..self.plan(true) }
    }
}

fn tracks_of<'a>(columns: &[Labelled<'a>]) -> Vec<&'a Track> {
    columns.iter().map(|column| column.track).collect()
}

/// The column at the place `main` under this name, and all others beside it.
fn one_of(columns: &[Labelled], main: usize, name: &str) -> Vec<Plan> {
    columns
        .iter()
        .enumerate()
        .map(|(place, column)| if place == main { column.main(name) } else { column.plan(false) })
        .collect()
}

fn as_they_stand(columns: &[Labelled], is_long: bool, volumes: &[usize]) -> Vec<Plan> {
    let others: Vec<usize> = (0..columns.len()).filter(|place| !volumes.contains(place)).collect();
    match (&others[..], others.iter().copied().find(|&place| is_generic(columns[place].label))) {
        (&[only], value) if is_long || columns[only].label.is_empty() || value.is_some() => one_of(columns, only, ""),
        (_, Some(value)) if is_long => one_of(columns, value, ""),
        _ => columns.iter().enumerate().map(|(place, column)| column.plan(!volumes.contains(&place))).collect(),
    }
}

/// The place of the returns in a table with a column of names. Its price may be unadjusted or signed, and they are not.
fn returns(columns: &[Labelled], is_long: bool) -> Option<usize> {
    let is_change = |column: &Labelled| !column.track.is_level();
    let is_of_price = |column: &Labelled| columns.iter().any(|price| column.track.is_return_of(price.track));
    let named = columns.iter().position(|column| is_change(column) && says_return(column.label));
    named.or_else(|| {
        columns.iter().position(|column| is_long && is_change(column) && column.track.step > 0.0 && is_of_price(column))
    })
}

/// The series of columns that are quotes of one instrument or more by their numbers alone.
fn by_numbers(columns: &[Labelled]) -> Option<Vec<Plan>> {
    let (tracks, is_small) = (tracks_of(columns), columns.len() <= MOST_COLUMNS_OF_ONE);
    let mut found = instrument::bracketed(&tracks);
    if found.is_empty() && is_small {
        found.extend(instrument::with_multiples(&tracks));
    }
    let name = |Instrument { main, others }: &Instrument| {
        let labels = || others.iter().take(2).chain([main]).map(|&place| columns[place].label);
        common_start(labels()).or_else(|| common_end(labels())).filter(|name| !is_generic(name))
    };
    match &found[..] {
        [] => return None,
        [only] if is_small => return Some(one_of(columns, only.main, name(only).unwrap_or(""))),
        _ => {}
    }
    let volumes = instrument::volumes(&tracks);
    let mut plans: Vec<Plan> = (columns.iter().enumerate())
        .map(|(place, column)| column.plan(column.track.is_level() && !volumes.contains(&place)))
        .collect();
    for instrument in &found {
        instrument.others.iter().for_each(|&place| plans[place].is_main = false);
        plans[instrument.main] =
            columns[instrument.main].main(name(instrument).unwrap_or(&columns[instrument.main].name));
    }
    Some(plans)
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

/// The columns that are named as another field of a ticker that has a close, each with that close.
fn companions<'a>(columns: &'a [Labelled]) -> Vec<[&'a Labelled<'a>; 2]> {
    let closes = closes(columns);
    let with_close = |column: &'a Labelled| Some([column, *closes.get(column.owner)?]);
    columns
        .iter()
        .filter_map(with_close)
        .filter(|[column, close]| column.field.is_some() && column.field != close.field)
        .collect()
}

fn quoted_tickers(companions: &[[&Labelled; 2]]) -> usize {
    companions.iter().map(|[column, _]| column.owner).collect::<HashSet<_>>().len()
}

/// Whether the header names the quotes of tickers. LOW, OPEN and PX are tickers themselves, so the numbers must agree.
fn has_quotes(columns: &[Labelled], has_field_row: bool) -> bool {
    let companions = companions(columns);
    let fields = columns.iter().filter(|column| column.field.is_some()).count();
    let names_close = companions.iter().any(|[_, close]| close.field <= Some(Field::Close));
    if has_field_row || quoted_tickers(&companions) > 1 || (names_close && fields == columns.len()) {
        return !closes(columns).is_empty();
    }
    let belongs = |[column, close]: &[&Labelled; 2]| {
        let (own, close) = (column.track, close.track);
        let is_volume = !own.is_level() || own.is_volume_beside(close);
        // Among many stocks, two are at the same price by chance.
        let is_near = own.is_near(close) && 3 * fields >= columns.len();
        close.is_level() && ((is_volume && column.field == Some(Field::Volume)) || is_near || own.is_multiple_of(close))
    };
    let is_bracketed = || {
        let named: Vec<&Track> =
            companions.iter().map(|[column, _]| column.track).chain([companions[0][1].track]).collect();
        !instrument::bracketed(&named).is_empty()
    };
    // A market value or a ratio has no name that a list could hold, but is a multiple of its price.
    let has_multiple = |close: &&Labelled| {
        columns.iter().any(|other| other.column != close.column && other.track.is_multiple_of(close.track))
    };
    (!companions.is_empty() && (companions.iter().any(belongs) || is_bracketed()))
        || (columns.len() <= MOST_COLUMNS_OF_ONE && closes(columns).get("").is_some_and(has_multiple))
}

fn tickers(columns: &[Labelled]) -> Vec<Plan> {
    let closes = closes(columns);
    let bare = closes.get("").filter(|_| quoted_tickers(&companions(columns)) <= 2);
    let only = bare.or(closes.values().next().filter(|_| closes.len() == 1));
    let plan = |column: &Labelled| {
        let close = only.or(closes.get(column.owner));
        // Two columns with one label are two tickers whose names are lost, so both are kept.
        let is_close = close.is_some_and(|close| (close.owner, close.field) == (column.owner, column.field));
        let is_unrelated = || column.field.is_none() && !closes.keys().any(|ticker| column.label.contains(ticker));
        match column.owner {
            _ if !is_close => column.plan(only.is_none() && is_unrelated()),
            "" if only.is_none() => column.plan(true),
            owner => column.main(owner),
        }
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
