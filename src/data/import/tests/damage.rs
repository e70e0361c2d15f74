//! Seeded damage, which must never cause a panic or a hang.

use rand::seq::IndexedRandom;

use super::containers::{gzip, ods, ods_content, xls, xls_records, zip};
use super::*;
use crate::stats::random::Generator;

fn damage(bytes: &mut Vec<u8>, random: &mut Generator) {
    const PIECES: &[&str] = &[
        "\"",
        ",",
        ";",
        "\t",
        "\n",
        " ",
        "  ",
        "-",
        ".",
        ":",
        "/",
        "%",
        "(",
        ")",
        "e",
        "Q",
        "T",
        "0",
        "9",
        "99999999999999999999",
        "1e308",
        "−",
        "€",
        "年",
        "é",
        "Jan",
        "PM",
        "+25:00",
        "Close",
        "VaR",
        "date",
        "sep=",
        "NA",
        "\n\n",
    ];
    for _ in 0..random.random_range(1..6) {
        let start = random.random_range(0..=bytes.len());
        let end = (start + random.random_range(0..12)).min(bytes.len());
        match random.random_range(0..8) {
            0 => drop(bytes.drain(start..end)),
            1 => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
            2 => drop(bytes.splice(start..end, [random.random::<u8>()])),
            3 => bytes.truncate(end),
            _ => drop(bytes.splice(start..start, PIECES.choose(random).unwrap().bytes())),
        }
    }
}

fn random_options(random: &mut Generator) -> ImportOptions {
    fn sometimes<T: Copy>(values: &[T], random: &mut Generator) -> Option<T> {
        values.choose(random).copied().filter(|_| random.random_bool(0.1))
    }
    let date_columns = [DateColumn::None, DateColumn::Number(0), DateColumn::Number(2), DateColumn::Number(usize::MAX)];
    ImportOptions {
        separator: sometimes(Separator::ALL, random),
        decimal: sometimes(DecimalMark::ALL, random),
        header_rows: sometimes(&[0, 1, 3, usize::MAX], random),
        date_column: sometimes(&date_columns, random),
        date_order: sometimes(DateOrder::ALL, random),
        table: sometimes(&[0, 2], random),
        layout: sometimes(Layout::ALL, random),
        repeated_dates: sometimes(RepeatedDates::ALL, random),
        skip_unreadable: random.random(),
        ..ImportOptions::default()
    }
}

/// Whether the file could be read and prepared. A refusal must come from the reader, and name the file.
fn survives(bytes: &[u8], options: &ImportOptions) -> bool {
    let progress = Progress::default();
    match read(&[source(bytes)], options, &progress) {
        Ok(dataset) => prepare(&dataset, &Preparation::default(), &progress).is_ok(),
        Err(error) => {
            assert!(error.to_string().starts_with("prices.csv: "), "{error}\n{}", String::from_utf8_lossy(bytes));
            false
        }
    }
}

#[test]
fn damaged_tables_are_read_or_refused() {
    let files = [
        CLEAN,
        "Date        A 1    B 2\n30 Jan 2020  1.5   2.5\n31 Jan 2020  1.6      \n 3 Feb 2020  1.7   2.7\n",
        "id;date;P&L;VaR\nx;30.01.20;1,5;3\ny;30.01.20;-2;4\nx;31.01.20;-1;3\ny;31.01.20;2,5;4\n",
        "Title\n\n,A,B\n192607,2.9,-2.3\n192608,-99.99,1.4\n\nYearly\n,A,B\n1927,29.4,-2.4\n1928,35.3,4.2\n",
        "A,,B,\nDate,Close,Date,Close\n1/30/2020,1.5,1/29/2020,2.5\n1/31/2020,1.6,1/30/2020,2.6\n",
        "1.5\n1.6\n1.4\n",
        "name,code,2001,2002,2003\nA,a,1.5,1.6,1.4\nB,b,2.5,,2.7\n",
        "t,A,B\n2021-01-03 23:00Z,1.5,\n2021-01-04 05:00Z,,2.5\n2021-01-04 23:00Z,1.6,\n2021-01-05 05:00Z,,2.6\n",
        "d,a,b,c,e\n202001,5,7,4,6\n202002,6,9,5,8\n202003,8,9,6,7\n202004,7,8,5,5\n202005,5,7,4,7\n202006,7,9,6,8\n",
    ];
    let mut read = 0;
    for case in 0..15_000 {
        let random = &mut stream(4, case);
        let mut bytes = files.choose(random).unwrap().as_bytes().to_vec();
        damage(&mut bytes, random);
        read += usize::from(survives(&bytes, &random_options(random)));
    }
    assert!((1_500..13_500).contains(&read), "{read}");
}

