//! The words in a header that say what a column is.

use std::ops::Range;

const DATES: &str = "date dates datetime timestamp time day month year quarter week period yyyymmdd yyyymm caldt datadate \
                     asof datum zeit tag stichtag monat jahr fecha data jour dato tarih tanggal ngày päivä дата 日付 日期 날짜";
const NAMES: &str = "ticker tickers symbol name id permno isin ric code asset stock security instrument book desk \
                     variable fund company";
const COUNTERS: &str = "row rows rownames index obs observation no nr n id unnamed";
const TOTALS: &str = "total totals sum mean average summe";
const VALUES: &str = "value values rate level return returns wert kurs";

/// What a column of a ticker or a book holds. Of those that can stand for a ticker, the best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    AdjustedClose,
    Close,
    Last,
    Price,
    Mid,
    Bid,
    Pnl,
    Var,
    Volume,
    /// Open, high, low or ask.
    Other,
}

impl Field {
    pub fn is_close(self) -> bool {
        self <= Self::Bid
    }

    fn of(words: &[String]) -> Option<Self> {
        let is_adjusted = |word: &str| has("adj adjusted", word);
        let is_price = |word: &str| has("px price prc", word);
        let telling: Vec<&str> =
            words.iter().map(String::as_str).filter(|&word| !is_adjusted(word) && !is_price(word)).collect();
        let field = match telling.as_slice() {
            [] if !words.is_empty() => Self::Price,
            ["adjclose" | "adjustedclose"] => Self::AdjustedClose,
            ["close", "last"] => Self::Close,
            [word]
                if has(
                    "close closing settle schluss schlusskurs clôture cierre chiusura fechamento kapanış закрытие 終値 收盘 收盘价 종가",
                    word,
                ) =>
            {
                Self::Close
            }
            [word] if has("last zuletzt dernier último ultimo", word) => Self::Last,
            ["pnl" | "pl" | "profit" | "pandl"] | ["p", "l"] | ["p", "and", "l"] => Self::Pnl,
            ["profit", "loss"] | ["profit", "and", "loss"] => Self::Pnl,
            ["var" | "var95" | "var99"] | ["va", "r"] | ["var", "95" | "99"] | ["value", "at", "risk"] => Self::Var,
            ["mid"] => Self::Mid,
            ["bid" | "geld"] => Self::Bid,
            [word] if has("volume vol volumen 出来高 成交量 거래량", word) => Self::Volume,
            [word] if has(OTHER_FIELDS, word) => Self::Other,
            _ => return None,
        };
        Some(if field <= Self::Price && words.iter().any(|word| is_adjusted(word)) {
            Self::AdjustedClose
        } else {
            field
        })
    }
}

const OTHER_FIELDS: &str = "open opening high low ask offer brief eröffnung erster hoch tief ouverture ouv haut bas \
                            apertura máximo mínimo 始値 高値 安値 开盘 最高 最低 시가 고가 저가";

/// The field that a label starts or ends with, and the rest, which names its owner: `AAPL.Close` or `VaR Rates`.
pub fn field_and_owner(label: &str) -> Option<(Field, &str)> {
    const LONGEST: usize = 3;
    // Some lists number their columns, as in “4. close”.
    let label =
        label.split_once(". ").filter(|(number, _)| number.parse::<u8>().is_ok()).map_or(label, |(_, rest)| rest);
    let places = places(label);
    let words: Vec<String> = places.iter().map(|place| label[place.clone()].to_lowercase()).collect();
    let (field, owner) = (1..=words.len().min(LONGEST)).rev().find_map(|length| {
        let rest = words.len() - length;
        let at_end = Field::of(&words[rest..]).map(|field| (field, &label[..places[rest].start]));
        let at_start = Field::of(&words[..length]).map(|field| (field, &label[places[length - 1].end..]));
        at_end.into_iter().chain(at_start).min_by_key(|&(field, _)| field)
    })?;
    Some((field, owner.trim_matches(|sign: char| " _.-:/|,'\"()[]<>*%".contains(sign))))
}

