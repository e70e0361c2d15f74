//! Long tables, quotes of tickers, and books with their VaR.

use super::*;

const ROWS: [(&str, f64, f64); 3] =
    [("2020-01-30", 1578.25, 58.29), ("2020-01-31", 1584.2, 58.16), ("2020-02-03", 1574.75, 54.45)];

fn file(header: &str, row: impl Fn(&str, f64, f64) -> String) -> String {
    ROWS.iter().fold(format!("{header}\n"), |text, &(date, gold, oil)| text + &row(date, gold, oil) + "\n")
}

#[test]
fn a_long_table_becomes_one_series_a_name() {
    assert_reads_as(file("what,date,x", |date, gold, oil| format!("Gold,{date},{gold}\nOil,{date},{oil}")), CLEAN);
    let with_unit = |date: &str, gold, oil| format!("{date},USD,Gold,{gold},5\n{date},USD,Oil,{oil},6");
    assert_reads_as(file("date,currency,item,value,trades", with_unit), CLEAN);
    let coded = file("date,id,price", |date, gold, oil| format!("{date},101,{gold}\n{date},205,{oil}"));
    assert_reads_as(coded, &CLEAN.replace("Gold,Oil", "101,205"));
    let quotes = |date: &str, gold, oil| format!("{date},Gold,1,{gold},9\n{date},Oil,2,{oil},8");
    assert_reads_as(file("Date,Ticker,Open,Close,Volume", quotes), CLEAN);
}

#[test]
fn many_tickers_give_a_close_each() {
    let row = |date: &str, gold, oil| format!("{date},1.5,{gold},2.5,{oil}");
    for header in [
        "Date,Gold.Open,Gold.Close,Oil.Open,Oil.Close",
        "Date,Open_Gold,Close_Gold,Open_Oil,Close_Oil",
        "Price,Open,Close,Open,Close\nTicker,Gold,Gold,Oil,Oil\nDate,,,,",
        ",Gold,,Oil,\nDate,Open,Last Price,Open,Last Price",
    ] {
        assert_reads_as(file(header, row), CLEAN);
    }
}

#[test]
fn blocks_side_by_side_keep_their_own_dates() {
    let text = "Gold,,,Oil,\nDate,Last,,Date,Last\n2020-01-30,1578.25,,2020-02-03,54.45\n\
                2020-01-31,1584.2,,2020-01-31,58.16\n2020-02-03,1574.75,,2020-01-30,58.29\n";
    assert_reads_as(text, CLEAN);
}

#[test]
fn the_notes_of_many_blocks_become_one() {
    let blocks = |cells: &dyn Fn(usize) -> String| (0..40).map(cells).collect::<Vec<_>>().join(",");
    let rows = ROWS.map(|(date, gold, _)| blocks(&|block| format!("{date},{},x", gold + block as f64)));
    let dataset = opened(format!("{}\n{}", blocks(&|block| format!("Date,S{block},Flag {block}")), rows.join("\n")));
    assert_noted(&dataset, "Left out 40 columns of text: “Flag 0”, “Flag 1”, “Flag 2”, and others.");
    assert!(dataset.series().len() == 40 && dataset.notes().concat().len() < 300, "{:?}", dataset.notes());
}

#[test]
fn pnl_and_var_are_paired_by_name() {
    for header in [
        "date,Gold P&L,Oil P&L,Oil VaR,Gold VaR",
        "date,PnL_Gold,PnL_Oil,VaR_oil,VaR_gold",
        "date,Gold,Oil,Oil VaR,Gold VaR 99%",
    ] {
        let dataset = opened(file(header, |date, gold, oil| format!("{date},{gold},{oil},-70,2000")));
        assert_eq!((written(&dataset).as_str(), dataset.kind()), (CLEAN, ValueKind::Pnl));
        let var: Vec<f64> = dataset.series().iter().map(|series| series.var.as_ref().unwrap().0[0]).collect();
        assert_eq!(var, [2000.0, -70.0]);
    }
    let long = opened(file("date,book,P&L,VaR", |date, gold, oil| format!("{date},Gold,{gold},9\n{date},Oil,{oil},8")));
    assert_eq!((written(&long).as_str(), long.kind()), (CLEAN, ValueKind::Pnl));
}

#[test]
fn a_given_layout_overrides_the_guess() {
    let text = file("date,Open,Close", |date, gold, oil| format!("{date},{gold},{oil}"));
    let wide = read_with(&text, |options| options.layout = Some(Layout::Wide)).unwrap();
    assert_eq!(written(&wide), text);
    for layout in [Layout::Ohlc, Layout::PnlVar, Layout::Across] {
        assert!(read_with(CLEAN, |options| options.layout = Some(layout)).unwrap_err().to_string().contains("‹Layout"));
    }
}
