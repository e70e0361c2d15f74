//! Dates in all their spellings.

use super::*;

fn file(dates: &[&str]) -> String {
    dates.iter().zip(10..).fold("Date;A\n".to_owned(), |text, (date, value)| format!("{text}{date};{value}.5\n"))
}

fn stamps(dataset: &Dataset) -> Vec<String> {
    dataset.stamps().iter().map(ToString::to_string).collect()
}

#[test]
fn days_are_read_in_every_spelling() {
    let spellings = [
        ["1999-12-30", "1999-12-31", "2000-01-03"],
        ["1999/12/30", "1999/12/31", "2000/1/3"],
        ["30.12.1999", "31.12.1999", "03.01.2000"],
        ["30. 12. 1999", "31. 12. 1999", "3. 1. 2000"],
        ["12/30/1999", "12/31/1999", "1/3/2000"],
        ["12/30/99", "12/31/99", "1/3/00"],
        ["30-Dec-99", "31-Dec-99", "03-Jan-00"],
        ["30DEC1999", "31DEC1999", "03JAN2000"],
        ["Dec 30, 1999", "Dec 31, 1999", "Jan 3, 2000"],
        ["Thursday, December 30th 1999", "Friday, December 31st 1999", "Monday, January 3rd 2000"],
        ["30 déc. 1999", "31. Dezember 1999", "3 de enero de 2000"],
        ["1999年12月30日", "1999年12月31日", "2000年1月3日"],
        ["19991230", "19991231", "20000103"],
        ["19.991.230", "19.991.231", "20.000.103"],
        ["30121999", "31121999", "3012000"],
        ["991230", "991231", "000103"],
        ["991230", "991231", "103"],
        ["36524", "36525", "36528"],
        ["1999.9945", "1999.9973", "2000.0055"],
        ["946512000", "946598400", "946857600"],
        ["1999-12-30T00:00:00Z", "1999-12-31T00:00:00Z", "2000-01-03T00:00:00Z"],
        ["1999-12-30 00:00:00+09:00", "1999-12-31 23:00:00-05:00", "2000-01-03 16:00:00.5+0100"],
        ["12/30/1999 4:00 PM", "12/31/1999 1:00 PM", "1/3/2000 12:00 AM"],
    ];
    for dates in spellings {
        assert_eq!(stamps(&opened(file(&dates))), ["1999-12-30", "1999-12-31", "2000-01-03"], "{dates:?}");
    }
}

#[test]
fn months_quarters_and_years_take_their_first_day() {
    let months = [
        ["1871-09", "1871-10", "1871-11"],
        ["187109", "187110", "187111"],
        ["1871.09", "1871.1", "1871.11"],
        ["1871.667", "1871.75", "1871.833"],
        ["Sep 1871", "Oct 1871", "Nov 1871"],
        ["09/1871", "10/1871", "11/1871"],
        ["1871M09", "1871M10", "1871M11"],
    ];
    for dates in months {
        assert_eq!(stamps(&opened(file(&dates))), ["1871-09-01", "1871-10-01", "1871-11-01"], "{dates:?}");
    }
    assert_eq!(stamps(&opened(file(&["2019Q4", "2020-Q1", "Q2 2020"]))), ["2019-10-01", "2020-01-01", "2020-04-01"]);
    assert_eq!(stamps(&opened(file(&["1927", "1928"]))), ["1927-01-01", "1928-01-01"]);
}

#[test]
fn two_digit_years_run_on_across_the_middle_of_the_century() {
    assert_eq!(
        stamps(&opened(file(&["12/31/48", "12/31/49", "12/31/50"]))),
        ["1948-12-31", "1949-12-31", "1950-12-31"]
    );
}

#[test]
fn regular_steps_settle_the_order_or_else_it_is_asked_for() {
    let months: Vec<String> = (0..18).map(|month| format!("{:02}/01/{}", month % 12 + 1, 2020 + month / 12)).collect();
    let months: Vec<&str> = months.iter().map(String::as_str).collect();
    assert_eq!(stamps(&opened(file(&months)))[1], "2020-02-01");
    assert_refused(file(&months[..6]), &["02/01/2020", "2 Jan 2020", "1 Feb 2020", "‹DateOrder"]);
    let chosen = read_with(file(&months[..6]), |options| options.date_order = Some(DateOrder::DayFirst)).unwrap();
    assert_eq!(stamps(&chosen)[1], "2020-01-02");
}

#[test]
fn times_are_kept_within_a_day_and_zones_undo_a_change_of_clocks() {
    let night = ["2020-10-25T02:30:00+02:00", "2020-10-25T02:30:00+01:00", "2020-10-25T03:30:00+01:00"];
    assert_eq!(stamps(&opened(file(&night))), ["2020-10-25T00:30:00", "2020-10-25T01:30:00", "2020-10-25T02:30:00"]);
    let apart = opened("Date,Time,A\n2020-01-02,09:30,1.5\n2020-01-02,10:30,1.6\n");
    assert_eq!(stamps(&apart), ["2020-01-02T09:30:00", "2020-01-02T10:30:00"]);
}

#[test]
fn dates_may_stand_in_any_column_any_order_or_three_columns() {
    assert_reads_as(
        "Gold,date,Oil\n1584.2,2020-01-31,58.16\n1574.75,2020-02-03,54.45\n1578.25,2020-01-30,58.29\n",
        CLEAN,
    );
    assert_reads_as(
        "Year,Month,Day,Gold,Oil\n2020,1,30,1578.25,58.29\n2020,1,31,1584.2,58.16\n2020,2,3,1574.75,54.45\n",
        CLEAN,
    );
}

#[test]
fn prices_are_not_taken_for_dates() {
    let text = "Dow,Gold\n35012,1801.5\n35120,1811.25\n34990,1790.5\n35300,1795.75\n";
    assert_reads_as(text, "date,Dow,Gold\n1,35012,1801.5\n2,35120,1811.25\n3,34990,1790.5\n4,35300,1795.75\n");
}

#[test]
fn a_repeated_date_names_its_rows_and_offers_a_choice() {
    assert_reads_as(format!("{CLEAN}2020-01-31,1584.2,58.16\n"), CLEAN);
    let text = file(&["2020-01-30", "2020-01-31", "2020-01-30"]);
    assert_refused(&text, &["Row 4", "2020-01-30", "row 2", "‹RepeatedDates"]);
    for (choice, kept) in [(RepeatedDates::First, 10.5), (RepeatedDates::Last, 12.5)] {
        let dataset = read_with(&text, |options| options.repeated_dates = Some(choice)).unwrap();
        assert_eq!(dataset.series()[0].values.0, [kept, 11.5]);
    }
}

#[test]
fn dates_that_cannot_be_read_are_never_passed_over() {
    assert_refused(file(&["2020-01-30", "2020-02-30", "2020-03-02"]), &["Row 3", "2020-02-30"]);
    assert_refused(file(&["2O20-01-30", "2020-01-31", "2020-03-02"]), &["Row 2", "2O20-01-30"]);
    assert_refused(file(&["2020-01-30", "", "2020-03-02"]), &["Row 3", "no date"]);
    assert_refused(file(&["2020W03", "2020W02", "2020W01"]), &["2020W03", "‹DateColumn none"]);
}
