//! What stands around a table, and the steps from table to dataset.

use super::*;

fn body() -> &'static str {
    CLEAN.split_once('\n').unwrap().1
}

#[test]
fn titles_details_and_footers_are_left_out_and_counted() {
    let text = format!(
        "Commodity prices, 2020\nExported,2024-05-01\nDecimals,2,2\n\n{CLEAN}\nTotal,4737.2,170.9\nSource: us\n"
    );
    assert_reads_as(&text, CLEAN);
    assert_noted(&opened(&text), "4 rows above the values");
    assert_noted(&opened(&text), "2 rows below the table");
    assert_reads_as(CLEAN.replace("2020-01-31", "\n,,\nMarkets closed\n2020-01-31"), CLEAN);
    assert_reads_as(CLEAN.replace("2020-01-31", "date,Gold,Oil\n2020-01-31"), CLEAN);
}

#[test]
fn the_names_come_from_the_right_one_of_several_header_rows() {
    for header in
        [",Metal,Energy\ndate,Gold,Oil", "date,Gold,Oil\n,USD/oz,USD/bbl", ",Gold,Oil\nUnit,USD,USD\nScale,1,1"]
    {
        assert_reads_as(format!("{header}\n{}", body()), CLEAN);
    }
    assert_reads_as(format!("date,2,10\n{}", body()), &CLEAN.replace("Gold,Oil", "2,10"));
    assert_reads_as("A,B\n-,-\n1.5,2.5\n1.6,2.4\n", "date,A,B\n1,1.5,2.5\n2,1.6,2.4\n");
    assert_reads_as(body(), &CLEAN.replace("Gold,Oil", "Column 2,Column 3"));
    assert_reads_as(format!("date,Gold,Gold\n{}", body()), &CLEAN.replace("Oil", "Gold (2)"));
}

#[test]
fn a_header_may_lack_the_cell_above_the_row_labels() {
    assert_reads_as(format!("Gold,Oil\n{}", body()), CLEAN);
    assert_reads_as(format!("         Gold    Oil\n{}", body().replace(',', " ").replace('-', "")), CLEAN);
    assert_reads_as(format!("Gold Oil\n{}", body().replace(',', " ")), CLEAN);
}

#[test]
fn row_numbers_and_text_columns_are_not_series() {
    let text =
        "\"\",date,day,Gold,Oil\n1,200130,Thu,1578.25,58.29\n2,200131,Fri,1584.2,58.16\n3,200203,Mon,1574.75,54.45\n";
    let dataset = read_with(text, |options| options.date_order = Some(DateOrder::YearFirst)).unwrap();
    assert_eq!(written(&dataset), CLEAN);
    assert_noted(&dataset, "1 column of row numbers");
    assert_noted(&dataset, "1 column of text: “day”");
    assert_reads_as(",0,1\n0,1.5,2.5\n1,1.6,2.4\n", "date,0,1\n1,1.5,2.5\n2,1.6,2.4\n");
}

#[test]
fn the_first_of_several_tables_is_read_unless_another_is_chosen() {
    let text = format!("Daily\n{CLEAN}\nYearly\ndate,Gold,Oil\n2019,1400.5,64.5\n2020,1770.5,41.5\n");
    assert_reads_as(&text, CLEAN);
    assert_noted(&opened(&text), "1 other table ‹Table›: this is table 1, and the rest has 2 rows");
    let second = read_with(&text, |options| options.table = Some(2)).unwrap();
    assert_eq!(written(&second), "date,Gold,Oil\n2019-01-01,1400.5,64.5\n2020-01-01,1770.5,41.5\n");
    assert!(read_with(&text, |options| options.table = Some(3)).unwrap_err().to_string().contains("‹Table"));
}

#[test]
fn the_header_rows_and_the_date_column_can_be_given() {
    let tickers = read_with("7203,6758\n10.5,20.5\n11.5,21.5\n", |options| options.header_rows = Some(1)).unwrap();
    assert_eq!(written(&tickers), "date,7203,6758\n1,10.5,20.5\n2,11.5,21.5\n");
    let numbered = read_with(CLEAN, |options| options.date_column = Some(DateColumn::None)).unwrap();
    assert_eq!(written(&numbered), "date,Gold,Oil\n1,1578.25,58.29\n2,1584.2,58.16\n3,1574.75,54.45\n");
    let two = "trade,settle,A\n2020-01-30,2020-02-03,1.5\n2020-01-31,2020-02-04,1.6\n";
    let settled = read_with(two, |options| options.date_column = Some(DateColumn::Number(2))).unwrap();
    assert_eq!(written(&settled), "date,A\n2020-02-03,1.5\n2020-02-04,1.6\n");
}

