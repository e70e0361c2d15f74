//! What the methods and their records are called, and how each is drawn.

use crate::analysis::var::{Method, Record};
use crate::chart::{Cell, Column, Dash, Ink, Shape, format};

impl Method {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Historical => "Historical",
            Self::Lcp => "Adaptive copula",
            Self::Window => "Moving window",
            Self::RiskMetrics => "RiskMetrics",
        }
    }
}

/// The methods within a sentence.
pub fn names(methods: impl IntoIterator<Item = Method>) -> String {
    let name = |method| match method {
        Method::Historical => "historical simulation",
        Method::Lcp => "the adaptive copula",
        Method::Window => "the moving window",
        Method::RiskMetrics => "RiskMetrics",
    };
    format::list(methods.into_iter().map(name), Method::ALL.len())
}

pub fn capitalised(sentence: &str) -> String {
    let mut letters = sentence.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub fn look(method: Method) -> (Ink, Dash, Shape) {
    match method {
        Method::Historical => (Ink::Primary, Dash::Solid, Shape::Circle),
        Method::Lcp => (Ink::Secondary, Dash::Thin, Shape::Diamond),
        Method::Window => (Ink::Tertiary, Dash::Dashed, Shape::Up),
        Method::RiskMetrics => (Ink::Strong, Dash::Dotted, Shape::Down),
    }
}

/// Those of `results` that `is_at_level` keeps, historical simulation first.
pub fn in_order<T>(results: &[T], method: fn(&T) -> Method, is_at_level: impl Fn(&T) -> bool) -> Vec<&T> {
    let find = |wanted| results.iter().find(|result| method(result) == wanted && is_at_level(result));
    Method::ALL.into_iter().filter_map(find).collect()
}

pub fn record(record: Record) -> &'static str {
    match record {
        Record::Held => "Held its level",
        Record::TooOften => "Exceeded too often",
        Record::TooSeldom => "Too cautious",
        Record::TooShort => "Too short to tell",
    }
}

/// The columns that name a row of results.
pub fn key_columns() -> [Column; 2] {
    [
        Column::new("Method", "How the next returns were forecast"),
        Column::new("Level", "α: how often the loss should exceed the VaR"),
    ]
}

pub fn key_cells(method: Method, level: f64) -> [Cell; 2] {
    [Cell::text(method.title()), Cell::Percent(level, 1)]
}
