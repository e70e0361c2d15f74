use std::sync::Mutex;

use super::*;
use crate::analysis::var::tests::returns;
use crate::data::Prepared;
use crate::data::SeriesId;
use crate::pages::with_panel;
use crate::session::settings::var::Settings;

fn panel(rows: usize) -> Panel {
    Panel::from_columns(returns(3, rows, 1.0)).unwrap()
}

fn few_draws() -> crate::session::Settings {
    crate::session::Settings {
        var: Settings { draws: 1_000, ..Settings::default() },
        ..crate::session::Settings::default()
    }
}

#[test]
fn the_finding_says_who_held_the_level_and_whether_the_data_can_tell() {
    let backtest =
        with_panel(&panel(1_250), &few_draws(), |context| Request::weighted(context, None)?.backtest()).unwrap();
    let text = |counts: [usize; 3]| {
        let mut backtest = Backtest::clone(&backtest);
        for (forecast, count) in backtest.results.iter_mut().zip(counts) {
            forecast.exceeded = (0..1_000).map(|day| day < count).collect();
            forecast.coverage = crate::analysis::var::Coverage::of(&forecast.exceeded, 0.05);
        }
        finding::figure(&backtest, 0.05).finding.text()
    };
    assert!(
        text([50, 48, 55]).starts_with("All three methods held the 5% level, with exceedances on 5.0%, 4.8% and 5.5%")
    );
    assert!(text([50, 48, 51]).contains("cannot tell them apart") && !text([40, 50, 60]).contains("cannot tell"));
    assert!(text([50, 48, 90]).contains("and RiskMetrics did not (9.0%). At 1%"));
    assert!(text([63, 63, 66]).contains("RiskMetrics did not (6.6%), though day by day the data cannot tell"));
    assert!(text([0, 90, 90]).starts_with("No method held the 5% level"));
}

#[test]
fn the_backtest_follows_the_weights_the_level_and_the_methods_drawn() {
    let (panel, mut settings) = (panel(400).select(&[2, 0]).unwrap(), few_draws());
    settings.var.weights.insert(SeriesId(2), 3.0);
    settings.var.level = 0.025;
    settings.var.drawn = [Method::RiskMetrics].into();
    with_panel(&panel, &settings, |context| {
        assert_eq!(Request::weighted(context, None).unwrap().backtest().unwrap().weights, [0.75, 0.25]);
        let figure = backtest(context).unwrap();
        let chart = figure.charts().next().unwrap();
        let legend: Vec<&str> = chart.layers.iter().filter(|layer| layer.in_legend).map(|layer| &*layer.name).collect();
        assert_eq!(legend, ["P&L", "RiskMetrics"]);
        assert!(chart.title.contains("2.5%") && figure.notes.iter().any(|note| note.contains("too few")));
        assert_eq!(figure.tables().next().unwrap().rows.count(), 9);
    });
}

#[test]
fn the_portfolios_page_lists_the_equal_one_and_a_hundred_more() {
    let figure = with_panel(&panel(400), &few_draws(), portfolios).unwrap();
    assert!(figure.finding.text().starts_with("Over 101 portfolios") && figure.finding.text().contains("±70%"));
    assert_eq!(figure.tables().map(|table| table.rows.count()).collect::<Vec<_>>(), [6, 101]);
}

#[test]
fn an_error_near_the_margin_of_chance_gets_a_decimal() {
    let all = with_panel(&panel(400), &few_draws(), |context| Request::random(context)?.portfolios()).unwrap();
    let text = |average| {
        let mut errors = all.results[0].clone();
        (errors.average, errors.chance_margin) = (average, 0.308);
        portfolios::finding(&[&errors], 101).finding.text()
    };
    assert!(text(0.313).contains("+31.3%") && text(0.313).contains("±30.8%"));
    assert!(text(0.1).ends_with("±31%, so every method held the level."));
}

#[test]
fn a_long_simulation_is_previewed_once() {
    let (mut settings, shown) = (few_draws(), Mutex::new(Vec::new()));
    settings.var.draws = 100_000;
    let show = |figure: Figure| shown.lock().unwrap().push(figure.finding.text());
    with_panel(&panel(1_520), &settings, |context| {
        let watched = Context { early: Some(&show), ..*context };
        assert_eq!(backtest(&watched).unwrap().finding, backtest(&watched).unwrap().finding);
    });
    assert_eq!(*shown.lock().unwrap(), ["A first look, from 1,000 draws a day."]);
}

#[test]
fn profit_and_loss_is_refused_with_advice() {
    let prepared = Ok(Arc::new(Prepared { kind: ValueKind::Pnl, ..Prepared::of_returns(panel(300)) }));
    for page in [backtest, portfolios] {
        let refusal =
            with_panel(&panel(300), &few_draws(), |context| page(&Context { prepared: &prepared, ..*context }));
        assert!(refusal.err().unwrap().to_string().contains("--input"));
    }
}