#[test]
fn a_repeated_row_is_a_holiday_only_among_three_or_more_series() {
    let three = "date,A,B,C\n2020-01-30,1.5,2.5,3.5\n2020-01-31,1.5,2.5,3.5\n2020-02-03,1.6,2.6,3.6\n";
    assert_eq!(opened(three).stamps().len(), 2);
    assert_noted(&opened(three), "1 row repeating");
    assert_eq!(read_with(three, |options| options.keep_holidays = true).unwrap().stamps().len(), 3);
    assert_eq!(opened("date,A,B\n2020-01-30,1.5,2.5\n2020-01-31,1.5,2.5\n2020-02-03,1.6,2.6\n").stamps().len(), 3);
}

#[test]
fn a_return_neither_makes_a_holiday_nor_hides_one() {
    let beside = "A,B,C,Change\n1.5,2.5,3.5,0.02\n1.4,2.6,3.6,-0.07\n1.4,2.6,3.6,0\n1.5,2.7,3.4,0.07\n";
    assert_eq!(opened(beside).stamps().len(), 3);
    let alone = "A,B,C\n0.01,-0.02,0.01\n-0.01,0.01,-0.03\n-0.01,0.01,-0.03\n0.02,-0.01,0.01\n-0.02,0.01,-0.01\n";
    assert_eq!(opened(alone).stamps().len(), 5);
}

#[test]
fn one_bad_price_does_not_make_a_series_of_returns() {
    for bad in ["-5", "0", "1e308"] {
        assert_eq!(opened(format!("A\n100.5\n101\n{bad}\n102\n103\n")).kind(), ValueKind::Prices, "{bad}");
    }
}

#[test]
fn constant_incomplete_and_odd_series_start_unselected() {
    let text = "A,Peg,Late,Enough,Change\n10.5,7,,,0.02\n11.5,7,,2.1,-0.01\n12.5,7,3.1,2.2,0.03\n11.5,7,3.2,2.3,-0.02\n10.5,7,3.3,2.2,0.01\n";
    assert!(written(&opened(text)).starts_with("date,A,Enough\n"));
    for phrase in ["constant: “Peg”", "80% of the rows: “Late”", "among prices: “Change”"] {
        assert_noted(&opened(text), phrase);
    }
}

#[test]
fn files_are_joined_on_date_and_named_after_themselves() {
    let gold = Source::text("Gold.csv", "Date,Close\n2020-01-30,1578.25\n2020-01-31,1584.2\n2020-02-03,1574.75\n");
    let oil = Source::text("Oil.txt", "03.02.2020;54,45\n31.01.2020;58,16\n30.01.2020;58,29\n");
    let join = |sources: &[Source]| read(sources, &ImportOptions::default(), &Progress::default());
    assert_eq!(written(&join(&[gold.clone(), oil]).unwrap()), CLEAN);
    let undated = join(&[gold, Source::text("Rows.csv", "A\n1.5\n1.6\n1.7\n")]).unwrap_err();
    assert!(undated.to_string().starts_with("Rows.csv: It has no dates"), "{undated}");
}

#[test]
fn an_ambiguous_file_still_has_a_preview_with_the_guesses_so_far() {
    let text = "Prices\nDate;A\n01/02/2020;1,5\n01/03/2020;1,6\n";
    let Import { previews, dataset } = import(&[source(text), source(CLEAN)], &[], &Progress::default());
    assert!(dataset.is_err());
    let (guesses, rows) = (&previews[0].guesses, &previews[0].rows);
    assert_eq!((guesses.separator, guesses.decimal), (Some(Separator::Semicolon), Some(DecimalMark::Comma)));
    assert_eq!((guesses.date_column, guesses.date_order), (Some(DateColumn::Number(1)), None));
    assert_eq!(rows.iter().map(|row| row.is_header).collect::<Vec<_>>(), [true, true, false, false]);
    assert_eq!(rows[2].cells, ["01/02/2020", "1,5"]);
    assert_eq!(previews[1].guesses.layout, Some(Layout::Wide));
}
