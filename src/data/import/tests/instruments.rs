//! One instrument or several: the numbers decide, whatever the header says.

use rand::RngExt;
use rand_distr::StandardNormal;

use super::*;
use crate::stats::random::stream;

/// The open, high, low, close and volume of one stock.
fn quotes(rows: usize, seed: u64) -> [Vec<f64>; 5] {
    let (mut random, closes, mut all) = (stream(seed, 99), walk(rows + 1, seed), [const { Vec::new() }; 5]);
    for pair in closes.windows(2) {
        let mut noise = |size: f64| size * random.sample::<f64, _>(StandardNormal);
        let (open, close) = (pair[0] + noise(0.2), pair[1]);
        let (high, low) = (open.max(close) + noise(0.4).abs(), open.min(close) - noise(0.4).abs());
        let row = [open, high, low, close, (1e6 * noise(0.5).exp()).round()];
        all.iter_mut().zip(row).for_each(|(column, value)| column.push((100.0 * value).round() / 100.0));
    }
    all
}

fn times(values: &[f64], factor: impl Fn(usize) -> f64) -> Vec<f64> {
    values.iter().enumerate().map(|(row, value)| value * factor(row)).collect()
}

#[test]
fn open_high_low_and_close_are_known_in_any_language_and_order() {
    for (rows, seed) in [(15, 1), (40, 2), (300, 3), (3_000, 4)] {
        let [open, high, low, close, volume] = quotes(rows, seed);
        let expected = table("date,prices", &[&close]);
        assert_reads_as(table("Pvm,Avaus,Ylin,Alin,Päätös,Vaihto", &[&open, &high, &low, &close, &volume]), &expected);
        assert_reads_as(table("Дата,Цена,Откр.,Макс.,Мин.", &[&close, &open, &high, &low]), &expected);
        assert_reads_as(table("", &[&open, &high, &low, &close, &volume]), &expected);
        let newest_first = table("x,a,b,c,d", &[&low, &close, &high, &open]);
        let mut lines: Vec<&str> = newest_first.lines().collect();
        lines[1..].reverse();
        assert_reads_as(lines.join("\n"), &expected);
    }
}

#[test]
fn an_adjusted_close_and_several_tickers_are_known_without_words() {
    let ([open, high, low, close, volume], other) = (quotes(300, 5), quotes(300, 6));
    let adjusted = times(&close, |row| if row < 150 { 0.5 } else { 1.0 });
    assert_reads_as(
        table("g,a,b,c,d,e", &[&open, &high, &low, &close, &adjusted]),
        &table("date,prices", &[&adjusted]),
    );
    let other = other.map(|column| times(&column, |_| 4.0));
    let header = "g,Kiln a,Kiln b,Kiln c,Kiln d,Kiln e,Loom a,Loom b,Loom c,Loom d,Loom e";
    let both =
        table(header, &[&open, &high, &low, &close, &volume, &other[0], &other[1], &other[2], &other[3], &other[4]]);
    let two_rows = both.replace(header, ",a,b,c,d,e,a,b,c,d,e\ng,Kiln,Kiln,Kiln,Kiln,Kiln,Loom,Loom,Loom,Loom,Loom");
    for file in [both, two_rows] {
        assert_reads_as(file, &table("date,Kiln,Loom", &[&close, &other[3]]));
    }
}

#[test]
fn one_ticker_gives_its_best_close_under_the_name_of_its_file() {
    let [open, high, low, close, volume] = quotes(8, 7);
    let (half, change) = (times(&close, |_| 0.5), times(&volume, |row| if row % 2 == 0 { 1e-6 } else { -1e-6 }));
    for (header, columns) in [
        ("Open,Close,Adj Close", [&open, &half]),
        ("Open,Last,Close", [&open, &high]),
        ("PX_OPEN,Change,PX_LAST", [&open, &change]),
        ("High,Vol.,Price", [&high, &volume]),
        ("Low,Volume,Close/Last", [&low, &volume]),
        ("Bid,Ask,Mid", [&low, &high]),
    ] {
        let dataset = opened(table(&format!("Date,{header}"), &[columns[0], columns[1], &close]));
        assert_eq!((written(&dataset), dataset.series().len()), (table("date,prices", &[&close]), 3), "{header}");
    }
}

#[test]
fn bid_ask_volume_and_market_value_start_unselected() {
    let [.., close, volume] = quotes(30, 8);
    let [bid, ask, value, ratio] = [0.9995, 1.0005, 3e7, 0.2].map(|factor| times(&close, |_| factor));
    let expected = table("date,prices", &[&close]);
    assert_reads_as(table("Gün,Alış,Son,Satış", &[&bid, &close, &ask]), &expected);
    assert_reads_as(table("Gün,Değer,Fiyat", &[&value, &close]), &expected);
    assert_reads_as(table("Gün,Fiyat,Hacim,FK", &[&close, &volume, &ratio]), &expected);
    let other = walk(30, 9);
    assert_reads_as(table("Date,PX_LAST,PE_RATIO,BETA", &[&close, &ratio, &other]), &expected);
    assert_reads_as(table("Gün,A,Hacim,B", &[&close, &volume, &other]), &table("date,A,B", &[&close, &other]));
}

