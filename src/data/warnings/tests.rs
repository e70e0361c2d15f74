//! Each fault is planted, found, and mended by each of its remedies.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday, date};
use rand::RngExt;
use rand_distr::{StandardNormal, StudentT};

use super::{Warning, WarningKind, lag};
use crate::data::{Dataset, Frequency, Panel, Preparation, Prepared, Stamp, ValueKind, prepare};
use crate::stats::pearson::correlation;
use crate::stats::random::stream;
use crate::stats::ranks::mid_ranks;
use crate::{Progress, Sample};

const ROWS: usize = 300;

fn weekdays(rows: usize) -> Vec<Date> {
    let is_open = |day: &Date| !matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday);
    date(2021, 1, 4).series(1.day()).filter(is_open).take(rows).collect()
}

/// Returns that share a market, of which each series has taken in `late` only a row later.
fn returns(late: &[f64], rows: usize, seed: u64) -> Vec<Vec<f64>> {
    let market: Vec<f64> = stream(seed, 0).sample_iter(StudentT::new(4.0).unwrap()).take(rows + 1).collect();
    let series = |(place, &late): (u64, &f64)| {
        let own = stream(seed, place).sample_iter::<f64, _>(StandardNormal);
        market
            .windows(2)
            .zip(own)
            .map(|(pair, own)| 0.01 * (late * pair[0] + (1.0 - late) * pair[1] + 0.5 * own))
            .collect()
    };
    (1..).zip(late).map(series).collect()
}

fn prices(late: &[f64], seed: u64) -> Vec<Vec<f64>> {
    let grow = |price: &mut f64, change: f64| {
        *price *= change.exp();
        Some(*price)
    };
    returns(late, ROWS, seed).into_iter().map(|series| series.into_iter().scan(100.0, grow).collect()).collect()
}

fn dataset(prices: Vec<Vec<f64>>) -> Dataset {
    Dataset::new(ValueKind::Prices, weekdays(ROWS), ["A", "B", "C", "D"].into_iter().zip(prices)).unwrap()
}

fn prepared(dataset: &Dataset, preparation: &Preparation) -> Prepared {
    prepare(dataset, preparation, &Progress::default()).unwrap()
}

fn at(frequency: Frequency) -> Preparation {
    let mut preparation = Preparation::default();
    preparation.frequency = Some(frequency);
    preparation
}

#[track_caller]
fn only_warning(dataset: &Dataset, kind: WarningKind) -> Warning {
    let warnings = prepared(dataset, &Preparation::default()).warnings;
    assert_eq!(warnings.iter().map(|warning| warning.kind).collect::<Vec<_>>(), [kind], "{warnings:#?}");
    warnings[0].clone()
}

/// The data after each remedy, which must end the warning and survive being saved.
#[track_caller]
fn mended(dataset: &Dataset, warning: &Warning) -> [Prepared; 2] {
    assert_eq!(warning.remedies.len(), 2, "{}", warning.text);
    [0, 1].map(|place| {
        let mut preparation = Preparation::default();
        warning.remedies[place].apply(dataset, &mut preparation);
        let saved: Preparation = serde_json::from_str(&serde_json::to_string(&preparation).unwrap()).unwrap();
        let data = prepared(dataset, &saved);
        assert_eq!((saved, &data.warnings), (preparation, &Vec::new()));
        data
    })
}

fn assert_close(one: &[f64], other: &[f64]) {
    assert!(one.len() == other.len() && one.iter().zip(other).all(|(a, b)| (a - b).abs() < 1e-12));
}

#[test]
fn clean_panels_get_no_warning() {
    for sample in [Sample::Fx, Sample::Books, Sample::Jump, Sample::Calm] {
        assert_eq!(prepared(&sample.load().unwrap(), &Preparation::default()).warnings, []);
    }
    // The test for a lag may err in one panel in a hundred.
    let is_warned = |seed| !prepared(&dataset(prices(&[0.0; 4], seed)), &Preparation::default()).warnings.is_empty();
    assert!((0..300).filter(|&seed| is_warned(seed)).count() <= 7);
}

#[test]
fn the_series_that_is_dated_a_day_off_is_the_one_to_move() {
    for (late, culprit) in [([0.0, 0.0, 1.0], "“C” one row earlier"), ([1.0, 0.0, 1.0], "“B” one row later")] {
        let data = dataset(prices(&late, 1));
        let warning = only_warning(&data, WarningKind::Lag);
        assert!(warning.text.contains(culprit) && warning.text.contains("dated a day off"), "{}", warning.text);
        let place = |name: &String| late[usize::from(name.as_bytes()[0] - b'A')];
        assert_eq!(warning.columns.iter().map(place).collect::<Vec<_>>(), [0.0, 1.0]);
        let [shifted, _] = mended(&data, &warning);
        assert!(correlation(shifted.returns.column(1), shifted.returns.column(2)).unwrap() > 0.8);
    }
}

#[test]
fn markets_that_close_at_different_hours_are_offered_weekly_returns_first() {
    let data = dataset(prices(&[0.4, 0.0], 2));
    let warning = only_warning(&data, WarningKind::Lag);
    assert_eq!(warning.columns, ["B", "A"]);
    let mut preparation = Preparation::default();
    warning.remedies[0].apply(&data, &mut preparation);
    let weekly = prepared(&data, &preparation);
    assert_eq!((preparation.frequency, weekly.returns.rows(), weekly.warnings.len()), (Some(Frequency::Weekly), 59, 0));
}