/// Whether the label is a field and nothing more.
pub fn is_bare_field(label: &str) -> bool {
    field_and_owner(label).is_some_and(|(_, owner)| owner.is_empty())
}

/// Whether the label says that the column holds the values, but not of what.
pub fn is_generic(label: &str) -> bool {
    let is_main_field = |(field, owner): (Field, &str)| owner.is_empty() && field <= Field::Pnl;
    let is_value =
        words(label).any(|word| has(VALUES, &word)) && words(label).all(|word| word == "obs" || has(VALUES, &word));
    is_value || field_and_owner(label).is_some_and(is_main_field)
}

/// Whether the label names a P&L or a VaR, which may well stay the same from day to day or from book to book.
pub fn is_amount(label: &str) -> bool {
    field_and_owner(label).is_some_and(|(field, _)| matches!(field, Field::Pnl | Field::Var))
}

pub fn is_date(label: &str) -> bool {
    // “Trade date” is one, and “10 year” is not.
    words(label).any(|word| has("date datum", &word)) || is_made_of(label, DATES)
}

pub fn is_name(label: &str) -> bool {
    words(label).last().is_some_and(|word| has(NAMES, &word))
}

pub fn is_counter(label: &str) -> bool {
    label == "#" || label.starts_with("Unnamed:") || is_made_of(label, COUNTERS)
}

pub fn is_total(label: &str) -> bool {
    is_made_of(label, TOTALS)
}

pub fn says_percent(label: &str) -> bool {
    label.contains('%') || words(label).any(|word| has("percent pct", &word))
}

/// Whether a title or the name of a file speaks of log returns.
pub fn says_log_returns(text: &str) -> bool {
    const PHRASES: &str =
        "logret lnret logrend logdiff dlog logarithm logaritm continuouslycompounded 对数收益 対数収益";
    let letters: String = words(text).collect();
    PHRASES.split(' ').any(|phrase| letters.contains(phrase))
}

/// Whether the label of a column says so. LOG in capitals is a ticker, and comove calls its simulations `Sim 1` and so on.
pub fn says_log(label: &str) -> bool {
    let is_simulated = label.strip_prefix("Sim ").is_some_and(|number| number.parse::<u16>().is_ok());
    let has_word = places(label).into_iter().any(|place| matches!(&label[place], "log" | "Log" | "ln"));
    is_simulated || has_word || says_log_returns(label)
}

pub fn says_return(label: &str) -> bool {
    words(label)
        .any(|word| has("ret retx return returns rendite rendement rendimiento", &word) || word.ends_with("ret"))
}

/// The words that all these names start with, if there are any: `gold` of `gold_2020` and `gold_2021`.
pub fn common_start<'a>(mut names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let first = names.next()?;
    let mut ends: Vec<usize> = places(first).into_iter().map(|place| place.end).collect();
    for name in names {
        ends.retain(|&end| {
            name.strip_prefix(&first[..end]).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
        });
    }
    ends.last().map(|&end| &first[..end])
}

/// The words that all these names end with, if there are any.
pub fn common_end<'a>(mut names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let first = names.next()?;
    let mut starts: Vec<usize> = places(first).into_iter().map(|place| place.start).collect();
    for name in names {
        starts.retain(|&start| {
            name.strip_suffix(&first[start..]).is_some_and(|rest| !rest.ends_with(char::is_alphanumeric))
        });
    }
    starts.first().map(|&start| &first[start..])
}

fn is_made_of(label: &str, list: &str) -> bool {
    words(label).next().is_some() && words(label).all(|word| has(list, &word))
}

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

fn words(label: &str) -> impl Iterator<Item = String> {
    places(label).into_iter().map(|place| label[place].to_lowercase())
}

fn places(label: &str) -> Vec<Range<usize>> {
    let mut places: Vec<Range<usize>> = Vec::new();
    for (start, sign) in label.char_indices().filter(|(_, sign)| sign.is_alphanumeric()) {
        match places.last_mut() {
            Some(last) if last.end == start => last.end += sign.len_utf8(),
            _ => places.push(start..start + sign.len_utf8()),
        }
    }
    places
}
