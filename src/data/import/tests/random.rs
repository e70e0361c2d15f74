//! Seeded round trips through random forms, and seeded damage that must never cause a panic.

use rand::seq::{IndexedRandom, SliceRandom};

use super::containers::{gzip, ods, ods_content, xls, xls_records, zip};
use super::*;
use crate::stats::random::Generator;

const DATE_FORMATS: &[&str] = &[
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%d.%m.%Y",
    "%d/%m/%Y",
    "%-m/%-d/%Y",
    "%m/%d/%y",
    "%d-%b-%y",
    "%b %-d, %Y",
    "%-d %B %Y",
    "%Y%m%d",
    "%y%m%d",
    "%Y-%m-%dT00:00:00Z",
    "%Y-%m-%d 16:00",
];

/// A random panel of prices, as a clean file and in a random form.
fn twins(random: &mut Generator) -> (String, Vec<u8>) {
    let separator = *[",", ";", "\t", "|", "   "].choose(random).unwrap();
    let format = *DATE_FORMATS.choose(random).unwrap();
    let (mark, group) = *[(".", ""), (".", ","), (",", ""), (",", "."), (".", "'")].choose(random).unwrap();
    let currency = *["", "", "$", "€"].choose(random).unwrap();
    let gap = *["NA", "null", ".", "#N/A", if separator == "   " { "-" } else { "" }].choose(random).unwrap();
    let (quotes_all, date_last) = (random.random_bool(0.2), random.random_bool(0.2));
    let line = |mut cells: Vec<String>| {
        cells.rotate_left(usize::from(date_last));
        let quote =
            |cell: &String| if quotes_all || cell.contains(separator) { format!("\"{cell}\"") } else { cell.clone() };
        cells.iter().map(quote).collect::<Vec<_>>().join(separator)
    };

    let names = &["Zürich Re", "Gold", "S&P 500", "Öl", "B2"][..random.random_range(2..=5)];
    let mut cents: Vec<i64> = names.iter().map(|_| random.random_range(20_000..900_000)).collect();
    let mut day = date(random.random_range(1960..2040), random.random_range(1..=12), 1);
    let (mut clean, mut rows) = (format!("date,{}\n", names.join(",")), Vec::new());
    for row in 0..random.random_range(45..90) {
        day += if row % 5 == 4 { 3.days() } else { 1.day() };
        let mut cells = vec![day.strftime(format).to_string()];
        clean += &day.to_string();
        for (series, price) in cents.iter_mut().enumerate() {
            *price += random.random_range(1..200) * if random.random() { 1 } else { -1 };
            let is_gap = series == 1 && row % 10 == 3;
            let whole = *price / 100;
            let whole =
                if whole < 1000 { whole.to_string() } else { format!("{}{group}{:03}", whole / 1000, whole % 1000) };
            cells.push(if is_gap { gap.into() } else { format!("{currency}{whole}{mark}{:02}", *price % 100) });
            clean += &format!(",{}", if is_gap { f64::NAN } else { *price as f64 / 100.0 });
        }
        clean.push('\n');
        rows.push(cells);
    }
    match random.random_range(0..3) {
        0 => rows.reverse(),
        1 if !format.contains("%y") => rows.shuffle(random),
        _ => {}
    }
    rows.insert(0, ["Date"].iter().chain(names).map(|&name| name.to_owned()).collect());
    if !date_last && separator != "   " && !format.contains("%y%") && random.random_bool(0.2) {
        rows = (0..=names.len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
    } else if random.random_bool(0.1) {
        rows.push(rows[rows.len() - 1].clone());
    }
    let rows: Vec<String> = rows.into_iter().map(line).collect();
    let title = *["", "Closing prices\n\n", "Prices, as of 2024\nSource: a test\n"].choose(random).unwrap();
    let footer = *["", "\n", "\n\nAll rights reserved, 2024\n"].choose(random).unwrap();
    let text =
        format!("{title}{}{footer}", rows.join("\n")).replace('\n', ["\n", "\r\n", "\r"].choose(random).unwrap());
    let bytes = match random.random_range(0..4) {
        0 => utf16(&text, u16::to_le_bytes),
        1 => utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
        _ => text.into_bytes(),
    };
    (clean, wrapped(bytes, random))
}

/// The file as it is, or now and then packed.
fn wrapped(bytes: Vec<u8>, random: &mut Generator) -> Vec<u8> {
    match random.random_range(0..8) {
        0 => gzip(bytes),
        1 => zip(&[("prices.csv", &bytes)]),
        _ => bytes,
    }
}

#[test]
fn random_panels_in_random_workbooks_read_back_exactly() {
    for case in 0..150 {
        let random = &mut stream(8, case);
        let (rows, is_percent) = (random.random_range(12..40), random.random());
        let column =
            |place| if is_percent { changes(&walk(rows + 1, 3 * case + place)) } else { walk(rows, 3 * case + place) };
        let columns = [column(0), column(1)];
        let mut cells = vec![vec!["date".to_owned(), "Öl".into(), "B 2".into()]];
        for (row, day) in weekdays(rows).into_iter().enumerate() {
            let values = columns.iter().map(|column| format!("{}{}", if is_percent { "%" } else { "" }, column[row]));
            cells.push([format!("@{}", (day - date(1899, 12, 30)).get_days())].into_iter().chain(values).collect());
        }
        if rows < 25 && random.random() {
            cells = (0..3).map(|column| cells.iter().map(|row| row[column].clone()).collect()).collect();
        }
        let sheet = cells.iter().map(|row| row.join("|")).collect::<Vec<_>>().join("\n");
        let book = match case % 3 {
            0 => workbooks::packed(&workbooks::parts(&[("One", &sheet)])),
            1 => xls(&xls_records(&sheet)),
            _ => ods(ods_content(&sheet)),
        };
        assert_reads_as(wrapped(book, random), &table("date,Öl,B 2", &[&columns[0], &columns[1]]));
    }
}

#[test]
fn random_panels_in_random_forms_read_back_exactly() {
    for case in 0..600 {
        let (clean, bytes) = twins(&mut stream(3, case));
        assert_reads_as(bytes, &clean);
    }
}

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
fn the_short_cut_for_plain_numbers_rounds_like_the_standard_library() {
    let random = &mut stream(7, 0);
    for _ in 0..100_000 {
        let value = random.random_range(-1.0..1.0) * 10_f64.powi(random.random_range(-3..14));
        let text = format!("{value:.*}", random.random_range(0..17));
        assert_eq!(number::parse(&text, DecimalMark::Point), text.parse().ok(), "{text}");
        assert_eq!(number::parse(&text.replace('.', ","), DecimalMark::Comma), text.parse().ok(), "{text}");
    }
}