#[test]
fn the_search_for_lags_agrees_with_plain_rank_correlations() {
    let late: Vec<f64> = (0..11).map(|place| f64::from(place % 3) / 2.0).collect();
    let tied =
        returns(&late, 1_003, 3).into_iter().map(|series| series.iter().map(|value| (200.0 * value).round()).collect());
    let panel = Panel::from_columns(tied.collect()).unwrap();
    let rho = |one: &[f64], other: &[f64]| correlation(&mid_ranks(one), &mid_ranks(other)).unwrap();
    let found = lag::lags(&panel, &Progress::default()).unwrap();
    for (leader, follower) in (0..11).flat_map(|leader| (0..11).map(move |follower| (leader, follower))) {
        let (first, second) = (panel.column(leader), panel.column(follower));
        let (next, same) = (rho(&first[..1_002], &second[1..]), rho(first, second));
        match found.iter().find(|lag| (lag.leader, lag.follower) == (leader, follower)) {
            // One row has no partner, and the plain twin ranks without it.
            Some(lag) => assert!((lag.next - next).abs() < 0.004 && (lag.same - same).abs() < 1e-5),
            None => assert!(leader == follower || next < 0.204_f64.max(same / 2.0 + 0.004), "{next} {same}"),
        }
    }
    assert!(found.len() > 20);
}

#[test]
fn a_split_is_adjusted_by_its_round_ratio_or_dropped() {
    let clean = prepared(&dataset(prices(&[0.0; 2], 4)), &Preparation::default()).returns;
    for (ratio, factor) in [(0.5, "by 1/2 "), (1.0 / 3.0, "by 1/3 "), (0.01, "by 1/100 "), (10.0, "by 10 ")] {
        let mut split = prices(&[0.0; 2], 4);
        split[1][100..].iter_mut().for_each(|price| *price *= ratio);
        let data = dataset(split);
        let warning = only_warning(&data, WarningKind::Jump);
        assert_eq!((&warning.columns[0][..], warning.date), ("B", Some(weekdays(ROWS)[100].into())));
        assert!(warning.text.contains(factor), "{}", warning.text);
        let [adjusted, dropped] = mended(&data, &warning);
        assert_close(adjusted.returns.column(1), clean.column(1));
        assert_close(dropped.returns.column(1), &[&clean.column(1)[..99], &clean.column(1)[100..]].concat());
        let monthly = at(Frequency::Monthly);
        assert_eq!(prepared(&data, &monthly).warnings[0].date, warning.date);
    }
}

#[test]
fn a_bad_tick_is_one_warning_and_none_in_a_week_that_it_does_not_end() {
    let mut ticked = prices(&[0.0; 2], 5);
    ticked[0][101] *= 100.0;
    let data = dataset(ticked);
    let [_, dropped] = mended(&data, &only_warning(&data, WarningKind::Jump));
    assert_eq!(dropped.returns.rows(), ROWS - 3);
    assert_eq!(prepared(&data, &at(Frequency::Weekly)).warnings, []);
}

#[test]
fn a_split_in_a_shifted_series_stays_mended_when_the_shift_is_taken_back() {
    let mut split = prices(&[0.0], 6);
    split[0][100..].iter_mut().for_each(|price| *price /= 4.0);
    let (data, mut preparation) = (dataset(split), Preparation::default());
    let id = data.ids().next().unwrap();
    preparation.set_shift(id, 1);
    prepared(&data, &preparation).warnings[0].remedies[0].apply(&data, &mut preparation);
    for rows in [1, 0, -2] {
        preparation.set_shift(id, rows);
        assert_eq!(prepared(&data, &preparation).warnings, []);
    }
}

#[test]
fn a_padded_series_is_left_out_or_the_dates_narrowed() {
    let padded = |rows: std::ops::Range<usize>| {
        let mut all = prices(&[0.0; 3], 7);
        let last = all[2][rows.start - 1];
        all[2][rows].fill(last);
        dataset(all)
    };
    let warning = only_warning(&padded(200..ROWS), WarningKind::Stale);
    assert!(warning.text.contains("“C” stands still for 100 days from 11 Oct 2021"), "{}", warning.text);
    let [without, narrowed] = mended(&padded(200..ROWS), &warning);
    assert_eq!((without.returns.width(), narrowed.returns.rows()), (2, 199));
    // After a halt, the first move makes up for all of it and goes too.
    let [_, narrowed] = mended(&padded(30..50), &only_warning(&padded(30..50), WarningKind::Stale));
    assert_eq!(narrowed.returns.stamps()[0], Stamp::from(weekdays(ROWS)[51]));
    assert_eq!(prepared(&padded(30..49), &Preparation::default()).warnings, []);
}

#[test]
fn months_that_turn_into_days_are_made_months_or_left_out() {
    let months = date(2019, 1, 1).series(1.month()).take(24).map(Date::last_of_month);
    let data = Dataset::new(
        ValueKind::Prices,
        months.chain(weekdays(ROWS - 24)),
        ["A", "B"].into_iter().zip(prices(&[0.0; 2], 8)),
    );
    let data = data.unwrap();
    let warning = only_warning(&data, WarningKind::Spacing);
    assert!(warning.text.contains("from months to days at 4 Jan 2021"), "{}", warning.text);
    let [monthly, daily] = mended(&data, &warning);
    assert_eq!((monthly.returns.rows(), daily.returns.rows()), (23 + 13, ROWS - 24));
}

#[test]
fn degenerate_panels_get_no_false_warning() {
    let same = prices(&[0.0], 9).remove(0);
    for columns in [vec![vec![5.0; ROWS], same.clone()], vec![same.clone(), same]] {
        assert_eq!(prepared(&dataset(columns), &Preparation::default()).warnings, []);
    }
}
