//! Series whose dates differ in their zone, their day of the month, their frequency or their file.

use jiff::ToSpan;
use jiff::civil::{Date, date};

use super::*;

fn lines(header: &str, rows: impl IntoIterator<Item = (impl std::fmt::Display, f64)>) -> String {
    rows.into_iter().fold(format!("{header}\n"), |text, (date, value)| format!("{text}{date},{value}\n"))
}

fn joined(files: &[(&str, String)]) -> Dataset {
    let sources: Vec<Source> = files.iter().map(|(name, text)| Source::text(*name, text)).collect();
    read(&sources, &ImportOptions::default(), &Progress::default()).unwrap()
}

/// The weekdays at this many minutes past their midnight, as UTC.
fn in_utc(minutes: i64) -> impl Iterator<Item = String> {
    weekdays(15).into_iter().map(move |day| format!("{}Z", day.at(0, 0, 0, 0) + minutes.minutes()))
}

#[test]
fn local_midnight_in_utc_keeps_its_day_and_so_does_a_late_close() {
    let (prices, others) = (walk(15, 1), walk(15, 2));
    for minutes in [-60, -330, -540, -780, 300, 21 * 60, 23 * 60, 16 * 60 + 30] {
        assert_reads_as(lines("date,A", in_utc(minutes).zip(prices.clone())), &table("date,A", &[&prices]));
    }
    let named = |minutes, name| in_utc(minutes).map(move |time| format!("{time},{name}"));
    let long =
        lines("date,name,value", named(-540, "A").zip(prices.clone()).chain(named(300, "B").zip(others.clone())));
    assert_reads_as(long, &table("date,A,B", &[&prices, &others]));
}

#[test]
fn months_and_weeks_join_whichever_day_stamps_them() {
    let (months, prices) = (|| date(2020, 1, 1).series(1.month()).take(12), [walk(12, 1), walk(12, 2)]);
    let weeks = |day| date(2020, 1, day).series(1.week()).take(12).collect::<Vec<_>>();
    for dates in [[months().collect(), months().map(Date::last_of_month).collect()], [weeks(6), weeks(10)]] {
        let file = |place: usize| lines("date,Close", dates[place].iter().zip(prices[place].clone()));
        let returns = returns_of(&joined(&[("a.csv", file(0)), ("b.csv", file(1))]));
        assert_eq!((returns.width(), returns.rows(), returns.stamps()[0]), (2, 11, dates[1][1].into()));
        assert_eq!(returns.column(0)[0], prices[0][1].ln() - prices[0][0].ln());
    }
}

#[test]
fn daily_returns_are_compounded_to_the_months_of_another_file() {
    let (days, daily) = (weekdays(128), changes(&walk(129, 1)));
    let monthly = lines("month,B", (202_102..=202_106).zip([0.05, -0.04, 0.03, -0.06, 0.02]));
    let data = joined(&[("a.csv", lines("date,A", days.iter().zip(daily.clone()))), ("b.csv", monthly)]);
    let february = days.iter().zip(&daily).filter(|(day, _)| day.month() == 2).map(|(_, value)| 1.0 + value);
    let returns = returns_of(&data);
    assert_eq!((returns.rows(), returns.column(1)[0]), (5, 0.05));
    assert!((returns.column(0)[0] - (february.product::<f64>() - 1.0)).abs() < 1e-14);
}

#[test]
fn one_slow_column_does_not_slow_a_daily_file() {
    let mut slow = walk(130, 3);
    slow.iter_mut().enumerate().filter(|(row, _)| row % 22 != 0).for_each(|(_, value)| *value = f64::NAN);
    let data = opened(table("date,A,Slow,B", &[&walk(130, 1), &slow, &walk(130, 2)]));
    assert_eq!(returns_of(&data).rows(), 129);
    assert_noted(&data, "less frequent than the rest: “Slow”");
}

#[test]
fn weekends_do_not_count_against_a_five_day_market() {
    let coin = lines("date,Coin", date(2021, 1, 4).series(1.day()).zip(walk(28, 1)));
    let returns = returns_of(&joined(&[("a.csv", coin), ("b.csv", table("date,Stock", &[&walk(20, 2)]))]));
    assert_eq!((returns.width(), returns.rows()), (2, 19));
}

#[test]
fn files_with_the_same_columns_and_following_dates_are_one() {
    let (days, gold, oil) = (weekdays(30), walk(30, 1), walk(30, 2));
    let piece = |name, prices: &[f64], rows: std::ops::Range<usize>| {
        (name, lines("Date,Close", days[rows.clone()].iter().zip(prices[rows].to_vec())))
    };
    let pieces = [
        piece("Gold 2.csv", &gold, 9..30),
        piece("Oil 1.csv", &oil, 0..12),
        piece("Gold 1.csv", &gold, 0..12),
        piece("Oil 2.csv", &oil, 12..30),
    ];
    assert_eq!(written(&joined(&pieces)), table("date,Gold,Oil", &[&gold, &oil]));
    assert_eq!(joined(&pieces).notes().iter().filter(|note| note.contains("Read as")).count(), 1);
    // One stock ends and another starts, at another price.
    let dear: Vec<f64> = oil.iter().map(|price| 3.0 * price).collect();
    assert_eq!(joined(&[piece("a.csv", &gold, 0..12), piece("b.csv", &dear, 12..30)]).series().len(), 2);
    assert_eq!(joined(&[piece("a.csv", &gold, 0..20), piece("b.csv", &oil, 5..30)]).series().len(), 2);
}

#[test]
fn dates_may_run_along_a_row() {
    assert_reads_as(
        "name,2020-01-30,2020-01-31,2020-02-03\nGold,1578.25,1584.2,1574.75\nOil,58.29,58.16,54.45\n",
        CLEAN,
    );
    let years = "Survey\n\nTopic;Land;2003 [YR2003];2002 [YR2002];2001 [YR2001]\nx;Ayr;1,5;1,75;2,5\nx;Bute;3,5;3,25;3\n\nSource: us\n";
    assert_reads_as(years, "date,Ayr,Bute\n2001-01-01,2.5,3\n2002-01-01,1.75,3.25\n2003-01-01,1.5,3.5\n");
    let whole = "date,A,B\n2020-01-30,107823,204511\n2020-01-31,108120,203007\n2020-02-03,106004,205555\n";
    assert_reads_as(whole, whole);
    // Contracts are named by their last day, and tickers can be numbers.
    for header in ["2020-03-20,2020-06-19,2020-09-18", "2001,2002,2003"] {
        let text = table(&format!("date,{header}"), &[&walk(4, 1), &walk(4, 2), &walk(4, 3)]);
        assert_reads_as(&text, &text);
    }
}
