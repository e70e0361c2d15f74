//! Encodings, separators, numbers and gaps.

use super::super::number::parse;
use super::*;

#[test]
fn every_encoding_and_line_ending_gives_the_same_data() {
    let text = CLEAN.replace("Oil", "Rohöl für Käufer");
    let marked = format!("\u{FEFF}{text}");
    for text_in_file in [&text, &marked] {
        assert_reads_as(text_in_file, &text);
        assert_reads_as(utf16(text_in_file, u16::to_le_bytes), &text);
        assert_reads_as(utf16(text_in_file, u16::to_be_bytes), &text);
    }
    for ending in ["\r\n", "\r", "\r\r\n"] {
        assert_reads_as(text.replace('\n', ending), &text);
    }
    let code_pages = [
        ("Rohöl für Käufer", encoding_rs::WINDOWS_1252),
        ("Oil in £", encoding_rs::WINDOWS_1252),
        ("Цена нефти марки Брент", encoding_rs::WINDOWS_1251),
        ("原油の価格です", encoding_rs::SHIFT_JIS),
    ];
    for (name, encoding) in code_pages {
        let text = CLEAN.replace("Oil", name);
        assert_reads_as(encoding.encode(&text).0, &text);
    }
}

#[test]
fn a_given_encoding_overrides_the_guess() {
    let bytes = encoding_rs::MACINTOSH.encode(&CLEAN.replace("Oil", "Öl")).0.into_owned();
    let dataset = read_with(bytes, |options| options.encoding = "macintosh".parse().ok()).unwrap();
    assert_eq!(dataset.names().last(), Some("Öl"));
}

#[test]
fn every_separator_gives_the_same_data() {
    for separator in [";", "\t", "|", " ", "    ", ", ", " ; "] {
        assert_reads_as(CLEAN.replace(',', separator), CLEAN);
    }
    assert_reads_as(format!("sep=;\n{}", CLEAN.replace(',', ";")), CLEAN);
    assert_reads_as(CLEAN.replace('\n', ",,\n"), CLEAN);
    assert_reads_as(format!("\"{}\"", CLEAN.trim().replace(',', "\", \"").replace('\n', "\"\n\"")), CLEAN);
    for separator in [";", "\t", " "] {
        assert_reads_as(CLEAN.replace(',', separator).replace('.', ","), CLEAN);
    }
}

#[test]
fn quoted_names_keep_their_separators_quotes_and_line_breaks() {
    let text = CLEAN.replace("Gold,Oil", "\"Gold, \"\"fine\"\"\",\"Crude\noil\"");
    assert_eq!(opened(text).names().collect::<Vec<_>>(), ["Gold, \"fine\"", "Crude oil"]);
    assert_reads_as(format!("\"A title that never closes\n{CLEAN}"), CLEAN);
}

#[test]
fn aligned_text_keeps_spaced_names_and_dates_and_empty_cells() {
    let text = "\
Date          Book 1   Book 2   Book 3
30 Jan 2020     10.5     20.5     30.5
31 Jan 2020     11.5              31.5
 3 Feb 2020     12.5     22.5     32.5
 4 Feb 2020     13.5     23.5     33.5
 5 Feb 2020     14.5     24.5     34.5
";
    let read = written(&opened(text));
    assert!(
        read.starts_with("date,Book 1,Book 2,Book 3\n2020-01-30,10.5,20.5,30.5\n2020-01-31,11.5,NaN,31.5\n"),
        "{read}"
    );
    let ragged = "date A B\n2020-01-30 10.25 2.5\n2020-01-31 2.5\n2020-02-03 9.5 2.75\n2020-02-04 9.25 2.5\n";
    assert_refused(ragged, &["Row 3", "which column"]);
}

