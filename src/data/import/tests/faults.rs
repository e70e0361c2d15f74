//! Files that are refused, and the limits.

use super::*;

#[test]
fn an_unreadable_cell_names_its_row_and_can_be_skipped() {
    for cell in ["about 1584", "inf", "1584.2.1"] {
        let text = CLEAN.replace("1584.2", cell);
        assert_refused(&text, &["prices.csv", "Row 3", cell, "Gold", "‹SkipUnreadable"]);
        assert_noted(
            &read_with(&text, |options| options.skip_unreadable = true).unwrap(),
            "1 cell with a code or other text",
        );
    }
    assert_refused("A,B\n1.5,2.5\noops,2.6\n1.7,2.7\n", &["Row 3", "oops"]);
    assert_refused("A,B\nabout 1.5,2.5\n1.6,2.6\n1.7,2.7\n", &["Row 2", "about 1.5"]);
    assert_refused("A\n1.5\noops\n1.7\n", &["Row 3", "oops"]);
}

#[test]
fn an_unquoted_separator_in_a_number_is_caught() {
    assert_refused(CLEAN.replace("1584.2", "1,584.2"), &["Row 3", "4 cells"]);
    assert_refused(CLEAN.replace('.', ","), &["Row 2", "5 cells"]);
}

#[test]
fn what_is_not_a_table_is_refused_with_its_cause() {
    assert_refused("", &["empty"]);
    assert_refused("date,A,B\n", &["no row of numbers"]);
    assert_refused("<html><body>Not found</body></html>", &["web page"]);
    assert_refused(b"\x7FELF\x02\x01\x01\0\x03\x01", &["neither"]);
    assert_refused(b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", &["xls workbook", "damaged"]);
    let missing = read(&[Source::Path("no/such.csv".into())], &ImportOptions::default(), &Progress::default());
    assert!(missing.unwrap_err().to_string().starts_with("such.csv: It cannot be read"));
}

#[test]
fn each_limit_says_what_to_reduce() {
    let wide =
        |value: f64| (0..1001).map(|series| (value + f64::from(series)).to_string()).collect::<Vec<_>>().join(",");
    assert_refused(format!("{}\n{}\n", wide(0.5), wide(0.75)), &["1001 series", "fewer columns"]);
    assert_refused("1.5\n".repeat(1_002_000), &["1,000,000 rows", "fewer dates"]);

    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(source::MOST_BYTES + 1).unwrap();
    let large = read(&[Source::Path(file.path().into())], &ImportOptions::default(), &Progress::default());
    assert!(matches!(large, Err(Error::Limit(message)) if message.contains("256 MB")));
}

#[test]
fn a_cancelled_import_stops() {
    let progress = Progress::default();
    progress.cancel();
    assert_eq!(read(&[source(CLEAN)], &ImportOptions::default(), &progress).unwrap_err(), Error::Cancelled);
}

#[test]
fn skipping_is_advised_only_where_it_hides_nothing() {
    let whole = table("date,A,B", &[&walk(100, 1), &walk(100, 2)]);
    type Damage = fn(&str) -> String;
    let faults: [(Damage, &str); 4] = [
        (|line| format!("{line}M"), "‹SkipUnreadable"),
        (|line| line.replacen(',', ",1,", 1), "‹SkipUnreadable"),
        (|line| line.replacen("2021-", "2021-x", 1), "‹SkipUnreadable"),
        (|line| format!("{line}\n{},5.5,6.5", &line[..10]), "‹RepeatedDates"),
    ];
    for (damage, advice) in faults {
        for (every, is_advised) in [(60, true), (4, false)] {
            let line =
                |(row, line): (usize, &str)| if row % every == every - 1 { damage(line) } else { line.to_owned() };
            let text = whole.lines().enumerate().map(line).collect::<Vec<_>>().join("\n");
            let message = read_with(text, |_| {}).unwrap_err().to_string();
            assert_eq!(message.contains(advice), is_advised, "{message}");
        }
    }
}