#[test]
fn separate_series_stay_separate_whatever_their_names() {
    let mut merged = 0;
    for seed in 0..400 {
        // Stocks that all start at 100 lie as close together as the quotes of one.
        let rows = [12, 30, 70, 500][seed as usize % 4];
        let stocks: Vec<Vec<f64>> = (0..6).map(|place| walk(rows, 1_000 + 6 * seed + place)).collect();
        let text = table("date,A,B,C,D,E,F", &stocks.iter().collect::<Vec<_>>());
        merged += usize::from(written(&opened(&text)) != text);
    }
    assert_eq!(merged, 0);

    let stocks: Vec<Vec<f64>> = (1..=5).map(|place| times(&walk(40, place), |_| place as f64)).collect();
    for header in
        ["LOW,OPEN,PX", "low,px,open,vol", "LOW,OPEN,VAR,IBM,PL", "VAR,PL", "LOW US,PX US,OPEN US,LAST US,T US"]
    {
        let text = table(&format!("date,{header}"), &stocks.iter().take(header.split(',').count()).collect::<Vec<_>>());
        assert_reads_as(&text, &text);
    }
    let rate = walk(200, 1);
    let (pegged, curve) = (times(&rate, |_| 7.46), [0.98, 1.02].map(|factor| times(&rate, |_| factor)));
    for text in [table("date,EUR,DKK", &[&rate, &pegged]), table("date,2y,5y,9y", &[&curve[0], &rate, &curve[1]])] {
        assert_eq!(written(&opened(&text)).lines().next(), text.lines().next());
    }
}

#[test]
fn a_long_table_gives_its_returns_rather_than_a_signed_or_unadjusted_price() {
    let (prices, market) = ([walk(21, 1), walk(21, 2)], changes(&walk(21, 3)));
    let returns = prices.each_ref().map(|prices| changes(prices));
    for header in ["id,date,name,PRC,RET,index", "Nr,Tag,Firma,Preis,Ertrag,Markt"] {
        let mut text = format!("{header}\n");
        for (firm, name) in ["Kiln", "Loom"].into_iter().enumerate() {
            for (row, day) in weekdays(20).into_iter().enumerate() {
                let price = prices[firm][row + 1] * if row > 9 { 0.5 } else { 1.0 } * if row == 4 { -1.0 } else { 1.0 };
                let value = if row == 7 && firm == 1 { "B".into() } else { returns[firm][row].to_string() };
                text += &format!("{},{day},{name},{price},{value},{}\n", 700 + firm, market[row]);
            }
        }
        let mut second = returns[1].clone();
        second[7] = f64::NAN;
        assert_reads_as(&text, &table("date,Kiln,Loom", &[&returns[0], &second]));
        assert_eq!((opened(&text).kind(), opened(&text).series().len()), (ValueKind::Returns, 5));
    }
}

#[test]
fn values_that_leap_about_one_are_gross_returns_and_a_price_near_one_is_not() {
    let returns = changes(&walk(41, 1));
    let gross: Vec<f64> = returns.iter().map(|value| 1.0 + value).collect();
    let read = returns_of(&opened(table("date,A", &[&gross])));
    assert!(read.column(0).iter().zip(&returns).all(|(read, value)| (read - value).abs() < 1e-15));
    let pegged: Vec<f64> = returns.iter().map(|value| 1.0 + value / 50.0).collect();
    for prices in [times(&walk(100, 2), |_| 0.01), pegged] {
        assert_eq!(opened(table("date,A", &[&prices])).kind(), ValueKind::Prices);
    }
}

#[test]
fn a_first_column_that_never_turns_is_no_price() {
    let (rising, prices): (Vec<f64>, _) = ((0..20).map(|row| 738_000.5 + f64::from(row * row)).collect(), walk(20, 1));
    let file =
        |first: &[f64]| first.iter().zip(&prices).fold("Kun,A\n".to_owned(), |text, (a, b)| format!("{text}{a},{b}\n"));
    assert_eq!(opened(file(&rising)).names().collect::<Vec<_>>(), ["A"]);
    assert_refused(file(&rising.iter().rev().copied().collect::<Vec<_>>()), &["“Kun”", "oldest row first"]);
    let lost = "Kun;A\n3.02202;5.5\n31.01202;5.6\n30.01202;5.4\n29.01202;5.7\n28.01202;5.8\n";
    assert!(written(&opened(lost)).starts_with("date,A\n2020-01-28,5.8\n"));
    assert_refused("Kun;A\n3 helmik. 2020;5.5\n31 tammik. 2020;5.6\n", &["“Kun”", "not a date"]);
}

#[test]
fn log_returns_are_known_by_the_header_or_by_a_fall_beyond_ruin() {
    let is_simple = |text: &str| opened(text).series().iter().map(|series| series.simple).collect::<Vec<_>>();
    let body = "0.01,-0.02\n-0.03,0.01\n0.02,-0.01\n-0.01,0.03\n";
    assert_eq!(is_simple(&format!("LOG,VOD LN\n{body}")), [true, true]);
    assert_eq!(is_simple(&format!("A,A log return\n{body}")), [true, false]);
    assert_eq!(is_simple(&format!("Daily log returns\nA,B\n{body}")), [false, false]);
    assert_eq!(is_simple(&format!("A,B\n{body}-1.2,0.01\n")), [false, false]);
    assert_eq!(is_simple("A,B\n1.5,-2.5\n-3.5,1.5\n2.5,-1.5\n"), [true, true]);
}
