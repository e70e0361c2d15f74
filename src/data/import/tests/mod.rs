//! Each form is tried on a small file, and must give the same dataset as its clean twin.

mod calendars;
mod cells;
mod containers;
mod damage;
mod dates;
mod faults;
mod instruments;
mod layouts;
mod random;
mod tables;
mod workbooks;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday, date};
use rand::RngExt;

use super::*;
use crate::data::{Dataset, Panel, Preparation, Standardizing, ValueKind, prepare};
use crate::stats::random::stream;
use crate::{Error, Progress, Result};

const CLEAN: &str = "date,Gold,Oil\n2020-01-30,1578.25,58.29\n2020-01-31,1584.2,58.16\n2020-02-03,1574.75,54.45\n";

fn source(bytes: impl AsRef<[u8]>) -> Source {
    Source::Bytes { name: "prices.csv".into(), bytes: bytes.as_ref().into() }
}

fn read_with(bytes: impl AsRef<[u8]>, change: impl FnOnce(&mut ImportOptions)) -> Result<Dataset> {
    let mut options = ImportOptions::default();
    change(&mut options);
    read(&[source(bytes)], &options, &Progress::default())
}

#[track_caller]
fn opened(bytes: impl AsRef<[u8]>) -> Dataset {
    match read_with(&bytes, |_| {}) {
        Ok(dataset) => dataset,
        Err(error) => panic!("{error}\n{}", String::from_utf8_lossy(bytes.as_ref())),
    }
}

/// The dates and the series that start selected, written as a clean file.
fn written(dataset: &Dataset) -> String {
    let selected = || dataset.series().iter().filter(|series| series.selected);
    let mut text = selected().fold("date".to_owned(), |text, series| format!("{text},{}", series.name));
    for (row, stamp) in dataset.stamps().iter().enumerate() {
        text += &selected().fold(format!("\n{stamp}"), |text, series| format!("{text},{}", series.values.0[row]));
    }
    text + "\n"
}

#[track_caller]
fn assert_reads_as(bytes: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(written(&opened(&bytes)), expected, "from\n{}", String::from_utf8_lossy(bytes.as_ref()));
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, phrases: &[&str]) {
    match read_with(bytes, |_| {}) {
        Ok(dataset) => panic!("read as\n{}", written(&dataset)),
        Err(error) => assert!(phrases.iter().all(|phrase| error.to_string().contains(phrase)), "{error}"),
    }
}

#[track_caller]
fn assert_noted(dataset: &Dataset, phrase: &str) {
    assert!(dataset.notes().iter().any(|note| note.contains(phrase)), "{:#?}", dataset.notes());
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// From Monday 4 January 2021 on.
fn weekdays(rows: usize) -> Vec<Date> {
    let is_open = |day: &Date| !matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday);
    date(2021, 1, 4).series(1.day()).filter(is_open).take(rows).collect()
}

/// Prices in cents that start near 100 and move by about 1% a row.
fn walk(rows: usize, seed: u64) -> Vec<f64> {
    let step = |price: &mut f64, score: f64| {
        *price *= 1.0 + 0.01 * score;
        Some((100.0 * *price).round() / 100.0)
    };
    stream(seed, 0).sample_iter(rand_distr::StandardNormal).scan(100.0, step).take(rows).collect()
}

fn changes(prices: &[f64]) -> Vec<f64> {
    prices.windows(2).map(|pair| pair[1] / pair[0] - 1.0).collect()
}

/// These columns on weekdays, as [`written`] gives them.
fn table(header: &str, columns: &[&Vec<f64>]) -> String {
    let line = |(row, day): (usize, Date)| {
        columns.iter().fold(day.to_string(), |line, column| format!("{line},{}", column[row])) + "\n"
    };
    format!("{header}\n") + &weekdays(columns[0].len()).into_iter().enumerate().map(line).collect::<String>()
}

/// What the methods would get, without standardising.
fn returns_of(dataset: &Dataset) -> Panel {
    let mut preparation = Preparation::default();
    preparation.standardizing = Some(Standardizing::None);
    prepare(dataset, &preparation, &Progress::default()).unwrap().residuals
}