#[test]
fn damaged_workbooks_are_read_or_refused() {
    let whole = workbooks::parts(&[("Daily", workbooks::PRICES)]);
    let mut read = 0;
    for case in 0..3_000 {
        let random = &mut stream(5, case);
        let mut parts: Vec<(String, Vec<u8>)> =
            whole.iter().map(|(name, xml)| (name.clone(), xml.clone().into())).collect();
        damage(&mut parts[if random.random() { 0 } else { random.random_range(1..whole.len()) }].1, random);
        read += usize::from(survives(&workbooks::packed(&parts), &ImportOptions::default()));
    }
    assert!((30..2_900).contains(&read), "{read}");
}

/// Overwrites a few bytes, or cuts the file short. Unlike an insertion, neither moves what a binary file points to.
fn corrupt(bytes: &mut Vec<u8>, random: &mut Generator) {
    if random.random_bool(0.15) {
        return bytes.truncate(random.random_range(0..bytes.len()));
    }
    for _ in 0..random.random_range(1..4) {
        let (place, any) = (random.random_range(0..bytes.len()), random.random());
        bytes[place] = *[0, 1, 0x7F, 0xFF, any].choose(random).unwrap();
    }
}

#[test]
fn damaged_containers_are_read_or_refused() {
    let (records, content) = (xls_records(workbooks::PRICES), ods_content(workbooks::PRICES));
    let files =
        [gzip(CLEAN), zip(&[("a.csv", CLEAN.as_bytes()), ("b.gz", &gzip(CLEAN))]), xls(&records), ods(&content)];
    let mut read = [0; 6];
    for case in 0..6_000 {
        let (random, kind) = (&mut stream(9, case), case as usize % 6);
        // A checksum or a broken directory stops most damage early, so some is done before the packing.
        let mut bytes = files
            .get(kind)
            .cloned()
            .unwrap_or_else(|| if kind == 4 { records.clone() } else { content.clone().into() });
        if kind == 5 {
            damage(&mut bytes, random)
        } else {
            corrupt(&mut bytes, random)
        }
        let bytes = match kind {
            4 => xls(&bytes),
            5 => ods(bytes),
            _ => bytes,
        };
        read[kind] += usize::from(survives(&bytes, &ImportOptions::default()));
    }
    assert!(read.iter().all(|count| (1..990).contains(count)), "{read:?}");
}

#[test]
fn damaged_dates_and_numbers_are_read_or_refused() {
    let cells = [
        "2020-03-10T09:30:00.5+01:00",
        "10 März 2020",
        "3/10/20 4:00 PM",
        "2020Q1",
        "20200310",
        "2020.25",
        "($1,234.5e3)",
    ];
    for case in 0..50_000 {
        let random = &mut stream(6, case);
        let mut bytes = cells.choose(random).unwrap().as_bytes().to_vec();
        damage(&mut bytes, random);
        let cell = String::from_utf8_lossy(&bytes);
        let dates =
            super::super::date::read(&[&cell], DateOrder::ALL.choose(random).copied(), false, &Progress::default())
                .unwrap();
        assert!(dates.stamps.iter().flatten().all(|stamp| stamp.to_string().parse() == Ok(*stamp)), "{cell}");
        assert!(DecimalMark::ALL.iter().filter_map(|&mark| number::parse(&cell, mark)).all(f64::is_finite), "{cell}");
    }
}

#[test]
fn a_shared_string_that_is_cut_short_is_refused() {
    // The one string announces four more bytes of header, and has three.
    let strings = b"\xFC\0\x0E\0\x01\0\0\0\x01\0\0\0\x01\0\x04abc";
    let mut records = xls_records(workbooks::PRICES);
    records.splice(20..20, *strings);
    assert_refused(xls(&records), &["damaged"]);
}