#[test]
fn numbers_are_read_in_all_their_dress() {
    let with_point = [
        ("1,234.5", 1234.5),
        ("1'234'567", 1_234_567.0),
        ("12,34,567.5", 1_234_567.5),
        ("$ 1,200", 1200.0),
        ("-$3.5", -3.5),
        ("($3.50)", -3.5),
        ("−0.25", -0.25),
        ("7.5-", -7.5),
        ("+.5", 0.5),
        ("1.23%", 0.0123),
        ("(2%)", -0.02),
        ("1.5E−03", 0.0015),
        ("USD 12", 12.0),
    ];
    for (cell, value) in with_point {
        assert_eq!(parse(cell, DecimalMark::Point), Some(value), "{cell}");
    }
    for (cell, value) in [("1.234,5", 1234.5), ("1\u{A0}234,5 €", 1234.5), ("-1,5e2", -150.0), ("0,5 %", 0.005)] {
        assert_eq!(parse(cell, DecimalMark::Comma), Some(value), "{cell}");
    }
    for cell in ["1,5", "0,123", "1.2.3", "--1", "(-1)", "1e999", "inf", "1.5M", "DGS10", "EUR10", "2020-01", "$", "1e"]
    {
        assert_eq!(parse(cell, DecimalMark::Point), None, "{cell}");
    }
}

#[test]
fn the_decimal_mark_is_decided_for_the_file_or_asked_for() {
    let file = |last: &str| format!("date;A\n2020-01-30;1.234\n2020-01-31;987\n2020-02-03;{last}\n");
    assert_reads_as(file("1.002,5"), "date,A\n2020-01-30,1234\n2020-01-31,987\n2020-02-03,1002.5\n");
    assert_reads_as(file("0.5"), "date,A\n2020-01-30,1.234\n2020-01-31,987\n2020-02-03,0.5\n");
    assert_refused(file("1.002"), &["“1.234”", "‹Decimal"]);
    let chosen = read_with(file("1.002"), |options| options.decimal = Some(DecimalMark::Comma)).unwrap();
    assert_eq!(chosen.series()[0].values.0, [1234.0, 987.0, 1002.0]);
    assert_refused("date;A;B\n2020-01-30;1.5;2,5\n2020-01-31;1.6;2,6\n", &["Row 2", "‹Decimal"]);
}

#[test]
fn a_lone_comma_is_a_separator_or_a_mark_as_the_header_says() {
    assert_reads_as("Gold\n12,5\n13,25\n", "date,Gold\n1,12.5\n2,13.25\n");
    assert_reads_as("A,B\n12,5\n13,25\n", "date,A,B\n1,12,5\n2,13,25\n");
    assert_refused("12,5\n13,25\n", &["‹Separator"]);
}

#[test]
fn every_mark_of_a_gap_is_a_gap() {
    for mark in
        ["", ".", "-", "NA", "N/A", "NaN", "null", "ND", "#N/A N/A", "#DIV/0!", "#¡VALOR!", "#ЗНАЧ!", "#値!", "Err:502"]
    {
        let dataset = opened(CLEAN.replace("1584.2", mark));
        // The series with the gap is too sparse to start ticked, so it comes second.
        assert!(dataset.series()[1].values.0[1].is_nan(), "{mark}");
        assert_eq!(dataset.series()[0].values.0[1], 58.16);
    }
    assert!(opened(CLEAN.replace(",58.16", "")).series()[1].values.0[1].is_nan());
}

#[test]
fn gap_codes_count_only_among_returns() {
    let file = |size: f64| {
        let row = |(month, value): (u32, f64)| {
            format!("2020{month:02},{},{}\n", value * size, if month == 2 { -999.0 } else { -value * size })
        };
        format!(",A,B\n{}", (1..).zip([1.5, -2.0, 3.0, -0.5, 2.5]).map(row).collect::<String>())
    };
    let returns = opened(file(1.0));
    assert_eq!((returns.kind(), returns.series()[0].percent), (ValueKind::Returns, true));
    assert!(returns.series()[1].values.0[1].is_nan());
    assert_noted(&returns, "1 value such as −99.99 or −999");
    let money = opened(file(1000.0));
    assert_eq!((money.kind(), money.series()[1].values.0[1]), (ValueKind::Pnl, -999.0));
}

#[test]
fn percent_is_divided_once_and_fractions_never() {
    let percent = |text: &str| opened(text).series()[0].percent;
    assert!(percent("A,B\n1.5,-0.7\n-2.1,0.4\n0.3,1.2\n"));
    assert!(!percent("A,B\n0.015,-0.007\n-0.021,0.004\n0.003,0.012\n"));
    assert!(!percent("A %,B %\n0.015,-0.007\n-0.021,0.004\n0.003,0.012\n"));
    assert!(percent("A %,B %\n0.15,-0.07\n-0.21,0.04\n0.03,0.12\n"));
    assert!(!percent("A,B\n150%,-70%\n-210%,40%\n30%,120%\n"));
}
